// Reading and writing items, fields and statics, and the literals that spread.
import { appendAll } from '../../values/lists.js';
import { fieldKey, Instance, slotsOf } from '../../values/shape.js';
import { rowOf } from '../../values/row.js';
import { Table } from '../../values/table.js';
import { characterAt } from '../../values/text.js';
import { display, numberKey } from './display.js';
import { fail, failAt, type Failure, untraced } from './errors.js';
import { BigNum, Class, CLASS_SLOTS, Native, NativeClass, numberOf } from './values.js';
import { type Fields, typeName, type Value } from './values.js';

export function index(target: Value, key: Value): Value {
  if (Array.isArray(target)) {
    const position = positionOf(key);
    if (position === undefined) return null;
    const item = target[position] as Value | undefined;
    return item === undefined ? outOfBounds('array', position) : item;
  }
  if (typeof target !== 'string') return fieldOf(target, keyOf(key)) ?? null;
  const position =
    positionOf(key) ?? fail('TypeError', `string indices must be integers, not ${typeName(key)}`);
  return characterAt(target, position) ?? outOfBounds('string', position);
}

/** Whether `target[key]` is sure to run off the end of a string. */
export function isPastEnd(target: Value, key: Value): boolean {
  return typeof target === 'string' && typeof key === 'number' && key >= target.length;
}

/** The error for that, which goes straight to a `catch`. */
export function pastEnd(key: number): Failure {
  return untraced('IndexError', describeBounds('string', Math.trunc(key)));
}

export function character(text: string, position: number): string | undefined {
  return position >= 0 ? characterAt(text, Math.trunc(position)) : undefined;
}

export function fieldOf(target: Value, name: string): Value | undefined {
  if (target instanceof Table) return (target as Fields).get(name);
  if (target instanceof Instance) {
    const own = slotsOf<Value>(target)[fieldKey(name)];
    if (own !== undefined || !(target instanceof Class)) return own;
    return fieldOf(fieldOf(target, CLASS_SLOTS.base) ?? null, name);
  }
  if (target instanceof NativeClass) return target.statics.get(name);
  return target instanceof Native ? target.fields?.get(name) : undefined;
}

export function setIndex(target: Value, key: Value, value: Value): null {
  if (Array.isArray(target)) {
    const position =
      positionOf(key) ?? fail('TypeError', `array indices must be integers, not ${typeName(key)}`);
    if (target[position] === undefined) outOfBounds('array', position);
    target[position] = value;
  } else if (target instanceof Table) target.set(keyOf(key), value);
  else if (target instanceof Instance) slotsOf(target)[fieldKey(display(key))] = value;
  else if (target instanceof NativeClass) target.statics.set(display(key), value);
  else if (target instanceof Native) (target.fields ??= new Table()).set(display(key), value);
  else fail('TypeError', 'cannot set index on non-object');
  return null;
}

export function objectOf(names: readonly string[], values: Value[]): Fields {
  return rowOf(names, values);
}

export function spreadArray(target: Value[], source: Value, place: string): Value[] {
  if (Array.isArray(source)) return appendAll(target, source);
  const message = `expected array to extend to be an array, got ${typeName(source)}`;
  return failAt(place, 'TypeError', message);
}

export function spreadObject(target: Fields, source: Value, place: string): Fields {
  if (!(source instanceof Table)) {
    const message = `expected object to extend to be an object, got ${typeName(source)}`;
    failAt(place, 'TypeError', message);
  }
  for (const [name, value] of (source as Fields).entries()) target.set(name, value);
  return target;
}

function keyOf(key: Value): string {
  return typeof key === 'number' ? numberKey(key) : display(key);
}

function positionOf(key: Value): number | undefined {
  if (typeof key === 'bigint') return Number(key);
  const position = key instanceof BigNum ? key.value : numberOf(key);
  return position === undefined ? undefined : Math.trunc(position);
}

function outOfBounds(kind: string, position: number): never {
  return fail('IndexError', describeBounds(kind, position));
}

function describeBounds(kind: string, position: number): string {
  return `${kind} index ${display(position)} out of bounds`;
}
