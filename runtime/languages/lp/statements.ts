// What `raise`, `except`, `with` and `@security` do at run time.
import { writeErrorBytes } from '../../host/output.js';
import { type ErrorType, Exit, KoineError } from '../../values/errors.js';
import { isInt } from '../../values/numbers.js';
import { Instance } from '../../values/shape.js';
import { block, type Steps } from '../../values/tasks.js';
import { callable } from './calls.js';
import { toBool, toSize } from './conversion.js';
import { isException, toStr } from './display.js';
import { fail, newError } from './errors.js';
import { callHook } from './hooks.js';
import { typeOf } from './types.js';
import { classNameOf, NativeObject, typeName, type Value } from './values.js';

/** What `raise value` throws. */
export function toError(value: Value): KoineError {
  if (value instanceof KoineError) return value;
  // `raise ValueError` makes one.
  if (classNameOf(value)) return toError(callable(value, 0)());
  if (!(value instanceof Instance && isException(value)))
    return newError('Exception', toStr(value));
  const type = value.shape.data.lineage.reduceRight<ErrorType | undefined>(
    (parent, name) => ({ name, parent }),
    undefined,
  );
  return new KoineError(type as ErrorType, toStr(value), value);
}

/** What `except … as e` binds. */
export function errorValue(error: KoineError): Value {
  return error.value instanceof Instance ? error.value : error;
}

export function unassigned(name: string): never {
  return fail('NameError', `'${name}' has no value yet`);
}

/** Starts a `with` block, and gives what its `as` binds. */
export function enterContext(resource: Value): Value {
  if (resource instanceof NativeObject && resource.leave) {
    if (resource.enter) block(resource.enter());
    return resource;
  }
  const entered = callHook(resource, '__enter__');
  return entered === undefined
    ? fail('TypeError', `'${typeName(resource)}' object cannot be used in 'with'`)
    : entered;
}

/** The same in a thread, which may have to wait for a lock. */
export function* enterContextSteps(resource: Value): Steps<Value> {
  if (!(resource instanceof NativeObject && resource.enter)) return enterContext(resource);
  yield* resource.enter();
  return resource;
}

/** Ends a `with` block, and gives whether its error is dealt with. */
export function leaveContext(resource: Value, error?: KoineError): boolean {
  if (resource instanceof NativeObject) resource.leave?.();
  const value = error ? errorValue(error) : null;
  return toBool(callHook(resource, '__exit__', value && typeOf(value), value, null) ?? false);
}

export function exit(status: Value = 0): never {
  if (typeof status === 'string') writeErrorBytes(`${status}\n`);
  throw new Exit(typeof status === 'string' ? 1 : toSize(status));
}

/** Only an int that `main` returns is a status. */
export function exitStatus(result: Value): Value {
  return isInt(result) ? result : 0;
}

let recentCalls: Map<string, { since: number; count: number }> | undefined;

/** Counts a call, and gives whether there were too many in this minute. */
export function exceedsRate(name: string, limit: number): boolean {
  const now = Date.now();
  let calls = (recentCalls ??= new Map()).get(name);
  if (calls === undefined || now - calls.since >= 60_000)
    recentCalls.set(name, (calls = { since: now, count: 0 }));
  return ++calls.count > limit;
}

export function denyCall(reason: string): null {
  writeErrorBytes(`[SECURITY] ${reason}\n`);
  return null;
}
