// The functions on lists. `map`, `filter` and `each` are compiled as loops.
import { addInts, type Int, subtractInts } from '../../values/integer.js';
import { appendAll, checkListLength, clampIndex, sorted } from '../../values/lists.js';
import { exact, isNumeric } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { popKey } from './dicts.js';
import { alike, positionIn } from './equality.js';
import { mismatch, refuse } from './errors.js';
import { expectCount, expectInt, expectList } from './expect.js';
import { add } from './operators.js';
import { typeName, type Value } from './values.js';

export function range(start: Value, end: Value): Value[] {
  const from = expectInt(start);
  const size = checkListLength(Number(subtractInts(expectInt(end), from)));
  const items: Value[] = [];
  for (let offset = 0; offset < size; offset++) items.push(addInts(from, offset));
  return items;
}

/** What a loop walks, if its body may change the list. */
export function snapshot(list: Value): Value[] {
  return expectList(list).slice();
}

export function push(list: Value, item: Value): Value {
  expectList(list, 'list, value').push(item);
  return list;
}

export function extend(list: Value, more: Value): null {
  appendAll(expectList(list, 'list, list'), expectList(more, 'list, list'));
  return null;
}

export function insert(list: Value, index: Value, item: Value): null {
  const items = expectList(list, 'list, index, value');
  items.splice(clampIndex(expectCount(index), items.length), 0, item);
  return null;
}

export function remove(list: Value, item: Value): null {
  const position = indexOf(list, item);
  expectList(list).splice(position, 1);
  return null;
}

export function pop(container: Value, key?: Value, fallback?: Value): Value {
  if (container instanceof Table && key !== undefined) return popKey(container, key, fallback);
  const items = expectList(container, 'list, [index] or dict, key, [default]');
  if (items.length === 0) refuse('pop from empty list');
  if (key === undefined) return items.pop() as Value;
  const position = clampIndex(expectCount(key), items.length);
  if (position === items.length) refuse('pop index out of range');
  return position === 0 ? (items.shift() as Value) : items.splice(position, 1)[0];
}

export function clearList(list: Value): null {
  expectList(list, 'list').length = 0;
  return null;
}

export function copyList(list: Value): Value[] {
  return expectList(list, 'list').slice();
}

export function reverse(list: Value): null {
  expectList(list, 'list').reverse();
  return null;
}

export function indexOf(list: Value, item: Value): number {
  const position = positionIn(expectList(list, 'list, value'), item);
  return position >= 0 ? position : refuse('value not found in list');
}

export function countOf(list: Value, item: Value): number {
  return expectList(list, 'list, value').filter((other) => alike(item, other)).length;
}

export function sum(list: Value): Value {
  let total: Value = 0;
  for (const item of expectList(list)) {
    if (!isNumeric(item)) mismatch('list of numbers', `list containing ${typeName(item)}`);
    total = add(total, item);
  }
  return total;
}

export function max(list: Value): Value {
  return extreme(list, 'max', 1);
}

export function min(list: Value): Value {
  return extreme(list, 'min', -1);
}

/** Items that have no order between them keep their places, and nothing moves past them. */
export function sort(list: Value): Value[] {
  const items = expectList(list, 'list');
  const result: Value[] = [];
  for (let start = 0, end = 1; start < items.length; start = end++) {
    while (end < items.length && areOrdered(items[start], items[end])) end++;
    appendAll(result, sorted(items.slice(start, end), compare));
  }
  return result;
}

function extreme(list: Value, name: string, direction: number): Value {
  const items = expectList(list);
  if (items.length === 0) refuse(`${name}() called on empty list`);
  return items.reduce((best, item) => (compare(item, best) === direction ? item : best));
}

function areOrdered(a: Value, b: Value): boolean {
  return typeof a === 'string' ? typeof b === 'string' : isNumeric(a) && isNumeric(b);
}

function compare(a: Value, b: Value): number {
  if (isNumeric(a) && isNumeric(b)) return order(exact(a), exact(b));
  return typeof a === 'string' && typeof b === 'string' ? order(a, b) : 0;
}

function order<Key extends Int | string>(a: Key, b: Key): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
