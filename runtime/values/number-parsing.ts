// Numbers from text. The strict readers take the whole text, with no blanks, or give undefined.
// The prefix readers are C's: they skip blanks and read as much as they can.
import { type Int, INT64_MAX, INT64_MIN, narrow } from './integer.js';

export interface Prefix<Value> {
  readonly value: Value;
  /** Where reading stopped; 0 if there was no number. */
  readonly end: number;
}

const INTEGER = /^[-+]?\d+$/;
const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const NON_FINITE = /^[-+]?(?:inf(?:inity)?|nan)$/i;
const INTEGER_PREFIX = /^[ \t-\r]*([-+]?\d+)/;
const FLOAT_PREFIX =
  /^[ \t-\r]*([-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?|nan))/i;
const HEX_PREFIX = /^[ \t-\r]*([-+]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([-+]?\d+))?/i;

/** The exact value of text already known to be a sign and decimal digits. */
export function integerFromDigits(digits: string): Int {
  return digits.length <= 15 ? Number(digits) + 0 : narrow(BigInt(digits));
}

/** A sign and digits in a radix from 2 to 36, of any size. */
export function parseInteger(text: string, radix: number = 10): Int | undefined {
  if (radix === 10) return INTEGER.test(text) ? integerFromDigits(text) : undefined;
  if (!/^[-+]?[\da-z]+$/i.test(text)) return undefined;
  let value = 0n;
  for (const character of text.replace(/^[-+]/, '')) {
    const digit = parseInt(character, 36);
    if (digit >= radix) return undefined;
    value = value * BigInt(radix) + BigInt(digit);
  }
  return narrow(text[0] === '-' ? -value : value);
}

export function fitsInt64(value: Int): boolean {
  return typeof value === 'number' || (value >= INT64_MIN && value <= INT64_MAX);
}

/** A decimal with an optional exponent, or `inf`, `infinity` or `nan`, as a raw float. */
export function parseDouble(text: string): number | undefined {
  if (DECIMAL.test(text)) return Number(text);
  if (!NON_FINITE.test(text)) return undefined;
  if (/nan/i.test(text)) return NaN;
  return text[0] === '-' ? -Infinity : Infinity;
}

/** C's `strtoll` in base 10, which stops at the limits of 64 bits. */
export function parseIntegerPrefix(text: string): Prefix<Int> {
  const found = INTEGER_PREFIX.exec(text);
  if (found === null) return { value: 0, end: 0 };
  const value = integerFromDigits(found[1]);
  const limit = value < 0 ? INT64_MIN : INT64_MAX;
  return { value: fitsInt64(value) ? value : limit, end: found[0].length };
}

/** C's `strtod`, hexadecimal included. */
export function parseDoublePrefix(text: string): Prefix<number> {
  const hex = HEX_PREFIX.exec(text);
  if (hex !== null) {
    const [all, sign, whole, fraction = '', exponent = '0'] = hex;
    const mantissa = Number(`0x${whole}${fraction}`);
    const power = Number(exponent) - 4 * fraction.length;
    // In two steps, as 2 ** power alone may be out of range when the result is not.
    const half = Math.trunc(power / 2);
    const size = mantissa === 0 ? 0 : mantissa * 2 ** half * 2 ** (power - half);
    return { value: sign === '-' ? -size : size, end: all.length };
  }
  const found = FLOAT_PREFIX.exec(text);
  if (found === null) return { value: 0, end: 0 };
  return { value: parseDouble(found[1]) as number, end: found[0].length };
}
