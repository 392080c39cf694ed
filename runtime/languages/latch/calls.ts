// Calling what the compiler knows too little about.
import { complain, mismatch } from './errors.js';
import { undefinedFunction, wrongCount } from './messages.js';
import { type Fn, typeName, type Value } from './values.js';

/** A function ignores extra arguments. One that is missing is reported by its parameter's name. */
export function callable(callee: Value, count: number): Fn {
  if (typeof callee !== 'function') return () => mismatch('function', typeName(callee));
  const { signature } = callee;
  if (signature === undefined || count >= signature.required) return callee;
  return () => complain(wrongCount(signature.params[count], signature.params.length, count));
}

/** The value of a variable that is called. */
export function namedFunction(value: Value, name: string): Fn {
  return typeof value === 'function' ? value : complain(undefinedFunction(name));
}

export function expectFunction(value: Value): Fn {
  return typeof value === 'function' ? value : mismatch('fn', typeName(value));
}
