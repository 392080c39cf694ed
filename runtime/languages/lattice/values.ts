import type { Callable } from '../../values/functions.js';
import { isInt, type Numeric, WholeFloat } from '../../values/numbers.js';
import { Instance, slotsOf } from '../../values/shape.js';
import { Table } from '../../values/table.js';

export type Value =
  null | boolean | Numeric | string | Value[] | Dictionary | Compound | Native | Closure;

// An interface can refer to `Value`, which an alias of the same type could not.
/* eslint-disable @typescript-eslint/no-empty-object-type */
export interface Dictionary extends Table<string, Value> {}
export interface Closure extends Callable<Value> {}
/* eslint-enable @typescript-eslint/no-empty-object-type */

/** What a shape stands for. */
export interface Layout {
  readonly type: 'Struct' | 'Enum' | 'Tuple';
  readonly variant?: string;
  /** A struct's `fix` fields. */
  readonly fixed?: readonly string[];
}

/** A struct, an enum or a tuple. */
export type Compound = Instance<Layout>;

export type Method<Receiver> = (receiver: Receiver, ...args: Value[]) => Value;

/** A method is found by its name and its number of parameters. */
export type Methods<Receiver> = Readonly<Record<string, Method<Receiver>>>;

export function pick<Receiver>(
  methods: Methods<Receiver>,
  name: string,
  count: number,
): Closure | undefined {
  const method = Object.hasOwn(methods, name) ? methods[name] : undefined;
  return method?.length === count + 1 ? (method as Closure) : undefined;
}

/** The types that have a class of their own. A program bundles only those that it can make. */
export abstract class Native {
  abstract get type(): string;
  abstract display(show: (value: Value) => string): string;

  get methods(): Methods<never> {
    return {};
  }

  method(name: string, count: number): Closure | undefined {
    return pick(this.methods, name, count);
  }

  isEmpty(): boolean {
    return false;
  }

  equals(other: Native): boolean {
    return this === other;
  }

  /** Only a type with `copy` has a phase of its own. */
  copy?(): Native;
  /** Replaces each value inside. */
  update?(change: (value: Value) => Value): void;
  /** Stops sharing what copies have in common, as `thaw` does to a Ref. */
  detach?(change: (value: Value) => Value): void;
  /** Freezes what copies have in common. */
  settle?(change: (value: Value) => Value): void;
  /** A fuller form for `print`. */
  detail?(): string;
  /** What equal values have in common: these values in any order, or else this object. */
  parts?(): Value[];
  identity?(): object;
  /** What stands for it in JSON. */
  asData?(): Value;
  /** The one value that it holds, as it is. */
  contents?(): Value;
  /** What `for` walks. */
  items?(): Iterable<Value>;
  get?(key: Value): Value;
  put?(key: Value, value: Value): void;
  /** What `len()` gives, where that is not 0. */
  length?(): number;
}

class Unit extends Native {
  get type(): string {
    return 'Unit';
  }

  display(): string {
    return '()';
  }

  override isEmpty(): boolean {
    return true;
  }
}

export const unit: Native = /* @__PURE__ */ new Unit();

export const isMap = (value: unknown): value is Dictionary => value instanceof Table;
export const isCompound = (value: unknown): value is Compound => value instanceof Instance;

export function isStruct(value: unknown): value is Compound {
  return isCompound(value) && value.shape.data.type === 'Struct';
}

export function partsOf(compound: Compound): Value[] {
  const slots = slotsOf<Value>(compound);
  return Array.from(compound.shape.slots.values(), (slot) => slots[slot] as Value);
}

export function fieldOf(compound: Compound, name: unknown): Value | undefined {
  const slot = compound.shape.slots.get(name);
  return slot === undefined ? undefined : slotsOf<Value>(compound)[slot];
}

export function newMap(entries?: Iterable<readonly [string, Value]>): Dictionary {
  return new Table<string, Value>(entries);
}

export function mapFrom(record: Readonly<Record<string, Value>>): Dictionary {
  return newMap(Object.entries(record));
}

export function typeOf(value: Value): string {
  if (typeof value === 'string') return 'String';
  if (typeof value === 'boolean') return 'Bool';
  if (typeof value === 'function') return 'Closure';
  if (typeof value !== 'object') return isInt(value) ? 'Int' : 'Float';
  if (value === null) return 'Nil';
  if (Array.isArray(value)) return 'Array';
  if (value instanceof WholeFloat) return 'Float';
  if (value instanceof Native) return value.type;
  return isMap(value) ? 'Map' : value.shape.data.type;
}

/** As `typeOf`, but a struct or an enum goes by its own name. */
export function typeName(value: Value): string {
  return isCompound(value) ? value.shape.name : typeOf(value);
}
