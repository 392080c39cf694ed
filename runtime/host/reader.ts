// Buffered, blocking reading, for standard input and for open files.

/** How strings stand for bytes: as UTF-8 text, or with one byte in each code unit. */
export type Encoding = 'utf8' | 'latin1';

const CHUNK = 65536;
const LINE_FEED = 10;

export abstract class Reader {
  private bytes = Buffer.alloc(0);
  private start = 0;
  private end = 0;

  /** Reads into `target` from `offset` on, and gives the count: 0 at the end of the source. */
  protected abstract fetch(target: Buffer, offset: number): number;

  /** The next byte, left unread; -1 at the end. */
  peekByte(): number {
    return this.start < this.end || this.refill() ? this.bytes[this.start] : -1;
  }

  /** The next byte; -1 at the end. */
  readByte(): number {
    return this.start < this.end || this.refill() ? this.bytes[this.start++] : -1;
  }

  /** Makes `byte` the next one read, as C's `ungetc` does. */
  unreadByte(byte: number): void {
    if (this.start === 0) {
      this.bytes = Buffer.concat([Buffer.alloc(1), this.bytes]);
      this.start++;
      this.end++;
    }
    this.bytes[--this.start] = byte;
  }

  /** The next line with its line break, if it has one; empty at the end. */
  readLine(encoding: Encoding = 'utf8'): string {
    let length = 0;
    while (this.holds(length + 1)) {
      if (this.bytes[this.start + length++] === LINE_FEED) break;
    }
    return this.take(length, encoding);
  }

  /** Up to `count` code points of text, or bytes of a byte string; empty at the end. */
  read(count: number, encoding: Encoding = 'utf8'): string {
    let length = 0;
    for (let taken = 0; taken < count && this.holds(length + 1); taken++) {
      const lead = this.bytes[this.start + length++];
      if (encoding === 'latin1' || lead < 0xc0) continue;
      let missing = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
      while (missing-- > 0 && this.holds(length + 1)) {
        if (this.bytes[this.start + length] >> 6 === 0b10) length++;
      }
    }
    return this.take(length, encoding);
  }

  readRest(encoding: Encoding = 'utf8'): string {
    while (this.refill()) {
      // Everything gathers first, so that no character is decoded in halves.
    }
    return this.take(this.unread, encoding);
  }

  /** How many bytes were fetched and not yet read. */
  protected get unread(): number {
    return this.end - this.start;
  }

  protected dropUnread(): void {
    this.start = this.end = 0;
  }

  private holds(count: number): boolean {
    return count <= this.end - this.start || this.refill();
  }

  private take(length: number, encoding: Encoding): string {
    return this.bytes.toString(encoding, this.start, (this.start += length));
  }

  private refill(): boolean {
    if (this.end === this.bytes.length) {
      const { unread } = this;
      const larger = Buffer.allocUnsafe(Math.max(CHUNK, unread * 2));
      this.bytes.copy(larger, 0, this.start, this.end);
      [this.bytes, this.start, this.end] = [larger, 0, unread];
    }
    const count = this.fetch(this.bytes, this.end);
    this.end += count;
    return count > 0;
  }
}
