// The built-in functions. Their arguments arrive converted, as their signatures say.
import { readLine } from '../../host/input.js';
import { writeBytes } from '../../host/output.js';
import { bytesFromText, bytesToText } from '../../values/bytes.js';
import { roundHalfAway } from '../../values/float-text.js';
import { addWrapping, type Int, wrap } from '../../values/integer.js';
import { parseInteger } from '../../values/number-parsing.js';
import { float, isInt, powerOfFloats, toDouble } from '../../values/numbers.js';
import { callable } from './calls.js';
import { asNumber, greater, less } from './comparison.js';
import { toBool, toInt } from './conversion.js';
import { toStr } from './display.js';
import { fail, wrongType } from './errors.js';
import { format } from './formatting.js';
import { callHook } from './hooks.js';
import { iterable } from './iteration.js';
import { modularPower } from './modules/number-theory.js';
import { add, floorDivide, modulo, negate, power } from './operators.js';
import { type List, tuple, type Value } from './values.js';

export function printText(text: string): null {
  writeBytes(text);
  return null;
}

export function print(values: List, separator: Value = null, end: Value = null): null {
  return printText(values.map(toStr).join(toStr(separator ?? ' ')) + toStr(end ?? '\n'));
}

/** At the end of the input it gives an empty string. */
export function input(prompt: string = ''): string {
  writeBytes(prompt);
  return readLine('latin1') ?? '';
}

export function round(value: number, places: number = 0): number {
  const scale = places === 0 ? 1 : powerOfFloats(10, places);
  return roundHalfAway(value * scale) / scale;
}

export function abs(value: Value): Value {
  const number = asNumber(value);
  if (number === undefined) return callHook(value, '__abs__') ?? wrongType('a number', value);
  if (isInt(number)) return number < 0 ? negate(number) : number;
  return float(Math.abs(toDouble(number)));
}

export const lesser = (a: Value, b: Value): Value => (less(b, a) ? b : a);
export const larger = (a: Value, b: Value): Value => (greater(b, a) ? b : a);

export function min(values: List, key: Value = null, otherwise?: Value): Value {
  return extreme(values, less, key, otherwise);
}

export function max(values: List, key: Value = null, otherwise?: Value): Value {
  return extreme(values, greater, key, otherwise);
}

function extreme(
  values: List,
  beats: typeof less,
  key: Value,
  otherwise: Value | undefined,
): Value {
  const items = values.length === 1 ? iterable(values[0]) : values;
  if (items.length === 0)
    return otherwise === undefined ? fail('ValueError', 'the sequence is empty') : otherwise;
  const keys = key === null ? items : map(key, [items]);
  let best = 0;
  for (let at = 1; at < keys.length; at++) if (beats(keys[at], keys[best])) best = at;
  return items[best];
}

export function sum(values: Value, start: Value = 0): Value {
  const items = iterable(values);
  let total = start;
  for (let at = 0; at < items.length; at++) total = add(total, items[at]);
  return total;
}

export const any = (values: Value): boolean => iterable(values).some(toBool);
export const all = (values: Value): boolean => iterable(values).every(toBool);
export const toList = (values: Value = []): List => iterable(values).slice();
export const toTuple = (values: Value = []): List => tuple(toList(values));
export const reversed = (values: Value): List => iterable(values).toReversed();

export function enumerate(values: Value, start: Int = 0): List {
  return iterable(values).map((item, index) => tuple([addWrapping(start, index), item]));
}

export function zip(sources: List): List[] {
  const lists = sources.map(iterable);
  const count = lists.reduce((least, { length }) => Math.min(least, length), lists[0]?.length ?? 0);
  return Array.from({ length: count }, (_, index) => tuple(lists.map((list) => list[index])));
}

export function map(transform: Value, sources: List): List {
  const call = callable(transform, sources.length);
  return sources.length === 1
    ? iterable(sources[0]).map((item) => call(item))
    : zip(sources).map((args) => call(...args));
}

export function filter(test: Value, values: Value): List {
  const call = test === null ? toBool : callable(test, 1);
  return iterable(values).filter((item) => toBool(call(item)));
}

/** A byte, or above 255 the UTF-8 of a code point. */
export function chr(code: number): string {
  if (code < 0 || code > 0x10ffff) fail('ValueError', 'chr() argument is out of range');
  return code < 256 ? String.fromCharCode(code) : bytesFromText(String.fromCodePoint(code));
}

export function ord(character: string): number {
  if (character.length === 1) return character.charCodeAt(0);
  const points = [...bytesToText(character)];
  return points.length === 1
    ? (points[0].codePointAt(0) ?? 0)
    : fail('TypeError', 'ord() expected a character');
}

export const hex = (value: Int): string => format(value, '#x');
export const oct = (value: Int): string => format(value, '#o');
export const bin = (value: Int): string => format(value, '#b');

export function intInBase(text: string, base: number): Int {
  const prefix = base === 16 ? /0x/i : base === 8 ? /0o/i : base === 2 ? /0b/i : '';
  return wrap(BigInt(parseInteger(text.trim().replace(prefix, ''), base) ?? 0));
}

export function divmod(a: Value, b: Value): List {
  return tuple([floorDivide(a, b), modulo(a, b)]);
}

export function pow(base: Value, exponent: Value, divisor: Value = null): Value {
  return divisor === null
    ? power(base, exponent)
    : modularPower(toInt(base), toInt(exponent), toInt(divisor));
}
