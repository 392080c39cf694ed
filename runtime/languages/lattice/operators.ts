// The operators, for operands of any type.
import { bitAnd, bitNot, bitOr, bitXor, shiftLeft, shiftRight } from '../../values/bits.js';
import * as integer from '../../values/integer.js';
import type { Int } from '../../values/integer.js';
import * as numbers from '../../values/numbers.js';
import {
  combine,
  isInt,
  isNumeric,
  isTaggedResult,
  type Numeric,
  WholeFloat,
} from '../../values/numbers.js';
import { display } from './display.js';
import { fail } from './errors.js';
import { isMap, Native, type Value } from './values.js';

export function truthy(value: Value): boolean {
  if (typeof value === 'boolean') return value;
  if (typeof value !== 'object') return value !== 0 && value !== '';
  if (value === null) return false;
  if (value instanceof WholeFloat) return value.value !== 0;
  return isMap(value) ? value.size > 0 : !(value instanceof Native && value.isEmpty());
}

function number(value: Value, operator: string): Numeric {
  return isNumeric(value) ? value : fail(`operands must be numbers for '${operator}'`);
}

function whole(value: Value, operator: string): Int {
  return isInt(value) ? value : fail(`operands must be integers for '${operator}'`);
}

export function add(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && isTaggedResult(a + b, a, b)) return a + b;
  if (typeof a === 'string' || typeof b === 'string') return display(a) + display(b);
  return combine(number(a, '+'), number(b, '+'), integer.addWrapping, numbers.addFloats);
}

export function subtract(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && isTaggedResult(a - b, a, b)) return a - b;
  return combine(number(a, '-'), number(b, '-'), integer.subtractWrapping, numbers.subtractFloats);
}

export function multiply(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && isTaggedResult(a * b, a, b))
    return a * b + 0;
  return combine(number(a, '*'), number(b, '*'), integer.multiplyWrapping, numbers.multiplyFloats);
}

export const divisor = (value: Int): Int => (value === 0 ? fail('division by zero') : value);
export const modulus = (value: Int): Int => (value === 0 ? fail('modulo by zero') : value);

const divideInts = (a: Int, b: Int): Int => integer.truncatedQuotient(a, divisor(b));
const divideFloats = (a: number, b: number): number => a / b;

export function divide(a: Value, b: Value): Value {
  return combine(number(a, '/'), number(b, '/'), divideInts, divideFloats);
}

export function modulo(a: Value, b: Value): Value {
  return integer.truncatedRemainder(whole(a, '%'), modulus(whole(b, '%')));
}

export function multiplyModulo(a: Value, b: Value, m: Value): Value {
  if (!integer.fitsProductRemainder(a, b, m)) return modulo(multiply(a, b), m);
  return integer.productRemainder(a as number, b as number, m as number);
}

export function negate(value: Value): Value {
  if (isInt(value)) return integer.negateWrapping(value);
  return isNumeric(value)
    ? numbers.float(-numbers.toDouble(value))
    : fail("operand must be a number for unary '-'");
}

function shiftCount(value: Value, operator: string): number {
  const count = whole(value, operator);
  return count >= 0 && count <= 63 ? Number(count) : fail('shift amount out of range (0..63)');
}

export const and = (a: Value, b: Value): Value => bitAnd(whole(a, '&'), whole(b, '&'));
export const or = (a: Value, b: Value): Value => bitOr(whole(a, '|'), whole(b, '|'));
export const xor = (a: Value, b: Value): Value => bitXor(whole(a, '^'), whole(b, '^'));
export const leftShift = (a: Value, b: Value): Value =>
  shiftLeft(whole(a, '<<'), shiftCount(b, '<<'));
export const rightShift = (a: Value, b: Value): Value =>
  shiftRight(whole(a, '>>'), shiftCount(b, '>>'));
export const complement = (a: Value): Value =>
  isInt(a) ? bitNot(a) : fail("operand must be an integer for '~'");
