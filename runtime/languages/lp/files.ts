import { OpenFile } from '../../host/open-file.js';
import { bytesFromText } from '../../values/bytes.js';
import { catchFault } from '../../values/errors.js';
import { expectIndex } from './conversion.js';
import { toStr } from './display.js';
import { fail } from './errors.js';
import { iterable } from './iteration.js';
import { entryOf, type Method, NativeObject, type Value } from './values.js';

const ERRORS: Readonly<Record<string, string>> = {
  ENOENT: 'FileNotFoundError',
  EEXIST: 'FileExistsError',
  EACCES: 'PermissionError',
};

class FileObject extends NativeObject {
  readonly typeName = 'file';
  /** Until a part is read, `read()` gives the whole file however often it is called. */
  private isPartlyRead = false;

  constructor(private readonly file: OpenFile) {
    super();
  }

  read(count?: number): string {
    const { file } = this;
    if (!file.isOpen || !file.canRead) return '';
    this.isPartlyRead ||= count !== undefined;
    if (count !== undefined && count >= 0) return file.read(count, 'latin1');
    if (!this.isPartlyRead && file.size() > 0) file.seek(0);
    return file.readRest('latin1');
  }

  readLine(): string {
    this.isPartlyRead = true;
    return this.file.isOpen && this.file.canRead ? this.file.readLine('latin1') : '';
  }

  write(text: string): number {
    return this.file.isOpen && this.file.canWrite ? this.file.write(text, 'latin1') : 0;
  }

  override items(): string[] {
    const lines: string[] = [];
    for (let line; (line = this.readLine()) !== '';) lines.push(line);
    return lines;
  }

  override leave(): null {
    this.file.close();
    return null;
  }

  override attribute(name: string): Value | undefined {
    return name === 'closed' ? !this.file.isOpen : undefined;
  }

  override method(name: string): Method<FileObject> | undefined {
    return entryOf(METHODS, name);
  }
}

const METHODS: Readonly<Record<string, Method<FileObject>>> = {
  read: (file, count) => file.read(count == null ? undefined : expectIndex(count)),
  readline: (file) => file.readLine(),
  readlines: (file) => file.items(),
  write: (file, text) => file.write(toStr(text)),
  writelines: (file, lines) => file.write(iterable(lines).map(toStr).join('')),
  // Writes are not buffered.
  flush: () => null,
  close: (file) => file.leave(),
};

export function open(path: string, mode: string = 'r'): Value {
  return catchFault(
    () => new FileObject(new OpenFile(path, mode)),
    (fault) => fail(ERRORS[fault.code] ?? 'IOError', bytesFromText(`${fault.message}: '${path}'`)),
  );
}
