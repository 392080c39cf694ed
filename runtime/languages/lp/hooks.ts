// The special methods, such as `__str__`, through which a class takes part in the language.
import { Instance, methodOf } from '../../values/shape.js';
import type { Value } from './values.js';

/** Calls a special method. Undefined if `value` has none of that name. */
export function callHook(value: Value, name: string, ...args: Value[]): Value | undefined {
  return value instanceof Instance ? methodOf<Value>(value, name)?.(value, ...args) : undefined;
}
