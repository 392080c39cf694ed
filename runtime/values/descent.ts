// Printing, comparing or copying a value that is nested very deep, or that holds itself, fails far
// down. A trace keeps only the innermost frames, which would then all be the runtime's.
import { isStackOverflow, originOf } from './errors.js';

/** From this many levels down, a trace may not reach the program's own line. */
const SHALLOW = 4;

let depth = 0;

/** Calls `step`, which goes into a container. The outermost descent retraces a deep failure. */
export function descend<A, Result>(step: (a: A) => Result, a: A): Result;
export function descend<A, B, Result>(step: (a: A, b: B) => Result, a: A, b: B): Result;
export function descend(
  step: (a: unknown, b: unknown) => unknown,
  a: unknown,
  b?: unknown,
): unknown {
  const outer = depth++;
  if (outer > 0) {
    // With no handler here, a failure leaves `depth` at the level that it reached.
    const result = step(a, b);
    depth = outer;
    return result;
  }
  try {
    return step(a, b);
  } catch (thrown) {
    throw depth > SHALLOW || isStackOverflow(thrown) ? retraced(thrown) : thrown;
  } finally {
    depth = 0;
  }
}

/** The same error, as if it had been made here. */
export function retraced(thrown: unknown): unknown {
  const origin = originOf(thrown);
  if (origin) Error.captureStackTrace?.(origin);
  return thrown;
}
