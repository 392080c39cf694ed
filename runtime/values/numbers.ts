// Floats that stay distinct from integers. Where the compiler knows the type, a float is a raw
// number. Anywhere else it is *tagged*: a fractional float is itself and a whole one is boxed.
import { exactQuotient, type Int, powerOfInts } from './integer.js';

export class WholeFloat {
  constructor(readonly value: number) {}
}

export type Float = number | WholeFloat;
export type Numeric = Int | Float;

/** Tags a raw float. */
export function float(value: number): Float {
  return Number.isInteger(value) ? new WholeFloat(value) : value;
}

/** A list of raw floats, for code that expects tags and only reads. Anything else passes through. */
export function tagItems(list: unknown): unknown {
  if (!Array.isArray(list)) return list;
  for (let at = 0; at < list.length; at++) if (Number.isInteger(list[at])) return list.map(float);
  return list;
}

/** The raw value of a tagged float or a safe integer. Compiled code also passes nil through it. */
export function unbox(value: Float): number {
  return typeof value === 'number' || value === null ? value : value.value;
}

/** Unboxes a float, and leaves a raw one or `undefined` as it is. */
export function untag(value: unknown): unknown {
  return typeof value === 'object' ? (value as WholeFloat).value : value;
}

/** The nearest double to any number. */
export function toDouble(value: Numeric): number {
  if (typeof value === 'number') return value;
  return typeof value === 'bigint' ? Number(value) : value.value;
}

/** A primitive that JavaScript's `<` and `==` compare exactly with any other. */
export function exact(value: Numeric): Int {
  return typeof value === 'object' ? value.value : value;
}

export function isInt(value: unknown): value is Int {
  return Number.isInteger(value) || typeof value === 'bigint';
}

export function isFloat(value: unknown): boolean {
  return typeof value === 'number' ? !Number.isInteger(value) : value instanceof WholeFloat;
}

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === 'number' || typeof value === 'bigint' || value instanceof WholeFloat;
}

export function numbersEqual(a: Numeric, b: Numeric): boolean {
  const [left, right] = [exact(a), exact(b)];
  return left <= right && left >= right;
}

/**
 * Whether JavaScript's own sum, difference or product of `a` and `b` is the tagged result already:
 * the fast path of every generic operator.
 */
export function isTaggedResult(result: number, a: number, b: number): boolean {
  if (!Number.isInteger(result)) return true;
  return Number.isInteger(a) && Number.isInteger(b) && Number.isSafeInteger(result);
}

/** An operator on any two numbers: exact on integers, and a float once either side is one. */
export function combine(
  a: Numeric,
  b: Numeric,
  onInts: (a: Int, b: Int) => Numeric,
  onFloats: (a: number, b: number) => number,
): Numeric {
  return isInt(a) && isInt(b) ? onInts(a, b) : float(onFloats(toDouble(a), toDouble(b)));
}

export const addFloats = (a: number, b: number): number => a + b;
export const subtractFloats = (a: number, b: number): number => a - b;
export const multiplyFloats = (a: number, b: number): number => a * b;

/** The remainder with the sign of the divisor, zeros included. */
export function floorRemainderOfFloats(a: number, b: number): number {
  const rest = a % b;
  if (rest === 0) return b < 0 ? -0 : 0;
  return rest < 0 !== b < 0 ? rest + b : rest;
}

/** The quotient that goes with `floorRemainderOfFloats`: 1 over 0.1 is 9, not 10. */
export function floorQuotientOfFloats(a: number, b: number): number {
  const quotient = Math.round((a - floorRemainderOfFloats(a, b)) / b);
  return quotient === 0 ? 0 * (a / b) : quotient;
}

/** C's `pow`. V8's own is off by a bit for some whole powers, such as `10 ** -5`. */
export function powerOfFloats(base: number, exponent: number): number {
  const isExact = Number.isSafeInteger(base) && Number.isInteger(exponent) && base !== 0;
  if (!isExact || Math.abs(exponent) > 1100) return base ** exponent;
  const whole = powerOfInts(base, Math.abs(exponent));
  return exponent < 0 ? exactQuotient(1, whole) : Number(whole);
}

/** C's `fmin`, which takes a number over a NaN. */
export function smallerFloat(a: number, b: number): number {
  return Number.isNaN(a) || b < a ? b : a;
}

/** C's `fmax`, which takes a number over a NaN. */
export function largerFloat(a: number, b: number): number {
  return Number.isNaN(a) || b > a ? b : a;
}

export function copySign(size: number, sign: number): number {
  return sign < 0 || Object.is(sign, -0) ? -Math.abs(size) : Math.abs(size);
}
