// `or` makes raising routine, and most of a raise's cost is its trace. A handler takes every error
// and never shows a trace, so none is taken while the running code is inside one: a *guard*.
import type { Steps } from '../../values/tasks.js';

let guards = 0;

/** Gives the count that `setGuards` must bring back. */
export function enterGuard(): number {
  return guards++;
}

export function setGuards(count: number): void {
  guards = count;
}

/** Runs code that makes an error, which gets a trace only if it may go uncaught. */
export function traceIfUnguarded<Made>(make: () => Made): Made {
  if (guards === 0) return make();
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 0;
  try {
    return make();
  } finally {
    Error.stackTraceLimit = limit;
  }
}

/** Tasks take turns, so each has a count of its own. It starts as that of the calling code. */
export function withOwnGuards<Result>(steps: Steps<Result>): Steps<Result> {
  return resumeWith(guards, steps);
}

function* resumeWith<Result>(own: number, steps: Steps<Result>): Steps<Result> {
  for (let input: unknown; ;) {
    const outer = guards;
    let step: ReturnType<typeof steps.next>;
    guards = own;
    try {
      step = steps.next(input);
    } finally {
      [own, guards] = [guards, outer];
    }
    if (step.done) return step.value;
    input = yield step.value;
  }
}
