// The methods of String.
import {
  characters,
  countText,
  padEnd,
  padStart,
  replaceFirst,
  reverseText,
  sliceText,
  splitText,
  textLength,
  trimEnd,
  trimStart,
} from '../../values/text.js';
import { anyToI } from './conversion.js';
import { display } from './display.js';
import { fail, TypeError, ValueError } from './errors.js';
import { expectString } from './expect.js';
import type { Value, Vector } from './values.js';

const SPACES =
  ' \t\n\v\f\r\x1c\x1d\x1e\x1f\x85\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007' +
  '\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000';
// eslint-disable-next-line no-control-regex -- the file, group and record separators end lines
const LINE_END = /\r\n|[\n\v\f\r\x1c-\x1e\x85\u2028\u2029]/;

export function stringEmpty(text: string): boolean {
  return text === '';
}

export function stringFirst(text: string): string | null {
  return text === '' ? null : String.fromCodePoint(stringOrd(text));
}

export function stringLast(text: string): string | null {
  return text === '' ? null : sliceText(text, -1);
}

export function stringUpcase(text: string): string {
  return text.toUpperCase();
}

export function stringDowncase(text: string): string {
  return text.toLowerCase();
}

export function stringReverse(text: string): string {
  return reverseText(text);
}

export function stringStrip(text: string, chars: Value = null): string {
  return stringRstrip(stringLstrip(text, chars), chars);
}

export function stringLstrip(text: string, chars: Value = null): string {
  return trimStart(text, chars === null ? SPACES : expectString(chars, 'strip'));
}

export function stringRstrip(text: string, chars: Value = null): string {
  return trimEnd(text, chars === null ? SPACES : expectString(chars, 'strip'));
}

export function stringChomp(text: string): string {
  return trimEnd(trimEnd(text, '\n'), '\r');
}

export function stringChop(text: string): string {
  return sliceText(text, 0, -1);
}

export function stringChars(text: string): Vector {
  return characters(text);
}

export function stringLines(text: string): Vector {
  const lines = text.split(LINE_END);
  if (lines[lines.length - 1] === '') lines.pop();
  return lines;
}

export function stringOrd(text: string): number {
  return text.codePointAt(0) ?? 0;
}

/** Keeps empty fields, unless the separator is nil: that splits at every run of blanks. */
export function stringSplit(text: string, sep: Value = ' '): Vector {
  if (sep === null) return text.match(/\S+/g)?.slice() ?? [];
  if (sep === '') fail(ValueError, 'empty separator');
  return splitText(text, expectString(sep, 'split'));
}

export function stringInclude(text: string, part: Value): boolean {
  return text.includes(expectString(part, 'include?'));
}

export function stringStartWith(text: string, prefix: Value): boolean {
  return text.startsWith(expectString(prefix, 'start_with?'));
}

export function stringEndWith(text: string, suffix: Value): boolean {
  return text.endsWith(expectString(suffix, 'end_with?'));
}

export function stringCount(text: string, part: Value = null): number {
  return part === null ? textLength(text) : countText(text, expectString(part, 'count'));
}

/** An odd pad goes on the left when the width is odd. */
export function stringCenter(text: string, width: Value, pad: Value = ' '): string {
  const columns = Number(anyToI(width));
  const fill = fillCharacter(pad, 'center');
  const missing = Math.max(0, columns - textLength(text));
  const left = columns % 2 === 1 ? Math.ceil(missing / 2) : Math.floor(missing / 2);
  return fill.repeat(left) + text + fill.repeat(missing - left);
}

export function stringLjust(text: string, width: Value, pad: Value = ' '): string {
  return padEnd(text, Number(anyToI(width)), fillCharacter(pad, 'ljust'));
}

export function stringRjust(text: string, width: Value, pad: Value = ' '): string {
  return padStart(text, Number(anyToI(width)), fillCharacter(pad, 'rjust'));
}

function fillCharacter(pad: Value, where: string): string {
  const fill = expectString(pad, where);
  if (fill.length === 1 || textLength(fill) === 1) return fill;
  return fail(TypeError, 'The fill character must be exactly one character long');
}

export function stringSqueeze(text: string, char: Value = null): string {
  const only = char === null ? null : expectString(char, 'squeeze');
  return characters(text)
    .filter((one, at, all) => at === 0 || one !== all[at - 1] || (only !== null && one !== only))
    .join('');
}

/** No ranges. The last character of `to` stands in where it runs out. */
export function stringTr(text: string, from: Value, to: Value): string {
  const sources = characters(expectString(from, 'tr'));
  const targets = characters(expectString(to, 'tr'));
  if (targets.length === 0) return text;
  const table = new Map(sources.map((one, at) => [one, targets[Math.min(at, targets.length - 1)]]));
  return characters(text)
    .map((one) => table.get(one) ?? one)
    .join('');
}

export function stringDelete(text: string, chars: Value): string {
  const unwanted = expectString(chars, 'delete');
  return characters(text)
    .filter((one) => !unwanted.includes(one))
    .join('');
}

/** Literal, and the first occurrence only. */
export function stringReplace(text: string, old: Value, replacement: Value): string {
  return replaceFirst(text, display(old), display(replacement));
}
