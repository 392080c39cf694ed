// The methods of lists and dicts. One that finds nothing gives a marker, and does not raise.
import { appendAll, clampIndex, sorted, sortedBy } from '../../values/lists.js';
import { Table } from '../../values/table.js';
import { callable } from './calls.js';
import { compare, equal, less } from './comparison.js';
import { expectIndex, toBool } from './conversion.js';
import { toStr } from './display.js';
import { positionIn } from './indexing.js';
import { iterable, unpack } from './iteration.js';
import { type Dict, type List, type Method, tuple, type Value } from './values.js';

export const listMethods = {
  append(list, item = null) {
    list.push(item);
    return null;
  },
  extend(list, items) {
    appendAll(list, iterable(items));
    return null;
  },
  insert(list, at, item = null) {
    list.splice(clampIndex(expectIndex(at), list.length), 0, item);
    return null;
  },
  pop(list, at) {
    if (at === undefined) return list.pop() ?? null;
    if (at === 0) return list.shift() ?? null;
    const position = positionIn(list.length, at);
    return position < 0 ? null : list.splice(position, 1)[0];
  },
  remove(list, item) {
    const position = indexOf(list, item);
    if (position >= 0) list.splice(position, 1);
    return null;
  },
  clear(list) {
    list.length = 0;
    return null;
  },
  reverse(list) {
    list.reverse();
    return null;
  },
  sort(list, key, reverse) {
    sortedList(list, key, reverse).forEach((item, position) => (list[position] = item));
    return null;
  },
  copy: (list) => list.slice(),
  index: indexOf,
  count: (list, item) => list.filter((other) => equal(item, other)).length,
  binary_search(list, item) {
    for (let low = 0, high = list.length - 1; low <= high;) {
      const middle = (low + high) >> 1;
      if (equal(list[middle], item)) return middle;
      if (less(list[middle], item)) low = middle + 1;
      else high = middle - 1;
    }
    return -1;
  },
} satisfies Record<string, Method<List>>;

export const dictMethods = {
  get(dict, key, otherwise = null) {
    const value = dict.get(toStr(key));
    return value === undefined ? otherwise : value;
  },
  pop(dict, key, otherwise = null) {
    const value = dict.get(toStr(key));
    dict.delete(toStr(key));
    return value === undefined ? otherwise : value;
  },
  setdefault(dict, key, value = null) {
    if (!dict.has(toStr(key))) dict.set(toStr(key), value);
    return dict.get(toStr(key)) ?? null;
  },
  update(dict, other) {
    updated(dict, other);
    return null;
  },
  clear(dict) {
    dict.clear();
    return null;
  },
  keys: (dict) => dict.keys(),
  values: (dict) => dict.values(),
  items: (dict) => dict.entries().map(tuple),
  copy: (dict) => toDict(dict),
} satisfies Record<string, Method<Dict>>;

function indexOf(list: List, item: Value, from: Value = 0): number {
  const start = clampIndex(expectIndex(from), list.length);
  return list.findIndex((other, position) => position >= start && equal(item, other));
}

export function sortedList(values: Value, key: Value = null, reverse: Value = false): List {
  // Turning round twice keeps equal items in their order.
  const turn = (items: List): List => (toBool(reverse) ? items.toReversed() : items);
  const items = turn(iterable(values));
  return turn(key === null ? sorted(items, compare) : sortedBy(items, callable(key, 1), compare));
}

/** A new dict of another's entries, or of pairs. */
export function toDict(source: Value = []): Dict {
  return updated(new Table(), source);
}

function updated(dict: Dict, source: Value): Dict {
  const pairs =
    source instanceof Table ? source.entries() : iterable(source).map((pair) => unpack(pair, 2));
  for (const [key, value] of pairs) dict.set(toStr(key), value);
  return dict;
}
