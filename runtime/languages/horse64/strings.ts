// The methods of strs and of bytes. Each takes its receiver first.
import { bytesFromText, bytesToText, lowerAscii, upperAscii } from '../../values/bytes.js';
import * as text from '../../values/text.js';
import { fail, IndexError, ValueError } from './errors.js';
import { expectBytes, expectList, expectStr, expectWhole } from './expect.js';
import { itemsOf, offsetOf } from './indexing.js';
import { finite } from './operators.js';
import { Bytes, type Func, type Value, ValueSet } from './values.js';

const BLANKS = ' \t\r\n';

/** The bounds for `slice` of an inclusive range of positions. */
export function boundsOf(from: Value, to: Value): [number, number] {
  return [
    Math.max(0, expectWhole(from) - 1),
    to === null ? Infinity : Math.max(0, expectWhole(to)),
  ];
}

export function positionOrNone(offset: number): number | null {
  return offset < 0 ? null : offset + 1;
}

export function isEmpty(name: string): never {
  return fail(IndexError, `${name} needs at least one item`);
}

export function isNumText(value: string): boolean {
  return /^-?\d+(\.\d+)?$/.test(value);
}

let segmenter: Intl.Segmenter | undefined;

export function glyphsOf(value: string): string[] {
  if (/^[ -~]*$/.test(value)) return value.split('');
  return Array.from((segmenter ??= new Intl.Segmenter()).segment(value), ({ segment }) => segment);
}

export function joinItems(items: readonly Value[], separator: Value): Value {
  if (separator instanceof Bytes) return new Bytes(items.map(expectBytes).join(separator.data));
  return items.map(expectStr).join(expectStr(separator));
}

const starts = (self: string, part: Value): boolean => self.startsWith(expectStr(part));
const ends = (self: string, part: Value): boolean => self.endsWith(expectStr(part));

function charsOf(chars: Value): string {
  if (chars === null) return BLANKS;
  const isContainer = Array.isArray(chars) || chars instanceof ValueSet;
  return isContainer ? itemsOf(chars).map(expectStr).join('') : expectStr(chars);
}

export const strMethods = {
  sub(self: string, from: Value, to: Value = null): string {
    const [start, end] = boundsOf(from, to);
    return text.sliceText(self, start, end);
  },
  glyph_sub: (self: string, from: Value, to: Value = null): string =>
    glyphsOf(self)
      .slice(...boundsOf(from, to))
      .join(''),
  first: (self: string): string => text.sliceText(self, 0, 1) || isEmpty('first'),
  last: (self: string): string => text.sliceText(self, -1) || isEmpty('last'),
  subfirst: (self: string): string => text.sliceText(self, 0, 1),
  sublast: (self: string): string => text.sliceText(self, -1),
  has: (self: string, part: Value): boolean => self.includes(expectStr(part)),
  find: (self: string, part: Value): Value => positionOrNone(text.findText(self, expectStr(part))),
  rfind: (self: string, part: Value): Value =>
    positionOrNone(text.findLastText(self, expectStr(part))),
  starts,
  ends,
  startswith: starts,
  endswith: ends,
  trim: (self: string, chars: Value = null): string => text.trim(self, charsOf(chars)),
  ltrim: (self: string, chars: Value = null): string => text.trimStart(self, charsOf(chars)),
  rtrim: (self: string, chars: Value = null): string => text.trimEnd(self, charsOf(chars)),
  rep: (self: string, count: Value): string => self.repeat(Math.max(0, expectWhole(count))),
  split: (self: string, separator: Value): string[] => text.splitText(self, expectStr(separator)),
  replace: (self: string, old: Value, replacement: Value): string =>
    text.replaceAll(self, expectStr(old), expectStr(replacement)),
  lower: (self: string): string => self.toLowerCase(),
  upper: (self: string): string => self.toUpperCase(),
  to_num: (self: string): number =>
    isNumText(self)
      ? finite(Number(self) + 0)
      : fail(ValueError, `${JSON.stringify(self)} is not a num`),
  as_bytes: (self: string): Bytes => new Bytes(bytesFromText(self)),
  join: (self: string, items: Value): Value => joinItems(expectList(items), self),
};

const bytesMethods = {
  value: ({ data }: Bytes, at: Value): number => data.charCodeAt(offsetOf(at, data.length)),
  lower: ({ data }: Bytes): Bytes => new Bytes(lowerAscii(data)),
  upper: ({ data }: Bytes): Bytes => new Bytes(upperAscii(data)),
  join: (self: Bytes, items: Value): Value => joinItems(expectList(items), self),
  as_str: ({ data }: Bytes): string => bytesToText(data),
  as_bytes: (self: Bytes): Bytes => self,
};

const adapted = /* @__PURE__ */ new Map<string, Func>();

/** Bytes have the methods of a str, which work on byte strings just as well. */
export function bytesMethod(name: string): Func | undefined {
  if (Object.hasOwn(bytesMethods, name)) return Reflect.get(bytesMethods, name);
  if (!Object.hasOwn(strMethods, name) || name === 'glyph_sub') return undefined;
  const onText: Func = Reflect.get(strMethods, name);
  if (!adapted.has(name)) adapted.set(name, (...args) => asBytes(onText(...args.map(asText))));
  return adapted.get(name);
}

function asText(arg: Value): Value {
  if (Array.isArray(arg) || arg instanceof ValueSet) return itemsOf(arg).map(expectBytes);
  return typeof arg === 'string' || arg instanceof Bytes ? expectBytes(arg) : arg;
}

function asBytes(result: Value): Value {
  if (Array.isArray(result)) return result.map(asBytes);
  return typeof result === 'string' ? new Bytes(result) : result;
}
