// Standard output and error. Text is written at once, until a main program proves to print a lot
// into a file or a pipe. From then on it gathers in a backlog.
import { Fault } from '../values/errors.js';
import { sharedState } from '../values/shared-state.js';
import { type Backlog, BACKLOG_SIZE, emptyBacklog, Mark, openBacklog, SIGNALS } from './backlog.js';
import { builtin, isNode } from './node.js';

export type Stream = 'stdin' | 'stdout' | 'stderr';
type Descriptor = 1 | 2;
type Encoding = 'utf8' | 'latin1';

interface Output {
  /** How many more writes go straight through. */
  patience: number;
  discarding: boolean;
  buffer?: Backlog;
  /** The backlog, until its thread has started. */
  coming?: Backlog;
  /** Without Node: the unfinished line of each descriptor. */
  readonly lines: string[];
}

const WRITES_BEFORE_BUFFERING = 500;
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
  if (buffer !== undefined && buffer.marks[Mark.End] > 0) {
    finish(emptyBacklog(buffer, (bytes) => writeAll(1, bytes)));
  }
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
  if (--out.patience === 0 && !isTerminal()) startBuffering(out);
  if (out.coming?.marks[Mark.Watched]) [out.buffer, out.coming] = [out.coming, undefined];
}

function append({ bytes, marks }: Backlog, text: string, encoding: Encoding): void {
  const { length } = text;
  // UTF-8 takes at most three bytes for a code unit.
  if (marks[Mark.End] + length * 3 > BACKLOG_SIZE) {
    flush();
    if (length * 3 > BACKLOG_SIZE) return send(1, text, encoding);
  }
  const end = marks[Mark.End];
  let seen = length > SHORT_TEXT ? 128 : 0;
  for (let index = 0; index < length && seen < 128; index++) {
    seen |= bytes[end + index] = text.charCodeAt(index);
  }
  Atomics.store(marks, Mark.End, end + (seen < 128 ? length : bytes.write(text, end, encoding)));
}

function send(descriptor: Descriptor, text: string, encoding: Encoding): void {
  if (!isNode()) return log(descriptor, text, encoding);
  finish(writeAll(descriptor, Buffer.from(text, encoding)));
}

function finish(failure: string | undefined): void {
  if (failure === undefined) return;
  output().buffer = undefined;
  // The reader has gone, as in `program | head -1`.
  if (failure === 'EPIPE' || failure === 'ECONNRESET') process.exit(0);
  throw new Fault('file', `cannot write output (${failure})`, failure);
}

/** Gives the system's code if the bytes cannot be written. */
function writeAll(descriptor: Descriptor, bytes: Buffer): string | undefined {
  const { writeSync } = builtin('fs');
  for (let start = 0, delay = 0.05; start < bytes.length;) {
    try {
      start += writeSync(descriptor, bytes, start);
      delay = 0.05;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === undefined) throw error;
      if (code !== 'EAGAIN' && code !== 'EINTR') return code;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
      delay = Math.min(delay * 2, 10);
    }
  }
}

/** JavaScript that handles a signal itself decides when the process ends, so it gets no backlog. */
function startBuffering(out: Output): void {
  if (SIGNALS.some((signal) => process.listenerCount(signal) > 0)) return;
  const backlog = (out.coming = openBacklog());
  process.on('newListener', (event) => {
    if (!SIGNALS.includes(event)) return;
    flush();
    out.buffer = out.coming = undefined;
    backlog?.close();
  });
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
