// The checks around a call: what is called, with how many arguments, and of which types.
import { accepts, arityOf } from '../../values/functions.js';
import { fail } from './errors.js';
import { bare } from './tags.js';
import { type Closure, fieldOf, isStruct, typeName, typeOf, type Value } from './values.js';

export function callable(callee: Value, count: number): Closure {
  if (accepts<Value>(callee, count)) return callee;
  if (typeof callee !== 'function') return fail(`cannot call a value of type ${typeOf(callee)}`);
  const { required = 0, params = [], rest } = (callee as Closure).signature ?? {};
  const wanted = rest
    ? `at least ${required}`
    : required < params.length
      ? `${required} to ${params.length}`
      : required;
  return fail(`expected ${wanted} arguments but got ${count}`);
}

/** The closure in a struct's field, if `value` is a struct that has one there. */
export function closureField(value: Value, name: string): Closure | undefined {
  const field = isStruct(value) ? bare(fieldOf(value, name) ?? null) : null;
  return typeof field === 'function' ? field : undefined;
}

export const arity = (callee: Closure): number => arityOf(callee);

/** @param subject What the message says before the two types. */
export function expectType(value: Value, type: string, subject: string): Value {
  const kind = typeOf(value);
  if (kind === type || typeName(value) === type) return value;
  if (type === 'Number' ? kind === 'Int' || kind === 'Float' : type === 'Fn' && kind === 'Closure')
    return value;
  return fail(`${subject} ${type}, got ${kind === 'Closure' ? 'Fn' : typeName(value)}`);
}
