// Checks of the arguments of builtins. Each takes the builtin's name, for its message.
import { bytesToText } from '../../values/bytes.js';
import { isInt, isNumeric, toDouble } from '../../values/numbers.js';
import { fail } from './errors.js';
import { type Dictionary, isMap, typeOf, type Value } from './values.js';

export function refuse(builtin: string, wanted: string, value: Value | undefined): never {
  return fail(
    `${builtin}() expects ${wanted}, got ${value === undefined ? 'nothing' : typeOf(value)}`,
  );
}

export function asString(value: Value, builtin: string): string {
  return typeof value === 'string' ? value : refuse(builtin, 'a String', value);
}

/** A string for the host, such as a path. */
export function asText(value: Value, builtin: string): string {
  return bytesToText(asString(value, builtin));
}

/** Past the safe integers it is only the nearest double. */
export function asInt(value: Value, builtin: string): number {
  return isInt(value) ? Number(value) : refuse(builtin, 'an Int', value);
}

export function asDouble(value: Value, builtin: string): number {
  return isNumeric(value) ? toDouble(value) : fail(`${builtin}() expects Int or Float`);
}

export function asArray(value: Value, builtin: string): Value[] {
  return Array.isArray(value) ? value : refuse(builtin, 'an Array', value);
}

export function asMap(value: Value, builtin: string): Dictionary {
  return isMap(value) ? value : refuse(builtin, 'a Map', value);
}

/** Methods take a default in place of an argument that is no Int. */
export function intOr(value: Value | undefined, otherwise: number): number {
  return isInt(value) ? Number(value) : otherwise;
}
