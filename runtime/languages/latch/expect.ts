// Checks of the library's arguments.
import { bytesToText } from '../../values/bytes.js';
import type { Int } from '../../values/integer.js';
import { isInt } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { mismatch } from './errors.js';
import { type Dict, typeName, type Value } from './values.js';

export function expectInt(value: Value): Int {
  return isInt(value) ? value : mismatch('int', typeName(value));
}

/** An integer that counts or places something, and so need not be exact when it is huge. */
export function expectCount(value: Value): number {
  return Number(expectInt(value));
}

export function expectString(value: Value): string {
  return typeof value === 'string' ? value : mismatch('string', typeName(value));
}

/** A string as the host takes it. */
export function expectText(value: Value): string {
  return bytesToText(expectString(value));
}

/** @param signature What most list and dict functions name in place of the type. */
export function expectList(value: Value, signature?: string): Value[] {
  return Array.isArray(value) ? value : wrongArgument('list', value, signature);
}

export function expectDict(value: Value, signature?: string): Dict {
  return value instanceof Table ? value : wrongArgument('dict', value, signature);
}

function wrongArgument(expected: string, value: Value, signature: string | undefined): never {
  return signature ? mismatch(signature, 'invalid args') : mismatch(expected, typeName(value));
}
