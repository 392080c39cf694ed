// dsa's input and output, and its block copies. The writer has a buffer of its own.
import { readLine, standardInput } from '../../../host/input.js';
import { writeBytes } from '../../../host/output.js';
import { isAsciiSpace } from '../../../values/bytes.js';
import { formatFixed } from '../../../values/float-text.js';
import {
  addWrapping,
  type Int,
  multiplyWrapping,
  negateWrapping,
} from '../../../values/integer.js';
import { float, isFloat } from '../../../values/numbers.js';
import { toRawFloat } from '../conversion.js';
import type { List } from '../values.js';

export { dsaWriteStr as dsaWrite };

const BUFFER_SIZE = 65536;
const MINUS = 45;
const ZERO = 48;

let pending = '';

function skipSpace(): ReturnType<typeof standardInput> {
  const input = standardInput();
  while (isAsciiSpace(input.peekByte())) input.readByte();
  return input;
}

/** It also takes the byte after the digits. */
export function dsaReadInt(): Int {
  const input = skipSpace();
  const isNegative = input.peekByte() === MINUS;
  if (isNegative) input.readByte();
  let value: Int = 0;
  for (let digit; (digit = input.readByte() - ZERO) >= 0 && digit <= 9;) {
    value = addWrapping(multiplyWrapping(value, 10), digit);
  }
  return isNegative ? negateWrapping(value) : value;
}

export function dsaReadStr(): string {
  const input = skipSpace();
  let word = '';
  while (input.peekByte() >= 0 && !isAsciiSpace(input.peekByte()))
    word += String.fromCharCode(input.readByte());
  return word;
}

export const dsaReadFloat = (): number => toRawFloat(dsaReadStr());
export const dsaReadLine = (): string => readLine('latin1') ?? '';

export function dsaWriteStr(text: string): null {
  pending += text;
  return pending.length < BUFFER_SIZE ? null : dsaFlush();
}

export function dsaFlush(): null {
  writeBytes(pending);
  pending = '';
  return null;
}

export const dsaWriteStrLn = (text: string = ''): null => dsaWriteStr(`${text}\n`);
export const dsaWriteInt = (value: Int): null => dsaWriteStr(`${value}`);
export const dsaWriteIntLn = (value: Int): null => dsaWriteStr(`${value}\n`);
export const dsaWriteFloat = (value: number, places: number = 4): null =>
  dsaWriteStr(formatFixed(value, places));
export const dsaWriteFloatLn = (value: number, places: number = 4): null =>
  dsaWriteStrLn(formatFixed(value, places));

export function dsaCopyRange(
  target: List,
  to: number,
  source: List,
  from: number,
  count: number,
): null {
  if (to < 0 || from < 0) return null;
  const items = source.slice(from, from + Math.max(0, Math.min(count, target.length - to)));
  items.forEach((item, at) => (target[to + at] = item));
  return null;
}

export const dsaMemcpy = (target: List, source: List, count: number): null =>
  dsaCopyRange(target, 0, source, 0, count);
export const dsaMemmoveLeft1 = (items: List, from: number, to: number): null =>
  dsaCopyRange(items, from - 1, items, from, to - from);
export const dsaMemmoveRight1 = (items: List, from: number, to: number): null =>
  dsaCopyRange(items, from + 1, items, from, to - from);

export function dsaMemsetZero(items: List, count: number): null {
  items.fill(isFloat(items[0]) ? float(0) : 0, 0, Math.max(0, count));
  return null;
}
