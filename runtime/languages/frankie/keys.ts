import { truncate } from '../../values/integer.js';
import { WholeFloat } from '../../values/numbers.js';
import { isCollection, typeName } from './display.js';
import { fail, TypeError } from './errors.js';
import type { Hash, Value } from './values.js';

/** The key under which a hash keeps `value`: `1`, `1.0` and `true` share one. */
export function hashKey(value: Value): Value {
  if (typeof value === 'string' || typeof value === 'number') return value;
  if (typeof value === 'boolean') return Number(value);
  if (value instanceof WholeFloat) return truncate(value.value);
  if (isCollection(value)) fail(TypeError, `a ${typeName(value)} cannot be a hash key`);
  return value;
}

/** Stores under any key, which the hash gives back as it was first written. */
export function setKey(hash: Hash, key: Value, value: Value): void {
  hash.set(hashKey(key), value, key);
}
