// Arrays and lists. Both are JavaScript arrays, and no item is ever nil.
import type { Int } from '../../values/integer.js';
import { filledList } from '../../values/lists.js';
import { BoundsError, fail } from './errors.js';

const FIRST_CAPACITY = 8;
let capacities: WeakMap<object, number> | undefined;

function arrayIndex(array: readonly unknown[], index: Int): number {
  if (index >= 0 && index < array.length) return index as number;
  return fail(`Index ${index} out of bounds for array of length ${array.length}`, BoundsError);
}

function listIndex(list: readonly unknown[], index: Int, end: number = list.length): number {
  if (index >= 0 && index < end) return index as number;
  return fail(`Index ${index} out of bounds for list of length ${list.length}`);
}

export function arrayItem<Item>(array: Item[], index: Int): Item {
  return array[arrayIndex(array, index)];
}

export function setArrayItem<Item>(array: Item[], index: Int, item: Item): null {
  array[arrayIndex(array, index)] = item;
  return null;
}

export function arrayNew<Item>(size: Int, item: Item): Item[] {
  if (size < 0) fail(`An array cannot have the negative size ${size}`);
  return filledList(Number(size), item);
}

export function popItem<Item>(array: Item[], otherwise: Item): Item {
  return array.pop() ?? otherwise;
}

export function arrayRemoveAt<Item>(array: Item[], index: Int): Item[] {
  array.splice(arrayIndex(array, index), 1);
  return array;
}

export function arraySlice<Item>(array: Item[], start: Int, length: Int): Item[] {
  const from = Math.max(0, Number(start));
  return array.slice(from, from + Math.max(0, Number(length)));
}

export function arraySort<Item>(array: Item[]): Item[] {
  return array.slice().sort((a, b) => (a < b ? -1 : a > b ? 1 : 0));
}

export function arrayReverse<Item>(array: Item[]): Item[] {
  return array.slice().reverse();
}

/** An operator on one array, on two of the same length, or on an array and a scalar. */
export function elementwise(
  operator: (a: unknown, b?: unknown) => unknown,
  a: unknown,
  b?: unknown,
): unknown[] {
  if (!Array.isArray(a)) return (b as unknown[]).map((item) => operator(a, item));
  if (!Array.isArray(b)) return a.map((item) => operator(item, b));
  if (a.length !== b.length)
    fail(`The arrays have the lengths ${a.length} and ${b.length}`, BoundsError);
  return a.map((item, index) => operator(item, b[index]));
}

export function listItem<Item>(list: Item[], index: Int): Item {
  return list[listIndex(list, index)];
}

export function setListItem<Item>(list: Item[], index: Int, item: Item): null {
  list[listIndex(list, index)] = item;
  return null;
}

export function listPop<Item>(list: Item[]): Item {
  return list.pop() ?? fail('Cannot pop from empty list');
}

export function listInsert<Item>(list: Item[], index: Int, item: Item): null {
  list.splice(listIndex(list, index, list.length + 1), 0, item);
  return null;
}

export function listRemove<Item>(list: Item[], index: Int): Item {
  return list.splice(listIndex(list, index), 1)[0];
}

export function listWithCapacity(capacity: Int): unknown[] {
  const list: unknown[] = [];
  (capacities ??= new WeakMap()).set(list, Number(capacity));
  return list;
}

/** What the reference would have reserved: it doubles as the list grows. */
export function listCapacity(list: readonly unknown[]): number {
  let capacity = capacities?.get(list) ?? FIRST_CAPACITY;
  while (capacity < list.length) capacity = capacity > 0 ? capacity * 2 : FIRST_CAPACITY;
  return capacity;
}

export function listClear(list: unknown[]): null {
  if (list.length > FIRST_CAPACITY) (capacities ??= new WeakMap()).set(list, listCapacity(list));
  list.length = 0;
  return null;
}
