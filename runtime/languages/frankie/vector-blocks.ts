// The methods of Vector that take a block. A block may grow the vector, so loops reread its length.
import { appendAll, sortedBy } from '../../values/lists.js';
import type { Numeric } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { compare, equal } from './comparison.js';
import { display } from './display.js';
import { expectBlock, expectItems } from './expect.js';
import { extremeIndex, vectorSum } from './statistics.js';
import { truthy } from './truth.js';
import type { Hash, Lambda, Value, Vector } from './values.js';

const identity = (item: Value): Value => item;

/** Without a block, an item stands for itself. */
function itemBlock(block: Value | undefined, where: string): Lambda {
  return block === undefined ? identity : expectBlock(block, 1, where);
}

function mapped(items: Vector, transform: Lambda): Vector {
  const results: Vector = new Array(items.length);
  let index = 0;
  for (; index < items.length; index++) results[index] = transform(items[index]);
  if (index < results.length) results.length = index;
  return results;
}

function filtered(items: Vector, test: Lambda, wanted: boolean): Vector {
  const kept: Vector = [];
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    if (truthy(test(item)) === wanted) kept.push(item);
  }
  return kept;
}

/** The index of the first item whose test comes out as `wanted`, or -1. */
function search(items: Vector, test: Lambda, wanted: boolean): number {
  for (let index = 0; index < items.length; index++) {
    if (truthy(test(items[index])) === wanted) return index;
  }
  return -1;
}

export function vectorMap(items: Vector, block?: Value): Vector {
  return mapped(items, itemBlock(block, 'map'));
}

/** Without a block, pairs of index and item. */
export function vectorMapWithIndex(items: Vector, block?: Value): Vector {
  if (block === undefined) return items.map((item, index) => [index, item]);
  const transform = expectBlock(block, 2, 'map_with_index');
  let index = 0;
  return mapped(items, (item) => transform(item, index++));
}

export function vectorFlatMap(items: Vector, block?: Value): Vector {
  const transform = itemBlock(block, 'flat_map');
  const results: Vector = [];
  for (const item of items) {
    const result = transform(item);
    if (Array.isArray(result)) appendAll(results, result);
    else results.push(result);
  }
  return results;
}

export function vectorSelect(items: Vector, block?: Value): Vector {
  return filtered(items, itemBlock(block, 'select'), true);
}

export function vectorReject(items: Vector, block?: Value): Vector {
  return filtered(items, itemBlock(block, 'reject'), false);
}

export function vectorFind(items: Vector, block: Value): Value {
  const index = search(items, itemBlock(block, 'find'), true);
  return index < 0 ? null : (items[index] ?? null);
}

export function vectorAny(items: Vector, block?: Value): boolean {
  return search(items, itemBlock(block, 'any?'), true) >= 0;
}

export function vectorAll(items: Vector, block?: Value): boolean {
  return search(items, itemBlock(block, 'all?'), false) < 0;
}

export function vectorNone(items: Vector, block?: Value): boolean {
  return search(items, itemBlock(block, 'none?'), true) < 0;
}

/** All the items, those that pass a block, or those equal to a value. */
export function vectorCount(items: Vector, block?: Value): number {
  if (block === undefined) return items.length;
  const matches = (item: Value): boolean => equal(item, block);
  const test = typeof block === 'function' ? itemBlock(block, 'count') : matches;
  return filtered(items, test, true).length;
}

/** Also takes `(items, block)`. A nil start means the first item, and no block means addition. */
export function vectorReduce(items: Vector, initial: Value = null, block?: Value): Value {
  if (block === undefined && typeof initial === 'function') {
    return vectorReduce(items, null, initial);
  }
  const step = block === undefined ? join : expectBlock(block, 2, 'reduce');
  let index = initial === null && items.length > 0 ? 1 : 0;
  let result = index === 1 ? items[0] : initial;
  for (; index < items.length; index++) result = step(result, items[index]);
  return result;
}

function join(a: Value, b: Value): Value {
  if (typeof a === 'string' && typeof b === 'string') return a + b;
  return Array.isArray(a) && Array.isArray(b) ? appendAll(a.slice(), b) : vectorSum([a, b]);
}

export function vectorSortBy(items: Vector, block?: Value): Vector {
  return sortedBy(items, itemBlock(block, 'sort_by'), compare);
}

export function vectorMinBy(items: Vector, block?: Value): Value {
  return items[extremeIndex(mapped(items, itemBlock(block, 'min_by')), -1)] ?? null;
}

export function vectorMaxBy(items: Vector, block?: Value): Value {
  return items[extremeIndex(mapped(items, itemBlock(block, 'max_by')), 1)] ?? null;
}

export function vectorSumBy(items: Vector, block?: Value): Numeric {
  return vectorSum(mapped(items, itemBlock(block, 'sum_by')));
}

/** The keys are the printed forms of the block's results. */
export function vectorGroupBy(items: Vector, block?: Value): Hash {
  const keyOf = itemBlock(block, 'group_by');
  const groups = new Table<Value, Vector>();
  for (const item of items) {
    const key = display(keyOf(item));
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [item]);
    else group.push(item);
  }
  return groups;
}

export function vectorZipWith(items: Vector, other: Value, block?: Value): Vector {
  const seconds = expectItems(other, 'zip_with').slice();
  const pair = (first: Value, second: Value): Value => [first, second];
  const combine = block === undefined ? pair : expectBlock(block, 2, 'zip_with');
  return items.slice(0, seconds.length).map((item, index) => combine(item, seconds[index]));
}
