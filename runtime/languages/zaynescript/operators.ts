// The operators, for any operands. Each tries two plain numbers first.
import { wrap } from '../../values/integer.js';
import { float, WholeFloat } from '../../values/numbers.js';
import { fail } from './errors.js';
import { BigNum, isInt32, numberOf, typeName, type Value } from './values.js';

type OnDoubles = (a: number, b: number) => number;
type OnBigInts = (a: bigint, b: bigint) => bigint;

export function add(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return a + b;
  if (typeof a === 'string' && typeof b === 'string') return a + b;
  return combine('+', a, b, addDoubles, addBigInts);
}

export function subtract(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  return combine('-', a, b, subtractDoubles, subtractBigInts);
}

export function multiply(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return a * b;
  return combine('*', a, b, multiplyDoubles, multiplyBigInts);
}

export function divide(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return divideUnboxed(a, b);
  return combine('/', a, b, divideDoubles, divideBigInts);
}

/** For a division of which one side is known to be a Number, boxed or not. */
export function divideExactly(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return a / divisor(b);
  return combine('/', a, b, divideDoubles, divideBigInts);
}

export function divideUnboxed(a: number, b: number): number {
  const quotient = a / divisor(b);
  return isInt32(a) && isInt32(b) ? Math.trunc(quotient) : quotient;
}

export function modulo(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return a % modulus(b);
  return combine('%', a, b, moduloDoubles, moduloBigInts);
}

export function divisor(value: number): number {
  return value === 0 ? byZero('division') : value;
}

export function modulus(value: number): number {
  return value === 0 ? byZero('modulo') : value;
}

const addDoubles: OnDoubles = (a, b) => a + b;
const subtractDoubles: OnDoubles = (a, b) => a - b;
const multiplyDoubles: OnDoubles = (a, b) => a * b;
const divideDoubles: OnDoubles = (a, b) => a / divisor(b);
const moduloDoubles: OnDoubles = (a, b) => a % modulus(b);
const addBigInts: OnBigInts = (a, b) => a + b;
const subtractBigInts: OnBigInts = (a, b) => a - b;
const multiplyBigInts: OnBigInts = (a, b) => a * b;
const divideBigInts: OnBigInts = (a, b) => (b === 0n ? byZero('division') : a / b);
const moduloBigInts: OnBigInts = (a, b) => (b === 0n ? byZero('modulo') : a % b);

/** A BigInt stays exact with any whole number, and becomes a BigNum with a fraction. */
function combine(symbol: string, a: Value, b: Value, plain: OnDoubles, big: OnBigInts): Value {
  if (typeof a === 'bigint' && typeof b === 'bigint') return big(a, b);
  if (typeof a === 'bigint' && Number.isInteger(b)) return big(a, BigInt(b as number));
  const left = magnitudeOf(a) ?? refuseOperands(symbol, a, b);
  const right = magnitudeOf(b) ?? refuseOperands(symbol, a, b);
  if (!isBig(a) && !isBig(b)) return plain(left as number, right as number);
  const isExact = isWhole(left) && isWhole(right) && !(a instanceof BigNum || b instanceof BigNum);
  return isExact
    ? big(BigInt(left), BigInt(right))
    : new BigNum(plain(Number(left), Number(right)));
}

export function less(a: Value, b: Value): boolean {
  if (typeof a === 'number' && typeof b === 'number') return a < b;
  return order('<', a, b) < 0;
}

export function lessOrEqual(a: Value, b: Value): boolean {
  if (typeof a === 'number' && typeof b === 'number') return a <= b;
  return order('<=', a, b) <= 0;
}

export function greater(a: Value, b: Value): boolean {
  if (typeof a === 'number' && typeof b === 'number') return a > b;
  return order('>', a, b) > 0;
}

export function greaterOrEqual(a: Value, b: Value): boolean {
  if (typeof a === 'number' && typeof b === 'number') return a >= b;
  return order('>=', a, b) >= 0;
}

export function equal(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (typeof a === 'number' && typeof b === 'number') return false;
  const left = magnitudeOf(a);
  const right = magnitudeOf(b);
  return left !== undefined && right !== undefined && left <= right && left >= right;
}

