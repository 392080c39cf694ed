// Strings to and from vectors of bytes.
import {
  bytesFromArray,
  bytesToArray,
  decodeUtf8Strictly,
  encodeUtf8,
} from '../../values/bytes.js';
import { fail, ValueError } from './errors.js';
import { expectCount, expectString } from './expect.js';
import { quoted } from './quoting.js';
import type { Value, Vector } from './values.js';

export function stringBytes(text: string): Vector {
  return Array.from(encodeUtf8(text));
}

export function stringEncode(text: string, encoding: Value = 'utf-8'): Vector {
  const foreign = foreignCharacters(encoding);
  if (foreign === undefined) return stringBytes(text);
  const found = foreign.exec(text);
  if (found) fail(ValueError, `${quoted(encoding)} cannot encode ${quoted(found[0])}`);
  return Array.from(bytesToArray(text));
}

export function vectorDecode(items: Vector, encoding: Value = 'utf-8'): string {
  const array = Uint8Array.from(items, (item) => {
    const byte = expectCount(item, 'decode');
    return byte >= 0 && byte < 256 ? byte : fail(ValueError, 'bytes must be in range(0, 256)');
  });
  const foreign = foreignCharacters(encoding);
  const text = foreign === undefined ? decodeUtf8Strictly(array) : bytesFromArray(array);
  if (text !== undefined && !foreign?.test(text)) return text;
  return fail(ValueError, `the bytes are not valid ${quoted(encoding)}`);
}

/** What a one-byte encoding cannot hold; undefined for UTF-8. */
function foreignCharacters(encoding: Value): RegExp | undefined {
  const name = expectString(encoding, 'encode').toLowerCase().replace(/[-_ ]/g, '');
  if (name === 'utf8') return undefined;
  if (name === 'ascii' || name === 'usascii') return /[\x80-\u{10ffff}]/u;
  if (name === 'latin1' || name === 'iso88591') return /[\u0100-\u{10ffff}]/u;
  return fail(ValueError, `unsupported encoding ${quoted(encoding)}: use utf-8, ascii or latin-1`);
}
