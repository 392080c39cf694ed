// `koine run`.
import { runOnDeepThread } from '../../runtime/host/deep-thread.js';
import { recall, remember } from '../program/cache.js';
import type { Compiled, Request } from '../program/compiled.js';
import { installed } from '../program/installation.js';
import type { PackedCompiler } from '../program/packed-compiler.js';
import { loadPacked } from '../program/packed.js';
import { failWith } from './failure.js';
import { type Job, perform } from './job.js';
import { requestFor, type SourceOptions } from './request.js';

export interface RunOptions extends SourceOptions {
  /** `true`, or `[host:]port`. */
  readonly inspect?: boolean | string;
  readonly inspectBrk?: boolean | string;
}

export async function run(
  file: string,
  args: readonly string[],
  options: RunOptions,
  purpose: 'run' | 'test' = 'run',
): Promise<void> {
  const pauses = options.inspectBrk !== undefined;
  const request = { ...requestFor(file, purpose, options), pauses };
  const address = options.inspectBrk ?? options.inspect;
  if (address !== undefined) {
    const { runInspected } = await import('./inspect.js');
    return runInspected(
      { kind: 'run', request, args, compiled: await compile(request, false) },
      address,
    );
  }
  const compiled = recall(request) ?? (await compile(request, true));
  const job: Job = { kind: 'run', request, args, compiled };
  const isDeep = compiled === undefined || compiled.isDeep || compiled.precheck?.isDeep;
  await (isDeep ? runOnDeepThread(installed('thread.cjs'), job) : perform(job));
}

/** Nothing, for a program that must be run as a session. */
async function compile(request: Request, isKept: boolean): Promise<Compiled | undefined> {
  const packed = loadPacked<PackedCompiler>(`${request.language}-compiler`, installed('cli.js'));
  const { compiled, needsSession, diagnostics, observations } =
    packed.compile(request) ??
    (await (await import('../program/compile.js')).compileRequest(request));
  if (needsSession) return undefined;
  if (compiled === undefined) failWith(diagnostics);
  if (isKept) remember(request, compiled, observations);
  return compiled;
}
