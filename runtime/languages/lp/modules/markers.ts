// A library call that fails gives a marker, such as False or -1, and does not raise.
import { Fault } from '../../../values/errors.js';
import type { Steps } from '../../../values/tasks.js';

export function orMarker<Result>(marker: Result, action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof Fault) return marker;
    throw thrown;
  }
}

export function* stepsOrMarker<Result>(marker: Result, steps: () => Steps<Result>): Steps<Result> {
  try {
    return yield* steps();
  } catch (thrown) {
    if (thrown instanceof Fault) return marker;
    throw thrown;
  }
}
