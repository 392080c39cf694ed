// Child processes.
import { settle, start, type Steps } from '../values/tasks.js';
import { ask, blockOn, type Service } from './bridge.js';
import { flush, isDiscardingOutput } from './output.js';
import type { Encoding } from './reader.js';

/** A string runs under the shell. A list is a program and its arguments, and meets no shell. */
export type Command = string | readonly string[];

export interface CommandOptions {
  readonly cwd?: string;
  /** Variables to add to the program's own. */
  readonly env?: Readonly<Record<string, string>>;
  /** The child's standard input. Without it, the child reads nothing, unless it inherits. */
  readonly input?: string;
  /**
   * `capture`, the default, keeps both streams whole; `merge` keeps both in `stdout`, in the order
   * they were written; `stdout` keeps that one and shares the others with the program; `inherit`
   * shares all three.
   */
  readonly streams?: 'capture' | 'merge' | 'stdout' | 'inherit';
  /** Of `input` and of the output. The command itself is always text. */
  readonly encoding?: Encoding;
  /** Milliseconds after which the child is killed. */
  readonly timeout?: number;
  /** The child is killed as soon as it has written more bytes than this to a captured stream. */
  readonly limits?: { readonly stdout?: number; readonly stderr?: number };
}

export interface CommandResult {
  /** Null if a signal ended the child. */
  readonly status: number | null;
  readonly signal: string | null;
  readonly stdout: string;
  readonly stderr: string;
}

const COMMANDS: Service<ReturnType<typeof commands>> = { faults: 'process', start: commands };

let lastWatch = 0;

/** Runs a command to its end. Only one that cannot start is a fault. */
export function* runCommandSteps(
  command: Command,
  options: CommandOptions = {},
): Steps<CommandResult> {
  flush();
  return yield* ask(COMMANDS, 'run', command, options, isDiscardingOutput());
}

/** Runs a command with merged streams, and hands `listener` their bytes as they are written. */
export function* watchCommandSteps(
  command: Command,
  options: CommandOptions,
  listener: (bytes: string) => void,
): Steps<CommandResult> {
  const watch = ++lastWatch;
  const task = start(ask(COMMANDS, 'run', command, { ...options, streams: 'merge' }, false, watch));
  for (let bytes; (bytes = yield* ask(COMMANDS, 'news', watch)) !== '';) listener(bytes);
  yield* settle(task);
  return task.outcome();
}

export function runCommand(command: Command, options?: CommandOptions): CommandResult {
  return blockOn(runCommandSteps(command, options));
}

function commands() {
  const { spawn } = process.getBuiltinModule('child_process');
  const fs = process.getBuiltinModule('fs');
  const WATCH_MS = 10;
  /** For each watched command: its scratch file, or all of that once it has ended. */
  const watches = new Map<number, { output: number | Buffer; seen: number }>();

  /** Two pipes would lose the order between the streams, so they share one nameless file. */
  function openScratchFile(): number {
    const name = `${process.getBuiltinModule('os').tmpdir()}/koine-${crypto.randomUUID()}`;
    const descriptor = fs.openSync(name, 'ax+', 0o600);
    fs.unlinkSync(name);
    return descriptor;
  }

  function readScratchFile(descriptor: number, from: number = 0): Buffer {
    const bytes = Buffer.alloc(Math.max(0, fs.fstatSync(descriptor).size - from));
    fs.readSync(descriptor, bytes, 0, bytes.length, from);
    return bytes;
  }

  /** What a watched command writes next; empty once it has ended. */
  async function news(id: number): Promise<string> {
    for (let watch; (watch = watches.get(id));) {
      const { output, seen } = watch;
      const isRunning = typeof output === 'number';
      const bytes = isRunning ? readScratchFile(output, seen) : output.subarray(seen);
      watch.seen += bytes.length;
      if (bytes.length > 0) return bytes.toString('latin1');
      if (isRunning) await new Promise((resolve) => setTimeout(resolve, WATCH_MS));
      else watches.delete(id);
    }
    return '';
  }

  async function run(command: Command, options: CommandOptions, silent: boolean, id?: number) {
    const { cwd, input, streams = 'capture', encoding = 'utf8', timeout } = options;
    const shell = typeof command === 'string';
    const [program = '', ...args] = shell ? [command || ' '] : command;
    const shares = streams === 'inherit' || streams === 'stdout';
    const merged = streams === 'merge' ? openScratchFile() : undefined;
    const [out, errors]: Buffer[][] = [[], []];
    const watch = { output: merged as number | Buffer, seen: 0 };
    if (id) watches.set(id, watch);
    try {
      const child = spawn(program, args, {
        shell,
        cwd,
        timeout,
        killSignal: 'SIGKILL',
        env: { ...process.env, ...options.env },
        stdio: [
          input !== undefined ? 'pipe' : shares ? 0 : 'ignore',
          merged ?? (streams !== 'inherit' ? 'pipe' : silent ? 'ignore' : 1),
          merged ?? (shares ? 2 : 'pipe'),
        ],
      });
      const collect = (stream: 'stdout' | 'stderr', chunks: Buffer[]): void => {
        let room = options.limits?.[stream] ?? Infinity;
        child[stream]?.on('data', (chunk: Buffer) => {
          chunks.push(chunk);
          if ((room -= chunk.length) >= 0) return;
          child.kill('SIGKILL');
          child[stream]?.destroy();
        });
      };
      collect('stdout', out);
      collect('stderr', errors);
      // A child is free to end without reading its input.
      child.stdin?.on('error', () => {}).end(input, encoding);
      // What the shell started outlives it, and would hold the pipes open.
      child.on('exit', () => child.killed && child.stdio.forEach((pipe) => pipe?.destroy()));
      const [status, signal] = await process.getBuiltinModule('events').once(child, 'close');
      if (merged !== undefined) out.push(readScratchFile(merged));
      const [stdout, stderr] = [out, errors].map((all) => Buffer.concat(all).toString(encoding));
      return { status, signal, stdout, stderr } as CommandResult;
    } finally {
      watch.output = out[0] ?? Buffer.alloc(0);
      if (merged !== undefined) fs.closeSync(merged);
    }
  }

  return { run, news };
}
