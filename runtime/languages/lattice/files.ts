// The modules `fs` and `path`.
import type { Stats } from 'node:fs';
import * as files from '../../host/files.js';
import { glob as matching } from '../../host/glob.js';
import { builtin } from '../../host/node.js';
import { bytesFromText, bytesToArray } from '../../values/bytes.js';
import { orMarker } from '../../values/errors.js';
import { asInt, asString, asText } from './arguments.js';
import { ByteBuffer } from './buffers.js';
import { prefixing } from './errors.js';
import { mapFrom, type Value } from './values.js';

/** Runs an operation whose failure is an error that names the builtin and the path. */
function at<Result>(
  name: string,
  path: Value,
  action: (fs: files.FileSystem, path: string) => Result,
): Result {
  const text = asText(path, name);
  return prefixing(`${name}: ${path as string}: `, () => files.onFiles((fs) => action(fs, text)));
}

function succeeds(
  name: string,
  path: Value,
  action: (fs: files.FileSystem, path: string) => unknown,
): Value {
  at(name, path, action);
  return true;
}

export function readFile(path: Value): Value {
  return orMarker(null, () => files.readFile(asText(path, 'read_file'), 'latin1'));
}

export function writeFile(path: Value, content: Value): Value {
  return orMarker(false, () => {
    files.writeFile(asText(path, 'write_file'), asString(content, 'write_file'), 'latin1');
    return true;
  });
}

export function appendFile(path: Value, content: Value): Value {
  const bytes = asString(content, 'append_file');
  return succeeds('append_file', path, (_, text) => files.appendFile(text, bytes, 'latin1'));
}

export function readFileBytes(path: Value): Value {
  const bytes = readFile(path);
  return typeof bytes === 'string' ? new ByteBuffer(bytesToArray(bytes)) : null;
}

export function writeFileBytes(path: Value, buffer: Value): Value {
  return buffer instanceof ByteBuffer && writeFile(path, buffer.parts()[0]);
}

export const copyFile = (from: Value, to: Value): Value =>
  succeeds('copy_file', from, (fs, path) => fs.copyFileSync(path, asText(to, 'copy_file')));
export const rename = (from: Value, to: Value): Value =>
  succeeds('rename', from, (fs, path) => fs.renameSync(path, asText(to, 'rename')));
export const deleteFile = (file: Value): Value =>
  succeeds('delete_file', file, (fs, path) => fs.unlinkSync(path));
export const mkdir = (folder: Value): Value =>
  succeeds('mkdir', folder, (fs, path) => fs.mkdirSync(path, 0o755));
export const rmdir = (folder: Value): Value =>
  succeeds('rmdir', folder, (fs, path) => fs.rmdirSync(path));
export const chmod = (file: Value, mode: Value): Value =>
  succeeds('chmod', file, (fs, path) => fs.chmodSync(path, asInt(mode, 'chmod')));
export const fileSize = (file: Value): Value =>
  at('file_size', file, (fs, path) => fs.statSync(path).size);
export const realpath = (file: Value): Value =>
  bytesFromText(at('realpath', file, (fs, path) => fs.realpathSync(path)));
export const listDir = (folder: Value): Value =>
  at('list_dir', folder, (_, path) => files.listDirectory(path)).map(bytesFromText);
export const glob = (pattern: Value): Value =>
  matching(asText(pattern, 'glob'), { asInC: true }).map(bytesFromText);
export const fileExists = (path: Value): Value => files.pathExists(asText(path, 'file_exists'));
export const isFile = (path: Value): Value =>
  typeof path === 'string' && files.isFile(asText(path, 'is_file'));
export const isDir = (path: Value): Value =>
  typeof path === 'string' && files.isDirectory(asText(path, 'is_dir'));

function kindOf(status: Stats): string {
  if (status.isFile()) return 'file';
  if (status.isDirectory()) return 'dir';
  return status.isSymbolicLink() ? 'symlink' : 'other';
}

export function stat(file: Value): Value {
  const status = at('stat', file, (fs, path) => fs.lstatSync(path));
  const mode = status.mode & 0o7777;
  return mapFrom({
    size: status.size,
    mtime: Math.floor(status.mtimeMs / 1000) * 1000,
    mode,
    type: kindOf(status),
    permissions: mode,
  });
}

const temporaryPrefix = (): string => `${builtin('os').tmpdir()}/lattice_`;

export function tempdir(): Value {
  return bytesFromText(files.onFiles((fs) => fs.mkdtempSync(temporaryPrefix())));
}

export function tempfile(): Value {
  return bytesFromText(files.createTemporaryFile(temporaryPrefix()));
}

export function pathJoin(first: Value, ...others: Value[]): Value {
  return others.reduce<string>(
    (path, part) => `${path.replace(/\/$/, '')}/${asString(part, 'path_join').replace(/^\//, '')}`,
    asString(first, 'path_join'),
  );
}

export function pathDir(given: Value): Value {
  const path = asString(given, 'path_dir');
  const slash = path.lastIndexOf('/');
  return slash < 0 ? '.' : path.slice(0, Math.max(1, slash));
}

export function pathBase(given: Value): string {
  const path = asString(given, 'path_base');
  return path.slice(path.lastIndexOf('/') + 1);
}

export function pathExt(path: Value): Value {
  const name = pathBase(path);
  const dot = name.lastIndexOf('.');
  return dot > 0 ? name.slice(dot) : '';
}
