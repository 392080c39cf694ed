import { roundHalfEven } from '../../values/float-text.js';
import {
  addWrapping,
  fitsProductRemainder,
  type Int,
  multiplyWrapping,
  productRemainder,
  truncatedQuotient,
  truncatedRemainder,
} from '../../values/integer.js';
import { powerOfFloats } from '../../values/numbers.js';

export { roundHalfAway as round } from '../../values/float-text.js';
export {
  absoluteWrapping as absoluteInt,
  truncateOrLeast as floatToInt,
} from '../../values/integer.js';
export {
  copySign as copysign,
  largerFloat as fmax,
  smallerFloat as fmin,
} from '../../values/numbers.js';

export function quotientOrZero(a: Int, b: Int): Int {
  return b === 0 ? 0 : truncatedQuotient(a, b);
}

export function remainderOrZero(a: Int, b: Int): Int {
  return b === 0 ? 0 : truncatedRemainder(a, b);
}

/** `a * b % m`. */
export function remainderOfProduct(a: Int, b: Int, m: Int): Int {
  if (fitsProductRemainder(a, b, m)) return productRemainder(a as number, b as number, m as number);
  return remainderOrZero(multiplyWrapping(a, b), m);
}

/** `(a * b + c) % m`. */
export function remainderOfProductSum(a: Int, b: Int, c: Int, m: Int): Int {
  const isSmall = typeof c === 'number' && c >= 0 && c <= 2 ** 52 && fitsProductRemainder(a, b, m);
  if (!isSmall) return remainderOrZero(addWrapping(multiplyWrapping(a, b), c), m);
  const sum = (a as number) * (b as number) + c;
  if (sum <= Number.MAX_SAFE_INTEGER) return sum % (m as number);
  return (productRemainder(a as number, b as number, m as number) + c) % (m as number);
}

export function toByte(value: Int): number {
  return typeof value === 'number' ? value & 255 : Number(value & 255n);
}

export function fromBool(value: boolean): number {
  return value ? 1 : 0;
}

export function pow(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  const isOne = base === 1 || (base === -1 && Math.abs(exponent) === Infinity);
  return isOne ? 1 : powerOfFloats(base, exponent);
}

export function exp2(exponent: number): number {
  return powerOfFloats(2, exponent);
}

export function rint(value: number): number {
  return roundHalfEven(value);
}

/** What is left after taking away the nearest multiple, or on a tie the even one. */
export function remainder(a: number, b: number): number {
  const rest = a % (2 * b);
  return Number.isFinite(b) ? rest - b * rint(rest / b) : rest;
}

/** For the functions that free memory, and others with nothing to do here. */
export function ignore(): null {
  return null;
}
