// What `build` and `bundle` both do before they write anything.
import { runOnDeepThread } from '../../runtime/host/deep-thread.js';
import { compileRequest } from '../program/compile.js';
import type { Compiled, ModuleOptions, Request } from '../program/compiled.js';
import { installed } from '../program/installation.js';
import { Failure, failWith } from './failure.js';
import type { Job } from './job.js';
import { requestFor, type SourceOptions } from './request.js';

/** Compiles a file to be shipped, and runs its precheck if it has one. */
export async function prepare(
  file: string,
  options: SourceOptions,
  module: ModuleOptions,
): Promise<{ request: Request; compiled: Compiled }> {
  const request: Request = { ...requestFor(file, 'build', options), module };
  const { compiled, diagnostics } = await compileRequest(request);
  if (compiled === undefined) failWith(diagnostics);
  if (compiled.precheck) {
    // A precheck runs here, so the files of other languages that it imports must be scripts.
    const isMixed = compiled.imports.some(({ kind }) => kind === 'source');
    const script = isMixed
      ? (await compileRequest({ ...request, module: undefined })).compiled
      : compiled;
    const job: Job = { kind: 'precheck', request, args: [], compiled: script };
    const status = await runOnDeepThread(installed('thread.cjs'), job);
    if (status !== 0) throw new Failure('', status);
  }
  return { request, compiled };
}
