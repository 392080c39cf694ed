// The module `os`, and the standard input.
import {
  type Command,
  type CommandOptions,
  type CommandResult,
  runCommandSteps,
} from '../../host/commands.js';
import { readLine } from '../../host/input.js';
import { builtin } from '../../host/node.js';
import { writeBytes } from '../../host/output.js';
import * as host from '../../host/process.js';
import { bytesFromText } from '../../values/bytes.js';
import type { Steps } from '../../values/tasks.js';
import { asArray, asMap, asString, asText, intOr } from './arguments.js';
import { caught, fail } from './errors.js';
import { mapFrom, unit, type Value } from './values.js';

export const exit = (status?: Value): never => host.exitNow(intOr(status, 0) & 255);
export const args = (): Value =>
  [host.programPath(), ...host.programArguments()].map(bytesFromText);
export const cwd = (): Value => bytesFromText(host.workingDirectory());
export const envKeys = (): Value => host.listVariables().map(([name]) => bytesFromText(name));
export const hostname = (): Value => bytesFromText(builtin('os').hostname());
export const pid = (): Value => process.pid;

export function platform(): Value {
  const name = builtin('os').platform();
  return name === 'darwin' ? 'macos' : name === 'win32' ? 'windows' : name;
}

export function input(prompt?: Value): Value {
  if (typeof prompt === 'string') writeBytes(prompt);
  return readLine('latin1') ?? null;
}

export function env(name: Value): Value {
  const value = host.getVariable(asText(name, 'env'));
  return value === undefined ? unit : bytesFromText(value);
}

export function envSet(name: Value, value: Value): Value {
  host.setVariable(asText(name, 'env_set'), asText(value, 'env_set'));
  return true;
}

function run(command: Command, options: CommandOptions = {}): Steps<CommandResult> {
  return runCommandSteps(command, { ...options, encoding: 'latin1' });
}

const outcomeOf = ({ status, stdout, stderr }: CommandResult): Value =>
  mapFrom({ exit_code: status ?? -1, stdout, stderr });

export function* execSteps(command: Value): Steps<Value> {
  const { status, stdout } = yield* run(asText(command, 'exec'), { streams: 'stdout' });
  return status === 0 ? stdout : fail(`exec: command failed with exit code ${status ?? -1}`);
}

export function* shellSteps(command: Value): Steps<Value> {
  return outcomeOf(yield* run(asText(command, 'shell')));
}

export function* execArgvSteps(
  program: Value,
  words: Value,
  stdin: Value,
  options: Value = null,
): Steps<Value> {
  const command = [program, ...asArray(words, 'exec_argv')].map((word) =>
    asText(word, 'exec_argv'),
  );
  if (program === '') fail('exec_argv: program must not be empty');
  const limits = limitsOf(options);
  const timeout = limits.get('timeout_ms');
  const most = { stdout: limits.get('max_stdout_bytes'), stderr: limits.get('max_stderr_bytes') };
  const input = stdin == null ? undefined : asString(stdin, 'exec_argv');
  const started = performance.now();
  let result;
  try {
    result = yield* run(command, { input, timeout, limits: most });
  } catch (thrown) {
    return fail(`exec_argv: failed to spawn '${program as string}': ${caught(thrown).message}`);
  }
  if (timeout && result.status === null && performance.now() - started >= timeout - 1)
    fail(`exec_argv: timed out after ${timeout} ms`);
  for (const stream of ['stdout', 'stderr'] as const) {
    if (result[stream].length > (most[stream] ?? Infinity))
      fail(`exec_argv: ${stream} exceeded max_${stream}_bytes (${most[stream]} bytes)`);
  }
  return outcomeOf(result);
}

function limitsOf(options: Value): Map<string, number> {
  const entries = options === null ? [] : asMap(options, 'exec_argv').entries();
  return new Map(
    entries.map(([name, value]) => {
      if (!/^(timeout_ms|max_std(out|err)_bytes)$/.test(name))
        fail(`exec_argv: unknown option '${name}'`);
      if (intOr(value, 0) <= 0)
        fail(`exec_argv: options.${name} must be a positive finite integer`);
      return [name, Number(value)];
    }),
  );
}
