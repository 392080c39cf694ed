// Horse64's values. Every number is a raw, finite double.
import type { Callable } from '../../values/functions.js';
import type { Instance } from '../../values/shape.js';
import { Table } from '../../values/table.js';

export type Value =
  | null
  | boolean
  | number
  | string
  | Bytes
  | Vec
  | Value[]
  | ValueMap
  | ValueSet
  | Instance
  | NativeObject
  | Func;

export type ValueMap = Table<Value, Value>;
export type Func = Callable<Value>;

/** The `data` in the signature of a later function. */
export const LATER = 'later';

export class Bytes {
  /** @param data One byte in each code unit. */
  constructor(readonly data: string) {}
}

export class Vec {
  constructor(readonly parts: readonly number[]) {}
}

export class ValueSet {
  /** By canonical key. */
  readonly items = new Map<unknown, Value>();
}

/** An object of the standard library. Its methods have their receiver built in. */
export class NativeObject {
  constructor(
    readonly name: string,
    readonly members: Readonly<Record<string, Value>>,
  ) {}
}

/** Bytes and vecs are keys by value. They get strings that no well-formed text can equal. */
export function keyOf(value: Value): unknown {
  if (typeof value !== 'object') return value;
  if (value instanceof Bytes) return `\udc00${value.data}`;
  return value instanceof Vec ? `\udc01${value.parts.join()}` : value;
}

export function newBytes(data: string): Bytes {
  return new Bytes(data);
}

export function setOf(items: Iterable<Value>): ValueSet {
  const set = new ValueSet();
  for (const item of items) set.items.set(keyOf(item), item);
  return set;
}

/** Takes keys and values in turn. */
export function mapOf(items: readonly Value[]): ValueMap {
  const map: ValueMap = new Table();
  for (let at = 0; at < items.length; at += 2) map.set(keyOf(items[at]), items[at + 1], items[at]);
  return map;
}

export function typename(value: Value): string {
  if (value === null) return 'none';
  if (typeof value === 'string') return 'str';
  if (typeof value === 'number') return 'num';
  if (typeof value === 'boolean') return 'bool';
  if (typeof value === 'function') return 'func';
  if (Array.isArray(value)) return 'list';
  if (value instanceof Table) return 'map';
  if (value instanceof ValueSet) return 'set';
  if (value instanceof Bytes) return 'bytes';
  return value instanceof Vec ? 'vec' : 'obj';
}
