import {
  appendFile,
  isDirectory,
  listDirectory,
  onFiles,
  pathExists,
  readText,
  writeFile,
} from '../../host/files.js';
import { builtin } from '../../host/node.js';
import { OpenFile } from '../../host/open-file.js';
import { errorNumber } from '../../host/system-errors.js';
import { Fault } from '../../values/errors.js';
import { linesOf } from '../../values/text.js';
import { csvDump, csvParse, jsonDump, parseJson } from './data.js';
import { display } from './display.js';
import { fail, FileNotFoundError, IOError, refuse, ValueError } from './errors.js';
import { expectString } from './expect.js';
import { bindMethod, type Methods } from './native.js';
import { quoted } from './quoting.js';
import { truthy } from './truth.js';
import { type Lambda, NativeObject, type Value, type Vector } from './values.js';

/** What a function does about its failures, where it does not raise an IOError in plain words. */
interface Recovery<Result> {
  readonly missing?: (path: string) => Result;
  readonly otherwise?: (problem: string) => never;
}

function onPath<Result>(
  where: string,
  value: Value,
  action: (path: string) => Result,
  { missing, otherwise }: Recovery<Result> = {},
): Result {
  const path = expectString(value, where);
  try {
    return action(path);
  } catch (error) {
    if (!(error instanceof Fault) || error.kind !== 'file') throw error;
    if (error.code === 'ENOENT' && missing) return missing(path);
    const problem = `[Errno ${errorNumber(error.code)}] ${error.message}: ${quoted(path)}`;
    otherwise?.(problem);
    return fail(error.code === 'ENOENT' ? FileNotFoundError : IOError, problem);
  }
}

function notFound(path: string): never {
  return fail(FileNotFoundError, `File not found: ${quoted(path)} — check the path and try again`);
}

function failureOf(where: string): (problem: string) => never {
  return (problem) => refuse(`${where} failed: ${problem}`);
}

function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

function save(where: string, path: Value, text: string, put = writeFile): true {
  onPath(where, path, (file) => put(file, text));
  return true;
}

export function fileRead(path: Value): string {
  return withLineFeeds(onPath('file_read', path, readText, { missing: notFound }));
}

export function fileLines(path: Value): Vector {
  return linesOf(fileRead(expectString(path, 'file_lines')));
}

export function fileWrite(path: Value, content: Value): boolean {
  return save('file_write', path, display(content));
}

export function fileAppend(path: Value, content: Value): boolean {
  return save('file_append', path, display(content), appendFile);
}

export function fileExists(path: Value): boolean {
  return pathExists(expectString(path, 'file_exists'));
}

export function fileDelete(path: Value): boolean {
  const remove = (file: string): boolean => {
    onFiles((fs) => fs.unlinkSync(file));
    return true;
  };
  return onPath('file_delete', path, remove, { missing: () => false });
}

export function fileRename(src: Value, dst: Value): boolean {
  const target = expectString(dst, 'file_rename');
  const rename = (file: string): void => onFiles((fs) => fs.renameSync(file, target));
  onPath('file_rename', src, rename, { missing: notFound, otherwise: failureOf('file_rename') });
  return true;
}

/** A target that is a folder takes the file under its own name. */
export function fileCopy(src: Value, dst: Value): string {
  const target = expectString(dst, 'file_copy');
  const { basename, join } = builtin('path');
  const copy = (file: string): void =>
    onFiles((fs) => {
      const destination = isDirectory(target) ? join(target, basename(file)) : target;
      const { atime, mtime } = fs.statSync(file);
      fs.copyFileSync(file, destination);
      fs.utimesSync(destination, atime, mtime);
    });
  onPath('file_copy', src, copy, { missing: notFound, otherwise: failureOf('file_copy') });
  return target;
}

export function fileMkdir(path: Value, recursive: Value = true): boolean {
  const make = (folder: string): unknown =>
    onFiles((fs) => fs.mkdirSync(folder, { recursive: truthy(recursive) }));
  onPath('file_mkdir', path, make, { otherwise: failureOf('file_mkdir') });
  return true;
}

export function dirExists(path: Value): boolean {
  return isDirectory(expectString(path, 'dir_exists'));
}

export function dirList(path: Value = '.'): Vector {
  return onPath('dir_list', path, listDirectory, { otherwise: failureOf('dir_list') });
}

export function jsonRead(path: Value): Value {
  return onPath('json_read', path, (file) => parseJson(readText(file), file), {
    missing: (file) => refuse(`JSON file not found: ${quoted(file)}`),
  });
}

export function jsonWrite(path: Value, obj: Value, pretty: Value = false): boolean {
  return save('json_write', path, jsonDump(obj, pretty));
}

export function csvRead(path: Value, headers: Value = true): Vector {
  return onPath('csv_read', path, (file) => csvParse(readText(file), headers), {
    missing: (file) => refuse(`CSV file not found: ${quoted(file)}`),
  });
}

export function csvWrite(path: Value, data: Value, headers: Value = null): boolean {
  return save('csv_write', path, csvDump(data, headers));
}

export function fileOpen(path: Value, mode: Value = 'r'): NativeObject {
  const letters = expectString(mode, 'file_open');
  if (!/^[rwax]\+?$/.test(letters)) fail(ValueError, `invalid mode: ${quoted(letters)}`);
  const open = (file: string): OpenFile => new OpenFile(file, letters);
  return new FileHandle(onPath('file_open', path, open, { missing: notFound }));
}

class FileHandle extends NativeObject {
  readonly typeName = 'File';

  constructor(private readonly file: OpenFile) {
    super();
  }

  method(name: string): Lambda | undefined {
    return bindMethod(FILE_METHODS, this, name);
  }

  toString(): string {
    return `File(${quoted(this.file.path)}, ${quoted(this.file.mode)})`;
  }

  read(): string {
    this.check(this.file.canRead, 'not readable');
    return withLineFeeds(this.file.readRest());
  }

  write(text: Value): this {
    this.check(this.file.canWrite, 'not writable');
    this.file.write(display(text));
    return this;
  }

  close(): null {
    this.file.close();
    return null;
  }

  private check(allowed: boolean, problem: string): void {
    if (!this.file.isOpen) fail(ValueError, 'I/O operation on closed file.');
    if (!allowed) fail(IOError, problem);
  }
}

const FILE_METHODS: Methods<FileHandle> = {
  read: ['', (handle) => handle.read()],
  write: ['text', (handle, text) => handle.write(text)],
  close: ['', (handle) => handle.close()],
};
