// `process`, `system` and `terminal`.
import { runCommandSteps } from '../../../host/commands.js';
import { readLine, standardInput } from '../../../host/input.js';
import { builtin } from '../../../host/node.js';
import { write } from '../../../host/output.js';
import { getVariable, programArguments, programPath } from '../../../host/process.js';
import { Exit } from '../../../values/errors.js';
import type { Steps } from '../../../values/tasks.js';
import { display } from '../display.js';
import { fail, IOError, RuntimeError, ValueError } from '../errors.js';
import { expectList, expectStr } from '../expect.js';
import { exitStatus } from '../later.js';
import { truthy } from '../operators.js';
import type { Value } from '../values.js';
import { about, atOnce, streamOf } from './streams.js';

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
    const steps = runCommandSteps(words, { cwd, streams: 'merge' });
    const { status, signal, stdout } = yield* about(words[0], steps);
    if (truthy(prints)) write(stdout);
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

export const terminal = {
  *get_line(): Steps<string> {
    yield* atOnce(null);
    return standardInput().readLine();
  },
  open_input(isBinary: Value = false): Steps {
    const input = standardInput();
    const read = (isAll: boolean): Steps<string> =>
      atOnce(isAll ? input.readRest('latin1') : input.read(1, 'latin1'));
    return atOnce(streamOf('standard input', { read }, truthy(isBinary)));
  },
  /** Asks until it has an answer. An empty line, or the end of the input, gives the default. */
  *yesno(question: Value, fallback: Value = null): Steps<boolean> {
    if (fallback !== null && typeof fallback !== 'boolean')
      fail(ValueError, 'the default must be yes, no or none');
    yield* atOnce(null);
    for (;;) {
      write(
        `${display(question)} [${fallback === true ? 'Y' : 'y'}/${fallback === false ? 'N' : 'n'}] `,
      );
      const answer = readLine()?.trim().toLowerCase();
      if (!answer && fallback !== null) return fallback;
      if (answer === undefined) return fail(IOError, 'the input ended without an answer');
      if (/^(y|yes|n|no)$/.test(answer)) return answer.startsWith('y');
    }
  },
};
