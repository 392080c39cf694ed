// The builtins that convert, which annotations and the library's parameters also go through.
import { type Int, truncateOrLeast } from '../../values/integer.js';
import { parseDoublePrefix, parseIntegerPrefix } from '../../values/number-parsing.js';
import { float, isInt, isNumeric, toDouble } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { toStr } from './display.js';
import { wrongType } from './errors.js';
import { callHook } from './hooks.js';
import { NativeObject, type Scalar, type Value } from './values.js';

export { truncateOrLeast as intOfFloat };

export function toInt(value: Value): Int {
  if (isInt(value)) return value as Int;
  return typeof value === 'string'
    ? parseIntegerPrefix(value).value
    : truncateOrLeast(toRawFloat(value));
}

/** An integer for use as a count or a position, which need not be exact past 2^53. */
export function toSize(value: Value): number {
  const limit = Number.MAX_SAFE_INTEGER;
  return Math.max(-limit, Math.min(limit, Number(toInt(value))));
}

export function toI32(value: Value): number {
  const whole = toInt(value);
  return typeof whole === 'number' ? whole | 0 : Number(BigInt.asIntN(32, whole));
}

export function toI8(value: Value): number {
  return (toI32(value) << 24) >> 24;
}

export function toRawFloat(value: Value): number {
  if (isNumeric(value)) return toDouble(value);
  if (typeof value === 'string') return parseDoublePrefix(value).value;
  return value === null || typeof value === 'boolean'
    ? Number(value)
    : wrongType('a number', value);
}

export function toBool(value: Value): boolean {
  if (typeof value === 'boolean') return value;
  if (typeof value !== 'object' || value === null) return !!value || Number.isNaN(value);
  if (Array.isArray(value)) return value.length > 0;
  if (isNumeric(value)) return value.value !== 0;
  if (value instanceof Table) return value.size > 0;
  if (value instanceof NativeObject) return value.size?.() !== 0;
  return toBool(callHook(value, '__bool__') ?? callHook(value, '__len__') ?? true);
}

export function convert(value: Value, type: Scalar): Value {
  switch (type) {
    case 'int':
      return toInt(value);
    case 'i32':
      return toI32(value);
    case 'i8':
      return toI8(value);
    case 'float':
      return float(toRawFloat(value));
    case 'f32':
      return float(Math.fround(toRawFloat(value)));
    case 'str':
      return toStr(value);
    case 'bool':
      return toBool(value);
  }
}

/** A position in a sequence. A float is truncated. */
export function expectIndex(value: Value | undefined): number {
  return isNumeric(value) || typeof value === 'boolean'
    ? toSize(value)
    : wrongType('an int', value);
}

export function expectString(value: Value | undefined): string {
  return typeof value === 'string' ? value : wrongType('a str', value);
}
