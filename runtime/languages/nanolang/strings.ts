// A `string` holds bytes and never a NUL. A `bstring` may hold any byte.
import { bytesFromArray, bytesToArray, decodeUtf8Strictly } from '../../values/bytes.js';
import type { Int } from '../../values/integer.js';
import { parseDoublePrefix, parseIntegerPrefix } from '../../values/number-parsing.js';
import { fail } from './errors.js';
import { toByte } from './numbers.js';

export {
  lowerAscii as strToLower,
  trimBlanks as strTrim,
  trimBlanksEnd as strTrimRight,
  trimBlanksStart as strTrimLeft,
  upperAscii as strToUpper,
} from '../../values/bytes.js';

export function charAt(text: string, index: Int): number {
  if (index >= 0 && index < text.length) return text.charCodeAt(index as number);
  return fail(`Index ${index} out of bounds for string of length ${text.length}`);
}

export function stringFromChar(code: Int): string {
  const byte = toByte(code);
  return byte === 0 ? '' : String.fromCharCode(byte);
}

export function strSubstring(text: string, start: Int, length: Int): string {
  return start < 0 || length < 0 ? '' : text.slice(Number(start), Number(start) + Number(length));
}

export function strReplace(text: string, pattern: string, replacement: string): string {
  return pattern === '' ? text : text.split(pattern).join(replacement);
}

export function stringToInt(text: string): Int {
  return parseIntegerPrefix(text).value;
}

export function stringToFloat(text: string): number {
  return parseDoublePrefix(text).value;
}

export function stringToBool(text: string): boolean {
  return text === 'true' || text === '1';
}

/** The difference between the first bytes that differ. */
export function strncmp(a: string, b: string, count: Int): number {
  for (let index = 0; index < count && (index < a.length || index < b.length); index++) {
    const difference = (a.charCodeAt(index) || 0) - (b.charCodeAt(index) || 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

export function strcmp(a: string, b: string): number {
  return strncmp(a, b, Infinity);
}

export function bytesFromString(text: string): number[] {
  return Array.from(bytesToArray(text));
}

export function stringFromBytes(bytes: readonly Int[]): string {
  return bstrToCstr(bstrNewBinary(bytes));
}

export function bstrNewBinary(bytes: readonly Int[]): string {
  return bytesFromArray(Uint8Array.from(bytes, toByte));
}

/** The bytes before the first NUL. */
export function bstrToCstr(bytes: string): string {
  const end = bytes.indexOf('\0');
  return end < 0 ? bytes : bytes.slice(0, end);
}

export function bstrByteAt(bytes: string, index: Int): number {
  return bytes.charCodeAt(Number(index)) || 0;
}

function codePointsOf(bytes: string): string[] | undefined {
  const text = decodeUtf8Strictly(bytesToArray(bytes));
  return text === undefined ? undefined : [...text];
}

export function bstrValidateUtf8(bytes: string): boolean {
  return codePointsOf(bytes) !== undefined;
}

export function bstrUtf8Length(bytes: string): number {
  return codePointsOf(bytes)?.length ?? -1;
}

export function bstrUtf8CharAt(bytes: string, index: Int): number {
  return codePointsOf(bytes)?.[Number(index)]?.codePointAt(0) ?? -1;
}
