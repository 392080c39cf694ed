// The entry of the thread that compiles a program too deep for the main thread's stack.
import { workerData } from 'node:worker_threads';
import { type CompileJob, compileNow } from './compile.js';
import { withParts } from './lazy.js';

const { request, port, done } = workerData as CompileJob;
try {
  port.postMessage(await withParts(() => compileNow(request, true)));
} finally {
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
}
