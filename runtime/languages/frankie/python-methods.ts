// Python's commonest methods, which Frankie programs use although its manual does not list them.
import { appendAll, clampIndex } from '../../values/lists.js';
import { findLastText, findText, padStart, textLength } from '../../values/text.js';
import { equal } from './comparison.js';
import { fail, KeyError, ValueError } from './errors.js';
import { expectCount, expectItems, expectString } from './expect.js';
import { hashDelete, hashMergeBang } from './hashes.js';
import { hashKey } from './keys.js';
import { quoted } from './quoting.js';
import type { Hash, Value, Vector } from './values.js';
import { vectorJoin } from './vectors.js';

export { stringLines as stringSplitlines } from './strings.js';

export function stringFind(text: string, sub: Value, start: Value = 0): number {
  const from = expectCount(start, 'find');
  const part = expectString(sub, 'find');
  if (from === 0) return findText(text, part);
  const length = textLength(text);
  return from > length ? -1 : findText(text, part, clampIndex(from, length));
}

export function stringRfind(text: string, sub: Value): number {
  return findLastText(text, expectString(sub, 'rfind'));
}

export function stringIndex(text: string, sub: Value, start: Value = 0): number {
  const index = stringFind(text, sub, start);
  return index >= 0 ? index : fail(ValueError, 'substring not found');
}

export function stringCapitalize(text: string): string {
  const [first = ''] = text;
  return first.toUpperCase() + text.slice(first.length).toLowerCase();
}

export function stringTitle(text: string): string {
  return text.replace(/\p{Cased}+/gu, stringCapitalize);
}

export function stringIsdigit(text: string): boolean {
  return text !== '' && !/[^\p{Nd}²³¹⁰⁴-⁹₀-₉]/u.test(text);
}

export function stringIsalpha(text: string): boolean {
  return text !== '' && !/\P{L}/u.test(text);
}

export function stringIsalnum(text: string): boolean {
  return text !== '' && !/[^\p{L}\p{N}]/u.test(text);
}

export function stringIsspace(text: string): boolean {
  return text !== '' && !/\P{White_Space}/u.test(text);
}

export function stringIsupper(text: string): boolean {
  return /\p{Cased}/u.test(text) && text === text.toUpperCase();
}

export function stringIslower(text: string): boolean {
  return /\p{Cased}/u.test(text) && text === text.toLowerCase();
}

export function stringZfill(text: string, width: Value): string {
  const sign = /^[-+]/.test(text) ? text[0] : '';
  return sign + padStart(text.slice(sign.length), expectCount(width, 'zfill') - sign.length, '0');
}

export function stringJoin(separator: string, items: Value): string {
  return vectorJoin(expectItems(items, 'join'), separator);
}

export function vectorAppend(items: Vector, item: Value): null {
  items.push(item);
  return null;
}

export function vectorInsert(items: Vector, index: Value, item: Value): null {
  items.splice(expectCount(index, 'insert'), 0, item);
  return null;
}

export function vectorIndex(items: Vector, item: Value): number {
  const index = items.findIndex((other) => equal(item, other));
  return index >= 0 ? index : fail(ValueError, `${quoted(item)} is not in list`);
}

export function vectorExtend(items: Vector, more: Value): null {
  appendAll(items, expectItems(more, 'extend'));
  return null;
}

export function vectorRemove(items: Vector, item: Value): null {
  const index = items.findIndex((other) => equal(item, other));
  if (index < 0) fail(ValueError, 'list.remove(x): x not in list');
  items.splice(index, 1);
  return null;
}

export function vectorCopy(items: Vector): Vector {
  return items.slice();
}

export function vectorClear(items: Vector): null {
  items.length = 0;
  return null;
}

export function hashPop(hash: Hash, key: Value, fallback?: Value): Value {
  if (hash.has(hashKey(key))) return hashDelete(hash, key);
  return fallback === undefined ? fail(KeyError, quoted(key)) : fallback;
}

export function hashUpdate(hash: Hash, other: Value): null {
  hashMergeBang(hash, other);
  return null;
}

export function hashCopy(hash: Hash): Hash {
  return hash.copy();
}

export function hashClear(hash: Hash): null {
  hash.clear();
  return null;
}
