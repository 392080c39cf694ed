// Exact integers. An integer is a number while it is safe and a BigInt beyond, always in the
// smaller form and never -0, so that === and Map keys work.

export type Int = number | bigint;

export const INT64_MAX = 9223372036854775807n;
export const INT64_MIN = -9223372036854775808n;

const MAX = Number.MAX_SAFE_INTEGER;
const BIG_MAX = 9007199254740991n;

/** The canonical form of an exact result. */
export function narrow(value: bigint): Int {
  return value >= -BIG_MAX && value <= BIG_MAX ? Number(value) : value;
}

/** The canonical form of a result that wraps at 64 bits. */
export function wrap(value: bigint): Int {
  return narrow(BigInt.asIntN(64, value));
}

// `BigInt(x)` is a slow call into V8, and what a hash mixes in is mostly bytes and a few constants.
const RECENT = 512;
const recentNumbers = /* @__PURE__ */ new Float64Array(RECENT);
const recentBigs = /* @__PURE__ */ new Array<bigint>(RECENT).fill(0n);

export function toBig(value: Int): bigint {
  if (typeof value === 'bigint') return value;
  const slot = value < 256 ? value & 255 : 256 + (value & 255);
  if (recentNumbers[slot] !== value) {
    recentBigs[slot] = BigInt(value);
    recentNumbers[slot] = value;
  }
  return recentBigs[slot];
}

/** The integer part of a finite double. */
export function truncate(value: number): Int {
  const whole = Math.trunc(value) + 0;
  return whole >= -MAX && whole <= MAX ? whole : BigInt(whole);
}

/** C's cast to 64 bits on x86, which gives the least integer for whatever does not fit. */
export function truncateOrLeast(value: number): Int {
  return Math.abs(value) < 2 ** 63 ? truncate(value) : INT64_MIN;
}

/** Stops at the limits of 64 bits, and takes NaN for 0. */
export function truncateSaturating(value: number): Int {
  if (value >= 2 ** 63) return INT64_MAX;
  return Number.isNaN(value) ? 0 : truncate(Math.max(value, -(2 ** 63)));
}

export function addInts(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') {
    const sum = a + b;
    if (sum <= MAX && sum >= -MAX) return sum;
  }
  return narrow(toBig(a) + toBig(b));
}

export function subtractInts(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') {
    const difference = a - b;
    if (difference <= MAX && difference >= -MAX) return difference;
  }
  return narrow(toBig(a) - toBig(b));
}

export function multiplyInts(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') {
    const product = a * b;
    if (product <= MAX && product >= -MAX) return product + 0;
  }
  return narrow(toBig(a) * toBig(b));
}

export function negateInt(a: Int): Int {
  return typeof a === 'number' ? 0 - a : -a;
}

export function addWrapping(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') {
    const sum = a + b;
    if (sum <= MAX && sum >= -MAX) return sum;
  }
  return narrow(BigInt.asIntN(64, toBig(a) + toBig(b)));
}

export function subtractWrapping(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') {
    const difference = a - b;
    if (difference <= MAX && difference >= -MAX) return difference;
  }
  return narrow(BigInt.asIntN(64, toBig(a) - toBig(b)));
}

export function multiplyWrapping(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') {
    const product = a * b;
    if (product <= MAX && product >= -MAX) return product + 0;
  }
  return narrow(BigInt.asIntN(64, toBig(a) * toBig(b)));
}

export function negateWrapping(a: Int): Int {
  return typeof a === 'number' ? 0 - a : wrap(-a);
}

export function absoluteWrapping(a: Int): Int {
  return a < 0 ? negateWrapping(a) : a;
}

// The divisions take a divisor that is not zero: what zero means is the language's choice.

/** Rounds down. */
export function floorQuotient(a: Int, b: Int): Int {
  // Rounding cannot carry the quotient of two safe integers across a whole number.
  if (typeof a === 'number' && typeof b === 'number') return Math.floor(a / b) + 0;
  return narrow((toBig(a) - BigInt(floorRemainder(a, b))) / toBig(b));
}

/** Takes the sign of the divisor. */
export function floorRemainder(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') {
    const rest = a % b;
    return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest + 0;
  }
  return floorRemainderOfBigs(toBig(a), toBig(b));
}

// `% 2 ** 64` is how a language of unbounded integers wraps, and a mask is far cheaper than dividing.
let lastDivisor = 0n;
let lastMask: bigint | undefined;

function floorRemainderOfBigs(a: bigint, divisor: bigint): Int {
  if (divisor !== lastDivisor) {
    lastDivisor = divisor;
    lastMask = divisor > 0n && (divisor & (divisor - 1n)) === 0n ? divisor - 1n : undefined;
  }
  if (lastMask !== undefined) return narrow(a & lastMask);
  const rest = a % divisor;
  return narrow((divisor > 0n ? rest < 0n : rest > 0n) ? rest + divisor : rest);
}

/** Rounds towards zero, and wraps: the smallest 64-bit integer over -1 is itself. */
export function truncatedQuotient(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') return Math.trunc(a / b) + 0;
  return wrap(toBig(a) / toBig(b));
}

/** Takes the sign of the dividend. */
export function truncatedRemainder(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') return (a % b) + 0;
  return narrow(toBig(a) % toBig(b));
}

/** `a * b % m` for a and b in [0, 2^31] and m in [1, 2^36], with no BigInt in between. */
export function productRemainder(a: number, b: number, m: number): number {
  const product = a * b;
  if (product <= MAX) return product % m;
  return (((a * (b >>> 16)) % m) * 65536 + a * (b & 65535)) % m;
}

/** Whether `productRemainder` can take these values. */
export function fitsProductRemainder(a: unknown, b: unknown, m: unknown): boolean {
  return isWithin(a, 0, 2 ** 31) && isWithin(b, 0, 2 ** 31) && isWithin(m, 1, 2 ** 36);
}

function isWithin(value: unknown, low: number, high: number): boolean {
  return typeof value === 'number' && value >= low && value <= high && Number.isInteger(value);
}

/** `exponent` is not negative. */
export function powerOfInts(base: Int, exponent: Int): Int {
  if (typeof exponent !== 'number' || exponent > 64)
    return narrow(BigInt(base) ** BigInt(exponent));
  let result: Int = 1;
  for (let left = exponent; left > 0; left--) result = multiplyInts(result, base);
  return result;
}

/** The double nearest to `a / b`, also where neither fits in one. */
export function exactQuotient(a: Int, b: Int): number {
  if (typeof a === 'number' && typeof b === 'number') return a / b;
  const [top, bottom] = [a, b].map((value) => BigInt(value < 0 ? negateInt(value) : value));
  // Sixty-odd bits of quotient, the last of them set if anything is left over, round correctly.
  const scale = 66 - (top.toString(2).length - bottom.toString(2).length);
  const [scaledTop, scaledBottom] =
    scale > 0 ? [top << BigInt(scale), bottom] : [top, bottom << BigInt(-scale)];
  const bits = (scaledTop / scaledBottom) | (scaledTop % scaledBottom === 0n ? 0n : 1n);
  const half = Math.trunc(scale / 2);
  return (a < 0 === b < 0 ? 1 : -1) * Number(bits) * 2 ** -half * 2 ** (half - scale);
}
