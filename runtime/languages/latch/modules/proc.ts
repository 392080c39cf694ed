import {
  type CommandOptions,
  type CommandResult,
  runCommandSteps,
} from '../../../host/commands.js';
import { bytesFromText, bytesToText } from '../../../values/bytes.js';
import { Table } from '../../../values/table.js';
import { block, type Steps } from '../../../values/tasks.js';
import { mismatch, refuse } from '../errors.js';
import { expectText } from '../expect.js';
import { snapshot } from '../lists.js';
import { dictOf, Reply, typeName, type Value } from '../values.js';
import { failInIo } from './system-errors.js';

export function* procExecSteps(command: Value, options: Value = null): Steps<Reply> {
  return replyOf(yield* run('proc.exec', wordsOf(command), optionsOf(options)));
}

export function procExec(command: Value, options?: Value): Reply {
  return block(procExecSteps(command, options));
}

/** Stages run one after another. The first that fails ends the pipe. */
export function* procPipeSteps(commands: Value): Steps<Reply> {
  let input = '';
  for (const command of snapshot(commands)) {
    const result = yield* run('proc.pipe', inShell(command), { input });
    if (result.status !== 0) return replyOf(result);
    input = result.stdout;
  }
  return replyOf({ status: 0, signal: null, stdout: input, stderr: '' });
}

export function procPipe(commands: Value): Reply {
  return block(procPipeSteps(commands));
}

function* run(name: string, words: string[], options: CommandOptions): Steps<CommandResult> {
  try {
    return yield* runCommandSteps(words, options);
  } catch (thrown) {
    return failInIo(name, thrown);
  }
}

function inShell(command: Value): string[] {
  return ['sh', '-c', expectText(command)];
}

function wordsOf(command: Value): string[] {
  if (typeof command === 'string') return inShell(command);
  if (!Array.isArray(command)) return mismatch('string or list', typeName(command));
  return command.length > 0 ? command.map(expectText) : refuse('proc.exec: empty command list');
}

/** An option of the wrong type is ignored. */
function optionsOf(options: Value): CommandOptions {
  if (!(options instanceof Table)) return {};
  const [cwd, env] = [options.get('cwd'), options.get('env')];
  const variables = (env instanceof Table ? env.entries() : []).flatMap(([name, value]) =>
    typeof value === 'string' ? [[bytesToText(name), bytesToText(value)]] : [],
  );
  return {
    cwd: typeof cwd === 'string' ? bytesToText(cwd) : undefined,
    env: Object.fromEntries(variables),
  };
}

function replyOf({ status, stdout, stderr }: CommandResult): Reply {
  const fields = {
    code: status ?? -1,
    stdout: bytesFromText(stdout),
    stderr: bytesFromText(stderr),
  };
  return new Reply('process', dictOf(fields));
}
