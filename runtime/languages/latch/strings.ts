// The functions on strings. Offsets count bytes, but nothing here ever cuts a character.
import { bytesFromText, bytesToText, capitalizeAscii, isAscii } from '../../values/bytes.js';
import { countText, linesOf, textLength, trim, trimEnd, trimStart } from '../../values/text.js';
import { display } from './display.js';
import { refuse } from './errors.js';
import { expectCount, expectList, expectString, expectText } from './expect.js';
import type { Value } from './values.js';

/** Unicode's White_Space. JavaScript's own lacks U+0085, and adds U+FEFF. */
const SPACES =
  ' \t\n\v\f\r\x85\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000';

/** After `limit` cuts, the rest stays whole. An empty separator is found around every character. */
export function split(string: Value, separator: Value, limit: Value = -1): string[] {
  const [bytes, between, cuts] = [
    expectString(string),
    expectString(separator),
    expectCount(limit),
  ];
  const fields = between === '' ? charactersOf(bytes) : bytes.split(between);
  if (cuts >= 0 && fields.length > cuts + 1) fields.push(fields.splice(cuts).join(between));
  return fields;
}

export function replace(string: Value, part: Value, replacement: Value, limit?: Value): string {
  return split(string, part, limit).join(expectString(replacement));
}

export function splitLines(string: Value): string[] {
  return linesOf(expectString(string));
}

export function join(list: Value, separator: Value): string {
  return expectList(list, 'list, string').map(display).join(expectString(separator));
}

export function repeat(string: Value, times: Value): string {
  const [bytes, count] = [expectString(string), expectCount(times)];
  return count < 0 ? refuse('repeat count cannot be negative') : bytes.repeat(count);
}

export function strip(string: Value, set?: Value): string {
  return stripWith(trim, string, set);
}

export function stripStart(string: Value, set?: Value): string {
  return stripWith(trimStart, string, set);
}

export function stripEnd(string: Value, set?: Value): string {
  return stripWith(trimEnd, string, set);
}

export function lower(string: Value): string {
  return bytesFromText(expectText(string).toLowerCase());
}

export function upper(string: Value): string {
  return bytesFromText(expectText(string).toUpperCase());
}

export function capitalize(string: Value): string {
  return capitalizeAscii(expectString(string));
}

export function startsWith(string: Value, part: Value): boolean {
  return expectString(string).startsWith(expectString(part));
}

export function endsWith(string: Value, part: Value): boolean {
  return expectString(string).endsWith(expectString(part));
}

export function findFirst(string: Value, part: Value): number {
  return expectString(string).indexOf(expectString(part));
}

export function findLast(string: Value, part: Value): number {
  return expectString(string).lastIndexOf(expectString(part));
}

export function countParts(string: Value, part: Value): number {
  if (part === '') return textLength(expectText(string)) + 1;
  return countText(expectString(string), expectString(part));
}

export function isDigits(string: Value): boolean {
  const bytes = expectString(string);
  for (let at = 0; at < bytes.length; at++) {
    const code = bytes.charCodeAt(at);
    if (code < 0x30 || code > 0x39) return false;
  }
  return true;
}

export function isAlphabetic(string: Value): boolean {
  const bytes = expectString(string);
  for (let at = 0; at < bytes.length; at++) {
    const code = bytes.charCodeAt(at) | 0x20;
    if (code > 0x7f) return !/\P{Alphabetic}/u.test(bytesToText(bytes));
    if (code < 0x61 || code > 0x7a) return false;
  }
  return true;
}

/** With an empty string at each end. It is the only way to walk a string, so it must be quick. */
function charactersOf(bytes: string): string[] {
  // Padding makes room for the ends, which spares copying the list.
  const padded = ` ${bytes} `;
  const fields = isAscii(padded)
    ? padded.split('')
    : (padded.match(/[^][\x80-\xbf]*/g) as string[]);
  fields[0] = fields[fields.length - 1] = '';
  return fields;
}

function stripWith(cut: typeof trim, string: Value, set: Value | undefined): string {
  return bytesFromText(cut(expectText(string), set === undefined ? SPACES : expectText(set)));
}
