// The methods of arrays.
import { accepts } from '../../values/functions.js';
import { refuse } from './errors.js';
import { nativeClass } from './natives.js';
import { type NativeClass, type Routine, truthy, type Value } from './values.js';

export function pop(items: Value[]): Value {
  return items.length > 0 ? (items.pop() as Value) : refuse('Cannot pop from an empty array');
}

/** @param isElementFirst Whether the callback was written as `fn(row, i)`. */
export function each(items: Value[], callback: Value, isElementFirst: Value = false): Value[] {
  const visit = callbackOf(callback, 'each');
  const results: Value[] = [];
  for (let at = 0; at < items.length; at++) {
    results.push(isElementFirst ? visit(items[at], at) : visit(at, items[at]));
  }
  return results;
}

export function keep(items: Value[], callback: Value, isElementFirst: Value = false): Value[] {
  const test = callbackOf(callback, 'keep');
  const kept: Value[] = [];
  for (let at = 0; at < items.length; at++) {
    const item = items[at];
    if (truthy(isElementFirst ? test(item, at) : test(at, item))) kept.push(item);
  }
  return kept;
}

function callbackOf(callback: Value, method: string): Routine {
  if (accepts(callback, 2)) return callback as Routine;
  return refuse(
    typeof callback === 'function'
      ? `Callback function for Array.${method} must take exactly 2 arguments (item, index)`
      : `Second argument to Array.${method} must be a function`,
  );
}

function push(items: Value[], item: Value): null {
  items.push(item);
  return null;
}

export const ARRAY: NativeClass = /* @__PURE__ */ nativeClass<Value[]>(
  'Array',
  {
    push: [2, push],
    pop: [1, pop],
    length: [1, (items) => items.length],
    each: [2, each],
    keep: [2, keep],
  },
  (...items) => items,
);
