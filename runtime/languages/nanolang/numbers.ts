import { roundHalfEven } from '../../values/float-text.js';
import {
  addWrapping,
  fitsProductRemainder,
  type Int,
  multiplyWrapping,
  negateWrapping,
} from '../../values/integer.js';
import {
  productRemainder,
  truncate,
  truncatedQuotient,
  truncatedRemainder,
} from '../../values/integer.js';
import { powerOfFloats } from '../../values/numbers.js';

export { roundHalfAway as round } from '../../values/float-text.js';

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

export function absoluteInt(value: Int): Int {
  return value < 0 ? negateWrapping(value) : value;
}

export function toByte(value: Int): number {
  return typeof value === 'number' ? value & 255 : Number(value & 255n);
}

/** What does not fit gives the smallest integer, as on x86-64. */
export function floatToInt(value: number): Int {
  return Math.abs(value) < 2 ** 63 ? truncate(value) : -9223372036854775808n;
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

export function fmin(a: number, b: number): number {
  return Number.isNaN(a) || b < a ? b : a;
}

export function fmax(a: number, b: number): number {
  return Number.isNaN(a) || b > a ? b : a;
}

export function copysign(size: number, sign: number): number {
  return sign < 0 || Object.is(sign, -0) ? -Math.abs(size) : Math.abs(size);
}

/** For the functions that free memory, and others with nothing to do here. */
export function ignore(): null {
  return null;
}
