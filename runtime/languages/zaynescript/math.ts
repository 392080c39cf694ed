// core:math. The compiler names the function on doubles: one of Math's, or one of these.
import { float, powerOfFloats } from '../../values/numbers.js';
import { native } from './natives.js';
import { numberOf, type Routine, type Value } from './values.js';

type OnDoubles = (x: number, y: number) => number;

export { roundHalfAway } from '../../values/float-text.js';
export { largerFloat as larger, smallerFloat as smaller } from '../../values/numbers.js';

export function applyMath(compute: OnDoubles, first: Value, second: Value = 0): Value {
  const x = numberOf(first);
  const y = numberOf(second);
  return x === undefined || y === undefined ? null : float(compute(x, y));
}

export function mathFunction(name: string, arity: number, compute: OnDoubles): Routine {
  return native(name, arity, (x, y) => applyMath(compute, x, y));
}

// Native arithmetic may leave -0 for the Int 0. Only these two could tell, so they add zero.

export function angleOf(y: number, x: number): number {
  return Math.atan2(y + 0, x + 0);
}

export function power(base: number, exponent: number): number {
  return exponent === 2 ? base * base : powerOfFloats(base + 0, exponent);
}
