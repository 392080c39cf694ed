// Promises. Unlike JavaScript's they never flatten, and every link costs one turn of the queue.
import { accepts } from '../../values/functions.js';
import {
  block,
  enqueue,
  runReadyJobs,
  start,
  type Steps,
  suspend,
  whenQuiet,
} from '../../values/tasks.js';
import { caught, refuse } from './errors.js';
import { nativeClass } from './natives.js';
import { Native, type NativeClass, type Routine, type Value } from './values.js';

type Outcome = 'FULFILLED' | 'REJECTED';

const rejected: Promised[] = [];
let pendingCheck: Promise<void> | undefined;

export class Promised extends Native {
  state: Outcome | 'PENDING' = 'PENDING';
  /** The result, or the error. */
  value: Value = null;
  isHandled = false;
  private listeners: (() => void)[] | undefined;

  get type(): NativeClass {
    return PROMISE;
  }

  override describe(show: (value: Value) => string): string {
    return `<Promise.${this.state} ${this.state === 'PENDING' ? '' : `{${show(this.value)}} `}/>`;
  }

  /** Calls `listener` as the promise settles, or now if it has. */
  listen(listener: () => void): void {
    this.isHandled = true;
    if (this.state === 'PENDING') (this.listeners ??= []).push(listener);
    else listener();
  }

  settle(state: Outcome, value: Value): void {
    this.state = state;
    this.value = value;
    for (const listener of this.listeners ?? []) listener();
    this.listeners = undefined;
    if (state === 'REJECTED' && !this.isHandled) noteRejection(this);
  }

  /** Settles with what `compute` gives or raises. */
  settleBy(compute: () => Value): void {
    let result: Value;
    try {
      result = compute();
    } catch (thrown) {
      return this.settle('REJECTED', caught(thrown));
    }
    this.settle('FULFILLED', result);
  }

  outcome(): Value {
    if (this.state === 'REJECTED') throw this.value;
    return this.value;
  }
}

function noteRejection(promise: Promised): void {
  // The rest of the main file, or of the queue, may still handle it.
  rejected.push(promise);
  pendingCheck ??= Promise.resolve()
    .then(whenQuiet)
    .then(() => {
      pendingCheck = undefined;
      raiseUnhandled();
    });
}

function raiseUnhandled(): void {
  rejected
    .splice(0)
    .find(({ isHandled }) => !isHandled)
    ?.outcome();
}

/** Empties the queue now, and raises a rejection that nothing has handled by then. */
export function settleAll(): void {
  runReadyJobs();
  if (rejected.length > 0) raiseUnhandled();
}

/** Runs the body of an async function, up to its first `await`. */
export function startAsync(body: Routine): Promised {
  const promise = new Promised();
  if (body.steps === undefined) {
    promise.settleBy(body);
  } else {
    const task = start(body.steps());
    task.whenEnded(() => promise.settleBy(() => task.outcome()));
  }
  return promise;
}

export function* awaitSteps(value: Value): Steps<Value> {
  if (!(value instanceof Promised)) return value;
  yield* suspend((wake) => value.listen(wake));
  return value.outcome();
}

export function awaitBlocking(value: Value): Value {
  return block(awaitSteps(value));
}

/** A promise of what `callback` makes of one outcome. The other outcome passes through. */
function link(promise: Promised, callback: Value, outcome: Outcome): Promised {
  if (!accepts<Value>(callback, 1)) {
    const [method, argument] = outcome === 'FULFILLED' ? ['then', 'value'] : ['error', 'error'];
    refuse(
      typeof callback === 'function'
        ? `Callback function for Promise.${method} must take exactly 1 argument (${argument})`
        : `Second argument to Promise.${method} must be a function`,
    );
  }
  const next = new Promised();
  const pass = (): void => {
    if (promise.state === outcome) next.settleBy(() => callback(promise.value));
    else next.settle(promise.state as Outcome, promise.value);
  };
  promise.listen(() => enqueue(pass));
  return next;
}

export const PROMISE: NativeClass = /* @__PURE__ */ nativeClass<Promised>('Promise', {
  then: [2, (promise, callback) => link(promise, callback, 'FULFILLED')],
  error: [2, (promise, callback) => link(promise, callback, 'REJECTED')],
});
