// Items, fields, slices and lengths.
import type { Int } from '../../values/integer.js';
import { isInt } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { mismatch, missingKey, refuse } from './errors.js';
import { expectCount, expectList } from './expect.js';
import { Reply, typeName, type Value } from './values.js';

const INDEXABLE = 'list[int] or dict[string]';

export function getItem(container: Value, key: Value): Value {
  if (Array.isArray(container) && isInt(key)) return container[checkIndex(container, key)];
  if (container instanceof Table && typeof key === 'string') return found(container.get(key), key);
  return mismatch(INDEXABLE, `${typeName(container)}[${typeName(key)}]`);
}

export function setItem(container: Value, key: Value, value: Value): null {
  if (Array.isArray(container) && isInt(key)) container[checkIndex(container, key)] = value;
  else if (container instanceof Table && typeof key === 'string') container.set(key, value);
  else mismatch(INDEXABLE, 'incompatible types');
  return null;
}

/** Whether `getItem` would not raise. */
export function hasItem(container: Value, key: Value): boolean {
  if (Array.isArray(container)) return isInt(key) && key >= 0 && key < container.length;
  return container instanceof Table && typeof key === 'string' && container.has(key);
}

export function getField(object: Value, name: string): Value {
  if (object instanceof Table || object instanceof Reply) return found(fieldOf(object, name), name);
  return mismatch('dict, response, or process result', typeName(object));
}

export function hasField(object: Value, name: string): boolean {
  return fieldOf(object, name) !== undefined;
}

export function fieldOrNull(object: Value, name: string): Value {
  return fieldOf(object, name) ?? null;
}

export function slice(list: Value, start: Value = 0, end?: Value): Value[] {
  return expectList(list).slice(expectCount(start), end === undefined ? end : expectCount(end));
}

export function length(value: Value): number {
  if (typeof value === 'string' || Array.isArray(value)) return value.length;
  return value instanceof Table ? value.size : mismatch('list, string, or dict', typeName(value));
}

function fieldOf(object: Value, name: string): Value | undefined {
  if (object instanceof Table) return object.get(name);
  return object instanceof Reply ? object.field(name) : undefined;
}

function found(value: Value | undefined, key: string): Value {
  return value === undefined ? missingKey(key) : value;
}

function checkIndex({ length }: readonly Value[], index: Int): number {
  if (index >= 0 && index < length) return index as number;
  const hint = 'Use len() to check bounds first';
  return refuse(`Index ${index} out of bounds (length ${length})`, hint);
}
