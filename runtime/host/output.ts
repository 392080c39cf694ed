// Standard output and error. Text is written at once, until a main program proves to print a lot
// into a file or a pipe. From then on it gathers in shared memory, which a second thread drains, so
// that it shows during a long computation and is out before a signal ends the process.
import { Fault } from '../values/errors.js';
import { sharedState } from '../values/shared-state.js';
import { builtin, isNode } from './node.js';

export type Stream = 'stdin' | 'stdout' | 'stderr';
type Descriptor = 1 | 2;
type Encoding = 'utf8' | 'latin1';

interface Output {
  /** How many more writes go straight through. */
  patience: number;
  discarding: boolean;
  buffer?: Backlog;
  /** Without Node: the unfinished line of each descriptor. */
  readonly lines: string[];
}

interface Backlog {
  readonly bytes: Buffer;
  /** Where the unwritten bytes start, where they end, and which thread is writing them. */
  readonly marks: Int32Array;
}

const WRITES_BEFORE_BUFFERING = 500;
const BUFFER_SIZE = 65536;
const DRAIN_EVERY_MS = 10;
/** Up to this length, a loop copies text faster than a call into Node. */
const SHORT_TEXT = 32;

let state: Output | undefined;

function output(): Output {
  return (state ??= sharedState<Output>('output', () => ({
    patience: Infinity,
    discarding: false,
    lines: ['', '', ''],
  })));
}

export function write(text: string): void {
  print(text, 'utf8');
}

/** Writes a string that holds one byte in each code unit. */
export function writeBytes(bytes: string): void {
  print(bytes, 'latin1');
}

export function writeError(text: string): void {
  flush();
  send(2, text, 'utf8');
}

export function writeErrorBytes(bytes: string): void {
  flush();
  send(2, bytes, 'latin1');
}

export function flush(): void {
  const { buffer } = output();
  if (buffer !== undefined && buffer.marks[1] > 0) finish(drain(1, buffer, true));
}

/** Lets heavy output be buffered. Whoever calls this also calls `flush` as the program ends. */
export function allowBuffering(): void {
  if (isNode() && !output().buffer) output().patience = WRITES_BEFORE_BUFFERING;
}

/** Runs `body` with its standard output thrown away. */
export function discardOutput<Result>(body: () => Result): Result {
  const { discarding } = output();
  output().discarding = true;
  try {
    return body();
  } finally {
    output().discarding = discarding;
  }
}

export function isDiscardingOutput(): boolean {
  return output().discarding;
}

export function isTerminal(stream: Stream = 'stdout'): boolean {
  if (!isNode()) return false;
  const descriptor = ['stdin', 'stdout', 'stderr'].indexOf(stream);
  try {
    // Loading node:tty takes milliseconds, which a file or a pipe need not pay.
    const isDevice = builtin('fs').fstatSync(descriptor).isCharacterDevice();
    return isDevice && builtin('tty').isatty(descriptor);
  } catch {
    return false;
  }
}

export function useColour(stream: Stream = 'stdout'): boolean {
  return isTerminal(stream) && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

function print(text: string, encoding: Encoding): void {
  const out = output();
  if (out.discarding) return;
  if (out.buffer !== undefined) return append(out.buffer, text, encoding);
  send(1, text, encoding);
  if (--out.patience === 0 && !isTerminal()) out.buffer = startBuffering();
}

function append({ bytes, marks }: Backlog, text: string, encoding: Encoding): void {
  const { length } = text;
  // UTF-8 takes at most three bytes for a code unit.
  if (marks[1] + length * 3 > BUFFER_SIZE) {
    flush();
    if (length * 3 > BUFFER_SIZE) return send(1, text, encoding);
  }
  const end = marks[1];
  let seen = length > SHORT_TEXT ? 128 : 0;
  for (let index = 0; index < length && seen < 128; index++) {
    seen |= bytes[end + index] = text.charCodeAt(index);
  }
  Atomics.store(marks, 1, end + (seen < 128 ? length : bytes.write(text, end, encoding)));
}

function send(descriptor: Descriptor, text: string, encoding: Encoding): void {
  if (!isNode()) return log(descriptor, text, encoding);
  const bytes = Buffer.from(text, encoding);
  finish(drain(descriptor, { bytes, marks: Int32Array.of(0, bytes.length, 0) }, true));
}

function finish(failure: string | undefined): void {
  if (failure === undefined) return;
  output().buffer = undefined;
  // The reader has gone, as in `program | head -1`.
  if (failure === 'EPIPE' || failure === 'ECONNRESET') process.exit(0);
  throw new Fault('file', `cannot write output (${failure})`, failure);
}

/**
 * Writes out a backlog, and gives the system's code if that fails. Only the `owner` adds to the
 * backlog, so only it may rewind it. The draining thread gets this function as text, so it uses
 * nothing else in this file.
 */
function drain(descriptor: number, { bytes, marks }: Backlog, owner: boolean): string | undefined {
  const [self, other] = owner ? [1, 2] : [2, 1];
  while (Atomics.compareExchange(marks, 2, 0, self) === other) Atomics.wait(marks, 2, other);
  try {
    const { writeSync } = process.getBuiltinModule('fs');
    for (let end = Atomics.load(marks, 1), delay = 0.05; marks[0] < end;) {
      try {
        marks[0] += writeSync(descriptor, bytes, marks[0], end - marks[0]);
        delay = 0.05;
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        if (code === undefined) throw error;
        if (code !== 'EAGAIN' && code !== 'EINTR') return code;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
        delay = Math.min(delay * 2, 10);
      }
    }
    if (owner) marks[0] = marks[1] = 0;
  } finally {
    Atomics.store(marks, 2, 0);
    Atomics.notify(marks, 2);
  }
}

function startBuffering(): Backlog | undefined {
  const bytes = Buffer.from(new SharedArrayBuffer(BUFFER_SIZE));
  const backlog = { bytes, marks: new Int32Array(new SharedArrayBuffer(16)) };
  const code = `const backlog = process.getBuiltinModule('worker_threads').workerData;
    while (!(${drain})(1, backlog, false)) Atomics.wait(backlog.marks, 3, 0, ${DRAIN_EVERY_MS});`;
  const options = { eval: true, workerData: backlog, env: {}, execArgv: [] };
  try {
    // With streams of its own, the thread leaves the descriptors in blocking mode.
    new (builtin('worker_threads').Worker)(code, { ...options, stdout: true, stderr: true })
      .on('error', () => {})
      .unref();
    return backlog;
  } catch {
    return undefined;
  }
}

/** A console takes whole lines. */
function log(descriptor: Descriptor, text: string, encoding: Encoding): void {
  const { lines } = output();
  const finished = (lines[descriptor] + text).split('\n');
  lines[descriptor] = finished.pop() as string;
  for (let line of finished) {
    if (encoding === 'latin1') {
      line = new TextDecoder().decode(Uint8Array.from(line, (byte) => byte.charCodeAt(0)));
    }
    console[descriptor === 1 ? 'log' : 'error'](line);
  }
}
