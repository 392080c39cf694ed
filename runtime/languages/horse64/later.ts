// Later calls. Each is a task of its own, so resuming costs the same however deep the calls go.
import { runAsMain } from '../../host/launch.js';
import { originOf } from '../../values/errors.js';
import { callSuspending, settle, start, type Steps, suspend } from '../../values/tasks.js';
import { block, Task } from '../../values/tasks.js';
import { fail, RuntimeError } from './errors.js';
import type { Func, Value } from './values.js';

/** Recursion through time skips uses no stack, so it needs a limit of its own. */
const MAX_WAITING = 500_000;
/** In characters: more frames than a report shows. */
const MAX_TRACE_SIZE = 16_000;

let waiting = 0;

class Call extends Task<Value> {
  /** @param isWrapped Whether its outermost frame stands for the caller, and not for the callee. */
  constructor(
    callee: Func,
    args: Value[],
    readonly isWrapped: boolean,
  ) {
    super(callee.steps ? callee.steps(...args) : callSuspending(callee, ...args));
    if (waiting >= MAX_WAITING) fail(RuntimeError, 'recursion is too deep');
    this.advance();
    if (this.state === 'failed') editTrace(this.error, withoutCallers);
  }
}

/** Runs a call up to its first time skip. */
export function startCall(callee: Func, ...args: Value[]): Call {
  return new Call(callee, args, false);
}

/** The same for a function that the compiler made, around a method call or the like. */
export function startWrapped(callee: Func, ...args: Value[]): Call {
  return new Call(callee, args, true);
}

/** `later:`. Other tasks get a turn even if the calls have ended already. */
export function* timeSkip(...calls: Task[]): Steps<null> {
  waiting++;
  if (calls.every(({ state }) => state !== 'running')) yield* suspend((wake) => wake());
  else for (const call of calls) yield* settle(call);
  waiting--;
  return null;
}

/** `await`. A task's stack holds only its own call, so each `await` adds to an error's trace. */
export function resultOf(call: Call): Value {
  if (call.state === 'failed' && String(originOf(call.error)?.stack).length < MAX_TRACE_SIZE) {
    const callers = linesOf(new Error()).slice(call.isWrapped ? 3 : 2);
    editTrace(call.error, (lines) => [...lines, ...callers]);
  }
  return call.outcome();
}

const linesOf = (error: Error): string[] => String(error.stack).split('\n');

function editTrace(error: unknown, edit: (lines: string[]) => string[]): void {
  const origin = originOf(error);
  if (origin) origin.stack = edit(linesOf(origin)).join('\n');
}

/** An error before the first time skip is raised with the caller still on the stack. */
function withoutCallers(lines: string[]): string[] {
  const end = lines.findIndex((line) => line.includes(`at new ${Call.name} (`));
  return end < 0 ? lines : lines.slice(0, end);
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
