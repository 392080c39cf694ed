// The string builder. V8 joins strings lazily, so it only has to keep one.
import type { Int } from '../../values/integer.js';
import { stringFromChar } from './strings.js';

const FIRST_CAPACITY = 256;

class Builder {
  text = '';

  /** @param capacity What the reference would have reserved. */
  constructor(public capacity: number) {}
}

export function sbNew(): Builder {
  return new Builder(FIRST_CAPACITY);
}

export function sbWithCapacity(capacity: Int): Builder {
  return new Builder(Math.max(1, Number(capacity)));
}

export function sbAppend(builder: Builder, text: string): null {
  builder.text += text;
  while (builder.capacity <= builder.text.length) builder.capacity *= 2;
  return null;
}

export function sbAppendChar(builder: Builder, code: Int): null {
  return sbAppend(builder, stringFromChar(code));
}

export function sbClear(builder: Builder): null {
  builder.text = '';
  return null;
}

export const sbLength = (builder: Builder): number => builder.text.length;
export const sbCapacity = (builder: Builder): number => builder.capacity;
export const sbToString = (builder: Builder): string => builder.text;
