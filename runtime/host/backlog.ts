// Standard output that waits in shared memory. A second thread writes it out, so that it shows
// during a long computation. That thread also takes SIGINT and SIGTERM, which a busy program cannot:
// it writes what is left, and then lets the signal end the process.
import { builtin } from './node.js';

export interface Backlog {
  readonly bytes: Buffer;
  readonly marks: Int32Array;
}

/** The places in `marks`. */
export const enum Mark {
  /** The unwritten bytes lie between these two. Only the program adds bytes, or rewinds. */
  Start,
  End,
  /** 1 while either thread is writing. */
  Lock,
  /** 1 once the thread has started, and the backlog is safe to use. */
  Watched,
  /** 1 once a signal has come. */
  Ending,
}

export const BACKLOG_SIZE = 65536;
export const SIGNALS: readonly (string | symbol)[] = ['SIGINT', 'SIGTERM'];

/** Starts the thread. Gives the backlog and the way to stop it, unless there can be no thread. */
export function openBacklog(): (Backlog & { close(): void }) | undefined {
  const bytes = Buffer.from(new SharedArrayBuffer(BACKLOG_SIZE));
  const marks = new Int32Array(new SharedArrayBuffer(20));
  try {
    const thread = new (builtin('worker_threads').Worker)(`(${watch})(require)`, {
      eval: true,
      workerData: { bytes, marks, signals: SIGNALS },
      env: {},
      execArgv: ['--expose-internals'],
      // With streams of its own, the thread leaves the descriptors in blocking mode.
      stdout: true,
      stderr: true,
    });
    thread.on('error', () => {}).unref();
    return { bytes, marks, close: () => void thread.terminate() };
  } catch {
    return undefined;
  }
}

/** Has `writeOut` write the backlog on the program's own thread, and empties it. */
export function emptyBacklog<Result>(
  { bytes, marks }: Backlog,
  writeOut: (bytes: Buffer) => Result,
): Result {
  // After a signal the program goes no further: the thread is about to end the process.
  Atomics.wait(marks, Mark.Ending, 1);
  while (Atomics.compareExchange(marks, Mark.Lock, 0, 1) === 1) Atomics.wait(marks, Mark.Lock, 1);
  try {
    const result = writeOut(bytes.subarray(marks[Mark.Start], marks[Mark.End]));
    marks[Mark.Start] = marks[Mark.End] = 0;
    return result;
  } finally {
    // A plain store, since a call could overflow the stack and leave the lock held.
    marks[Mark.Lock] = 0;
  }
}

/** The thread gets this function as text, so it uses nothing else in this file. `Mark` is inlined. */
function watch(load: NodeJS.Require): void {
  const [DRAIN_EVERY_MS, PATIENCE_MS] = [10, 2000];
  const { bytes, marks, signals }: Backlog & { signals: NodeJS.Signals[] } =
    process.getBuiltinModule('worker_threads').workerData;
  const { write } = process.getBuiltinModule('fs');
  let end: (() => void) | undefined;

  // Writing is asynchronous, so that a signal is heard even while the reader has stalled.
  const drain = (): void => {
    if (Atomics.compareExchange(marks, Mark.Lock, 0, 1) === 1) return void setTimeout(drain, 1);
    const length = Atomics.load(marks, Mark.End) - marks[Mark.Start];
    const endAfter = end;
    const done = (error: NodeJS.ErrnoException | null, count = 0): void => {
      if (!error) marks[Mark.Start] += count;
      Atomics.store(marks, Mark.Lock, 0);
      Atomics.notify(marks, Mark.Lock);
      // A failure is left for the program to meet, when it next writes.
      if (error ? error.code !== 'EAGAIN' : count === length) endAfter?.();
      setTimeout(drain, DRAIN_EVERY_MS);
    };
    if (length === 0) done(null);
    else write(1, bytes, marks[Mark.Start], length, null, done);
  };

  try {
    // Node gives signals to the main thread alone, but only because it wires these up nowhere else.
    const { startListeningIfSignal, stopListeningIfSignal } = load('internal/process/signal');
    process.on('newListener', startListeningIfSignal).on('removeListener', stopListeningIfSignal);
    for (const signal of signals) {
      process.once(signal, () => {
        Atomics.store(marks, Mark.Ending, 1);
        end = () => {
          end = undefined;
          process.kill(process.pid, signal);
          // The first process of a container survives that.
          Atomics.store(marks, Mark.Ending, 0);
          Atomics.notify(marks, Mark.Ending);
        };
        setTimeout(() => end?.(), PATIENCE_MS);
        drain();
      });
    }
  } catch {
    // On a Node without them, a signal can lose the last few milliseconds of output.
  }
  Atomics.store(marks, Mark.Watched, 1);
  drain();
}
