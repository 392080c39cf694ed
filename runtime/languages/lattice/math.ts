import { roundHalfAway } from '../../values/float-text.js';
import {
  addInts,
  type Int,
  narrow,
  negateInt,
  powerOfInts,
  subtractInts,
} from '../../values/integer.js';
import { fitsInt64 } from '../../values/number-parsing.js';
import { exact, float, isInt, isNumeric, powerOfFloats, toDouble } from '../../values/numbers.js';
import { arctangent } from './arctangent.js';
import { asDouble } from './arguments.js';
import { wholePart } from './builtins.js';
import { fail } from './errors.js';
import type { Value } from './values.js';

export const mathPi = (): Value => Math.PI;
export const mathE = (): Value => Math.E;
export const random = (): Value => float(Math.random());

export const sin = (x: Value): Value => float(Math.sin(asDouble(x, 'sin')));
export const cos = (x: Value): Value => float(Math.cos(asDouble(x, 'cos')));
export const tan = (x: Value): Value => float(Math.tan(asDouble(x, 'tan')));
export const asin = (x: Value): Value => float(Math.asin(asDouble(x, 'asin')));
export const acos = (x: Value): Value => float(Math.acos(asDouble(x, 'acos')));
export const atan = (x: Value): Value => float(arctangent(asDouble(x, 'atan')));
export const sinh = (x: Value): Value => float(Math.sinh(asDouble(x, 'sinh')));
export const cosh = (x: Value): Value => float(Math.cosh(asDouble(x, 'cosh')));
export const tanh = (x: Value): Value => float(Math.tanh(asDouble(x, 'tanh')));
export const exp = (x: Value): Value => float(Math.exp(asDouble(x, 'exp')));
export const atan2 = (y: Value, x: Value): Value =>
  float(arctangent(asDouble(y, 'atan2'), asDouble(x, 'atan2')));
export const isNan = (x: Value): Value => Number.isNaN(asDouble(x, 'is_nan'));
export const isInf = (x: Value): Value => Math.abs(asDouble(x, 'is_inf')) === Infinity;

export const squareRoot = (x: number): number =>
  x < 0 ? fail('sqrt() domain error: negative input') : Math.sqrt(x);
export const sqrt = (x: Value): Value => float(squareRoot(asDouble(x, 'sqrt')));

function logarithm(name: 'log' | 'log2' | 'log10', value: Value): Value {
  const x = asDouble(value, name);
  return x <= 0 ? fail(`${name}() domain error: argument must be > 0`) : float(Math[name](x));
}

export const log = (x: Value): Value => logarithm('log', x);
export const log2 = (x: Value): Value => logarithm('log2', x);
export const log10 = (x: Value): Value => logarithm('log10', x);

function rounded(name: string, round: (x: number) => number, value: Value): Value {
  return isInt(value) ? value : wholePart(round(asDouble(value, name)), name);
}

export const floor = (x: Value): Value => rounded('floor', Math.floor, x);
export const ceil = (x: Value): Value => rounded('ceil', Math.ceil, x);
export const round = (x: Value): Value => rounded('round', roundHalfAway, x);

function fitting(value: Int, problem: string): Int {
  return fitsInt64(value) ? value : fail(problem);
}

export function abs(x: Value): Value {
  if (isInt(x)) return fitting(x < 0 ? negateInt(x) : x, 'abs(): integer overflow (INT64_MIN)');
  return isNumeric(x) ? float(Math.abs(toDouble(x))) : 0;
}

export function sign(x: Value): Value {
  const result = Math.sign(asDouble(x, 'sign')) || 0;
  return isInt(x) ? result : float(result);
}

export function pow(base: Value, exponent: Value): Value {
  const power = powerOfFloats(asDouble(base, 'pow'), asDouble(exponent, 'pow'));
  if (!isInt(base) || !isInt(exponent) || exponent < 0 || Math.abs(power) > 2 ** 64)
    return float(power);
  const whole = Math.abs(power) <= 1 ? power + 0 : powerOfInts(base, exponent);
  return fitsInt64(whole) ? whole : float(power);
}

function extreme(name: 'min' | 'max', a: Value, b: Value): Value {
  if (!isNumeric(a) || !isNumeric(b)) return fail(`${name}() expects (Int|Float, Int|Float)`);
  if (Number.isNaN(a) || Number.isNaN(b)) fail(`${name}() cannot compare NaN`);
  return (name === 'min' ? exact(b) < exact(a) : exact(b) > exact(a)) ? b : a;
}

export const min = (a: Value, b: Value): Value => extreme('min', a, b);
export const max = (a: Value, b: Value): Value => extreme('max', a, b);

export function clamp(value: Value, low: Value, high: Value): Value {
  if (isInt(value) && isInt(low) && isInt(high))
    return value < low ? low : value > high ? high : value;
  const [x, from, to] = [value, low, high].map((number) => asDouble(number, 'clamp'));
  return float(x < from ? from : x > to ? to : x);
}

export function lerp(from: Value, to: Value, part: Value): Value {
  const [a, b, t] = [from, to, part].map((number) => asDouble(number, 'lerp'));
  return float(a + (b - a) * t);
}

function magnitudes(name: string, ...values: Value[]): bigint[] {
  return values.map((x) =>
    isInt(x) ? BigInt(x < 0 ? negateInt(x) : x) : fail(`${name}() expects (Int, Int)`),
  );
}

const divisorOf = (a: bigint, b: bigint): bigint => (b === 0n ? a : divisorOf(b, a % b));

export function gcd(first: Value, second: Value): Value {
  const [a, b] = magnitudes('gcd', first, second);
  return fitting(narrow(divisorOf(a, b)), 'gcd(): result does not fit in Int');
}

export function lcm(first: Value, second: Value): Value {
  const [a, b] = magnitudes('lcm', first, second);
  return a * b === 0n
    ? 0
    : fitting(narrow((a * b) / divisorOf(a, b)), 'lcm(): result does not fit in Int');
}

/** Both ends are included. */
export function randomInt(low: Value, high: Value): Value {
  if (!isInt(low) || !isInt(high)) return fail('random_int() expects (Int, Int)');
  if (low > high) fail('random_int(): low must be <= high');
  const offset = Math.floor(Math.random() * (Number(subtractInts(high, low)) + 1));
  return addInts(low, Number.isSafeInteger(offset) ? offset : BigInt(offset));
}
