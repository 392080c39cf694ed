// LP's values. Strings hold bytes, and the keys of a dict are always strings.
import { KoineError } from '../../values/errors.js';
import type { Callable } from '../../values/functions.js';
import { isInt, isNumeric, type Numeric } from '../../values/numbers.js';
import { Instance } from '../../values/shape.js';
import { Table } from '../../values/table.js';
import type { Steps } from '../../values/tasks.js';

export type Value =
  | null
  | boolean
  | Numeric
  | string
  | List
  | Dict
  | Lambda
  | Instance<ClassData>
  | KoineError
  | NativeObject;

/** A tuple is a marked list, so that both share their compiled code. */
export interface List extends Array<Value> {
  isTuple?: boolean;
  /** What the items of a named tuple are called. */
  names?: readonly string[];
}

export type Dict = Table<string, Value>;
export type Lambda = Callable<Value>;
export type Method<Receiver> = (receiver: Receiver, ...args: Value[]) => Value;

/** What an annotation converts to. */
export type Scalar = 'int' | 'i32' | 'i8' | 'float' | 'f32' | 'str' | 'bool';

export interface ClassData {
  /** The names of the class and of its bases. */
  readonly lineage: readonly string[];
  readonly conversions: readonly (readonly [field: string, type: Scalar])[];
}

/** One of the library's own objects. It has whichever of these abilities suit it. */
export abstract class NativeObject {
  abstract readonly typeName: string;
  show?(): string;
  size?(): number;
  items?(): Value[];
  has?(item: Value): boolean;
  equals?(other: Value): boolean;
  getItem?(key: Value): Value;
  setItem?(key: Value, value: Value): void;
  attribute?(name: string): Value | undefined;
  method?(name: string): Method<never> | undefined;
  /** Undefined if it has no such operator. With `isRight`, it is the right operand. */
  operate?(symbol: string, other: Value, isRight: boolean): Value | undefined;
  /** `this op= other`. Undefined if that does not change it in place. */
  operateInPlace?(symbol: string, other: Value): Value | undefined;
  /** What `with` does around its block. */
  enter?(): Steps<null>;
  leave?(): void;
}

export function tuple(items: List): List {
  items.isTuple = true;
  return items;
}

/** `items`, as a tuple if `model` is one. */
export function like(model: List, items: List): List {
  return model.isTuple ? tuple(items) : items;
}

export function record(fields: Readonly<Record<string, Value>>): Dict {
  return new Table(Object.entries(fields));
}

/** An entry of a table of names, and never something that JavaScript's objects inherit. */
export function entryOf<Entry>(
  table: Readonly<Record<string, Entry>>,
  name: string,
): Entry | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

export function typeName(value: Value | undefined): string {
  if (value == null) return 'NoneType';
  if (typeof value === 'string') return 'str';
  if (typeof value === 'boolean') return 'bool';
  if (typeof value === 'function') return classNameOf(value) ? 'type' : 'function';
  if (isNumeric(value)) return isInt(value) ? 'int' : 'float';
  if (Array.isArray(value)) return value.isTuple ? 'tuple' : 'list';
  if (value instanceof Table) return 'dict';
  if (value instanceof KoineError) return value.type.name;
  return value instanceof Instance ? value.shape.name : value.typeName;
}

/** The signature data of a function that stands for a type. Types are told apart by name. */
export const IS_TYPE = 'type';

export function classNameOf(value: Value): string | undefined {
  const signature = typeof value === 'function' ? value.signature : undefined;
  return signature?.data === IS_TYPE ? signature.name : undefined;
}

let identities: WeakMap<object, number> | undefined;
let lastIdentity = 0;

/** A number that stands for an object as long as it lives. */
export function identityOf(object: object): number {
  identities ??= new WeakMap();
  if (!identities.has(object)) identities.set(object, ++lastIdentity);
  return identities.get(object) as number;
}
