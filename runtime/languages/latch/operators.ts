// Arithmetic, ordering and logic, for operands of any type.
import * as integer from '../../values/integer.js';
import { repeatList } from '../../values/lists.js';
import * as numbers from '../../values/numbers.js';
import { combine, exact, isInt, isNumeric, isTaggedResult } from '../../values/numbers.js';
import { mismatch, refuse } from './errors.js';
import { typeName, type Value } from './values.js';

export function add(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && isTaggedResult(a + b, a, b)) return a + b;
  if (typeof a === 'string' && typeof b === 'string') return a + b;
  return arithmetic(a, b, integer.addWrapping, numbers.addFloats);
}

export function subtract(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && isTaggedResult(a - b, a, b)) return a - b;
  return arithmetic(a, b, integer.subtractWrapping, numbers.subtractFloats);
}

export function multiply(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && isTaggedResult(a * b, a, b)) {
    return a * b + 0;
  }
  if (Array.isArray(a) && isInt(b)) return repeated(a, b);
  if (Array.isArray(b) && isInt(a)) return repeated(b, a);
  return arithmetic(a, b, integer.multiplyWrapping, numbers.multiplyFloats);
}

const intQuotient = (a: integer.Int, b: integer.Int): integer.Int =>
  integer.truncatedQuotient(a, divisor(b));
const intRemainder = (a: integer.Int, b: integer.Int): integer.Int =>
  integer.truncatedRemainder(a, divisor(b));
const floatQuotient = (a: number, b: number): number => a / divisor(b);
const floatRemainder = (a: number, b: number): number => a % divisor(b);

export function divide(a: Value, b: Value): Value {
  return arithmetic(a, b, intQuotient, floatQuotient);
}

export function remainder(a: Value, b: Value): Value {
  return arithmetic(a, b, intRemainder, floatRemainder);
}

/** `a * b % m`. */
export function remainderOfProduct(a: Value, b: Value, m: Value): Value {
  if (!integer.fitsProductRemainder(a, b, m)) return remainder(multiply(a, b), m);
  return integer.productRemainder(a as number, b as number, m as number);
}

export function divisor<Divisor extends integer.Int>(value: Divisor): Divisor {
  return value !== 0 ? value : refuse('Division by zero', 'Check the divisor is not zero');
}

export function negate(value: Value): Value {
  if (isInt(value)) return integer.negateWrapping(value);
  if (!isNumeric(value)) return mismatch('number', typeName(value));
  return numbers.float(-numbers.toDouble(value));
}

export function less(a: Value, b: Value): boolean {
  return isNumeric(a) && isNumeric(b) ? exact(a) < exact(b) : wrongOperands(a, b);
}

export function lessOrEqual(a: Value, b: Value): boolean {
  return isNumeric(a) && isNumeric(b) ? exact(a) <= exact(b) : wrongOperands(a, b);
}

export function greater(a: Value, b: Value): boolean {
  return isNumeric(a) && isNumeric(b) ? exact(a) > exact(b) : wrongOperands(a, b);
}

export function greaterOrEqual(a: Value, b: Value): boolean {
  return isNumeric(a) && isNumeric(b) ? exact(a) >= exact(b) : wrongOperands(a, b);
}

/** The value of `&&` or `||` when its left side did not decide it. */
export function rightOfLogical(right: Value, left: Value = true): boolean {
  if (typeof left === 'boolean' && typeof right === 'boolean') return right;
  if (!isNumeric(left) || !isNumeric(right)) return wrongOperands(left, right);
  return mismatch('bool', isInt(left) && isInt(right) ? 'int' : 'float');
}

export function wrongOperands(a: Value, b: Value): never {
  const [left, right] = [typeName(a), typeName(b)];
  const pair = `${left} and ${right}`;
  if (left === right && /^(bool|string|list|dict)$/.test(left)) return mismatch('numeric', left);
  if (/^(list and int|int and list)$/.test(pair)) return mismatch('numeric', 'list and int');
  return mismatch('compatible types', pair);
}

function arithmetic(
  a: Value,
  b: Value,
  onInts: (a: integer.Int, b: integer.Int) => integer.Int,
  onFloats: (a: number, b: number) => number,
): Value {
  return isNumeric(a) && isNumeric(b) ? combine(a, b, onInts, onFloats) : wrongOperands(a, b);
}

function repeated(items: Value[], count: integer.Int): Value[] {
  if (count < 0) refuse('cannot multiply list by negative number');
  return repeatList(items, Number(count));
}
