// The operators, for any operands. No result is ever infinite or NaN.
import { floorRemainderOfFloats, powerOfFloats } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { compareText, concatenate } from '../../values/text.js';
import { fail, OverflowError, TypeError, ValueError } from './errors.js';
import { describe, expectNum, expectWhole } from './expect.js';
import { Bytes, mapOf, setOf, type Value, ValueSet, Vec } from './values.js';

export function finite(result: number): number {
  return result - result === 0 ? result : overflow();
}

function overflow(): never {
  return fail(OverflowError, 'the result is too large for a num');
}

export function divisor(value: number): number {
  return value !== 0 ? value : divisionByZero();
}

function divisionByZero(): never {
  return fail(OverflowError, 'division by zero');
}

export function noneOperand(): never {
  return fail(TypeError, 'this operator cannot take none');
}

function mismatch(symbol: string, a: Value, b: Value): never {
  if (a === null || b === null) noneOperand();
  const hint = symbol === '+' && (typeof a === 'string' || typeof b === 'string');
  const message = `${symbol} cannot take ${describe(a)} and ${describe(b)}`;
  return fail(TypeError, hint ? `${message}; convert with .as_str()` : message);
}

export function add(a: Value, b: Value): Value {
  return typeof a === 'number' && typeof b === 'number' ? finite(a + b) : join(a, b);
}

function join(a: Value, b: Value): Value {
  if (typeof a === 'string' && typeof b === 'string') return concatenate(a, b);
  if (a instanceof Bytes && b instanceof Bytes) return new Bytes(a.data + b.data);
  if (a instanceof Table && b instanceof Table)
    return mapOf(a.entries().concat(b.entries()).flat());
  const [first, second] = [a, b].map((side) =>
    side instanceof ValueSet ? [...side.items.values()] : side,
  );
  if (!Array.isArray(first) || !Array.isArray(second)) return onVecs('+', a, b, 1);
  return a instanceof ValueSet ? setOf(first.concat(second)) : first.concat(second);
}

export function subtract(a: Value, b: Value): Value {
  return typeof a === 'number' && typeof b === 'number' ? finite(a - b) : onVecs('-', a, b, -1);
}

function onVecs(symbol: string, a: Value, b: Value, sign: number): Vec {
  if (!(a instanceof Vec && b instanceof Vec)) return mismatch(symbol, a, b);
  if (a.parts.length !== b.parts.length) fail(TypeError, 'the vecs differ in length');
  return new Vec(a.parts.map((part, at) => finite(part + sign * b.parts[at])));
}

export function multiply(a: Value, b: Value): Value {
  return typeof a === 'number' && typeof b === 'number' ? finite(a * b) : scale(a, b);
}

function scale(a: Value, b: Value): Vec {
  if (!(a instanceof Vec) || typeof b !== 'number') return mismatch('*', a, b);
  return new Vec(a.parts.map((part) => finite(part * b)));
}

export function divide(a: Value, b: Value): number {
  if (typeof a !== 'number' || typeof b !== 'number') return mismatch('/', a, b);
  return finite(a / divisor(b));
}

export function modulo(a: Value, b: Value): number {
  if (typeof a !== 'number' || typeof b !== 'number') return mismatch('%', a, b);
  return a >= 0 && b > 0 ? a % b : floorRemainderOfFloats(a, divisor(b)) + 0;
}

export function power(a: Value, b: Value): number {
  if (typeof a !== 'number' || typeof b !== 'number') return mismatch('^', a, b);
  if (b === 2) return finite(a * a);
  if (a < 0 && !Number.isInteger(b)) fail(ValueError, 'a negative num has no fractional power');
  return b === 0.5 ? Math.sqrt(a) : finite(powerOfFloats(a, b));
}

export function negate(value: Value): number {
  return value === null ? noneOperand() : 0 - expectNum(value);
}

/** An operand of a bit operator: 32 bits, signed or not. */
function bits(value: Value): number {
  const whole = value === null ? noneOperand() : expectWhole(value);
  if (whole >= -(2 ** 31) && whole < 2 ** 32) return whole;
  return fail(OverflowError, 'bit operators take nums of at most 32 bits');
}

const withSign = (low: number, isNegative: boolean): number =>
  isNegative ? (low >>> 0) - 2 ** 32 : low >>> 0;

export function andBits(left: Value, right: Value): number {
  const [a, b] = [bits(left), bits(right)];
  return withSign(a & b, a < 0 && b < 0);
}

export function orBits(left: Value, right: Value): number {
  const [a, b] = [bits(left), bits(right)];
  return withSign(a | b, a < 0 || b < 0);
}

export function xorBits(left: Value, right: Value): number {
  const [a, b] = [bits(left), bits(right)];
  return withSign(a ^ b, a < 0 !== b < 0);
}

export function invertBits(value: Value): number {
  return -1 - bits(value);
}

function shiftCount(value: Value): number {
  const count = bits(value);
  return count >= 0 ? count : fail(ValueError, 'a shift cannot be negative');
}

export function shiftBitsLeft(value: Value, count: Value): number {
  return finite(bits(value) * 2 ** shiftCount(count));
}

export function shiftBitsRight(value: Value, count: Value): number {
  const [whole, places] = [bits(value), shiftCount(count)];
  return places < 32 ? whole >>> places : 0;
}

export function equal(a: Value, b: Value): boolean {
  return a === b || (typeof a === 'object' && typeof b === 'object' && equalByValue(a, b));
}

function equalByValue(a: Value, b: Value): boolean {
  if (a instanceof Bytes) return b instanceof Bytes && a.data === b.data;
  if (!(a instanceof Vec && b instanceof Vec)) return false;
  return a.parts.length === b.parts.length && a.parts.every((part, at) => part === b.parts[at]);
}

export function compare(a: Value, b: Value): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  if (typeof a === 'string' && typeof b === 'string') return compareText(a, b);
  if (a === null || b === null) noneOperand();
  return fail(TypeError, `${describe(a)} and ${describe(b)} cannot be put in order`);
}

export function less(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a < b : compare(a, b) < 0;
}

export function lessOrEqual(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a <= b : compare(a, b) <= 0;
}

export function greater(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a > b : compare(a, b) > 0;
}

export function greaterOrEqual(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a >= b : compare(a, b) >= 0;
}

export function truthy(value: Value): boolean {
  return typeof value === 'object' && value !== null ? isFilled(value) : !!value;
}

function isFilled(value: Value): boolean {
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof Table) return value.size > 0;
  if (value instanceof ValueSet) return value.items.size > 0;
  return !(value instanceof Bytes) || value.data !== '';
}

export function vecOf(...parts: Value[]): Vec {
  return new Vec(parts.map(expectNum));
}
