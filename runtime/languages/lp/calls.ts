// Calling values that the compiler knows too little about.
import { accepts, arrange, bindReceiver, forward } from '../../values/functions.js';
import { Instance, methodOf } from '../../values/shape.js';
import { fail } from './errors.js';
import { describeMismatch } from './mismatch.js';
import { type Lambda, type List, typeName, type Value } from './values.js';

type Names = readonly (string | null)[];

export function callable(callee: Value, count: number): Lambda {
  return accepts<Value>(callee, count) ? callee : callableWith(callee, []);
}

export function callableWith(callee: Value, names: Names): Lambda {
  if (typeof callee !== 'function') {
    const hook = callee instanceof Instance && methodOf<Value>(callee, '__call__');
    if (hook) return callableWith(bindReceiver(hook, callee), names);
    return () => fail('TypeError', `'${typeName(callee)}' object is not callable`);
  }
  const { signature } = callee;
  if (signature === undefined) {
    return names.length === 0
      ? callee
      : () => fail('TypeError', 'this function takes no keyword arguments');
  }
  return forward(callee, (args) => {
    const placed = arrange(signature, args, names);
    return Array.isArray(placed)
      ? placed
      : fail('TypeError', describeMismatch(signature, args.length, placed));
  });
}

/** `callee(*args, name=value)`. The last of `args` are those that `names` names. */
export function callSpread(callee: Value, args: List, names: string[]): Value {
  if (names.length === 0) return callable(callee, args.length)(...args);
  const labels = args.map((_, index) => names[index - args.length + names.length] ?? null);
  return callableWith(callee, labels)(...args);
}
