import { addInts, type Int } from '../../values/integer.js';
import { CompensatedSum, compensatedSum, sorted } from '../../values/lists.js';
import { type Float, float, isInt, type Numeric, toDouble } from '../../values/numbers.js';
import { compare } from './comparison.js';
import { fail, refuse, ValueError } from './errors.js';
import { expectDouble, expectItems, expectNumber } from './expect.js';
import { Range, rangeMax, rangeMin, rangeSum } from './range.js';
import type { Value, Vector } from './values.js';

/** Exact while the items are Integers, and compensated over the Floats after the first. */
export function vectorSum(items: Vector): Numeric {
  let whole: Int = 0;
  let index = 0;
  for (; index < items.length; index++) {
    const item = expectNumber(items[index], 'sum');
    if (!isInt(item)) break;
    whole = addInts(whole, item);
  }
  if (index === items.length) return whole;
  const total = new CompensatedSum(Number(whole) + expectDouble(items[index], 'sum'));
  while (++index < items.length) {
    const item = expectNumber(items[index], 'sum');
    if (isInt(item)) total.addPlainly(Number(item));
    else total.add(toDouble(item));
  }
  return float(total.result());
}

export function vectorMean(items: Vector): Float {
  if (items.length === 0) refuse('mean() called on empty vector');
  return float(average(items));
}

function average(items: Vector): number {
  return toDouble(vectorSum(items)) / items.length;
}

/** The index of the least (`sign` -1) or the greatest (1) key; of equals, the first. */
export function extremeIndex(keys: Vector, sign: -1 | 1): number {
  if (keys.length === 0)
    fail(ValueError, `${sign < 0 ? 'min' : 'max'}() iterable argument is empty`);
  let best = 0;
  for (let index = 1; index < keys.length; index++) {
    if (compare(keys[index], keys[best]) * sign > 0) best = index;
  }
  return best;
}

export function vectorMin(items: Vector): Value {
  return items[extremeIndex(items, -1)];
}

export function vectorMax(items: Vector): Value {
  return items[extremeIndex(items, 1)];
}

/** Anything but a vector or a range is its own sum. */
export function sum(v: Value): Value {
  if (v instanceof Range) return rangeSum(v);
  return Array.isArray(v) ? vectorSum(v) : v;
}

export function mean(v: Value): Float {
  return vectorMean(expectItems(v, 'mean'));
}

/** Of one vector or range, or else of the arguments. */
export function min(...values: Vector): Value {
  const only = values.length === 1 ? values[0] : null;
  return only instanceof Range ? rangeMin(only) : vectorMin(Array.isArray(only) ? only : values);
}

export function max(...values: Vector): Value {
  const only = values.length === 1 ? values[0] : null;
  return only instanceof Range ? rangeMax(only) : vectorMax(Array.isArray(only) ? only : values);
}

export function median(v: Value): Value {
  const items = sorted(expectItems(v, 'median'), compare);
  if (items.length === 0) refuse('median() called on empty vector');
  const middle = items.length >> 1;
  if (items.length % 2 === 1) return items[middle];
  return vectorMean([items[middle - 1], items[middle]].map((item) => expectNumber(item, 'median')));
}

function deviation(v: Value, where: string): number {
  const items = expectItems(v, where);
  if (items.length < 2) refuse('stdev() requires at least 2 values');
  const centre = average(items);
  const squares = items.map((item) => (expectDouble(item, where) - centre) ** 2);
  return Math.sqrt(compensatedSum(squares) / (items.length - 1));
}

/** Of a sample. */
export function stdev(v: Value): Float {
  return float(deviation(v, 'stdev'));
}

/** The square of `stdev`, rounding included. */
export function variance(v: Value): Float {
  return float(deviation(v, 'variance') ** 2);
}
