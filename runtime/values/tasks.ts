// Suspension, for every language. A function that can suspend is a generator, a task is one running
// chain of them, and one queue runs whatever is ready, first in, first out. The queue is driven by
// the event loop, or by `block` for plain code that has to wait where it stands.
import { Exit, Fault } from './errors.js';
import type { Callable } from './functions.js';

/** Says how a task is woken: it is given the function to call, once, with the result. */
type Subscription = (wake: (result?: unknown) => void) => void;

export type Steps<Result = unknown> = Generator<Subscription, Result, unknown>;

/** Something outside this thread that wakes tasks: the bridge to the host's event loop. */
export interface EventSource {
  /** Whether any answer is still to come. */
  isBusy(): boolean;
  /** Delivers what has arrived, first blocking up to `milliseconds` if nothing has. */
  poll(milliseconds: number): void;
}

/** Every task waits for another. `waiting` holds an error raised at each of their places. */
export class Deadlock extends Fault {
  constructor(readonly waiting: Error[]) {
    super('deadlock', 'deadlock: every task is waiting');
  }
}

interface Timer {
  readonly due: number;
  readonly job: () => void;
}

/** How many jobs may run before timers and I/O get a turn. */
const JOBS_PER_TURN = 1024;
/** Sent to a parked task to ask where it stands, which costs nothing until a deadlock. */
const WHERE = Symbol('where');

let ready: (() => void)[] = [];
let next = 0;
/** The latest first. */
const timers: Timer[] = [];
const parked = new Set<Task>();
let events: EventSource | undefined;
let promisesAwaited = 0;
let turnRequested = false;
let alarm: ReturnType<typeof setTimeout> | undefined;
let beforeWaiting: (() => void) | undefined;

export class Task<Result = unknown> {
  state: 'running' | 'done' | 'failed' = 'running';
  result: Result | undefined;
  error: unknown;
  private watchers: (() => void)[] = [];

  constructor(private readonly steps: Steps<Result>) {}

  /** Runs the task up to its next suspension. */
  advance(input?: unknown): void {
    parked.delete(this);
    let step: IteratorResult<Subscription, Result>;
    try {
      step = this.steps.next(input);
    } catch (error) {
      if (error instanceof Exit) throw error;
      this.error = error;
      return this.end('failed');
    }
    if (step.done) {
      this.result = step.value;
      return this.end('done');
    }
    parked.add(this);
    step.value((result) => enqueue(() => this.advance(result)));
  }

  /** Calls `watcher` as the task ends, or now if it has. */
  whenEnded(watcher: () => void): void {
    if (this.state === 'running') this.watchers.push(watcher);
    else watcher();
  }

  /** The result of an ended task; its error, if it failed, is raised. */
  outcome(): Result {
    if (this.state === 'failed') throw this.error;
    return this.result as Result;
  }

  /** An error whose trace shows where this parked task waits. */
  place(): Error {
    return this.steps.next(WHERE).value as unknown as Error;
  }

  private end(state: 'done' | 'failed'): void {
    this.state = state;
    for (const watcher of this.watchers.splice(0)) watcher();
  }
}

/** Adds a job to the back of the queue. */
export function enqueue(job: () => void): void {
  ready.push(job);
  requestTurn();
}

/** A task that starts when its turn comes. */
export function spawn<Result>(steps: Steps<Result>): Task<Result> {
  const task = new Task(steps);
  enqueue(() => task.advance());
  return task;
}

/** A task that runs at once, up to its first suspension. */
export function start<Result>(steps: Steps<Result>): Task<Result> {
  const task = new Task(steps);
  task.advance();
  return task;
}

/** The one way to suspend: everything else that waits is built on it. */
export function* suspend<Result = void>(
  subscribe: (wake: (result: Result) => void) => void,
): Steps<Result> {
  let result = yield subscribe as Subscription;
  while (result === WHERE) result = yield new Error() as unknown as Subscription;
  return result as Result;
}

/** Runs `job` after a delay, and gives the function that cancels it. */
export function after(milliseconds: number, job: () => void): () => void {
  const timer = { due: performance.now() + Math.max(0, milliseconds), job };
  let [low, high] = [0, timers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timers[middle].due > timer.due) low = middle + 1;
    else high = middle;
  }
  timers.splice(low, 0, timer);
  requestTurn();
  return () => {
    const index = timers.indexOf(timer);
    if (index >= 0) timers.splice(index, 1);
  };
}

