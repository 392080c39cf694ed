// The system's errors, in Rust's words.
import { errorNumber } from '../../../host/system-errors.js';
import { bytesFromText } from '../../../values/bytes.js';
import { Fault } from '../../../values/errors.js';
import { fail, IOError } from '../errors.js';
import { expectString, expectText } from '../expect.js';
import type { Value } from '../values.js';

/** What went wrong in the host. Anything else that was thrown flies on. */
export function reasonOf(thrown: unknown): string {
  if (!(thrown instanceof Fault)) throw thrown;
  const number = errorNumber(thrown.code);
  return bytesFromText(thrown.message) + (number ? ` (os error ${number})` : '');
}

export function failInIo(operation: string, thrown: unknown): never {
  const hint = `Use 'or' to provide a fallback: fs.read("file") or ""`;
  return fail(IOError, `${operation}: ${reasonOf(thrown)}`, hint);
}

/** Gives `action` these paths as text. Its failure is reported as that of `name("path")`. */
export function onPaths<Result>(
  name: string,
  paths: readonly Value[],
  action: (...paths: string[]) => Result,
): Result {
  const texts = paths.map(expectText);
  try {
    return action(...texts);
  } catch (thrown) {
    return failInIo(`${name}("${paths.map(expectString).join('", "')}")`, thrown);
  }
}
