// Conversions and type tests.
import { type Int, truncate } from '../../values/integer.js';
import { parseDouble, parseInteger } from '../../values/number-parsing.js';
import {
  type Float,
  float,
  isFloat as isTaggedFloat,
  isInt,
  isNumeric,
  toDouble,
} from '../../values/numbers.js';
import { display } from './display.js';
import { fail, OverflowError, refuse, ValueError } from './errors.js';
import { expectCount, expectString, wrongType } from './expect.js';
import { quoted } from './quoting.js';
import type { Value } from './values.js';

/** The Integer part of a raw float, which has to be finite. */
export function wholePart(value: number): Int {
  if (Number.isFinite(value)) return truncate(value);
  if (Number.isNaN(value)) fail(ValueError, 'cannot convert float NaN to integer');
  return fail(OverflowError, 'cannot convert float infinity to integer');
}

/** Blanks may surround a number, and single underscores may group its digits. */
function bare(text: string): string {
  const trimmed = text.trim();
  return trimmed.includes('_') ? trimmed.replace(/(?<=\d)_(?=\d)/g, '') : trimmed;
}

function integerOf(value: Value): Int | undefined {
  if (isInt(value)) return value;
  if (typeof value === 'string') return parseInteger(bare(value));
  if (typeof value === 'boolean') return Number(value);
  return isNumeric(value) && !Number.isNaN(value) ? wholePart(toDouble(value)) : undefined;
}

function doubleOf(value: Value): number | undefined {
  if (typeof value === 'string') return parseDouble(bare(value));
  if (typeof value === 'boolean') return Number(value);
  if (typeof value === 'bigint' && !Number.isFinite(Number(value))) {
    fail(OverflowError, 'int too large to convert to float');
  }
  return isNumeric(value) ? toDouble(value) : undefined;
}

export function toInt(x: Value): Int {
  return integerOf(x) ?? refuse(`Cannot convert ${quoted(x)} to Integer`);
}

export function toFloat(x: Value): Float {
  return float(doubleOf(x) ?? refuse(`Cannot convert ${quoted(x)} to Float`));
}

export function toStr(x: Value): string {
  return display(x);
}

export function anyToS(value: Value): string {
  return display(value);
}

export function anyToI(value: Value): Int {
  const integer = integerOf(value);
  if (integer !== undefined) return integer;
  if (typeof value === 'string') return invalidLiteral(value, 10);
  return isNumeric(value) ? wholePart(NaN) : wrongType('to_i', 'a number or a String', value);
}

export function anyToF(value: Value): Float {
  const double = doubleOf(value);
  if (double !== undefined) return float(double);
  if (typeof value !== 'string') wrongType('to_f', 'a number or a String', value);
  return fail(ValueError, `could not convert string to float: ${quoted(value)}`);
}

export function anyIsNil(value: Value): boolean {
  return value === null;
}

export function int(x: Value, base?: Value): Int {
  if (base === undefined) return anyToI(x);
  const radix = expectCount(base, 'int');
  if (radix < 2 || radix > 36) fail(ValueError, 'int() base must be from 2 to 36');
  const text = expectString(x, 'int');
  const prefix = { 2: /^([-+]?)0b/i, 8: /^([-+]?)0o/i, 16: /^([-+]?)0x/i }[radix];
  const digits = prefix ? bare(text).replace(prefix, '$1') : bare(text);
  return parseInteger(digits, radix) ?? invalidLiteral(text, radix);
}

function invalidLiteral(text: string, radix: number): never {
  return fail(ValueError, `invalid literal for int() with base ${radix}: ${quoted(text)}`);
}

export function chr(code: Value): string {
  const point = expectCount(code, 'chr');
  if (point < 0 || point > 0x10ffff) fail(ValueError, 'chr() arg not in range(0x110000)');
  return String.fromCodePoint(point);
}

export function ord(character: Value): number {
  const text = expectString(character, 'ord');
  if (!/^.$/su.test(text)) wrongType('ord', 'one character', text);
  return text.codePointAt(0) as number;
}

export function isInteger(x: Value): boolean {
  return isInt(x);
}

export function isFloat(x: Value): boolean {
  return isTaggedFloat(x);
}

export function isString(x: Value): boolean {
  return typeof x === 'string';
}

export function isVector(x: Value): boolean {
  return Array.isArray(x);
}

export function isNil(x: Value): boolean {
  return x === null;
}

export function isBool(x: Value): boolean {
  return typeof x === 'boolean';
}
