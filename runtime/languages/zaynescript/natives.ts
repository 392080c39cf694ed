// The library's functions and classes, as values.
import { withSignature } from '../../values/functions.js';
import { fail, refuse } from './errors.js';
import { NativeClass, type Routine, type Value } from './values.js';

/** A function's count of parameters, `this` included, or -1 for any count. */
export type Arity = number;
export const VARIADIC = -1;

type Method<Self> = readonly [Arity, (self: Self, ...args: Value[]) => Value];

export function native(name: string, arity: Arity, body: (...args: Value[]) => Value): Routine {
  const required = Math.max(0, arity);
  const params = Array.from({ length: required }, (_, index) => `arg${index + 1}`);
  const signature = { name, params, required, rest: arity === VARIADIC, data: { isNative: true } };
  return withSignature<Value>((...args) => body(...args), signature) as Routine;
}

/** @param construct Without it, only the library makes the class's objects. */
export function nativeClass<Self>(
  name: string,
  methods: Readonly<Record<string, Method<Self>>>,
  construct?: (...args: Value[]) => Value,
): NativeClass {
  const refuseNew = (): never => fail('TypeError', `a ${name} cannot be made with new`);
  const routines = Object.entries(methods).map(([method, [arity, body]]): [string, Routine] => [
    method,
    native(method, arity, body as Routine),
  ]);
  return new NativeClass(name, native(name, VARIADIC, construct ?? refuseNew), new Map(routines));
}

/** After `import "core:Date";` both `Date` and `Date.Date` are the class. */
export function asOwnModule(type: NativeClass): NativeClass {
  type.statics.set(type.name, type);
  return type;
}

export function stringArgument(value: Value | undefined, caller: string): string {
  return typeof value === 'string' ? value : refuse(`${caller}() expects a string as its argument`);
}
