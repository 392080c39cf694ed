// core:os
import { runCommand } from '../../host/commands.js';
import { builtin } from '../../host/node.js';
import { getVariable } from '../../host/process.js';
import { stringArgument } from './natives.js';
import type { Value } from './values.js';

export { workingDirectory as getCwd } from '../../host/process.js';

export function getPid(): number {
  return process.pid;
}

export function getUser(): string {
  try {
    return builtin('os').userInfo().username;
  } catch {
    // A container's user may have no entry in the password file.
    return getVariable('USER') ?? 'unknown';
  }
}

export function getType(): string {
  const platform = builtin('os').platform();
  if (platform === 'darwin') return 'mac';
  return platform === 'linux' || platform === 'win32' ? platform : 'unknown';
}

/** A command that a signal ends gives 128 plus its number, as in the shell. */
export function system(command: Value): number {
  const { status, signal } = runCommand(stringArgument(command, 'system'), { streams: 'inherit' });
  return status ?? 128 + builtin('os').constants.signals[signal as NodeJS.Signals];
}
