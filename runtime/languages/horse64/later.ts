// Later calls. Each is a task of its own, so resuming costs the same however deep the calls go.
import { runAsMain } from '../../host/launch.js';
import { callSuspending, settle, start, type Steps, suspend } from '../../values/tasks.js';
import { block, type Task } from '../../values/tasks.js';
import { fail, RuntimeError } from './errors.js';
import type { Func, Value } from './values.js';

/** Recursion through time skips uses no stack, so it needs a limit of its own. */
const MAX_WAITING = 500_000;
const MAX_TRACE_LINES = 60;

let waiting = 0;
/** The errors that were raised with their callers still on the stack. */
const fullyTraced = /* @__PURE__ */ new WeakSet<object>();

/** Runs a call up to its first time skip. */
export function startCall(callee: Func, ...args: Value[]): Task<Value> {
  const task = start(callee.steps ? callee.steps(...args) : callSuspending(callee, ...args));
  if (task.error instanceof Error) fullyTraced.add(task.error);
  return task;
}

/** `later:`. Other tasks get a turn even if the calls have ended already. */
export function* timeSkip(...calls: Task[]): Steps<null> {
  if (waiting >= MAX_WAITING) fail(RuntimeError, 'recursion is too deep');
  waiting++;
  if (calls.every(({ state }) => state !== 'running')) yield* suspend((wake) => wake());
  else for (const call of calls) yield* settle(call);
  waiting--;
  return null;
}

/** `await`. */
export function resultOf(call: Task<Value>): Value {
  if (call.error instanceof Error && !fullyTraced.has(call.error)) extendTrace(call.error);
  return call.outcome();
}

/** A task's stack holds only its own function, so each `await` that an error passes adds its own. */
function extendTrace(error: Error): void {
  const origin = error.cause instanceof Error ? error.cause : error;
  if (String(origin.stack).split('\n').length > MAX_TRACE_LINES) fullyTraced.add(error);
  else origin.stack += String(new Error().stack).slice('Error'.length);
}

/** The steps of a library function, inside a task. */
export function stepsOf(steps: Steps<Value>): Steps<Value> {
  return steps;
}

export function blockingSkip(...calls: Task[]): null {
  return block(timeSkip(...calls));
}

export function exitStatus(result: Value): number {
  return typeof result === 'number' ? Math.trunc(result) : Number(result === false);
}

export function runLaterMain(main: Func): null {
  function* steps(): Steps<number> {
    return exitStatus(yield* callSuspending(main));
  }
  return runAsMain(start(steps()));
}
