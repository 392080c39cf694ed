// The methods of strings, which hold bytes. Case and white space are ASCII's.
import {
  capitalizeAscii,
  lowerAscii,
  reverseBytes,
  trimBlanks,
  trimBlanksEnd,
  trimBlanksStart,
  upperAscii,
} from '../../values/bytes.js';
import { clampIndex } from '../../values/lists.js';
import { intOr } from './arguments.js';
import type { Methods, Value } from './values.js';

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean => (code | 32) >= 97 && (code | 32) <= 122;

const length = (text: string): Value => text.length;
const isPiece = (part: Value): part is string => typeof part === 'string' && part !== '';
const padding = (fill: Value): string => (isPiece(fill) ? fill[0] : ' ');

function joinWords(text: string, separator: string): string {
  const spaced = text.replace(/^[ _-]+/, '').replace(/([a-z])(?=[A-Z])/g, '$1 ');
  return lowerAscii(spaced.replace(/[ _-]+/g, separator));
}

export const stringMethods: Methods<string> = {
  len: length,
  length,
  is_empty: (text) => text === '',
  contains: (text, part) => typeof part === 'string' && text.includes(part),
  starts_with: (text, part) => typeof part === 'string' && text.startsWith(part),
  ends_with: (text, part) => typeof part === 'string' && text.endsWith(part),
  index_of: (text, part) => (typeof part === 'string' ? text.indexOf(part) : -1),
  last_index_of: (text, part) => (typeof part === 'string' ? text.lastIndexOf(part) : -1),
  count: (text, part) => (isPiece(part) ? text.split(part).length - 1 : 0),
  substring: (text, start, end) =>
    text.slice(
      clampIndex(intOr(start, 0), text.length),
      clampIndex(intOr(end, text.length), text.length),
    ),
  split: (text, separator) =>
    typeof separator === 'string' && text !== '' ? text.split(separator) : [],
  chars: (text) => text.split(''),
  bytes: (text) => text.split('').map((byte) => byte.charCodeAt(0)),
  trim: trimBlanks,
  trim_start: trimBlanksStart,
  trim_end: trimBlanksEnd,
  replace: (text, from, to) =>
    isPiece(from) && typeof to === 'string' ? text.split(from).join(to) : text,
  repeat: (text, count) => text.repeat(Math.max(0, intOr(count, 0))),
  reverse: reverseBytes,
  pad_left: (text, width, fill) => text.padStart(intOr(width, 0), padding(fill)),
  pad_right: (text, width, fill) => text.padEnd(intOr(width, 0), padding(fill)),
  to_upper: upperAscii,
  to_lower: lowerAscii,
  capitalize: capitalizeAscii,
  title_case: (text) => text.replace(/[^ \t-\r_-]+/g, capitalizeAscii),
  snake_case: (text) => joinWords(text, '_'),
  kebab_case: (text) => joinWords(text, '-'),
  camel_case: (text) =>
    text
      .replace(/^[A-Z]/, lowerAscii)
      .replace(/[ _-]+([^]?)/g, (_, next: string) => upperAscii(next)),
  // A scanner asks these of one byte at a time, which needs no regex.
  is_alpha: (text) => (text.length === 1 ? isLetter(text.charCodeAt(0)) : /^[A-Za-z]+$/.test(text)),
  is_digit: (text) => (text.length === 1 ? isDigit(text.charCodeAt(0)) : /^\d+$/.test(text)),
  is_alphanumeric: (text) =>
    text.length === 1
      ? isLetter(text.charCodeAt(0)) || isDigit(text.charCodeAt(0))
      : /^[A-Za-z\d]+$/.test(text),
};
