// The running program: its arguments, environment, working directory, sleep and end.
import { Exit, Fault } from '../values/errors.js';
import { sharedState } from '../values/shared-state.js';
import { builtin, isNode } from './node.js';
import { flush } from './output.js';
import { systemFault, withFaults } from './system-errors.js';

interface Program {
  path: string;
  args: readonly string[];
  /** The URL of Koine's command line, if that started the program. */
  cli?: URL;
}

function program(): Program {
  return sharedState('program', () => {
    const [, path = '', ...args] = isNode() ? process.argv : [];
    return { path, args };
  });
}

export function setProgram(path: string, args: readonly string[], cli?: URL): void {
  Object.assign(program(), { path, args, cli });
}

/** The words that start Koine: the one that runs this program, or else the one on `PATH`. */
export function koineCommand(): string[] {
  const { cli } = program();
  return cli ? [process.execPath, builtin('url').fileURLToPath(cli)] : ['koine'];
}

export function programPath(): string {
  return program().path;
}

/** The user's arguments, without the program itself. */
export function programArguments(): string[] {
  return [...program().args];
}

/** Ends the program without unwinding. In a worker, `status` is the worker's exit code. */
export function exitNow(status: number): never {
  flush();
  if (isNode()) process.exit(status);
  throw new Exit(status);
}

/** Blocks the thread: no other task runs meanwhile. */
export function sleep(milliseconds: number): void {
  flush();
  if (!(milliseconds > 0)) return;
  if (isNode()) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
    return;
  }
  const due = performance.now() + milliseconds;
  while (performance.now() < due) {
    // A page's own thread has no way to wait.
  }
}

function variables(): Record<string, string | undefined> {
  return isNode() ? process.env : sharedState('environment', () => Object.create(null));
}

export function getVariable(name: string): string | undefined {
  return Object.hasOwn(variables(), name) ? variables()[name] : undefined;
}

export function setVariable(name: string, value: string): void {
  // Node would drop the variable, or cut its value short, in silence.
  if (!/^[^=\0]+$/.test(name) || value.includes('\0')) {
    throw new Fault('value', `cannot set the environment variable '${name}'`, 'EINVAL');
  }
  variables()[name] = value;
}

export function unsetVariable(name: string): void {
  delete variables()[name];
}

export function listVariables(): [name: string, value: string][] {
  return Object.entries(variables()) as [string, string][];
}

export function workingDirectory(): string {
  return withFaults('file', () => process.cwd());
}

/** What a program in a worker asks of the main thread, which alone can change directory. */
interface DirectoryChange {
  readonly koine: 'chdir';
  readonly path: string;
  /** Becomes 1, or the system's negative error number. */
  readonly done: Int32Array;
}

const MAIN_THREAD_PATIENCE_MS = 10_000;

export function changeDirectory(path: string): void {
  const { parentPort } = builtin('worker_threads');
  if (parentPort === null) return withFaults('file', () => process.chdir(path));
  const done = new Int32Array(new SharedArrayBuffer(4));
  parentPort.postMessage({ koine: 'chdir', path, done } satisfies DirectoryChange);
  if (Atomics.wait(done, 0, 0, MAIN_THREAD_PATIENCE_MS) === 'timed-out') {
    throw new Fault('unavailable', 'the working directory cannot be changed from this thread');
  }
  if (done[0] < 0) throw systemFault('file', { code: builtin('util').getSystemErrorName(done[0]) });
}

/** The main thread's listener for the messages of a program's worker. It ignores all others. */
export function serveDirectoryChange(message: unknown): void {
  const request = message as DirectoryChange | null | undefined;
  if (request?.koine !== 'chdir') return;
  let outcome = 1;
  try {
    process.chdir(request.path);
  } catch (error) {
    outcome = (error as NodeJS.ErrnoException).errno ?? -builtin('os').constants.errno.EINVAL;
  }
  Atomics.store(request.done, 0, outcome);
  Atomics.notify(request.done, 0);
}

/** The address that a server binds: `KOINE_HOST`, if it is set, in place of the program's choice. */
export function addressToBind(wanted = '0.0.0.0'): string {
  return getVariable('KOINE_HOST') || wanted;
}
