// Global functions that make and measure vectors.
import { roundHalfEven } from '../../values/float-text.js';
import { addInts } from '../../values/integer.js';
import { checkListLength, filledList, repeatList } from '../../values/lists.js';
import { combine, exact, float } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { textLength } from '../../values/text.js';
import { anyToI } from './conversion.js';
import { typeName } from './display.js';
import { fail, IndexError, TypeError, ValueError } from './errors.js';
import { expectBlock, expectCount, expectDouble, expectItems, expectNumber } from './expect.js';
import { Range } from './range.js';
import type { Value, Vector } from './values.js';

export function length(x: Value): number {
  if (Array.isArray(x)) return x.length;
  if (typeof x === 'string') return textLength(x);
  if (x instanceof Table) return x.size;
  return x instanceof Range ? x.length : fail(TypeError, `${typeName(x)} has no length`);
}

export { length as len };

export function vec(x: Value): Vector {
  return Array.isArray(x) ? x.slice() : expectItems(x, 'vec');
}

/** Inclusive. Each step is rounded to 10 places, so that tenths stay tenths. */
export function seq(start: Value, stop: Value, step: Value = 1): Vector {
  let current = expectNumber(start, 'seq');
  const last = exact(expectNumber(stop, 'seq'));
  const stride = expectNumber(step, 'seq');
  const isRising = exact(stride) > 0;
  const items: Vector = [];
  while (isRising ? exact(current) <= last : exact(current) >= last) {
    checkListLength(items.push(current));
    const next = combine(current, stride, addInts, addRounded);
    if (exact(next) === exact(current)) fail(ValueError, 'the step of seq() is too small');
    current = next;
  }
  return items;
}

function addRounded(a: number, b: number): number {
  return roundHalfEven(a + b, 10);
}

export function linspace(start: Value, stop: Value, n: Value): Vector {
  const first = expectDouble(start, 'linspace');
  const count = expectCount(n, 'linspace');
  if (count < 2) return [float(first)];
  const step = (expectDouble(stop, 'linspace') - first) / (count - 1);
  return Array.from({ length: checkListLength(count) }, (_, index) => float(first + step * index));
}

export function rep(x: Value, times: Value): Vector {
  const count = expectCount(times, 'rep');
  return Array.isArray(x) ? repeatList(x, count) : filledList(count, x);
}

/** As long as the shortest. */
export function zip(...vecs: Vector): Vector {
  const columns = vecs.map((column) => expectItems(column, 'zip'));
  if (columns.length === 0) return [];
  const shortest = columns.reduce((a, b) => (b.length < a.length ? b : a));
  return shortest.map((_, row) => columns.map((column) => column[row]));
}

export function unzip(vec: Value): Vector {
  if (!Array.isArray(vec) || vec.length === 0) return [];
  const rows = vec.map((row) => expectItems(row, 'unzip'));
  if (rows.some((row) => row.length < rows[0].length)) fail(IndexError, 'list index out of range');
  return rows[0].map((_, column) => rows.map((row) => row[column]));
}

/** Calls `fn` with each index, or without it gives the indexes. */
export function times(n: Value, fn: Value = null): Vector | null {
  const count = Number(anyToI(n));
  if (fn === null) return new Range(0, count, true).toVector();
  const body = expectBlock(fn, 1, 'times');
  for (let index = 0; index < count; index++) body(index);
  return null;
}
