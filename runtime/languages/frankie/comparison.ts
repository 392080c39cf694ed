import { descend } from '../../values/descent.js';
import type { Int } from '../../values/integer.js';
import { WholeFloat } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { compareText } from '../../values/text.js';
import { typeName } from './display.js';
import { fail, TypeError } from './errors.js';
import { hashKey } from './keys.js';
import type { Hash, Value, Vector } from './values.js';

/** A library object that `==` compares by content. */
export interface Equatable {
  equals(other: Value): boolean;
}

/** Deep, numeric across Integer, Float and Boolean, and blind to the order of a hash. */
export function equal(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (typeof a === 'string' || a === null || b === null) return false;
  if (typeof a === 'number' && typeof b === 'number') return false;
  const left = magnitude(a);
  if (left !== undefined) {
    const right = magnitude(b);
    return right !== undefined && left <= right && left >= right;
  }
  if (Array.isArray(a)) return Array.isArray(b) && descend(vectorsEqual, a, b);
  if (a instanceof Table) return b instanceof Table && descend(hashesEqual, a, b);
  return (a as Partial<Equatable>).equals?.(b) ?? false;
}

/** Negative, zero or positive; NaN when a NaN leaves the two without an order. */
export function compare(a: Value, b: Value): number {
  if (typeof a === 'string' && typeof b === 'string') return compareText(a, b);
  const left = magnitude(a);
  const right = magnitude(b);
  if (left !== undefined && right !== undefined) {
    return left < right ? -1 : left > right ? 1 : left <= right ? 0 : NaN;
  }
  if (Array.isArray(a) && Array.isArray(b)) return descend(compareVectors, a, b);
  return fail(TypeError, `cannot compare ${typeName(a)} with ${typeName(b)}`);
}

/** A primitive that `<` compares exactly, for a value that counts as a number. */
function magnitude(value: Value): Int | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  if (typeof value === 'boolean') return Number(value);
  return value instanceof WholeFloat ? value.value : undefined;
}

function vectorsEqual(a: Vector, b: Vector): boolean {
  return a.length === b.length && a.every((item, index) => equal(item, b[index]));
}

function hashesEqual(a: Hash, b: Hash): boolean {
  if (a.size !== b.size) return false;
  const values = a.values();
  return a.keys().every((key, index) => {
    const other = b.get(hashKey(key));
    return other !== undefined && equal(values[index], other);
  });
}

function compareVectors(a: Vector, b: Vector): number {
  const shared = Math.min(a.length, b.length);
  for (let index = 0; index < shared; index++) {
    // Equal items need no order of their own: [nil, 1] < [nil, 2].
    if (!equal(a[index], b[index])) return compare(a[index], b[index]);
  }
  return a.length - b.length;
}
