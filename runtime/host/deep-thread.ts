// Node's main thread has a stack of about 10,000 calls, and only a worker can be given a larger one.
// A program that can recurse pays for starting one.
import type { Worker } from 'node:worker_threads';
import { builtin } from './node.js';
import { write, writeBytes, writeError } from './output.js';
import { serveDirectoryChange } from './process.js';

/** About a million small calls. Runaway recursion takes longer to stop the larger this is. */
export const STACK_MEGABYTES = 160;

/** Gives the thread's exit status, which becomes the process's. */
export function runOnDeepThread(code: URL | string, job: unknown): Promise<number> {
  const worker = startDeepThread(code, job);
  return new Promise((resolve) =>
    worker.on('exit', (status) => resolve((process.exitCode = status))),
  );
}

/**
 * @param code A module, or the text of a script.
 * @param job What the thread finds in `workerData.koine`.
 */
export function startDeepThread(code: URL | string, job: unknown): Worker {
  const threads = builtin('worker_threads');
  const worker = new threads.Worker(code, {
    eval: typeof code === 'string',
    workerData: { koine: job },
    argv: process.argv.slice(2),
    env: threads.SHARE_ENV,
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
    // The thread writes to the descriptors itself.
    stdout: true,
    stderr: true,
  });
  return worker.on('message', serveDirectoryChange).on('error', (error: NodeJS.ErrnoException) => {
    const isFull = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
    writeError(`${isFull ? 'The program ran out of memory' : error.message}\n`);
  });
}

export function isDeepThread(): boolean {
  // Loading node:worker_threads costs a plain program a millisecond; only workers lack `abort`.
  if (!(process.abort as { disabled?: boolean }).disabled) return false;
  return builtin('worker_threads').workerData?.koine !== undefined;
}

/** Keeps what JavaScript prints on this thread in step with what the program prints. */
export function prepareDeepThread(): void {
  if (!isDeepThread()) return;
  process.stdout.write = (chunk: string | Uint8Array) => {
    if (typeof chunk === 'string') write(chunk);
    else writeBytes(Buffer.from(chunk).toString('latin1'));
    return true;
  };
  process.stderr.write = (chunk: string | Uint8Array) => {
    writeError(Buffer.from(chunk).toString());
    return true;
  };
}
