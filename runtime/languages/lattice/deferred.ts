import type { Closure } from './values.js';

const deferred: Closure[] = [];

/** A `defer` at the top level of a program waits for `main`. */
export function deferPastMain(action: Closure): null {
  deferred.push(action);
  return null;
}

export function runDeferred(): null {
  try {
    deferred.pop()?.();
  } finally {
    if (deferred.length > 0) runDeferred();
  }
  return null;
}
