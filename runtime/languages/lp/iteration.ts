// Walking, measuring and searching any container. Whatever Python makes lazily is a list here.
import { checkListLength } from '../../values/lists.js';
import { addInts, type Int } from '../../values/integer.js';
import { Table } from '../../values/table.js';
import { equal } from './comparison.js';
import { expectString, toBool, toSize } from './conversion.js';
import { toStr } from './display.js';
import { fail } from './errors.js';
import { callHook } from './hooks.js';
import { type List, NativeObject, typeName, type Value } from './values.js';

/** What a loop walks. A list is itself, not a copy. */
export function iterable(value: Value): List {
  if (Array.isArray(value)) return value;
  if (typeof value === 'string') return value.split('');
  if (value instanceof Table) return value.keys();
  const items = value instanceof NativeObject ? value.items?.() : callHook(value, '__iter__');
  if (items !== undefined && items !== value) return iterable(items);
  return fail('TypeError', `'${typeName(value)}' object is not iterable`);
}

export function length(value: Value): number {
  if (typeof value === 'string' || Array.isArray(value)) return value.length;
  if (value instanceof Table) return value.size;
  const size = value instanceof NativeObject ? value.size?.() : callHook(value, '__len__');
  if (size === undefined) fail('TypeError', `object of type '${typeName(value)}' has no len()`);
  return toSize(size) >>> 0;
}

/** `item in container`. */
export function isIn(item: Value, container: Value): boolean {
  if (container instanceof Table) return container.has(toStr(item));
  if (typeof container === 'string') return container.includes(expectString(item));
  if (container instanceof NativeObject && container.has) return container.has(item);
  const answer = callHook(container, '__contains__', item);
  return answer === undefined
    ? iterable(container).some((other) => equal(item, other))
    : toBool(answer);
}

/** The parts of `a, b = value`. With `star`, the part at that index takes all that are left over. */
export function unpack(value: Value, count: number, star: number = -1): List {
  const items = iterable(value);
  const spare = items.length - count;
  if (spare < (star < 0 ? 0 : -1)) {
    fail('ValueError', `not enough values to unpack (expected ${count}, got ${items.length})`);
  }
  if (star < 0)
    return spare === 0
      ? items
      : fail('ValueError', `too many values to unpack (expected ${count})`);
  const end = star + spare + 1;
  return [...items.slice(0, star), items.slice(star, end), ...items.slice(end)];
}

export function rangeStep(step: Int): Int {
  return step === 0 ? fail('ValueError', 'range() step must not be zero') : step;
}

export function rangeItems(from: Int, to: Int, step: Int): Int[] {
  const count = Math.ceil(Number(BigInt(to) - BigInt(from)) / Number(rangeStep(step)));
  const items: Int[] = [];
  checkListLength(count);
  for (let item = from; items.length < count; item = addInts(item, step)) items.push(item);
  return items;
}

/** The items of `[*a, *b]`. */
export function flatten(parts: List): List {
  return parts.flatMap((part) => iterable(part));
}
