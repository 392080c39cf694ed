// The methods of Vector that take no block.
import { descend } from '../../values/descent.js';
import { checkListLength, sorted } from '../../values/lists.js';
import { Table } from '../../values/table.js';
import { compare, equal } from './comparison.js';
import { display } from './display.js';
import { fail, IndexError, ValueError } from './errors.js';
import { expectCount, expectItems, expectString } from './expect.js';
import { hashKey } from './keys.js';
import { zip } from './sequences.js';
import type { Hash, Value, Vector } from './values.js';

export function vectorLength(items: Vector): number {
  return items.length;
}

export function vectorEmpty(items: Vector): boolean {
  return items.length === 0;
}

export function vectorFirst(items: Vector): Value {
  return items.length === 0 ? null : items[0];
}

export function vectorLast(items: Vector): Value {
  return items.length === 0 ? null : items[items.length - 1];
}

export function vectorPush(items: Vector, item: Value): Vector {
  items.push(item);
  return items;
}

export function vectorPop(items: Vector): Value {
  return items.length === 0 ? fail(IndexError, 'pop from empty list') : (items.pop() as Value);
}

export function vectorInclude(items: Vector, item: Value): boolean {
  if (typeof item === 'string') return items.includes(item);
  for (let index = 0; index < items.length; index++) {
    if (equal(item, items[index])) return true;
  }
  return false;
}

export function vectorSort(items: Vector): Vector {
  return sorted(items, compare);
}

export function vectorReverse(items: Vector): Vector {
  return items.toReversed();
}

export function vectorUniq(items: Vector): Vector {
  const seen = new Set<Value>();
  return items.filter((item) => seen.size < seen.add(hashKey(item)).size);
}

/** Deep, unless given a depth. */
export function vectorFlatten(items: Vector, depth: Value = null): Vector {
  const levels = depth === null ? -1 : expectCount(depth, 'flatten');
  return descend((top) => flattenInto([], top, levels), items);
}

function flattenInto(flat: Vector, items: Vector, depth: number): Vector {
  for (const item of items) {
    if (depth !== 0 && Array.isArray(item)) flattenInto(flat, item, depth - 1);
    else checkListLength(flat.push(item));
  }
  return flat;
}

export function vectorCompact(items: Vector): Vector {
  return items.filter((item) => item !== null);
}

export function vectorTake(items: Vector, n: Value = 1): Vector {
  return items.slice(0, expectCount(n, 'take'));
}

export function vectorDrop(items: Vector, n: Value = 1): Vector {
  return items.slice(expectCount(n, 'drop'));
}

/** What `each_slice` visits. */
export function vectorSlices(items: Vector, n: Value = 2): Vector[] {
  const size = expectCount(n, 'a slice');
  if (size === 0) fail(ValueError, 'the size of a slice cannot be zero');
  const slices: Vector[] = [];
  for (let start = 0; size > 0 && start < items.length; start += size) {
    slices.push(items.slice(start, start + size));
  }
  return slices;
}

/** What `each_cons` visits. */
export function vectorWindows(items: Vector, n: Value = 2): Vector[] {
  const size = expectCount(n, 'each_cons');
  if (size < 0) fail(ValueError, 'the size of a window cannot be negative');
  const length = Math.max(0, items.length - size + 1);
  return Array.from({ length }, (_, start) => items.slice(start, start + size));
}

export function vectorJoin(items: Vector, sep: Value = ''): string {
  return items.map(display).join(expectString(sep, 'join'));
}

/** The keys are the items' printed forms. */
export function vectorTally(items: Vector): Hash {
  const counts = new Table<Value, number>();
  for (const item of items) {
    const key = display(item);
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return counts;
}

export function vectorZip(items: Vector, other: Value): Vector {
  return zip(items, other);
}

export function vectorProduct(items: Vector, other: Value): Vector {
  const seconds = expectItems(other, 'product');
  checkListLength(items.length * seconds.length);
  return items.flatMap((first) => seconds.map((second) => [first, second]));
}
