// Walking, measuring and searching any container. Whatever Python makes lazily is a list here.
import { KoineError } from '../../values/errors.js';
import { checkListLength, filledList } from '../../values/lists.js';
import { addInts, type Int } from '../../values/integer.js';
import { Instance, methodOf } from '../../values/shape.js';
import { Table } from '../../values/table.js';
import { asNumber, equal } from './comparison.js';
import { expectString, toBool, toInt, toSize } from './conversion.js';
import { toStr } from './display.js';
import { fail, namesOf } from './errors.js';
import { callHook } from './hooks.js';
import { type ClassData, type List, NativeObject, typeName, type Value } from './values.js';

/** What a loop walks. A list is itself, not a copy. */
export function iterable(value: Value): List {
  if (Array.isArray(value)) return value;
  if (typeof value === 'string') return value.split('');
  if (value instanceof Table) return value.keys();
  const items = value instanceof NativeObject ? value.items?.() : callHook(value, '__iter__');
  if (items !== undefined && hasNext(items)) return new Cursor(items).items();
  if (items !== undefined && items !== value) return iterable(items);
  return fail('TypeError', `'${typeName(value)}' object is not iterable`);
}

const hasNext = (value: Value): value is Instance<ClassData> =>
  value instanceof Instance && methodOf(value, '__next__') !== undefined;

/** What `iter` gives: a place in a list, or in what an object's `__next__` gives. */
export class Cursor extends NativeObject {
  readonly typeName = 'iterator';
  current: Value = null;
  private position = 0;

  constructor(private readonly source: List | Instance<ClassData>) {
    super();
  }

  /** Moves on to the next item, and gives whether there is one. */
  advance(): boolean {
    const { source } = this;
    if (Array.isArray(source)) {
      if (this.position >= source.length) return false;
      this.current = source[this.position++];
      return true;
    }
    try {
      this.current = callHook(source, '__next__') ?? null;
      return true;
    } catch (error) {
      if (error instanceof KoineError && namesOf(error.type).includes('StopIteration'))
        return false;
      throw error;
    }
  }

  override items(): List {
    const rest: List = [];
    while (this.advance()) checkListLength(rest.push(this.current));
    return rest;
  }
}

export function iter(value: Value): Cursor {
  const source = callHook(value, '__iter__') ?? value;
  if (source instanceof Cursor) return source;
  return new Cursor(hasNext(source) ? source : iterable(source));
}

export function next(iterator: Value, otherwise?: Value): Value {
  const cursor = hasNext(iterator) ? new Cursor(iterator) : iterator;
  if (!(cursor instanceof Cursor))
    return fail(
      'TypeError',
      `'${typeName(iterator)}' object is not an iterator: pass it to iter()`,
    );
  if (cursor.advance()) return cursor.current;
  return otherwise === undefined ? fail('StopIteration', '') : otherwise;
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
  const items = filledList<Int>(count, from);
  for (let at = 1; at < count; at++) items[at] = addInts(items[at - 1], step);
  return items;
}

/** `item in range(from, to, step)`. */
export function isInRange(item: Value, from: Int, to: Int, step: Int): boolean {
  const isRising = rangeStep(step) > 0;
  if (asNumber(item) === undefined) return false;
  const whole = toInt(item);
  const isWithin = isRising ? from <= whole && whole < to : to < whole && whole <= from;
  if (!isWithin || !equal(whole, item)) return false;
  return step === 1 || (BigInt(whole) - BigInt(from)) % BigInt(step) === 0n;
}

/** The items of `[*a, *b]`. */
export function flatten(parts: List): List {
  return parts.flatMap((part) => iterable(part));
}
