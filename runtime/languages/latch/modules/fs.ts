import * as files from '../../../host/files.js';
import { glob, walk } from '../../../host/glob.js';
import * as bytes from '../../../values/bytes.js';
import { Fault } from '../../../values/errors.js';
import { expectString, expectText } from '../expect.js';
import { splitLines } from '../strings.js';
import { type Dict, dictOf, truthy, type Value } from '../values.js';
import { pathJoin } from './path.js';
import { onPaths } from './system-errors.js';

type Change = (fs: files.FileSystem, ...paths: string[]) => unknown;

export function fsRead(path: Value): string {
  return onPaths('fs.read', [path], readUtf8);
}

export function fsReadlines(path: Value): string[] {
  return splitLines(onPaths('fs.readlines', [path], readUtf8));
}

export function fsWrite(path: Value, content: Value): boolean {
  onPaths('fs.write', [path], (file) => files.writeFile(file, expectString(content), 'latin1'));
  return true;
}

export function fsAppend(path: Value, content: Value): boolean {
  onPaths('fs.append', [path], (file) => files.appendFile(file, expectString(content), 'latin1'));
  return true;
}

export function fsExists(path: Value): boolean {
  return files.pathExists(expectText(path));
}

export function fsIsfile(path: Value): boolean {
  return files.isFile(expectText(path));
}

export function fsIsdir(path: Value): boolean {
  return files.isDirectory(expectText(path));
}

export function fsStat(path: Value): Dict {
  const status = onPaths('fs.stat', [path], (file) => files.onFiles((fs) => fs.statSync(file)));
  return dictOf({
    size: status.size,
    is_file: status.isFile(),
    is_dir: status.isDirectory(),
    readonly: (status.mode & 0o222) === 0,
  });
}

export function fsGlob(pattern: Value): string[] {
  const find = (text: string): string[] => glob(text, { dotFiles: true, recursive: true });
  return onPaths('fs.glob', [pattern], find).map(bytes.bytesFromText);
}

export function fsListdir(path: Value): string[] {
  const names = onPaths('fs.listdir', [path], files.listDirectory);
  return names.map((name) => pathJoin(path, bytes.bytesFromText(name)));
}

export function fsWalk(path: Value): string[] {
  return onPaths('fs.walk', [path], walk).map(bytes.bytesFromText);
}

export function fsMkdir(path: Value): boolean {
  return change('fs.mkdir', [path], (fs, folder) => fs.mkdirSync(folder, { recursive: true }));
}

export function fsRemove(path: Value): boolean {
  return change('fs.remove', [path], (fs, target) =>
    files.isDirectory(target) ? fs.rmSync(target, { recursive: true }) : fs.unlinkSync(target),
  );
}

export function fsRmdir(path: Value, recursive: Value = false): boolean {
  return change('fs.rmdir', [path], (fs, folder) =>
    truthy(recursive) && files.isDirectory(folder)
      ? fs.rmSync(folder, { recursive: true })
      : fs.rmdirSync(folder),
  );
}

export function fsRename(from: Value, to: Value): boolean {
  return change('fs.rename', [from, to], rename);
}

export function fsMove(from: Value, to: Value): boolean {
  return change('fs.move', [from, to], rename);
}

export function fsCopy(from: Value, to: Value): boolean {
  return change('fs.copy', [from, to], (fs, source, target) => fs.copyFileSync(source, target));
}

const rename: Change = (fs, from, to) => fs.renameSync(from, to);

function change(name: string, paths: readonly Value[], action: Change): boolean {
  onPaths(name, paths, (...texts) => files.onFiles((fs) => action(fs, ...texts)));
  return true;
}

function readUtf8(path: string): string {
  const content = files.readFile(path, 'latin1');
  if (bytes.isAscii(content) || bytes.decodeUtf8Strictly(bytes.bytesToArray(content))) {
    return content;
  }
  throw new Fault('value', 'stream did not contain valid UTF-8');
}
