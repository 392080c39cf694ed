// Objects with fixed slots. The compiler emits one class for each record, struct, class or literal
// with constant keys. Field `x` is the property `$x` and method `m` is `m$`, so no name that a
// user picks meets one of JavaScript's. A slot that holds `undefined` is absent.
import type { Callable } from './functions.js';
import { float, untag } from './numbers.js';

export interface Shape<Data = unknown> {
  readonly name: string;
  /** Each field's property, in declaration order. */
  readonly slots: ReadonlyMap<unknown, string>;
  /** Whatever else the language says about the type. */
  readonly data: Data;
}

export type Slots<Value = unknown> = Record<string, Value | undefined>;

export interface ShapeClass<Value = unknown, Data = unknown> {
  new (...fields: Value[]): Instance<Data>;
  readonly prototype: Instance<Data>;
}

/** The root of users' own types. */
export class Instance<Data = unknown> {
  /** Lives on the prototype. */
  declare readonly shape: Shape<Data>;
  /** A copy, where the compiler has written the code for one. `each` is given the fields with parts. */
  copyWith?(each: (field: never) => unknown): this;
}

export const fieldKey = (name: string): string => `$${name}`;
export const rawFieldKey = (name: string): string => `_${name}_`;
export const methodKey = (name: string): string => `${name}$`;

/** Completes an emitted class. It has no `extends`, so that its constructor only fills slots. */
export function defineShape(
  type: { prototype: object },
  base: { prototype: object },
  name: string,
  fields: string[],
  data?: unknown,
): void {
  const slots = new Map(fields.map((field) => [field, fieldKey(field)]));
  Object.setPrototypeOf(type.prototype, base.prototype);
  Object.defineProperty(type.prototype, 'shape', { value: { name, slots, data } });
}

/**
 * A field that only ever holds floats is kept raw, as `_x_`, where compiled code finds it. For
 * everything else `$x` is still there, as an accessor.
 */
export function defineRawSlots(type: { prototype: object }, fields: string[]): void {
  for (const field of fields) {
    const key = rawFieldKey(field);
    Object.defineProperty(type.prototype, fieldKey(field), {
      get(this: Slots<number>) {
        return this[key] === undefined ? undefined : float(this[key]);
      },
      set(this: Slots, value: unknown) {
        this[key] = untag(value);
      },
    });
  }
}

export function slotsOf<Value>(object: object): Slots<Value> {
  return object as Slots<Value>;
}

/** The fields that are present, in the order of their slots. */
export function fieldsOf<Value>(instance: Instance): [string, Value][] {
  const slots = slotsOf<Value>(instance);
  return Object.keys(slots).flatMap((key): [string, Value][] => {
    const name = key.startsWith('$') ? key.slice(1) : /^_(.*)_$/s.exec(key)?.[1];
    const value = name === undefined ? undefined : slots[fieldKey(name)];
    return name === undefined || value === undefined ? [] : [[name, value]];
  });
}

/** A user's method, which takes the instance as its first argument. */
export function methodOf<Value>(instance: Instance, name: string): Callable<Value> | undefined {
  return slotsOf<Callable<Value>>(instance)[methodKey(name)];
}
