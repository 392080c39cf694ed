// The checks, and the runner of `test` blocks.
import { paint } from '../../host/colours.js';
import { writeBytes } from '../../host/output.js';
import { bytesFromText } from '../../values/bytes.js';
import { arityOf } from '../../values/functions.js';
import { block, blocking, callSuspending, type Steps } from '../../values/tasks.js';
import { refuse } from './arguments.js';
import { equal } from './comparison.js';
import { display } from './display.js';
import { caught, fail } from './errors.js';
import { bare } from './tags.js';
import { type Closure, typeName, typeOf, unit, type Value } from './values.js';

let isTesting = false;

/** Under `koine test`, a failed `assert` has just its own message. */
export function startTests(): null {
  isTesting = true;
  return null;
}

function check(condition: Value, message: Value | undefined, failure: string): Value {
  if (condition !== false && condition !== 0 && condition !== null) return unit;
  const text = typeof message === 'string' ? message : failure;
  return fail(isTesting ? text : `${failure}: ${text}`);
}

export const assert = (condition: Value, message?: Value): Value =>
  check(condition, message, 'assertion failed');
export const debugAssert = (condition: Value, message?: Value): Value =>
  check(condition, message, 'debug assertion failed');

function expect(builtin: string, actual: Value, wanted: Value): Value {
  return equal(actual, wanted)
    ? unit
    : fail(`${builtin}: expected ${display(wanted)}, got ${display(actual)}`);
}

export const assertEq = (actual: Value, wanted: Value): Value =>
  expect('assert_eq', actual, wanted);
export const assertTrue = (actual: Value): Value => expect('assert_true', actual, true);
export const assertFalse = (actual: Value): Value => expect('assert_false', actual, false);
export const assertNil = (actual: Value): Value => expect('assert_nil', actual, null);

export function assertNe(actual: Value, other: Value): Value {
  return equal(actual, other) ? fail(`assert_ne: values are equal: ${display(actual)}`) : unit;
}

export function assertContains(whole: Value, part: Value): Value {
  const isText = typeof whole === 'string' && typeof part === 'string';
  if (!isText && !Array.isArray(whole))
    fail('assert_contains: first argument must be a String or Array');
  const found = isText
    ? whole.includes(part)
    : (whole as Value[]).some((item) => equal(bare(item), part));
  return found
    ? unit
    : fail(`assert_contains: ${display(whole)} does not contain ${display(part)}`);
}

export function assertType(value: Value, type: Value): Value {
  if (typeOf(value) === type || typeName(value) === type) return unit;
  return fail(`assert_type: expected type ${display(type)}, got ${typeOf(value)}`);
}

/** The message of the error that `action` raises, if it raises one. */
function* failureOf(action: Closure, ...args: Value[]): Steps<string | undefined> {
  try {
    yield* callSuspending(action, ...args);
    return undefined;
  } catch (thrown) {
    return caught(thrown).message;
  }
}

export function* assertThrowsSteps(action: Value): Steps<Value> {
  if (typeof action !== 'function') refuse('assert_throws', 'a closure', action);
  const message = yield* arityOf(action) > 0 ? failureOf(action, null) : failureOf(action);
  return message ?? fail('assert_throws: expected an error but none was thrown');
}

export const assertThrows = /* @__PURE__ */ blocking(assertThrowsSteps);

/** Gives the exit status. */
export function runTests(names: string[], bodies: Closure[]): number {
  let failed = 0;
  for (const [at, name] of names.entries()) {
    const message = block(failureOf(bodies[at]));
    if (message !== undefined) failed++;
    writeBytes(
      message === undefined
        ? `  ${paint('green', 'PASS')}  ${name}\n`
        : `  ${paint('red', 'FAIL')}  ${name} ${bytesFromText('—')} ${message}\n`,
    );
  }
  const total = names.length;
  writeBytes(
    total === 0
      ? 'No tests found.\n'
      : `\nResults: ${total - failed} passed, ${failed} failed (${total} total)\n`,
  );
  return failed > 0 ? 1 : 0;
}
