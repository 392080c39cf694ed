// The methods of lists. Each takes its receiver first.
import { sorted, sortedBy } from '../../values/lists.js';
import { Table } from '../../values/table.js';
import { attribute } from './attributes.js';
import { display } from './display.js';
import { fail, ValueError } from './errors.js';
import { index, offsetOf } from './indexing.js';
import { alike } from './methods.js';
import { compare, equal } from './operators.js';
import { boundsOf, isEmpty, joinItems, positionOrNone } from './strings.js';
import { setOf, type Value } from './values.js';

function firstOffset(items: Value[], item: Value): number {
  if (typeof item !== 'object') return items.indexOf(item);
  return items.findIndex((other) => equal(other, item));
}

function add(self: Value[], item: Value): null {
  self.push(item);
  return null;
}

function compareKeys(a: Value, b: Value): number {
  return a === null || b === null ? Number(a === null) - Number(b === null) : compare(a, b);
}

function compareInTurn(a: Value[], b: Value[]): number {
  let order = 0;
  for (let at = 0; order === 0 && at < a.length; at++) order = compareKeys(a[at], b[at]);
  return order;
}

function sortKey(item: Value, by: Value): Value {
  return typeof by === 'string' && !(item instanceof Table) ? attribute(item, by) : index(item, by);
}

function inOrder(items: Value[], by: Value): Value[] {
  if (by === null) return sorted(items, compareKeys);
  if (!Array.isArray(by)) return sortedBy(items, (item) => sortKey(item, by), compareKeys);
  return sortedBy(items, (item) => by.map((part) => sortKey(item, part)), compareInTurn);
}

export const listMethods = {
  add,
  append: add,
  add_at(self: Value[], position: Value, item: Value): null {
    self.splice(offsetOf(position, self.length + 1), 0, item);
    return null;
  },
  pop: (self: Value[]): Value => (self.length > 0 ? (self.pop() as Value) : isEmpty('pop')),
  pop_at(self: Value[], position: Value): Value {
    const offset = offsetOf(position, self.length);
    if (offset === self.length - 1) return self.pop() as Value;
    return offset === 0 ? (self.shift() as Value) : self.splice(offset, 1)[0];
  },
  del(self: Value[], item: Value): null {
    const offset = firstOffset(self, item);
    if (offset < 0) fail(ValueError, `the list has no item ${display(item)}`);
    self.splice(offset, 1);
    return null;
  },
  reverse(self: Value[]): null {
    self.reverse();
    return null;
  },
  sort(self: Value[], by: Value = null): null {
    inOrder(self, by).forEach((item, at) => (self[at] = item));
    return null;
  },
  sub: (self: Value[], from: Value, to: Value = null): Value[] => self.slice(...boundsOf(from, to)),
  first: (self: Value[]): Value => (self.length > 0 ? self[0] : isEmpty('first')),
  last: (self: Value[]): Value => (self.length > 0 ? self[self.length - 1] : isEmpty('last')),
  subfirst: (self: Value[]): Value[] => self.slice(0, 1),
  sublast: (self: Value[]): Value[] => self.slice(-1),
  has: (self: Value[], item: Value): boolean => firstOffset(self, item) >= 0,
  find: (self: Value[], item: Value): Value => positionOrNone(firstOffset(self, item)),
  rfind: (self: Value[], item: Value): Value =>
    positionOrNone(self.findLastIndex((other) => equal(other, item))),
  copy: (self: Value[]): Value[] => self.slice(),
  join: (self: Value[], separator: Value): Value => joinItems(self, separator),
  as_set: (self: Value[]): Value => setOf(self),
  alike: (self: Value[], other: Value): boolean => alike(self, other),
};
