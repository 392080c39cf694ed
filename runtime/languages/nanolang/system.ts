// The process: its arguments, environment, input, commands and clocks.
import { type CommandResult, runCommand } from '../../host/commands.js';
import { readLine as readInputLine } from '../../host/input.js';
import { builtin } from '../../host/node.js';
import { isDiscardingOutput } from '../../host/output.js';
import * as program from '../../host/process.js';
import { bytesFromText, bytesToText } from '../../values/bytes.js';
import { Exit } from '../../values/errors.js';
import { type Int, narrow } from '../../values/integer.js';
import { orElse, statusOfAction } from './errors.js';
import { toByte } from './numbers.js';

/** Shadow tests belong to the build: the program's arguments and input are not theirs to take. */
const isTesting = isDiscardingOutput;

function words(): string[] {
  return [program.programPath(), ...(isTesting() ? [] : program.programArguments())];
}

export const getArgc = (): number => words().length;
export const getArgv = (index: Int): string => bytesFromText(words()[Number(index)] ?? '');

export function readLine(): string {
  return isTesting() ? '' : (readInputLine('latin1') ?? '');
}

export function exit(status: Int): never {
  throw new Exit(toByte(status));
}

export function getenv(name: string): string {
  return bytesFromText(program.getVariable(bytesToText(name)) ?? '');
}

export function setenv(name: string, value: string): number {
  return statusOfAction(() => program.setVariable(bytesToText(name), bytesToText(value)));
}

export function osSetenv(name: string, value: string, overwrite: Int): number {
  const isKept = overwrite === 0 && program.getVariable(bytesToText(name)) !== undefined;
  return isKept ? 0 : setenv(name, value);
}

export function osUnsetenv(name: string): number {
  return statusOfAction(() => program.unsetVariable(bytesToText(name)));
}

export function getcwd(): string {
  return orElse(() => bytesFromText(program.workingDirectory()), '');
}

export function chdir(path: string): number {
  return statusOfAction(() => program.changeDirectory(bytesToText(path)));
}

/** As a shell reports it. */
function exitCodeOf({ status, signal }: CommandResult): number {
  return status ?? 128 + builtin('os').constants.signals[signal as NodeJS.Signals];
}

export function system(command: string): number {
  const streams = isTesting() ? 'capture' : 'inherit';
  return orElse(() => exitCodeOf(runCommand(bytesToText(command), { streams })), -1);
}

/** The exit code, the output and the error output. */
export function processRun(command: string): string[] {
  return orElse(() => {
    const result = runCommand(bytesToText(command), { encoding: 'latin1' });
    return [String(exitCodeOf(result)), result.stdout, result.stderr];
  }, ['-1', '', '']);
}

export const getTimeMs = (): number => Date.now();

export function timingGetMicroseconds(): number {
  return Math.floor((performance.timeOrigin + performance.now()) * 1000);
}

export function timingGetNanoseconds(): Int {
  return narrow(process.hrtime.bigint());
}
