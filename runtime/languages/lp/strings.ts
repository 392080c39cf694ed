// The methods of strings. Positions count bytes, and letters are ASCII's.
import {
  capitalizeAscii,
  lowerAscii,
  reverseBytes,
  trimAscii,
  trimAsciiEnd,
  trimAsciiStart,
  upperAscii,
} from '../../values/bytes.js';
import {
  countText,
  linesOf,
  replaceAll,
  splitText,
  trim,
  trimEnd,
  trimStart,
} from '../../values/text.js';
import { expectIndex, expectString } from './conversion.js';
import { toStr } from './display.js';
import { fail } from './errors.js';
import { fillTemplate } from './formatting.js';
import { boundsOf } from './indexing.js';
import { iterable } from './iteration.js';
import { type List, type Method, tuple, type Value } from './values.js';

export const stringMethods = {
  upper: upperAscii,
  lower: lowerAscii,
  title,
  capitalize: capitalizeAscii,
  swapcase: (text) =>
    text.replace(/[a-zA-Z]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) ^ 32)),
  strip: (text, set) => (set == null ? trimAscii(text) : trim(text, expectString(set))),
  lstrip: (text, set) => (set == null ? trimAsciiStart(text) : trimStart(text, expectString(set))),
  rstrip: (text, set) => (set == null ? trimAsciiEnd(text) : trimEnd(text, expectString(set))),
  removeprefix: (text, part) =>
    text.startsWith(expectString(part)) ? text.slice(expectString(part).length) : text,
  removesuffix: (text, part) =>
    text.endsWith(expectString(part))
      ? text.slice(0, text.length - expectString(part).length)
      : text,
  center,
  ljust: (text, width, fill = ' ') => text.padEnd(expectIndex(width), expectString(fill)),
  rjust: (text, width, fill = ' ') => text.padStart(expectIndex(width), expectString(fill)),
  zfill: (text, width) =>
    text.replace(
      /^[-+]?/,
      (sign) => sign + '0'.repeat(Math.max(0, expectIndex(width) - text.length)),
    ),
  reverse: reverseBytes,
  repeat: (text, count) => text.repeat(Math.max(0, expectIndex(count))),
  replace,
  join: (separator, items) => iterable(items).map(toStr).join(separator),
  format: (template, ...args) => fillTemplate(template, args),

  find,
  index: find,
  rfind,
  rindex: rfind,
  count: (text, part, from, to) => countText(between(text, from, to), expectString(part)),
  startswith: (text, part, from, to) =>
    anyOf(part, (prefix) => between(text, from, to).startsWith(prefix)),
  endswith: (text, part, from, to) =>
    anyOf(part, (suffix) => between(text, from, to).endsWith(suffix)),
  isdigit: (text) => /^\d+$/.test(text),
  isnumeric: (text) => /^\d+$/.test(text),
  isalpha: (text) => /^[a-zA-Z]+$/.test(text),
  isalnum: (text) => /^[a-zA-Z\d]+$/.test(text),
  isspace: (text) => /^[ \t-\r]+$/.test(text),
  islower: (text) => /[a-z]/.test(text) && !/[A-Z]/.test(text),
  isupper: (text) => /[A-Z]/.test(text) && !/[a-z]/.test(text),
  istitle: (text) => /[A-Z]/.test(text) && title(text) === text,

  split,
  rsplit,
  splitlines: linesOf,
  partition: (text, part) =>
    cutAt(text, find(text, part), expectString(part)) ?? tuple([text, '', '']),
  rpartition: (text, part) =>
    cutAt(text, rfind(text, part), expectString(part)) ?? tuple(['', '', text]),
} satisfies Record<string, Method<string>>;

function between(text: string, from: Value = null, to: Value = null): string {
  return from === null && to === null ? text : text.slice(...boundsOf(text.length, from, to));
}

function title(text: string): string {
  return lowerAscii(text).replace(/(?<=^|[ \t-\r_-])[a-z]/g, upperAscii);
}

function center(text: string, width: Value, fill: Value = ' '): string {
  const [columns, filler] = [expectIndex(width), expectString(fill)];
  const missing = Math.max(0, columns - text.length);
  const before = (missing >> 1) + (missing & columns & 1);
  return filler.repeat(before) + text + filler.repeat(missing - before);
}

function replace(text: string, old: Value, fresh: Value, count: Value = -1): string {
  const [part, replacement, most] = [expectString(old), expectString(fresh), expectIndex(count)];
  return most < 0
    ? replaceAll(text, part, replacement)
    : splitText(text, part, most).join(replacement);
}

function find(text: string, part: Value, from: Value = null, to: Value = null): number {
  if (from === null && to === null) return text.indexOf(expectString(part));
  const [start, end] = boundsOf(text.length, from, to);
  return text.slice(0, end).indexOf(expectString(part), start);
}

function rfind(text: string, part: Value, from: Value = null, to: Value = null): number {
  const [start, end] = boundsOf(text.length, from, to);
  const position = text.slice(0, end).lastIndexOf(expectString(part));
  return position < start ? -1 : position;
}

function anyOf(choices: Value, test: (choice: string) => boolean): boolean {
  return Array.isArray(choices)
    ? choices.some((choice) => test(expectString(choice)))
    : test(expectString(choices));
}

function split(text: string, separator: Value = null, most: Value = -1): string[] {
  const cuts = expectIndex(most) < 0 ? Infinity : expectIndex(most);
  if (separator === '') fail('ValueError', 'empty separator');
  if (separator !== null) return splitText(text, expectString(separator), cuts);
  const word = /[^ \t-\r]+/g;
  if (cuts === Infinity) return [...(text.match(word) ?? [])];
  const words = [...text.matchAll(word)].slice(0, cuts + 1);
  return words.map((found, at) => (at < cuts ? found[0] : text.slice(found.index)));
}

function rsplit(text: string, separator: Value = null, most: Value = -1): string[] {
  const mirrored = separator === null ? null : reverseBytes(expectString(separator));
  return split(reverseBytes(text), mirrored, most).map(reverseBytes).reverse();
}

function cutAt(text: string, position: number, part: string): List | undefined {
  return position < 0
    ? undefined
    : tuple([text.slice(0, position), part, text.slice(position + part.length)]);
}
