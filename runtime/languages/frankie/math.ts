import { roundHalfEven } from '../../values/float-text.js';
import type { Int } from '../../values/integer.js';
import { type Float, float, isInt, type Numeric, toDouble, unbox } from '../../values/numbers.js';
import { compare } from './comparison.js';
import { anyToF, anyToI, wholePart } from './conversion.js';
import { fail, ValueError } from './errors.js';
import { expectDouble, expectNumber } from './expect.js';
import type { Value } from './values.js';

export function abs(x: Value): Numeric {
  const number = expectNumber(x, 'abs');
  if (typeof number === 'number') return Math.abs(number);
  if (typeof number === 'bigint') return number < 0n ? -number : number;
  return float(Math.abs(number.value));
}

export function sqrt(x: Value): Float {
  return float(sqrtOfFloat(expectDouble(x, 'sqrt')));
}

/** `sqrt` on raw floats. */
export function sqrtOfFloat(value: number): number {
  return value < 0 ? fail(ValueError, 'math domain error') : Math.sqrt(value);
}

export function floor(x: Value): Int {
  const number = expectNumber(x, 'floor');
  return isInt(number) ? number : wholePart(Math.floor(toDouble(number)));
}

export function ceil(x: Value): Int {
  const number = expectNumber(x, 'ceil');
  return isInt(number) ? number : wholePart(Math.ceil(toDouble(number)));
}

export function round(x: Value, n: Value = 0): Float {
  const value = typeof x === 'number' ? x : unbox(anyToF(x));
  return float(roundHalfEven(value, Number(anyToI(n))));
}

export function clamp(x: Value, lo: Value, hi: Value): Value {
  const capped = compare(x, hi) < 0 ? x : hi;
  return compare(capped, lo) > 0 ? capped : lo;
}
