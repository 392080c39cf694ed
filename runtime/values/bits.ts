// Bit operators on signed 64-bit integers. Safe integers are split in halves to avoid BigInt.
import { type Int, narrow, toBig, wrap } from './integer.js';

const HALF = 2 ** 32;

const high = (value: number): number => Math.floor(value / HALF);

function joinHalves(upper: number, lower: number): Int {
  const value = upper * HALF + (lower >>> 0);
  // -2^53 is exact as a double, but its canonical form is a BigInt.
  return value >= -Number.MAX_SAFE_INTEGER ? value : BigInt(value);
}

export function bitAnd(a: Int, b: Int): Int {
  if (typeof a !== 'number' || typeof b !== 'number') return narrow(toBig(a) & toBig(b));
  return (a | 0) === a && (b | 0) === b ? a & b : joinHalves(high(a) & high(b), a & b);
}

export function bitOr(a: Int, b: Int): Int {
  if (typeof a !== 'number' || typeof b !== 'number') return narrow(toBig(a) | toBig(b));
  return (a | 0) === a && (b | 0) === b ? a | b : joinHalves(high(a) | high(b), a | b);
}

export function bitXor(a: Int, b: Int): Int {
  if (typeof a !== 'number' || typeof b !== 'number') return narrow(toBig(a) ^ toBig(b));
  return (a | 0) === a && (b | 0) === b ? a ^ b : joinHalves(high(a) ^ high(b), a ^ b);
}

export function bitNot(a: Int): Int {
  return typeof a === 'number' && a < Number.MAX_SAFE_INTEGER ? -1 - a : narrow(~toBig(a));
}

/** Wraps at 64 bits; `count` is from 0 to 63. */
export function shiftLeft(a: Int, count: number): Int {
  if (typeof a === 'number' && count < 31) {
    const shifted = a * (1 << count);
    if (Number.isSafeInteger(shifted)) return shifted;
  }
  return wrap(toBig(a) << toBig(count));
}

/** Keeps the sign; `count` is from 0 to 63. */
export function shiftRight(a: Int, count: number): Int {
  if (typeof a !== 'number') return narrow(a >> toBig(count));
  if (count >= 31) return Math.floor(a / 2 ** count);
  return (a | 0) === a ? a >> count : Math.floor(a / (1 << count));
}