export function pause(milliseconds: number): Steps<void> {
  return suspend((wake) => after(milliseconds, wake));
}

/** Waits until `task` has ended, whether or not it failed. */
export function* settle(task: Task): Steps<void> {
  if (task.state === 'running') yield* suspend((wake) => task.whenEnded(wake));
}

/** Waits for a JavaScript promise. Only the event loop can settle one, so `block` cannot. */
export function* awaitPromise<Result>(promise: PromiseLike<Result>): Steps<Result> {
  promisesAwaited++;
  const outcome = yield* suspend<() => Result>((wake) =>
    promise.then(
      (result) => wake(() => result),
      (error) =>
        wake(() => {
          throw error;
        }),
    ),
  );
  promisesAwaited--;
  return outcome();
}

export function toPromise<Result>(task: Task<Result>): Promise<Result> {
  return new Promise<void>((resolve) => task.whenEnded(resolve)).then(() => task.outcome());
}

/** Runs `steps` to their end without returning to the event loop. Other tasks go on meanwhile. */
export function block<Result>(steps: Steps<Result>): Result {
  const task = start(steps);
  for (let jobs = 1; task.state === 'running'; jobs++) {
    if (!runJob()) waitForEvent();
    else if (jobs % JOBS_PER_TURN === 0) collectEvents(0);
  }
  return task.outcome();
}

/** Runs jobs until none is ready, without waiting for timers or I/O. */
export function runReadyJobs(): void {
  while (runJob());
}

/** The form of a runtime generator that plain code calls. */
export function blocking<Args extends unknown[], Result>(
  steps: (...args: Args) => Steps<Result>,
): (...args: Args) => Result {
  return (...args) => block(steps(...args));
}

/** The function value of a coroutine: called from plain code, it blocks. */
export function resumable<Value>(steps: (...args: Value[]) => Steps<Value>): Callable<Value> {
  const callable: Callable<Value> = blocking(steps);
  callable.steps = steps;
  return callable;
}

/** Calls any function from a coroutine, suspending with it if it can suspend. */
export function* callSuspending<Value>(callee: Callable<Value>, ...args: Value[]): Steps<Value> {
  return callee.steps ? yield* callee.steps(...args) : callee(...args);
}

/** Settles once every job that is ready has run. Timers and I/O are not waited for. */
export async function whenQuiet(): Promise<void> {
  while (turnRequested) await new Promise((resolve) => setImmediate(resolve));
}

export function useEventSource(source: EventSource): void {
  events = source;
}

/** Sets what happens before the thread goes idle, which is when output is flushed. */
export function whenIdle(job: () => void): void {
  beforeWaiting = job;
}

/** The error for tasks that are still parked when nothing is left to wake them. */
export function deadlock(): Deadlock {
  const waiting = [...parked].map((task) => task.place());
  parked.clear();
  return new Deadlock(waiting);
}

function runJob(): boolean {
  if (next === ready.length) return false;
  const job = ready[next++];
  if (next >= JOBS_PER_TURN && next * 2 >= ready.length) [ready, next] = [ready.slice(next), 0];
  job();
  return true;
}

function timeToNextTimer(): number {
  return timers.length === 0 ? Infinity : timers[timers.length - 1].due - performance.now();
}

function collectEvents(patience: number): void {
  if (events?.isBusy()) events.poll(patience);
  else if (patience > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, patience);
  while (timeToNextTimer() <= 0) timers.pop()?.job();
}

function waitForEvent(): void {
  const patience = Math.max(0, timeToNextTimer());
  if (patience === Infinity && !events?.isBusy()) {
    if (promisesAwaited === 0) throw deadlock();
    throw new Fault('deadlock', 'a JavaScript promise cannot settle while the program blocks');
  }
  if (patience > 0) beforeWaiting?.();
  collectEvents(patience);
}

function requestTurn(): void {
  if (turnRequested) return;
  turnRequested = true;
  (globalThis.setImmediate ?? setTimeout)(takeTurn);
}

function takeTurn(): void {
  clearTimeout(alarm);
  try {
    for (let jobs = 0; jobs < JOBS_PER_TURN; jobs++) {
      if (runJob()) continue;
      if (timeToNextTimer() > 0) break;
      collectEvents(0);
    }
    collectEvents(0);
  } finally {
    turnRequested = false;
  }
  if (next < ready.length) return requestTurn();
  beforeWaiting?.();
  if (timers.length > 0) alarm = setTimeout(takeTurn, Math.min(timeToNextTimer(), 2 ** 30));
}
