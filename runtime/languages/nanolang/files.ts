// Files and folders. A failure gives -1, or an empty string or array.
import * as files from '../../host/files.js';
import { walk } from '../../host/glob.js';
import { bytesFromText, bytesToText, lowerAscii } from '../../values/bytes.js';
import { orElse, statusOfAction } from './errors.js';
import { pathJoin } from './paths.js';
import { bstrToCstr, bytesFromString } from './strings.js';
import { getenv } from './system.js';

/** Runs an action on these paths, as text. */
function change(
  paths: readonly string[],
  action: (fs: files.FileSystem, ...paths: string[]) => unknown,
): number {
  return statusOfAction(() => files.onFiles((fs) => action(fs, ...paths.map(bytesToText))));
}

const contentOf = (path: string): string =>
  orElse(() => files.readFile(bytesToText(path), 'latin1'), '');

function namesIn(folder: string): string[] {
  return orElse(() => files.listDirectory(bytesToText(folder)).map(bytesFromText), []);
}

export const fileRead = (path: string): string => bstrToCstr(contentOf(path));
export const fileReadBytes = (path: string): number[] => bytesFromString(contentOf(path));
export const fileSize = (path: string): number => files.statusOf(bytesToText(path))?.size ?? -1;
export const fileExists = (path: string): boolean => files.pathExists(bytesToText(path));
export const pathIsfile = (path: string): boolean => files.isFile(bytesToText(path));
export const pathIsdir = (path: string): boolean => files.isDirectory(bytesToText(path));
export const dirExists = pathIsdir;

export function fileWrite(path: string, content: string): number {
  return statusOfAction(() => files.writeFile(bytesToText(path), content, 'latin1'));
}

export function fileAppend(path: string, content: string): number {
  return statusOfAction(() => files.appendFile(bytesToText(path), content, 'latin1'));
}

/** As C's `remove`, it also takes an empty folder. */
export function fileRemove(path: string): number {
  return change([path], (fs, name) =>
    (fs.lstatSync(name).isDirectory() ? fs.rmdirSync : fs.unlinkSync)(name),
  );
}

export function fileRename(from: string, to: string): number {
  return change([from, to], (fs, source, target) => fs.renameSync(source, target));
}

export function fileCopy(from: string, to: string): number {
  return change([from, to], (fs, source, target) => fs.copyFileSync(source, target));
}

export function dirCopy(from: string, to: string): number {
  if (!pathIsdir(from)) return -1;
  return change([from, to], (fs, source, target) => fs.cpSync(source, target, { recursive: true }));
}

export function dirCreate(path: string): number {
  return change([path], (fs, name) => fs.mkdirSync(name, 0o755));
}

export function fsMkdirP(path: string): number {
  return change([path], (fs, name) => fs.mkdirSync(name, { mode: 0o755, recursive: true }));
}

export function dirRemove(path: string): number {
  return change([path], (fs, name) => fs.rmdirSync(name));
}

export function dirList(path: string): string {
  return namesIn(path)
    .map((name) => `${name}\n`)
    .join('');
}

export function fsWalkdir(root: string): string[] {
  return orElse(() => walk(bytesToText(root)).filter(files.isFile).map(bytesFromText), []);
}

export function tmpDir(): string {
  return getenv('TMPDIR') || '/tmp';
}

export function mktemp(prefix: string): string {
  const start = bytesToText(`${tmpDir()}/${prefix || 'nanolang_'}`);
  return orElse(() => bytesFromText(files.createTemporaryFile(start)), '');
}

export function mktempDir(prefix: string): string {
  const start = bytesToText(`${tmpDir()}/${prefix || 'nanolang_dir_'}`);
  return orElse(() => bytesFromText(files.onFiles((fs) => fs.mkdtempSync(start))), '');
}

export const fsFileExists = (path: string): number => Number(fileExists(path));
export const fsIsDirectory = (path: string): number => Number(pathIsdir(path));

export function fsListFiles(folder: string, suffix: string): string[] {
  return namesIn(folder).filter(
    (name) => name.endsWith(suffix) && pathIsfile(pathJoin(folder, name)),
  );
}

export function fsListFilesCi(folder: string, suffix: string): string[] {
  return fsListFiles(folder, '').filter((name) => lowerAscii(name).endsWith(lowerAscii(suffix)));
}

export function fsListDirs(folder: string): string[] {
  return namesIn(folder).filter((name) => pathIsdir(pathJoin(folder, name)));
}
