// Arithmetic and bit operators for operands of any type. Integers have 64 bits.
import * as bits from '../../values/bits.js';
import * as ints from '../../values/integer.js';
import type { Int } from '../../values/integer.js';
import { appendAll, repeatList } from '../../values/lists.js';
import * as numbers from '../../values/numbers.js';
import { float, isInt, isTaggedResult, type Numeric, toDouble } from '../../values/numbers.js';
import { Instance } from '../../values/shape.js';
import { asNumber, nilOperand } from './comparison.js';
import { toSize } from './conversion.js';
import { fail } from './errors.js';
import { percentFormat } from './formatting.js';
import { callHook } from './hooks.js';
import { iterable } from './iteration.js';
import { like, NativeObject, typeName, type Value } from './values.js';

type OnInts = (a: Int, b: Int) => Numeric;
type OnFloats = (a: number, b: number) => number;

const HOOKS: Readonly<Record<string, string>> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'truediv',
  '//': 'floordiv',
  '%': 'mod',
  '**': 'pow',
  '&': 'and',
  '|': 'or',
  '^': 'xor',
  '<<': 'lshift',
  '>>': 'rshift',
};

export function add(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && isTaggedResult(a + b, a, b)) return a + b;
  if (typeof a === 'string' && typeof b === 'string') return a + b;
  if (Array.isArray(a) && Array.isArray(b)) return like(a, appendAll(a.slice(), b));
  return operate(a, '+', b, ints.addWrapping, numbers.addFloats);
}

/** `a += b`, which extends a list in place. */
export function addInPlace(a: Value, b: Value): Value {
  return Array.isArray(a) && !a.isTuple
    ? appendAll(a, iterable(b))
    : (updated(a, '+', b) ?? add(a, b));
}

export const subtractInPlace = (a: Value, b: Value): Value => updated(a, '-', b) ?? subtract(a, b);
export const andInPlace = (a: Value, b: Value): Value => updated(a, '&', b) ?? bitwiseAnd(a, b);
export const orInPlace = (a: Value, b: Value): Value => updated(a, '|', b) ?? bitwiseOr(a, b);
export const xorInPlace = (a: Value, b: Value): Value => updated(a, '^', b) ?? bitwiseXor(a, b);

/** `a op= b` for a set, or for an object with a method such as `__iadd__`. */
function updated(a: Value, symbol: string, b: Value): Value | undefined {
  if (typeof a !== 'object') return undefined;
  if (a instanceof NativeObject) return a.operateInPlace?.(symbol, b);
  return a instanceof Instance ? callHook(a, `__i${HOOKS[symbol]}__`, b) : undefined;
}

export function subtract(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && isTaggedResult(a - b, a, b)) return a - b;
  return operate(a, '-', b, ints.subtractWrapping, numbers.subtractFloats);
}

export function multiply(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && isTaggedResult(a * b, a, b))
    return a * b + 0;
  return (
    repeated(a, b) ??
    repeated(b, a) ??
    operate(a, '*', b, ints.multiplyWrapping, numbers.multiplyFloats)
  );
}

/** A float count is truncated, like an index: `round` gives one in `"#" * round(x)`. */
function repeated(items: Value, count: Value): Value | undefined {
  if (asNumber(count) === undefined) return undefined;
  if (typeof items === 'string') return items.repeat(Math.max(0, toSize(count)));
  return Array.isArray(items) ? like(items, repeatList(items, toSize(count))) : undefined;
}

export function divide(a: Value, b: Value): Value {
  return operate(a, '/', b, divideInts, divideFloats);
}

const divideFloats: OnFloats = (a, b) => a / b;
const divideInts: OnInts = (a, b) => float(Number(a) / Number(b));

export function floorDivide(a: Value, b: Value): Value {
  return operate(a, '//', b, floorDivideInts, floorDivideFloats);
}

export function floorDivideInts(a: Int, b: Int): Int {
  return b === 0 ? 0 : b === -1 ? ints.negateWrapping(a) : ints.floorQuotient(a, b);
}

export function floorDivideFloats(a: number, b: number): number {
  return b === 0 ? 0 : numbers.floorQuotientOfFloats(a, b);
}

export function modulo(a: Value, b: Value): Value {
  return typeof a === 'string' && b !== null
    ? percentFormat(a, b)
    : operate(a, '%', b, moduloInts, moduloFloats);
}

