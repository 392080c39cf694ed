import { descend } from '../../values/descent.js';
import { isNumeric, exact } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { repr } from './display.js';
import { fail } from './errors.js';
import { callHook } from './hooks.js';
import { iterable } from './iteration.js';
import { entryOf, identityOf, type Method, NativeObject, typeName, type Value } from './values.js';

/** A set, in the order of insertion. */
export class ValueSet extends NativeObject {
  readonly typeName = 'set';
  /** Each member under its canonical key. */
  readonly members = new Map<unknown, Value>();
  /** Where `pop` left off. A fresh iterator would pass over every deleted member again. */
  private front: Iterator<Value, undefined> | undefined;

  pop(): Value {
    if (this.size() === 0) return null;
    const first = (this.front ??= this.members.values()).next().value ?? null;
    discard(this, first);
    return first;
  }

  add(item: Value): void {
    const key = keyOf(item);
    if (!this.members.has(key)) this.members.set(key, item);
  }

  override has(item: Value): boolean {
    return this.members.has(keyOf(item));
  }

  override size(): number {
    return this.members.size;
  }

  override items(): Value[] {
    return [...this.members.values()];
  }

  override show(): string {
    return this.size() === 0 ? 'set()' : `{${repr(this.items()).slice(1, -1)}}`;
  }

  override equals(other: Value): boolean {
    return other instanceof ValueSet && other.size() === this.size() && isSubset(this, other);
  }

  override method(name: string): Method<ValueSet> | undefined {
    return entryOf<Method<ValueSet>>(METHODS, name);
  }

  override operate(symbol: string, other: Value): Value | undefined {
    if (!(other instanceof ValueSet)) return undefined;
    if (symbol === '<' || symbol === '>')
      return !this.equals(other) && !!this.operate(`${symbol}=`, other);
    return this.method(entryOf(OPERATORS, symbol) ?? '')?.(this, other);
  }

  override operateInPlace(symbol: string, other: Value): Value | undefined {
    if (!(other instanceof ValueSet) || symbol === '+') return undefined;
    if (symbol === '&') {
      for (const item of partOf(this, other, false)) discard(this, item);
      return this;
    }
    for (const item of other.items()) {
      if (symbol === '-' || (symbol === '^' && this.has(item))) discard(this, item);
      else this.add(item);
    }
    return this;
  }
}

const OPERATORS = {
  '|': 'union',
  '&': 'intersection',
  '-': 'difference',
  '^': 'symmetric_difference',
  '<=': 'issubset',
  '>=': 'issuperset',
};

const METHODS = {
  add(set, item) {
    set.add(item);
    return null;
  },
  update(set, items) {
    for (const item of iterable(items)) set.add(item);
    return null;
  },
  discard,
  remove: discard,
  pop: (set) => set.pop(),
  clear(set) {
    set.members.clear();
    return null;
  },
  copy: (set) => toSet(set),
  union: (set, other) => toSet([...set.items(), ...iterable(other)]),
  intersection: (set, other) => toSet(partOf(set, toSet(other), true)),
  difference: (set, other) => toSet(partOf(set, toSet(other), false)),
  symmetric_difference: (set, other) =>
    toSet([...partOf(set, toSet(other), false), ...partOf(toSet(other), set, false)]),
  issubset: (set, other) => isSubset(set, toSet(other)),
  issuperset: (set, other) => isSubset(toSet(other), set),
  isdisjoint: (set, other) => partOf(set, toSet(other), true).length === 0,
} satisfies Record<string, Method<ValueSet>>;

export function toSet(items: Value = []): ValueSet {
  const set = new ValueSet();
  for (const item of iterable(items)) set.add(item);
  return set;
}

function discard(set: ValueSet, item: Value): null {
  set.members.delete(keyOf(item));
  return null;
}

function partOf(set: ValueSet, other: ValueSet, isShared: boolean): Value[] {
  return set.items().filter((item) => other.has(item) === isShared);
}

function isSubset(set: ValueSet, other: ValueSet): boolean {
  return partOf(set, other, false).length === 0;
}

/** Equal values have one key. No byte string holds the mark that starts a tuple's. */
function keyOf(item: Value): unknown {
  if (typeof item !== 'object' || item === null)
    return typeof item === 'boolean' ? Number(item) : item;
  if (isNumeric(item)) return exact(item);
  if (Array.isArray(item) && item.isTuple) return `\u0100${item.map(partKey).join()}\u0101`;
  if (Array.isArray(item) || item instanceof Table)
    fail('TypeError', `unhashable type: '${typeName(item)}'`);
  const hash = callHook(item, '__hash__');
  return hash === undefined ? item : `\u0102${typeName(item)}${partKey(hash)}`;
}

function partKey(item: Value): string {
  const key = descend(keyOf, item);
  if (typeof key === 'string') return `${key.length}"${key}`;
  return key instanceof Object ? `#${identityOf(key)}` : `${key}`;
}

/** Python's `hash`, for a `__hash__` to build on. */
export function hashOf(value: Value): number {
  let hash = 0;
  for (const character of partKey(value))
    hash = (hash * 257 + character.charCodeAt(0)) % (2 ** 44 - 17);
  return hash;
}
