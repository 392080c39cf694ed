import type { Diagnostics } from './diagnostics.js';
import { MAX_SOURCE_SIZE } from './limits.js';
import { Source } from './source.js';

/** Reads UTF-8, or UTF-16 that has a byte-order mark. A file that is neither reads as empty. */
export function decode(path: string, content: Uint8Array | string, faults: Diagnostics): Source {
  const empty = new Source(path, '');
  if (content.length > MAX_SOURCE_SIZE) {
    const limit = `${MAX_SOURCE_SIZE / 1024 / 1024} MiB`;
    faults.error('too-large', empty.span(0), `This file is larger than the limit of ${limit}`);
    return empty;
  }
  if (typeof content === 'string') return new Source(path, content);

  const encoding = encodingOf(content);
  const source = new Source(path, new TextDecoder(encoding).decode(content));
  const hint = 'Save the file as UTF-8.';
  if (encoding === 'utf-8' && content.length > 1 && (content[0] === 0 || content[1] === 0)) {
    const message = 'This file looks like UTF-16 without a byte-order mark';
    faults.error('encoding', empty.span(0), message, hint);
    return empty;
  }
  if (source.text.includes('\uFFFD') && !isValid(content, encoding)) {
    const at = source.text.indexOf('\uFFFD');
    const message = `The bytes here are not valid ${encoding.toUpperCase()}`;
    faults.error('encoding', source.span(at, at + 1), message, hint);
    return empty;
  }
  return source;
}

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : 'utf-8';
}

function isValid(bytes: Uint8Array, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
