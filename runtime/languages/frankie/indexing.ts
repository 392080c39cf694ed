// `target[key]`, slices, and the values that loops walk.
import type { Int } from '../../values/integer.js';
import { clampIndex } from '../../values/lists.js';
import { isInt } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { characterAt, sliceText, textLength } from '../../values/text.js';
import { typeName } from './display.js';
import { fail, IndexError, KeyError, TypeError } from './errors.js';
import { expectCount, expectItems, wrongType } from './expect.js';
import { hashKey, setKey } from './keys.js';
import { quoted } from './quoting.js';
import { newRange, Range } from './range.js';
import { hasStrictIndexes } from './strict-indexes.js';
import { type Hash, NativeObject, type Value, type Vector } from './values.js';

export function index(target: Value, key: Value): Value {
  if (Array.isArray(target) && typeof key === 'number' && key >= 0) {
    const item = target[key];
    if (item !== undefined) return item;
  }
  if (target instanceof Table) return target.get(hashKey(key)) ?? null;
  const item = itemAt(target, key);
  return item === undefined ? outOfRange(target) : item;
}

export function character(text: string, at: Int): string | null {
  return characterAt(text, at < 0 ? Number(at) + textLength(text) : Number(at)) ?? outOfRange(text);
}

/** The old value in `target[key] += 1`. */
export function existing(target: Value, key: Value): Value {
  const item = target instanceof Table ? target.get(hashKey(key)) : itemAt(target, key);
  if (item !== undefined) return item;
  return target instanceof Table
    ? fail(KeyError, quoted(key))
    : fail(IndexError, 'list index out of range');
}

export function setIndex(target: Value, key: Value, value: Value): null {
  if (target instanceof Table) {
    setKey(target, key, value);
    return null;
  }
  if (!Array.isArray(target)) fail(TypeError, `cannot assign to an index of ${typeName(target)}`);
  const at = position(key, target.length);
  if (at < 0 || at >= target.length) fail(IndexError, 'list assignment index out of range');
  target[at] = value;
  return null;
}

export function slice(target: Value, from: Value, to: Value, exclusive: boolean): Value {
  const start = expectCount(from, 'a slice');
  const last = expectCount(to, 'a slice');
  const end = exclusive ? last : last === -1 ? Infinity : last + 1;
  if (Array.isArray(target)) return target.slice(start, end);
  if (typeof target !== 'string') return wrongType('a slice', 'a Vector or a String', target);
  const length = textLength(target);
  return sliceText(target, clampIndex(start, length), clampIndex(end, length));
}

export function hashOf(keysAndValues: Vector): Hash {
  const hash: Hash = new Table();
  for (let at = 0; at < keysAndValues.length; at += 2)
    setKey(hash, keysAndValues[at], keysAndValues[at + 1]);
  return hash;
}

export function unpacked(value: Value, at: number): Value {
  return (Array.isArray(value) ? value[at] : at === 0 ? value : null) ?? null;
}

export function bound(value: Value): Int {
  if (isInt(value)) return value;
  return typeof value === 'boolean' ? Number(value) : wrongType('a count', 'an Integer', value);
}

export function rangeItems(from: Int, to: Int, exclusive: boolean): Vector {
  return newRange(from, to, exclusive).toVector();
}

export function iterable(value: Value): Iterable<Value> {
  return value instanceof Range ? value : expectItems(value, 'a loop');
}

export function pairFirst(subject: Value, item: Value, at: number): Value {
  return subject instanceof Table ? item : at;
}

export function pairSecond(subject: Value, item: Value): Value {
  return subject instanceof Table ? existing(subject, item) : item;
}

function position(key: Value, length: number): number {
  const at = expectCount(key, 'an index');
  return at < 0 ? at + length : at;
}

function itemAt(target: Value, key: Value): Value | undefined {
  const isSequence = Array.isArray(target) || typeof target === 'string';
  if (isSequence && key instanceof Range) return slice(target, key.start, key.end, key.exclusive);
  if (Array.isArray(target)) {
    const at = position(key, target.length);
    return at < 0 ? undefined : target[at];
  }
  if (typeof target === 'string') return characterAt(target, position(key, textLength(target)));
  if (target instanceof Range) {
    const at = position(key, target.length);
    return at >= 0 && at < target.length ? target.start + at : undefined;
  }
  const group = target instanceof NativeObject ? target.method('group') : undefined;
  return group ? group(key) : fail(TypeError, `${typeName(target)} cannot be indexed`);
}

function outOfRange(target: Value): null {
  if (!hasStrictIndexes()) return null;
  return fail(IndexError, `${typeof target === 'string' ? 'string' : 'list'} index out of range`);
}
