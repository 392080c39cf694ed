// Elements, fields, slices, and what loops and patterns ask of a value.
import type { Int } from '../../values/integer.js';
import { appendAll, sliceClamped } from '../../values/lists.js';
import { isInt } from '../../values/numbers.js';
import { fail } from './errors.js';
import { Range } from './range.js';
import { shareItems } from './sharing.js';
import { bare } from './tags.js';
import {
  type Dictionary,
  fieldOf,
  isCompound,
  isMap,
  isStruct,
  Native,
  newMap,
  partsOf,
} from './values.js';
import { typeOf, type Value } from './values.js';

export function index(target: Value, key: Value): Value {
  if (isMap(target) && typeof key === 'string') return target.get(key) ?? null;
  if (Array.isArray(target) && isInt(key)) {
    const item = target[key as number];
    return item !== undefined
      ? item
      : fail(`array index out of bounds: ${key} (len ${target.length})`);
  }
  if (typeof target === 'string' && isInt(key))
    return target[key as number] ?? fail('string index out of bounds');
  if (key instanceof Range) return slice(target, key.from, key.to);
  if (target instanceof Native && target.get) return target.get(key);
  if (typeOf(target) !== 'Tuple' || !isInt(key)) return refuseIndex(target, typeOf(key));
  const item = isCompound(target) ? fieldOf(target, `${key}`) : undefined;
  return item !== undefined ? item : fail('tuple index out of bounds');
}

export function refuseIndex(target: Value, keyType: string): never {
  return fail(`invalid index operation: ${typeOf(target)}[${keyType}]`);
}

export function slice(target: Value, from: Int, to: Int): Value {
  if (Array.isArray(target)) return shareItems(sliceClamped(target, Number(from), Number(to)));
  if (typeof target !== 'string') return refuseIndex(target, 'Range');
  return target.slice(Math.max(0, Number(from)), Math.max(0, Number(to)));
}

/** The target is its holder's own. */
export function setIndex(target: Value, key: Value, value: Value): null {
  if (isMap(target) && typeof key === 'string') target.set(key, value);
  else if (Array.isArray(target) && isInt(key)) {
    if (key < 0 || key >= target.length) fail('array index out of bounds in assignment');
    target[key as number] = value;
  } else if (key instanceof Range) splice(target, key, value);
  else if (target instanceof Native && target.put) target.put(key, value);
  else
    fail(typeOf(target) === 'Tuple' ? 'cannot modify a frozen value' : 'invalid index assignment');
  return null;
}

function splice(target: Value, { from, to }: Range, items: Value): void {
  if (!Array.isArray(target)) fail('slice assignment target must be an array');
  if (!Array.isArray(items)) fail('slice assignment value must be an array');
  const start = Math.min(Math.max(0, Number(from)), target.length);
  const tail = target.slice(Math.max(start, Number(to)));
  target.length = start;
  appendAll(appendAll(target, shareItems(items)), tail);
}

export function field(target: Value, name: string): Value {
  if (isMap(target)) return target.get(name) ?? null;
  if (!isCompound(target)) return fail(`cannot access field '${name}' on ${typeOf(target)}`);
  const { type, variant } = target.shape.data;
  const value = fieldOf(target, name);
  if (value !== undefined) return value;
  if (variant !== undefined && name === 'tag') return variant;
  if (variant !== undefined && name === 'payload') return shareItems(partsOf(target));
  return fail(`${type.toLowerCase()} has no field '${name}'`);
}

export function setField(target: Value, name: string, value: Value): null {
  if (isStruct(target)) fail(`struct has no field '${name}'`);
  return isMap(target)
    ? setIndex(target, name, value)
    : fail('cannot set field on non-struct/map value');
}

export function iterable(value: Value): Iterable<Value> {
  if (Array.isArray(value)) return value;
  if (isMap(value)) return value.keys();
  return (
    (value instanceof Native && value.items?.()) || fail(`cannot iterate over ${typeOf(value)}`)
  );
}

export function concatenate(pieces: readonly Value[]): Value[] {
  const items: Value[] = [];
  for (const piece of pieces) {
    if (Array.isArray(piece)) appendAll(items, shareItems(piece));
    else items.push(piece);
  }
  return items;
}

/** Takes keys and values in turn. */
export function mapOfPairs(parts: readonly Value[]): Dictionary {
  const map = newMap();
  for (let at = 0; at < parts.length; at += 2) map.set(parts[at], parts[at + 1]);
  return map;
}

export function hasItems(value: Value, count: number, allowsMore: boolean): boolean {
  return Array.isArray(value) && (allowsMore ? value.length >= count : value.length === count);
}

export function hasField(value: Value, name: string): boolean {
  return isStruct(value) && value.shape.slots.has(name);
}

export function isBetween(value: Value, from: Value, to: Value): boolean {
  return isInt(value) && isInt(from) && isInt(to) && value >= from && value <= to;
}

export function expectItems(value: Value, count: number, allowsMore: boolean): null {
  if (!Array.isArray(value)) fail('cannot destructure value as array');
  if (hasItems(value, count, allowsMore)) return null;
  return fail(`array destructure ${allowsMore ? 'has too few elements' : 'length mismatch'}`);
}

export function expectField(value: Value, name: string): null {
  if (!isMap(value) && !isStruct(value)) fail('cannot destructure value as struct');
  return (isMap(value) ? value.has(name) : hasField(value, name))
    ? null
    : fail('destructure field not found');
}

/** Whether `?` returns a Result, instead of unwrapping it. */
export function isFailure(result: Value): boolean {
  const tag = isMap(result) ? bare(result.get('tag') ?? null) : null;
  if (tag === 'ok' || tag === 'err') return tag === 'err';
  return fail(`'?' operator requires a result map with {tag: "ok"|"err", value: ...}`);
}
