// The part of a command that runs the user's code, which may be on a thread of its own.
import { exitNow, setProgram } from '../../runtime/host/process.js';
import type { Compiled, Request } from '../program/compiled.js';
import { Executor, type Runtime } from '../program/execute.js';
import { installed } from '../program/installation.js';
import { failWith } from './failure.js';

export interface Job {
  /** `precheck` runs only that part of the program. */
  readonly kind: 'run' | 'precheck' | 'repl';
  readonly request: Request;
  readonly args: readonly string[];
  /** Without it, the program is compiled as it runs. */
  readonly compiled?: Compiled;
}

export async function perform(job: Job, executor: Executor = new Executor()): Promise<void> {
  const { request, kind } = job;
  const runtime = await executor.runtimeOf(request.language);
  setProgram(request.path, job.args, installed('cli.js'));
  if (kind === 'repl')
    return (await import('./repl-evaluator.js')).serve(request, executor, runtime);

  const compiled = job.compiled ?? (await compileFirstPiece(request, executor, runtime));
  if (compiled.precheck) {
    await start(compiled.precheck, executor, runtime);
    if (process.exitCode) exitNow(Number(process.exitCode));
  }
  if (kind === 'run') await start(compiled, executor, runtime);
}

async function start(compiled: Compiled, executor: Executor, runtime: Runtime): Promise<void> {
  // An import that fails is reported like any error of the program's own.
  const entry = await executor.loadImports(compiled).then(
    () => executor.instantiate(compiled, runtime),
    (thrown: unknown) => () => runtime.raiseForeign(thrown),
  );
  runtime.runMain(entry, runtime.language);
}

async function compileFirstPiece(
  request: Request,
  executor: Executor,
  runtime: Runtime,
): Promise<Compiled> {
  const { openProgram } = await import('../program/session.js');
  const program = await openProgram(request, executor, runtime);
  const { compiled, errors } = program.compile(() => program.compilation.entry());
  return compiled ?? failWith(errors);
}
