// The methods of arrays. A mutator's receiver is its holder's own. Any other method marks the items
// that it puts in a second place, but for `first` and `last`, whose callers do that.
import { addWrapping } from '../../values/integer.js';
import { sliceClamped, sorted, sortedWith } from '../../values/lists.js';
import { addFloats, combine, exact, isNumeric, type Numeric } from '../../values/numbers.js';
import { intOr } from './arguments.js';
import { callable } from './callables.js';
import { equal, keyOf } from './comparison.js';
import { display } from './display.js';
import { fail } from './errors.js';
import { offer } from './gifts.js';
import { concatenate } from './indexing.js';
import { share, shareItems } from './sharing.js';
import { bare } from './tags.js';
import { type Methods, newMap, unit, type Value } from './values.js';

/** Only `true` counts. */
function predicate(callback: Value): (item: Value) => boolean {
  const test = callable(callback, 1);
  return (item) => bare(test(item)) === true;
}

function mapped(items: Value[], callback: Value): Value[] {
  const change = callable(callback, 1);
  return items.map((item) => change(item));
}

function forEach(items: Value[], callback: Value): Value {
  const visit = callable(callback, 1);
  for (let index = 0; index < items.length; index++) visit(items[index]);
  return unit;
}

function order(first: Value, second: Value): number {
  const [a, b] = [bare(first), bare(second)];
  const areStrings = typeof a === 'string' && typeof b === 'string';
  if (!areStrings && !(isNumeric(a) && isNumeric(b))) fail('sort: cannot compare mixed types');
  const [left, right] = areStrings ? [a, b] : [exact(a as Numeric), exact(b as Numeric)];
  return left < right
    ? -1
    : left > right
      ? 1
      : left >= right
        ? 0
        : fail('sort: cannot compare NaN');
}

/** How a sort asks its callback whether an item must come before one that stood before it. */
export const ORDERINGS = {
  /** Two items change places if the callback gives a positive Int or `false` for them. */
  sort: {
    isSwapped: true,
    moves: (answer: Value): boolean => bare(answer) === false || intOr(bare(answer), 0) > 0,
  },
  /** Only "comes first" moves an item, as in the reference's insertion sort. */
  sort_by: { isSwapped: false, moves: (answer: Value): boolean => intOr(bare(answer), 0) < 0 },
};

export function sortWith(items: Value[], callback: Value): Value {
  const compare = callable(callback, 2);
  const { moves } = ORDERINGS.sort;
  return shareItems(
    sortedWith(items, (later, earlier) => (moves(compare(earlier, later)) ? -1 : 0)),
  );
}

function extreme(items: Value[], name: string, sign: number): Value {
  if (items.length === 0) fail(`${name}() called on empty array`);
  if (!items.every((item) => isNumeric(bare(item)))) fail(`${name}() requires numeric elements`);
  if (items.some((item) => Number.isNaN(bare(item)))) fail(`${name}() cannot compare NaN`);
  return items.reduce((best, item) => (order(item, best) === sign ? item : best));
}

function added(total: Numeric, item: Value): Numeric {
  const value = bare(item);
  return isNumeric(value) ? combine(total, value, addWrapping, addFloats) : total;
}

const length = (items: Value[]): Value => items.length;
const flatten = (items: Value[]): Value => concatenate(shareItems(items));
const itemOr = (item: Value | undefined): Value => (item === undefined ? unit : item);
const part = (items: Value[], start: number, end: number): Value =>
  shareItems(sliceClamped(items, start, end));

export const arrayMethods: Methods<Value[]> = {
  push: (items, item) => (items.push(item), unit),
  pop: (items) => items.pop() ?? null,
  insert(items, position, item) {
    const at = intOr(position, -1);
    if (at < 0 || at > items.length) fail('.insert() index out of bounds');
    items.splice(at, 0, item);
    return unit;
  },
  remove_at(items, position) {
    const at = intOr(position, -1);
    return (at === 0 ? items.shift() : at > 0 ? items.splice(at, 1)[0] : null) ?? null;
  },
  len: length,
  length,
  first: (items) => itemOr(items[0]),
  last: (items) => itemOr(items[items.length - 1]),
  contains: (items, wanted) => items.some((item) => equal(bare(item), wanted)),
  index_of: (items, wanted) => items.findIndex((item) => equal(bare(item), wanted)),
  slice: (items, start, end) => part(items, intOr(start, 0), intOr(end, items.length)),
  take: (items, count) => part(items, 0, intOr(count, 0)),
  drop: (items, count) => part(items, intOr(count, 0), items.length),
  reverse: (items) => shareItems(items.toReversed()),
  sort: (items) => shareItems(sorted(items, order)),
  sort_by(items, callback) {
    const compare = callable(callback, 2);
    const { moves } = ORDERINGS.sort_by;
    return shareItems(
      sortedWith(items, (later, earlier) => (moves(compare(later, earlier)) ? -1 : 0)),
    );
  },
  unique(items) {
    const seen = new Set<unknown>();
    return shareItems(items.filter((item) => seen.size < seen.add(keyOf(item)).size));
  },
  flat: flatten,
  flatten,
  chunk(items, given) {
    const size = intOr(given, 0);
    const count = size > 0 ? Math.ceil(items.length / size) : 0;
    return Array.from({ length: count }, (_, at) => part(items, at * size, (at + 1) * size));
  },
  zip: (items, others) =>
    Array.isArray(others)
      ? items.slice(0, others.length).map((item, at) => [share(item), share(others[at])])
      : [],
  enumerate: (items) => items.map((item, at) => [at, share(item)]),
  join: (items, separator) =>
    items.map(display).join(typeof separator === 'string' ? separator : ''),
  sum: (items) => items.reduce<Numeric>(added, 0),
  min: (items) => extreme(items, 'min', -1),
  max: (items) => extreme(items, 'max', 1),
  map: mapped,
  flat_map: (items, callback) => concatenate(mapped(items, callback)),
  filter: (items, callback) => shareItems(items.filter(predicate(callback))),
  reduce(items, callback, start) {
    const step = callable(callback, 2);
    return items.reduce((total, item) => (offer(total, step), step(total, item)), start);
  },
  each: (items, callback) => (forEach(items, callback), null),
  for_each: forEach,
  find: (items, callback) => share(itemOr(items.find(predicate(callback)))),
  find_index: (items, callback) => items.findIndex(predicate(callback)),
  any: (items, callback) => items.some(predicate(callback)),
  all: (items, callback) => items.every(predicate(callback)),
  partition(items, callback) {
    const passes = predicate(callback);
    const sides: Value[][] = [[], []];
    for (const item of items) sides[passes(item) ? 0 : 1].push(share(item));
    return sides;
  },
  group_by(items, callback) {
    const groups = newMap();
    for (const [at, key] of mapped(items, callback).map(display).entries()) {
      if (!groups.has(key)) groups.set(key, []);
      (groups.get(key) as Value[]).push(share(items[at]));
    }
    return groups;
  },
};
