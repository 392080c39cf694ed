// `process`, `system` and `compiler`.
import { runCommandSteps, watchCommandSteps } from '../../../host/commands.js';
import { builtin } from '../../../host/node.js';
import { writeBytes } from '../../../host/output.js';
import { getVariable, koineCommand, programArguments, programPath } from '../../../host/process.js';
import { Exit } from '../../../values/errors.js';
import type { Steps } from '../../../values/tasks.js';
import { fail, RuntimeError } from '../errors.js';
import { expectList, expectStr } from '../expect.js';
import { exitStatus } from '../later.js';
import { truthy } from '../operators.js';
import type { Value } from '../values.js';
import { about, atOnce } from './streams.js';

const SYSTEM_NAMES: Readonly<Record<string, string>> = { Darwin: 'macOS', Windows_NT: 'Windows' };

let ownArguments: Value[] | undefined;

export const processes = {
  args: (): Value[] => (ownArguments ??= programArguments()),
  get_env: (name: Value): Value => getVariable(expectStr(name)) ?? null,
  *run(
    command: Value,
    args: Value = [],
    folder: Value = null,
    prints: Value = false,
    mustSucceed: Value = true,
  ): Steps<string> {
    const words = [command, ...expectList(args)].map(expectStr);
    const cwd = folder === null ? undefined : expectStr(folder);
    const steps = truthy(prints)
      ? watchCommandSteps(words, { cwd }, writeBytes)
      : runCommandSteps(words, { cwd, streams: 'merge' });
    const { status, signal, stdout } = yield* about(words[0], steps);
    if (status === 0 || !truthy(mustSucceed)) return stdout;
    return fail(RuntimeError, `${words[0]} ended with ${signal ?? `exit code ${status}`}`);
  },
};

export const system = {
  exit(code: Value = 0): never {
    throw new Exit(exitStatus(code));
  },
  osname: (): string => SYSTEM_NAMES[builtin('os').type()] ?? builtin('os').type(),
  program_compiler_name: (): string => 'koine',
  self_exec_path: (): Steps => atOnce(builtin('path').resolve(programPath())),
};

export const compiler = {
  run_file(file: Value, args: Value = [], folder?: Value, prints?: Value): Steps<string> {
    const [command, ...words] = koineCommand();
    return processes.run(
      command,
      [...words, 'run', '--', file, ...expectList(args)],
      folder,
      prints,
    );
  },
};
