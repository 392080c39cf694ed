// The ranges of integer results. An infinite bound means that the value may be a BigInt.
import { COUNTER, COUNTER_STEP, INT, intRange, isSafe, isWithin, typeOfKinds } from '../types.js';
import type { Type } from '../types.js';

export const ANY_INT: Type = typeOfKinds(INT);

export type RangeRule = (a: Type, b: Type) => Type;

export const negated = (a: Type): Type => intRange(-a.max, -a.min);

export const sumRange: RangeRule = (a, b) =>
  intRange(-addBounds(-a.min, -b.min), addBounds(a.max, b.max));

export const differenceRange: RangeRule = (a, b) => sumRange(a, negated(b));

export const productRange: RangeRule = (a, b) => {
  // Zero times an unbounded value is zero, not NaN.
  const p = a.min * b.min || 0;
  const q = a.min * b.max || 0;
  const r = a.max * b.min || 0;
  const s = a.max * b.max || 0;
  return intRange(Math.min(p, q, r, s), Math.max(p, q, r, s));
};

/** For either rounding, and for a language where a zero divisor gives zero. */
export const quotientRange: RangeRule = (a, b) => {
  if (a.min < 0 || b.min < 0) {
    const size = Math.max(-a.min, a.max);
    return intRange(-size, size);
  }
  return intRange(0, a.max === COUNTER ? COUNTER : Math.floor(a.max / Math.max(1, b.min)));
};

export const floorRemainderRange: RangeRule = (a, b) => {
  const max = Math.max(0, b.max - 1);
  return intRange(Math.min(0, b.min + 1), a.min >= 0 && !isSafe(b) ? Math.min(a.max, max) : max);
};

export const truncatedRemainderRange: RangeRule = (a, b) => {
  const size = Math.max(0, Math.max(-b.min, b.max) - 1);
  const bound = (limit: number): number => (limit <= 0 ? 0 : isSafe(b) ? size : limit);
  return intRange(-bound(-a.min), bound(a.max));
};

export const andRange: RangeRule = (a, b) => {
  const max = Math.min(a.min >= 0 ? a.max : Infinity, b.min >= 0 ? b.max : Infinity);
  return a.min >= 0 || b.min >= 0 ? intRange(0, max) : orRange(a, b);
};

/** For `|` and `^`. */
export const orRange: RangeRule = (a, b) => {
  const size = Math.max(a.max + 1, b.max + 1, -a.min, -b.min);
  const limit = size > 2 ** 48 ? Infinity : 2 ** Math.ceil(Math.log2(size));
  return intRange(a.min >= 0 && b.min >= 0 ? 0 : -limit, limit - 1);
};

/** A result past the safe integers may have wrapped round to any value. */
export const wrapped = (type: Type): Type => (isSafe(type) ? type : ANY_INT);

export const isInt32 = (type: Type): boolean => isWithin(type, -(2 ** 31), 2 ** 31 - 1);

export const excludesZero = (type: Type): boolean =>
  type.kinds === INT && (type.min > 0 || type.max < 0);

function addBounds(a: number, b: number): number {
  const isStep = Math.max(a, b) === COUNTER && Math.min(a, b) <= COUNTER_STEP;
  return isStep ? COUNTER : a + b;
}
