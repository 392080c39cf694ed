// Checks of arguments.
import { bytesToText } from '../../values/bytes.js';
import { roundHalfEven } from '../../values/float-text.js';
import { Instance } from '../../values/shape.js';
import { Table } from '../../values/table.js';
import { fail, TypeError } from './errors.js';
import { Bytes, NativeObject, typename, type Value, type ValueMap } from './values.js';

/** What a message calls a value's type. */
export function describe(value: Value): string {
  if (value instanceof Instance) return value.shape.name;
  return value instanceof NativeObject ? value.name : typename(value);
}

export function refuse(wanted: string, value: Value): never {
  return fail(TypeError, `expected ${wanted}, but got ${describe(value)}`);
}

export function expectNum(value: Value): number {
  return typeof value === 'number' ? value : refuse('a num', value);
}

/** Wherever a whole number is needed, any other is rounded. */
export function expectWhole(value: Value): number {
  return Number.isInteger(value) ? (value as number) : roundHalfEven(expectNum(value));
}

export function expectStr(value: Value): string {
  return typeof value === 'string' ? value : refuse('a str', value);
}

/** A str, or bytes read as UTF-8. */
export function expectText(value: Value): string {
  return value instanceof Bytes ? bytesToText(value.data) : expectStr(value);
}

/** Gives a byte string. */
export function expectBytes(value: Value): string {
  return value instanceof Bytes ? value.data : refuse('bytes', value);
}

export function expectList(value: Value): Value[] {
  return Array.isArray(value) ? value : refuse('a list', value);
}

export function expectMap(value: Value): ValueMap {
  return value instanceof Table ? value : refuse('a map', value);
}
