// Starts generated programs: as a main program, or as a module that something else imports.
import { Exit } from '../values/errors.js';
import type { Language } from '../values/language.js';
import { deadlock, type Task, whenIdle } from '../values/tasks.js';
import { isDeepThread, prepareDeepThread, runOnDeepThread } from './deep-thread.js';
import { isEntryPoint } from './entry-point.js';
import { isNode } from './node.js';
import { allowBuffering, flush } from './output.js';
import { exitNow } from './process.js';
import { reportError, traceModule, traces } from './trace.js';

/** Runs the top level. Then a main program gives its exit status, and a module its exports. */
export type Entry = (isMain: boolean) => unknown;

export interface LaunchOptions {
  /** The module's own `import.meta.url`. */
  readonly url: string;
  /** Whether the program can recurse, and so runs on a thread with a large stack. */
  readonly isDeep?: boolean;
  /** Whether it may be the main program although it shares a file with the runtime. */
  readonly isBundle?: boolean;
}

/** Enough for a useful trace once the runtime's own frames are left out. */
const STACK_FRAMES = 40;

/** What a built module calls. It gives the module's exports. */
export function launch(entry: Entry, language: Language, options: LaunchOptions): unknown {
  const { url } = options;
  traceModule(url);
  if (!isMain(options)) return load(entry);
  if (startsAgain(options)) runOnDeepThread(new URL(url), url);
  else runMain(entry, language);
  return [];
}

/** Loads a module's import, unless `launch` will only start the module again on another thread. */
export async function importHere(
  options: LaunchOptions,
  load: () => Promise<object>,
): Promise<object | null> {
  prepareDeepThread();
  return startsAgain(options) ? null : load();
}

function startsAgain(options: LaunchOptions): boolean {
  return !!options.isDeep && isMain(options) && !isDeepThread();
}

function isMain({ url, isBundle }: LaunchOptions): boolean {
  // Inside someone else's bundle, this URL is the application's and not the module's own.
  return isNode() && (isBundle || url !== import.meta.url) && isEntryPoint(url);
}

/** Runs a module's top level, and gives its exports. */
export function load(entry: Entry): unknown {
  try {
    return entry(false);
  } catch (thrown) {
    if (thrown instanceof Exit) exitNow(thrown.status);
    throw thrown;
  }
}

/** Runs a main program. Tasks that it leaves behind go on from the event loop. */
export function runMain(entry: Entry, language: Language): void {
  const fail = (thrown: unknown): never => {
    if (thrown instanceof Exit) exitNow(thrown.status & 255);
    const error = reportError(thrown, language);
    exitNow(language.statusOf?.(error) ?? 1);
  };
  becomeMain(language);
  allowBuffering();
  process.removeAllListeners('uncaughtException').on('uncaughtException', fail);
  try {
    language.start?.();
    setExitStatus(entry(true));
  } catch (thrown) {
    fail(thrown);
  }
}

export function becomeMain(language: Language): void {
  Error.stackTraceLimit = STACK_FRAMES;
  traces().language = language;
  prepareDeepThread();
  whenIdle(flush);
  process.on('exit', flush);
}

/** Lets a task be the main program: its result is the exit status, and its error is uncaught. */
export function runAsMain(task: Task): null {
  task.whenEnded(() => setExitStatus(task.outcome()));
  process.once('beforeExit', () => {
    if (task.state === 'running') throw deadlock();
  });
  return null;
}

function setExitStatus(status: unknown): void {
  if (typeof status === 'bigint') process.exitCode = Number(BigInt.asUintN(8, status));
  else if (typeof status === 'number') process.exitCode = status & 255;
}
