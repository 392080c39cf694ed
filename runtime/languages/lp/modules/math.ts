// The part of `math` that JavaScript's own Math lacks.
import { roundHalfEven } from '../../../values/float-text.js';
import * as ints from '../../../values/integer.js';
import type { Int } from '../../../values/integer.js';

export { roundHalfAway as mathRound } from '../../../values/float-text.js';
export { copySign as mathCopysign, powerOfFloats as mathPow } from '../../../values/numbers.js';

export const mathIsnan = (x: number): boolean => Number.isNaN(x);
export const mathIsinf = (x: number): boolean => Math.abs(x) === Infinity;
export const mathIsfinite = (x: number): boolean => Number.isFinite(x);
export const mathRadians = (x: number): number => (x * Math.PI) / 180;
export const mathDegrees = (x: number): number => (x * 180) / Math.PI;
export const mathFmod = (x: number, y: number): number => x % y;

export function mathLog(x: number, base?: number): number {
  return base === undefined ? Math.log(x) : Math.log(x) / Math.log(base);
}

export function mathRemainder(x: number, y: number): number {
  return x - y * roundHalfEven(x / y);
}

export function mathGcd(a: Int, b: Int): Int {
  return b === 0 ? ints.absoluteWrapping(a) : mathGcd(b, ints.truncatedRemainder(a, b));
}

export function mathLcm(a: Int, b: Int): Int {
  if (a === 0 || b === 0) return 0;
  return ints.absoluteWrapping(ints.multiplyWrapping(ints.truncatedQuotient(a, mathGcd(a, b)), b));
}

export function mathIsqrt(n: Int): Int {
  const root = Math.floor(Math.sqrt(Math.max(0, Number(n))));
  return root > 0 && ints.multiplyInts(root, root) > n ? root - 1 : root;
}

export function mathFactorial(n: number): Int {
  return mathPerm(n, n);
}

export function mathPerm(n: number, k: number = n): Int {
  return k < 0 || k > n ? 0 : saturated(k, (product, at) => ints.multiplyInts(product, n - at));
}

export function mathComb(n: number, k: number): Int {
  if (k < 0 || k > n) return 0;
  return saturated(Math.min(k, n - k), (ways, at) =>
    ints.floorQuotient(ints.multiplyInts(ways, n - at), at + 1),
  );
}

/** Takes `count` steps from 1, and stops at the largest integer. */
function saturated(count: number, step: (value: Int, at: number) => Int): Int {
  let value: Int = 1;
  for (let at = 0; at < count && value <= ints.INT64_MAX; at++) value = step(value, at);
  return value > ints.INT64_MAX ? ints.INT64_MAX : value;
}

/** Where the series for `erf` gives way to the continued fraction for `erfc`. */
const ERF_TAIL = 2;

export function mathErf(x: number): number {
  if (!(Math.abs(x) < ERF_TAIL)) return Math.sign(x) * (1 - mathErfc(Math.abs(x)));
  let total = 0;
  for (let n = 0, term = x; n < 60; n++, term *= (2 * x * x) / (2 * n + 1)) total += term;
  return (2 * total * Math.exp(-x * x)) / Math.sqrt(Math.PI);
}

export function mathErfc(x: number): number {
  if (x < ERF_TAIL) return 1 - mathErf(x);
  let fraction = x;
  for (let n = 120; n > 0; n--) fraction = x + n / 2 / fraction;
  return Math.exp(-x * x) / (fraction * Math.sqrt(Math.PI));
}

export function mathLgamma(x: number): number {
  if (x === 1 || x === 2) return 0;
  if (x <= 0 && Number.isInteger(x)) return Infinity;
  if (x < 0) return Math.log(Math.PI / Math.abs(Math.sin(Math.PI * x))) - mathLgamma(1 - x);
  // Stirling's series is exact to a double from about here on.
  if (x < 20) return mathLgamma(x + 1) - Math.log(x);
  const series = 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5) - 1 / (1680 * x ** 7);
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series;
}

export function mathGamma(x: number): number {
  if (Number.isInteger(x) && x <= 21)
    return x > 0 ? Number(mathFactorial(x - 1)) : x === 0 ? Infinity : NaN;
  return (x < 0 && Math.floor(x) % 2 !== 0 ? -1 : 1) * Math.exp(mathLgamma(x));
}
