// Calling function values that the compiler knows too little about.
import { accepts, arrange, forward, parseSignature } from '../../values/functions.js';
import { withSignature } from '../../values/functions.js';
import { resumable, type Steps } from '../../values/tasks.js';
import { fail, TypeError } from './errors.js';
import { describe } from './expect.js';
import { describeMismatch } from './signatures.js';
import { type Func, LATER, type Value } from './values.js';

type Names = readonly (string | null)[];

export function isLater(callee: Value): boolean {
  return typeof callee === 'function' && callee.signature?.data === LATER;
}

export function wrongCall(message: string): never {
  return fail(TypeError, message);
}

export function callable(callee: Value, count: number): Func {
  return accepts<Value>(callee, count) && !isLater(callee) ? callee : callableWith(callee, []);
}

export function callableWith(callee: Value, names: Names): Func {
  if (!isLater(callee)) return callableLaterWith(callee, names);
  const name = (callee as Func).signature?.name;
  return () => wrongCall(`${name} is a later function, so its call needs \`later\``);
}

export function callableLater(callee: Value, count: number): Func {
  return accepts<Value>(callee, count) ? callee : callableLaterWith(callee, []);
}

export function callableLaterWith(callee: Value, names: Names): Func {
  if (typeof callee !== 'function') return () => wrongCall(`${describe(callee)} cannot be called`);
  const { signature } = callee;
  if (signature === undefined) return () => wrongCall('this function takes no keyword arguments');
  return forward(callee, (args) => {
    const placed = arrange(signature, args, names);
    return Array.isArray(placed) ? placed : wrongCall(describeMismatch(signature, placed));
  });
}

/** A function of the library, as a value. */
export function native(name: string, params: string, body: Func): Func {
  return withSignature(body, parseSignature(name, params));
}

export function nativeLater(
  name: string,
  params: string,
  steps: (...args: Value[]) => Steps<Value>,
): Func {
  return withSignature(resumable(steps), { ...parseSignature(name, params), data: LATER });
}
