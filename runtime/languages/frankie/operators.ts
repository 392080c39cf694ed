// Arithmetic and ordering on any values. Each operator tries plain numbers first.
import { descend } from '../../values/descent.js';
import * as ints from '../../values/integer.js';
import type { Int } from '../../values/integer.js';
import { checkListLength, repeatList } from '../../values/lists.js';
import * as numbers from '../../values/numbers.js';
import { combine, float, isTaggedResult, type Numeric } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { concatenate } from '../../values/text.js';
import { compare } from './comparison.js';
import { typeName } from './display.js';
import { fail, OverflowError, refuse, TypeError, ValueError, ZeroDivisionError } from './errors.js';
import { hashMerge } from './hashes.js';
import type { Hash, Value } from './values.js';

type Operator = (a: Value, b: Value) => Value;

export function nilOperand(): never {
  return fail(TypeError, 'nil cannot be used in arithmetic or put in order');
}

function byZero(message: string): never {
  return fail(ZeroDivisionError, message);
}

export const intDivisor = (b: Int): Int => (b === 0 ? byZero('division by zero') : b);
export const intFloorDivisor = (b: Int): Int =>
  b === 0 ? byZero('integer division or modulo by zero') : b;
export const intModulus = (b: Int): Int => (b === 0 ? byZero('integer modulo by zero') : b);
export const floatDivisor = (b: number): number => (b === 0 ? byZero('float division by zero') : b);
export const floatFloorDivisor = (b: number): number =>
  b === 0 ? byZero('float floor division by zero') : b;
export const floatModulus = (b: number): number => (b === 0 ? byZero('float modulo') : b);

export function add(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && isTaggedResult(a + b, a, b)) return a + b;
  if (typeof a === 'string' && typeof b === 'string') return concatenate(a, b);
  return operate('+', add, a, b, ints.addInts, numbers.addFloats);
}

export function subtract(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && isTaggedResult(a - b, a, b)) return a - b;
  return operate('-', subtract, a, b, ints.subtractInts, numbers.subtractFloats);
}

export function multiply(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && isTaggedResult(a * b, a, b))
    return a * b + 0;
  return (
    repeated(a, b) ??
    repeated(b, a) ??
    operate('*', multiply, a, b, ints.multiplyInts, numbers.multiplyFloats)
  );
}

export function divide(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && b !== 0) return float(a / b);
  return operate('/', divide, a, b, divideInts, (x, y) => x / floatDivisor(y));
}

export function floorDivide(a: Value, b: Value): Value {
  return operate('//', floorDivide, a, b, floorDivideInts, floorDivideFloats);
}

export function modulo(a: Value, b: Value): Value {
  if (Number.isInteger(a) && Number.isInteger(b) && b !== 0)
    return ints.floorRemainder(a as number, b as number);
  return operate('%', modulo, a, b, moduloInts, moduloFloats);
}

export function multiplyModulo(a: Value, b: Value, m: Value): Value {
  if (ints.fitsProductRemainder(a, b, m))
    return ints.productRemainder(a as number, b as number, m as number);
  return modulo(multiply(a, b), m);
}

export function power(a: Value, b: Value): Value {
  return operate('**', power, a, b, intPower, floatPower);
}

export function negate(a: Value): Value {
  if (a === null) nilOperand();
  const number = toNumber(a) ?? fail(TypeError, `cannot negate ${typeName(a)}`);
  return numbers.isInt(number) ? ints.negateInt(number) : float(-numbers.toDouble(number));
}

export function floatPower(a: number, b: number): number {
  if (a === 0 && b < 0) byZero('0.0 cannot be raised to a negative power');
  // JavaScript has NaN for 1 ** Infinity.
  const result = a === 1 ? 1 : b === 2 ? a * a : numbers.powerOfFloats(a, b);
  if (Number.isFinite(result) || !Number.isFinite(a) || !Number.isFinite(b)) return result;
  return Number.isNaN(result)
    ? fail(ValueError, 'math domain error')
    : fail(OverflowError, 'result too large');
}

export function merge(a: Value, b: Value): Hash {
  if (a instanceof Table && b instanceof Table) return hashMerge(a, b);
  return fail(TypeError, `| needs two hashes, not ${typeName(a)} and ${typeName(b)}`);
}

export function less(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a < b : order(a, b) < 0;
}

export function lessOrEqual(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a <= b : order(a, b) <= 0;
}

export function greater(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a > b : order(a, b) > 0;
}

export function greaterOrEqual(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a >= b : order(a, b) >= 0;
}

function order(a: Value, b: Value): number {
  return a === null || b === null ? nilOperand() : compare(a, b);
}

const floorDivideInts = (a: Int, b: Int): Int => ints.floorQuotient(a, intFloorDivisor(b));
const floorDivideFloats = (a: number, b: number): number =>
  numbers.floorQuotientOfFloats(a, floatFloorDivisor(b));
const moduloInts = (a: Int, b: Int): Int => ints.floorRemainder(a, intModulus(b));
const moduloFloats = (a: number, b: number): number =>
  numbers.floorRemainderOfFloats(a, floatModulus(b));

function divideInts(a: Int, b: Int): Numeric {
  const quotient = ints.exactQuotient(a, intDivisor(b));
  return Number.isFinite(quotient)
    ? float(quotient)
    : fail(OverflowError, 'result too large for a Float');
}

function intPower(a: Int, b: Int): Numeric {
  return b < 0 ? float(floatPower(Number(a), Number(b))) : ints.powerOfInts(a, b);
}

function toNumber(value: Value): Numeric | undefined {
  return numbers.isNumeric(value) ? value : typeof value === 'boolean' ? Number(value) : undefined;
}

function repeated(items: Value, times: Value): Value | undefined {
  if (typeof items !== 'string' && !Array.isArray(items)) return undefined;
  const number = toNumber(times);
  if (number === undefined) return undefined;
  const count = Math.max(0, Math.trunc(numbers.toDouble(number)));
  if (typeof items === 'string') return items.repeat(count);
  checkListLength(items.length * count);
  return repeatList(items, count);
}

/** The slow path of every operator: other numbers, and vectors item by item. */
function operate(
  symbol: string,
  operator: Operator,
  a: Value,
  b: Value,
  onInts: (a: Int, b: Int) => Numeric,
  onFloats: (a: number, b: number) => number,
): Value {
  const left = toNumber(a);
  const right = toNumber(b);
  if (left !== undefined && right !== undefined) return combine(left, right, onInts, onFloats);
  if (a === null || b === null) nilOperand();
  if (!Array.isArray(a) && !Array.isArray(b)) {
    fail(TypeError, `unsupported operand types for ${symbol}: ${typeName(a)} and ${typeName(b)}`);
  }
  return descend((x, y) => itemByItem(operator, x, y), a, b);
}

function itemByItem(operator: Operator, a: Value, b: Value): Value {
  if (!Array.isArray(a)) return (b as Value[]).map((item) => operator(a, item));
  if (!Array.isArray(b)) return a.map((item) => operator(item, b));
  if (a.length !== b.length) refuse(`Vector length mismatch: ${a.length} vs ${b.length}`);
  return a.map((item, at) => operator(item, b[at]));
}
