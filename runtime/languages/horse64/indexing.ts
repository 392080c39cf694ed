// `container[key]`, `len`, and what `for` walks. Positions count from 1.
import { Table } from '../../values/table.js';
import { characterAt, characters, textLength } from '../../values/text.js';
import { display } from './display.js';
import { fail, IndexError, TypeError } from './errors.js';
import { describe, expectWhole } from './expect.js';
import { Bytes, keyOf, type Value, ValueSet, Vec } from './values.js';

/** The offset from 0 of a position among `length` items. */
export function offsetOf(position: Value, length: number): number {
  const whole = expectWhole(position);
  if (whole >= 1 && whole <= length) return whole - 1;
  const range = length === 0 ? 'there is nothing to index' : `the range is 1 to ${length}`;
  return fail(IndexError, `index ${display(position)} is out of range: ${range}`);
}

export function index(container: Value, key: Value): Value {
  if (Array.isArray(container)) return container[offsetOf(key, container.length)];
  if (typeof container === 'string') return character(container, key);
  if (container instanceof Table) {
    const found = container.get(keyOf(key));
    return found !== undefined ? found : missingKey(key);
  }
  if (container instanceof Bytes)
    return new Bytes(container.data[offsetOf(key, container.data.length)]);
  if (container instanceof Vec) return container.parts[offsetOf(key, container.parts.length)];
  return fail(TypeError, `${describe(container)} cannot be indexed`);
}

export function missingKey(key: Value): never {
  const shown = typeof key === 'string' ? JSON.stringify(key) : display(key);
  return fail(IndexError, `the map has no key ${shown}`);
}

export function character(text: string, position: Value): string {
  const found = Number.isInteger(position) && characterAt(text, (position as number) - 1);
  return found || (characterAt(text, offsetOf(position, textLength(text))) as string);
}

export function setIndex(container: Value, key: Value, value: Value): null {
  if (Array.isArray(container)) container[offsetOf(key, container.length)] = value;
  else if (container instanceof Table) container.set(keyOf(key), value, key);
  else fail(TypeError, `an item of ${describe(container)} cannot be assigned`);
  return null;
}

/** Undefined for a value that has no length. */
export function lengthOf(value: Value): number | undefined {
  if (Array.isArray(value)) return value.length;
  if (typeof value === 'string') return textLength(value);
  if (value instanceof Table) return value.size;
  if (value instanceof ValueSet) return value.items.size;
  if (value instanceof Bytes) return value.data.length;
  return value instanceof Vec ? value.parts.length : undefined;
}

/** A list is walked as it is, and anything else as it was when the loop began. */
export function itemsOf(value: Value): readonly Value[] {
  if (Array.isArray(value)) return value;
  if (typeof value === 'string') return characters(value);
  if (value instanceof Table) return value.keys();
  if (value instanceof ValueSet) return [...value.items.values()];
  if (value instanceof Bytes) return Array.from(value.data, (byte) => new Bytes(byte));
  if (value instanceof Vec) return value.parts;
  return fail(TypeError, `${describe(value)} has no items to go through`);
}