/** NaN where the two have no order. */
function order(symbol: string, a: Value, b: Value): number {
  const left = magnitudeOf(a) ?? refuseOperands(symbol, a, b);
  const right = magnitudeOf(b) ?? refuseOperands(symbol, a, b);
  return left < right ? -1 : left > right ? 1 : left >= right ? 0 : NaN;
}

/** `& | ^`: a Number on either side makes the result one. */
export function bitwise(a: Value, b: Value, symbol: '&' | '|' | '^'): Value {
  const left = numberOf(a);
  const right = numberOf(b);
  if (left === undefined || right === undefined) {
    const x = bitsOf(a) ?? refuseOperands(symbol, a, b);
    const y = bitsOf(b) ?? refuseOperands(symbol, a, b);
    return symbol === '&' ? x & y : symbol === '|' ? x | y : x ^ y;
  }
  const bits = symbol === '&' ? left & right : symbol === '|' ? left | right : left ^ right;
  return a === (left | 0) && b === (right | 0) ? bits : float(bits);
}

export function shiftUp(a: Value, b: Value): Value {
  const isSmall = typeof a === 'number' && isInt32(a) && typeof b === 'number' && (b & 31) === b;
  return isSmall ? a * ((1 << b) >>> 0) : shift('<<', a, b);
}

export function shiftDown(a: Value, b: Value): Value {
  if (typeof a !== 'number' || typeof b !== 'number' || (b & 31) !== b) return shift('>>', a, b);
  if (isInt32(a)) return a >> b;
  return Number.isSafeInteger(a) ? Math.floor(a / ((1 << b) >>> 0)) : shift('>>', a, b);
}

function shift(symbol: '<<' | '>>', a: Value, b: Value): Value {
  const bits = bitsOf(a) ?? refuseOperands(symbol, a, b);
  const count = bitsOf(b) ?? refuseOperands(symbol, a, b);
  if (isBig(a) || isBig(b)) return symbol === '<<' ? bits << count : bits >> count;
  const word = BigInt.asIntN(64, bits);
  return Number(wrap(symbol === '<<' ? word << (count & 63n) : word >> (count & 63n)));
}

function bitsOf(operand: Value): bigint | undefined {
  const value = magnitudeOf(operand);
  if (typeof value !== 'number') return value;
  return Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n;
}

export function negate(value: Value): Value {
  if (typeof value === 'number' || typeof value === 'bigint') return -value;
  if (value instanceof WholeFloat) return float(-value.value);
  return value instanceof BigNum ? new BigNum(-value.value) : refuseOperand('-', value);
}

export function affirm(value: Value): Value {
  return magnitudeOf(value) === undefined ? refuseOperand('+', value) : value;
}

/** `++` and `--`. */
export function step(value: Value, by: 1 | -1): Value {
  if (typeof value === 'number') return value + by;
  if (magnitudeOf(value) === undefined) refuseOperand(by > 0 ? '++' : '--', value);
  return add(value, by);
}

/** Takes a whole Number out of its box, where nothing can tell it from an Int. */
export function unboxed(value: Value): Value {
  return value instanceof WholeFloat ? value.value : value;
}

function magnitudeOf(value: Value): number | bigint | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  return value instanceof WholeFloat || value instanceof BigNum ? value.value : undefined;
}

function isBig(value: Value): boolean {
  return typeof value === 'bigint' || value instanceof BigNum;
}

function isWhole(value: number | bigint): boolean {
  return typeof value === 'bigint' || Number.isInteger(value);
}

function byZero(operation: string): never {
  return fail('ZeroDivisionError', `${operation} by zero`);
}

function refuseOperands(symbol: string, a: Value, b: Value): never {
  const types = `${typeName(a)} and ${typeName(b)}`;
  return fail('TypeError', `invalid operands for operator (${symbol}): ${types}`);
}

function refuseOperand(symbol: string, value: Value): never {
  return fail('TypeError', `invalid operand for operator (${symbol}): ${typeName(value)}`);
}
