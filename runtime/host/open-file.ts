import { keepOutputOrder, onFiles } from './files.js';
import { type Encoding, Reader } from './reader.js';
import { systemFault } from './system-errors.js';

/** A file opened as by C's `fopen`. Writes are not buffered, so one left open loses nothing. */
export class OpenFile extends Reader {
  private descriptor: number | undefined;
  /** Where the next fetch or write happens; null for a pipe or a device. */
  private position: number | null;

  /** @param mode `r`, `w`, `a` or `x`, with any of `+`, `b` and `t`. */
  constructor(
    readonly path: string,
    readonly mode: string,
  ) {
    super();
    if (!/^[rwax][bt]?\+?[bt]?$/.test(mode)) throw systemFault('value', { code: 'EINVAL' });
    const flags = mode.replace(/[bt]/g, '').replace('x', 'wx');
    const descriptor = (this.descriptor = onFiles((fs) => fs.openSync(path, flags)));
    const status = onFiles((fs) => fs.fstatSync(descriptor));
    if (status.isDirectory()) {
      this.close();
      throw systemFault('file', { code: 'EISDIR' });
    }
    this.position = !status.isFile() ? null : flags === 'a' ? status.size : 0;
  }

  get isOpen(): boolean {
    return this.descriptor !== undefined;
  }

  get canRead(): boolean {
    return /[r+]/.test(this.mode);
  }

  get canWrite(): boolean {
    return /[wax+]/.test(this.mode);
  }

  /** Gives the number of bytes written. */
  write(content: string, encoding: Encoding = 'utf8'): number {
    const descriptor = this.use();
    const bytes = Buffer.from(content, encoding);
    keepOutputOrder(this.path);
    if (this.position !== null) this.seek(0, this.mode[0] === 'a' ? 'end' : 'current');
    for (let done = 0; done < bytes.length;) {
      const count = onFiles((fs) =>
        fs.writeSync(descriptor, bytes, done, bytes.length - done, this.position),
      );
      done += count;
      if (this.position !== null) this.position += count;
    }
    return bytes.length;
  }

  tell(): number {
    if (this.position === null) throw systemFault('file', { code: 'ESPIPE' });
    return this.position - this.unread;
  }

  seek(offset: number, from: 'start' | 'current' | 'end' = 'start'): void {
    const here = this.tell();
    const target = offset + (from === 'start' ? 0 : from === 'current' ? here : this.size());
    if (target < 0) throw systemFault('file', { code: 'EINVAL' });
    this.dropUnread();
    this.position = target;
  }

  size(): number {
    return onFiles((fs) => fs.fstatSync(this.use()).size);
  }

  /** Closing twice is harmless. */
  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    this.dropUnread();
    if (descriptor !== undefined) onFiles((fs) => fs.closeSync(descriptor));
  }

  protected fetch(target: Buffer, offset: number): number {
    const count = onFiles((fs) =>
      fs.readSync(this.use(), target, offset, target.length - offset, this.position),
    );
    if (this.position !== null) this.position += count;
    return count;
  }

  private use(): number {
    if (this.descriptor === undefined) throw systemFault('file', { code: 'EBADF' });
    return this.descriptor;
  }
}
