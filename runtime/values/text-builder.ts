// Builds a long string of many short pieces. Joining them as strings would allocate for each.

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
/** Up to this length, a loop copies text faster than a call of the encoder. */
const SHORT_TEXT = 48;
const MAX_SPARE_SIZE = 4_194_304;

/** The memory of the last builder, since fresh memory costs more than filling it. */
let spare: Uint8Array | undefined;
let encoder: InstanceType<typeof TextEncoder> | undefined;
let decoder: InstanceType<typeof TextDecoder> | undefined;

/** It holds UTF-8, so no piece may have a lone surrogate. */
export class TextBuilder {
  private bytes = spare ?? new Uint8Array(1024);
  private length = 0;

  constructor() {
    spare = undefined;
  }

  /** Adds `text` between double quotes, unless it has more than plain ASCII that needs no escape. */
  addQuoted(text: string): boolean {
    const bytes = this.reserve(text.length + 2);
    let end = this.length;
    bytes[end++] = QUOTE;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH) return false;
      bytes[end++] = code;
    }
    bytes[end++] = QUOTE;
    this.length = end;
    return true;
  }

  add(text: string): void {
    const bytes = this.reserve(text.length * 3);
    const start = this.length;
    let seen = text.length > SHORT_TEXT ? 128 : 0;
    for (let at = 0; at < text.length && seen < 128; at++) {
      seen |= bytes[start + at] = Math.min(text.charCodeAt(at), 128);
    }
    this.length += seen < 128 ? text.length : encodeInto(text, bytes.subarray(start));
  }

  /** Gives the text. Nothing may be added afterwards. */
  finish(): string {
    if (this.bytes.length <= MAX_SPARE_SIZE) spare = this.bytes;
    decoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
    return decoder.decode(this.bytes.subarray(0, this.length));
  }

  private reserve(more: number): Uint8Array {
    if (this.length + more > this.bytes.length) {
      const larger = new Uint8Array((this.length + more) * 2);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    return this.bytes;
  }
}

function encodeInto(text: string, bytes: Uint8Array): number {
  return (encoder ??= new TextEncoder()).encodeInto(text, bytes).written;
}
