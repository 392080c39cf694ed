// `os`, `os.path`, `sys`, `platform` and `env`.
import { onFiles, statusOf } from '../../../host/files.js';
import { builtin } from '../../../host/node.js';
import * as host from '../../../host/process.js';
import { bytesFromText } from '../../../values/bytes.js';
import { orMarker } from '../../../values/errors.js';

export {
  isDirectory as osPathIsdir,
  isFile as osPathIsfile,
  pathExists as osPathExists,
} from '../../../host/files.js';
export { exit as sysExit } from '../statements.js';

const SYSTEMS: Readonly<Record<string, string>> = { darwin: 'macos', win32: 'windows' };
const PROCESSORS: Readonly<Record<string, string>> = { x64: 'x86_64', ia32: 'x86' };

function silently(action: Parameters<typeof onFiles>[0]): null {
  orMarker(null, () => onFiles(action));
  return null;
}

export const osGetcwd = (): string => bytesFromText(host.workingDirectory());
export const osSep = (): string => builtin('path').sep;
export const osName = (): string => (sysPlatform() === 'win32' ? 'nt' : 'posix');
export const osMkdir = (path: string): null => silently((fs) => fs.mkdirSync(path));
export const osRename = (from: string, to: string): null =>
  silently((fs) => fs.renameSync(from, to));

/** Like C's `remove`, it also takes an empty folder. */
export function osRemove(path: string): null {
  return silently((fs) =>
    fs.lstatSync(path).isDirectory() ? fs.rmdirSync(path) : fs.unlinkSync(path),
  );
}

export function osPathJoin(parts: string[]): string {
  return parts.reduce(
    (path, part) => (path === '' || path.endsWith('/') ? path + part : `${path}/${part}`),
    '',
  );
}

export const osPathBasename = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
export const osPathGetsize = (path: string): number => statusOf(path)?.size ?? -1;

export function osPathDirname(path: string): string {
  const end = path.lastIndexOf('/');
  return end < 0 ? '.' : path.slice(0, end) || '/';
}

export const sysPlatform = (): string => builtin('os').platform();
export const sysGetrecursionlimit = (): number => 1_000_000;
export const sysArgv = (): string[] =>
  [host.programPath(), ...host.programArguments()].map(bytesFromText);
export const sysArgvLen = (): number => sysArgv().length;
export const sysArgvGet = (index: number): string => sysArgv()[index] ?? '';

export const platformOs = (): string => SYSTEMS[sysPlatform()] ?? sysPlatform();
export const platformCores = (): number => builtin('os').cpus().length || 1;

export function platformArch(): string {
  const name = builtin('os').arch();
  return PROCESSORS[name] ?? name;
}

export const envGet = (name: string): string => envGetDefault(name, '');
export const envHas = (name: string): boolean => host.getVariable(name) !== undefined;

export function envGetDefault(name: string, otherwise: string): string {
  const value = host.getVariable(name);
  return value === undefined ? otherwise : bytesFromText(value);
}

export function envSet(name: string, value: string): null {
  orMarker(undefined, () => host.setVariable(name, value));
  return null;
}

export function envUnset(name: string): null {
  host.unsetVariable(name);
  return null;
}