/** The remainder by zero is zero, as is the remainder by one. */
export function modulus(divisor: Int): Int {
  return divisor === 0 ? 1 : divisor;
}

const moduloInts: OnInts = (a, b) => ints.floorRemainder(a, modulus(b));

export function moduloFloats(a: number, b: number): number {
  return b === 0 ? 0 : numbers.floorRemainderOfFloats(a, b);
}

export function multiplyModulo(a: Value, b: Value, m: Value): Value {
  if (!ints.fitsProductRemainder(a, b, m)) return modulo(multiply(a, b), m);
  return ints.productRemainder(a as number, b as number, m as number);
}

export function power(a: Value, b: Value): Value {
  return operate(a, '**', b, powerOfInts, numbers.powerOfFloats);
}

/** Stops at the limits of 64 bits. */
function powerOfInts(base: Int, exponent: Int): Int {
  if (exponent < 0) return 0;
  // Past 64 only the exponent's parity can matter.
  const exact = ints.powerOfInts(
    base,
    exponent > 64 ? 64 + Number(BigInt(exponent) % 2n) : exponent,
  );
  return typeof exact === 'number'
    ? exact
    : exact > ints.INT64_MAX
      ? ints.INT64_MAX
      : exact < ints.INT64_MIN
        ? ints.INT64_MIN
        : exact;
}

export function negate(a: Value): Value {
  const number = asNumber(a ?? nilOperand());
  if (number !== undefined)
    return isInt(number) ? ints.negateWrapping(number) : float(-toDouble(number));
  const negated = a instanceof NativeObject ? a.operate?.('*', -1, false) : callHook(a, '__neg__');
  return negated ?? badOperand('-', a);
}

export function positive(a: Value): Value {
  return asNumber(a) ?? badOperand('+', a);
}

export function invert(a: Value): Value {
  const number = asNumber(a ?? nilOperand());
  return isInt(number) ? bits.bitNot(number) : badOperand('~', a);
}

export const bitwiseAnd = (a: Value, b: Value): Value => onBits(a, '&', b, bits.bitAnd);
export const bitwiseOr = (a: Value, b: Value): Value => onBits(a, '|', b, bits.bitOr);
export const bitwiseXor = (a: Value, b: Value): Value => onBits(a, '^', b, bits.bitXor);

function onBits(a: Value, symbol: string, b: Value, onInts: OnInts): Value {
  const result = operate(a, symbol, b, onInts);
  return typeof a === 'boolean' && typeof b === 'boolean' ? result === 1 : result;
}

export const leftShift = (a: Value, b: Value): Value => operate(a, '<<', b, leftShiftInts);
export const rightShift = (a: Value, b: Value): Value => operate(a, '>>', b, rightShiftInts);

const leftShiftInts: OnInts = (a, count) => (count > 63 ? 0 : bits.shiftLeft(a, shiftCount(count)));
const rightShiftInts: OnInts = (a, count) => bits.shiftRight(a, shiftCount(count));

function shiftCount(count: Int): number {
  return count < 0 ? fail('ValueError', 'negative shift count') : Math.min(63, Number(count));
}

function operate(a: Value, symbol: string, b: Value, onInts: OnInts, onFloats?: OnFloats): Value {
  const x = asNumber(a);
  const y = asNumber(b);
  if (isInt(x) && isInt(y)) return onInts(x, y);
  if (x !== undefined && y !== undefined && onFloats)
    return float(onFloats(toDouble(x), toDouble(y)));
  if (a === null || b === null) nilOperand();
  return (
    overloaded(a, symbol, b, false) ??
    overloaded(b, symbol, a, true) ??
    fail(
      'TypeError',
      `unsupported operand types for ${symbol}: '${typeName(a)}' and '${typeName(b)}'`,
    )
  );
}

function overloaded(own: Value, symbol: string, other: Value, isRight: boolean): Value | undefined {
  if (own instanceof NativeObject) return own.operate?.(symbol, other, isRight);
  return callHook(own, `__${isRight ? 'r' : ''}${HOOKS[symbol]}__`, other);
}

function badOperand(symbol: string, a: Value): never {
  return fail('TypeError', `bad operand type for unary ${symbol}: '${typeName(a)}'`);
}
