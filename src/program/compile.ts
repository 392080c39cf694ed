// Compiles one request, whatever it takes: parts of the compiler loaded, or a larger stack.
import { STACK_MEGABYTES } from '../../runtime/host/deep-thread.js';
import { builtin } from '../../runtime/host/node.js';
import { Diagnostics } from '../source/diagnostics.js';
import { Source } from '../source/source.js';
import { Compilation } from './compilation.js';
import type { Request, Result } from './compiled.js';
import { installed } from './installation.js';
import { Missing, withParts } from './lazy.js';

export interface CompileJob {
  readonly request: Request;
  readonly port: import('node:worker_threads').MessagePort;
  readonly done: Int32Array;
}

const PATIENCE_MS = 120_000;

export function compileRequest(request: Request): Promise<Result> {
  return withParts(() => compileNow(request));
}

/** Throws `Missing` for a part of the compiler that has not been loaded. */
export function compileNow(request: Request, hasLargeStack: boolean = false): Result {
  try {
    return new Compilation(request).run();
  } catch (thrown) {
    if (thrown instanceof Missing) throw thrown;
    const overflowed = thrown instanceof RangeError && thrown.message.includes('call stack');
    if (overflowed && !hasLargeStack) return compileOnLargeStack(request);
    if (overflowed)
      return failure(request, 'too-deep', 'An expression or a chain of branches here is too long');
    if (process.env.KOINE_DEBUG) throw thrown;
    const hint = 'This is a fault in Koine. Set KOINE_DEBUG=1 for the details that a report needs.';
    return failure(
      request,
      'internal',
      `Koine could not compile this file: ${(thrown as Error).message}`,
      hint,
    );
  }
}

/** Every pass recurses over the tree, and `1 + 2 + … + 10000` is a tree 10,000 deep. */
function compileOnLargeStack(request: Request): Result {
  const { Worker, MessageChannel, receiveMessageOnPort } = builtin('worker_threads');
  const { port1, port2 } = new MessageChannel();
  const job: CompileJob = { request, port: port2, done: new Int32Array(new SharedArrayBuffer(4)) };
  const options = {
    workerData: job,
    transferList: [port2],
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
  };
  new Worker(installed('compile-thread.js'), { ...options, execArgv: [] }).unref();
  Atomics.wait(job.done, 0, 0, PATIENCE_MS);
  const result = receiveMessageOnPort(port1)?.message as Result | undefined;
  port1.close();
  return result ?? failure(request, 'too-deep', 'This file takes too long to compile');
}

function failure(request: Request, code: string, message: string, hint?: string): Result {
  const faults = new Diagnostics();
  faults.error(code, new Source(request.path, '').span(0), message, hint);
  return { diagnostics: faults.list(), observations: [] };
}
