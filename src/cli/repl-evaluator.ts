// The REPL's other half, on the thread where entries are compiled and run.
import { on } from 'node:events';
import { runInNewContext } from 'node:vm';
import { type MessagePort, parentPort } from 'node:worker_threads';
import type { Entry } from '../../runtime/host/launch.js';
import { flush, isTerminal, write, writeError } from '../../runtime/host/output.js';
import type { Request } from '../program/compiled.js';
import type { Executor, Runtime } from '../program/execute.js';
import type { ReplCommand } from '../program/front-end.js';
import { type OpenProgram, openProgram } from '../program/session.js';
import { Source } from '../source/source.js';
import { showDiagnostics } from './failure.js';

export interface Question {
  readonly entry?: string;
  /** Whether the input has ended, so that an unfinished entry is a fault. */
  readonly isLast?: boolean;
  readonly command?: ReplCommand;
}

export type Answer = 'done' | 'unfinished';

export async function serve(request: Request, executor: Executor, runtime: Runtime): Promise<void> {
  const port = parentPort as MessagePort;
  const program = await openProgram(request, executor, runtime);
  const attempt = runtime.startInteractive(runtime.language);

  const evaluate = async (text: string, isLast: boolean = true): Promise<Answer> => {
    if (!isLast && program.session.wantsMore?.(text)) return 'unfinished';
    const { compiled, errors, isUnfinished } = program.compile(
      () => new Source(request.path, text),
    );
    if (isUnfinished && !isLast) return 'unfinished';
    showDiagnostics(errors);
    if (compiled === undefined) return 'done';
    await attempt(async () => {
      await executor.loadImports(compiled).catch(runtime.raiseForeign);
      return interruptible(executor.instantiate(compiled, runtime));
    });
    return 'done';
  };

  for await (const [message] of on(port, 'message')) {
    const { entry, isLast = false, command } = message as Question;
    if (command && program.session.answer) write(`${program.session.answer(command)}\n`);
    else if (command && command !== 'clear') await listNames(program, command, evaluate);
    const answer = entry === undefined ? 'done' : await evaluate(entry, isLast);
    flush();
    port.postMessage(answer);
  }
}

/** Lets Ctrl-C stop an entry and nothing else. */
function interruptible(entry: Entry): Entry {
  if (!isTerminal('stdin')) return entry;
  return (isMain) => {
    try {
      return runInNewContext(
        'entry(isMain)',
        { entry, isMain },
        { breakOnSigint: true, displayErrors: false },
      );
    } catch (thrown) {
      if ((thrown as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED')
        throw thrown;
      return writeError('\nInterrupted.\n');
    }
  };
}

async function listNames(
  program: OpenProgram,
  kind: ReplCommand,
  evaluate: (text: string) => Promise<Answer>,
): Promise<void> {
  const names = program.session.names().filter((entry) => entry.kind === kind);
  if (names.length === 0) write(`No ${kind}s yet.\n`);
  for (const { name, detail = '' } of names) {
    write(kind === 'variable' ? `${name}${detail} = ` : `${name}${detail}\n`);
    if (kind === 'variable') await evaluate(program.session.show(name));
  }
}
