// Floats as text: the shortest digits that read back, and C's %f, %e and %g. JavaScript's toFixed
// and toExponential are exact but for ties, which they round up and C rounds to even.

export interface FloatLayout {
  /** Magnitudes from `plainFrom` and below `plainBelow` have no exponent. */
  readonly plainFrom: number;
  readonly plainBelow: number;
  /** What follows a whole number without an exponent: `.0` or nothing. */
  readonly wholeSuffix: string;
  /** `padded` is C's `1e+16` and `1e-05`; `bare` is `1e16` and `1e-5`. */
  readonly exponent: 'padded' | 'bare';
  readonly infinity: string;
  readonly nan: string;
}

/** The most places that toFixed and toExponential take. */
const NATIVE_PLACES = 100;

export function shortestText(value: number, layout: FloatLayout): string {
  if (Number.isNaN(value)) return layout.nan;
  const size = Math.abs(value);
  if (size === Infinity) return signOf(value) + layout.infinity;
  if (size !== 0 && (size < layout.plainFrom || size >= layout.plainBelow)) {
    const text = value.toExponential();
    return layout.exponent === 'bare' ? text.replace('+', '') : padExponent(text);
  }
  const isNative = size >= 1e-6 && size < 1e21;
  const text = isNative
    ? plainText(value, size)
    : signOf(value) + withoutExponent(size.toExponential());
  return Number.isInteger(value) ? text + layout.wholeSuffix : text;
}

/** `String(value)`, which is slow for a fraction. One of up to four places is made of integers. */
function plainText(value: number, size: number): string {
  const scaled = Math.round(size * 10_000);
  if (size >= 1e9 || scaled / 10_000 !== size || scaled % 10_000 === 0) return String(value);
  const whole = Math.floor(size) | 0;
  // The leading 1 keeps the zeros of a fraction such as .05.
  let places = (10_000 + scaled - whole * 10_000) | 0;
  while (places % 10 === 0) places = (places / 10) | 0;
  return `${value < 0 ? '-' : ''}${whole}.${`${places}`.slice(1)}`;
}

/** C's `%f`. */
export function formatFixed(value: number, places: number = 6): string {
  if (!Number.isFinite(value)) return nonFinite(value);
  const size = Math.abs(value);
  if (size < 1e21 && places <= NATIVE_PLACES) {
    return signOf(value) + tieToEven(size.toFixed(places), size, places);
  }
  const digits = String(scaleExactly(size, places)).padStart(places + 1, '0');
  return signOf(value) + withPoint(digits, digits.length - places);
}

/** C's `%e`. */
export function formatExponent(value: number, places: number = 6): string {
  if (!Number.isFinite(value)) return nonFinite(value);
  const size = Math.abs(value);
  const [rounded, exponent] = size.toExponential(Math.min(places, NATIVE_PLACES)).split('e');
  const decimals = places - Number(exponent);
  const mantissa =
    places <= NATIVE_PLACES
      ? tieToEven(rounded, size, decimals)
      : withPoint(String(scaleExactly(size, decimals)).padStart(places + 1, '0'), 1);
  return padExponent(`${signOf(value)}${mantissa}e${exponent}`);
}

/** C's `%g`, or with `keepZeros` its `%#g`, short of a final point. */
export function formatGeneral(
  value: number,
  precision: number = 6,
  keepZeros: boolean = false,
): string {
  if (!Number.isFinite(value)) return nonFinite(value);
  const size = Math.abs(value);
  const digits = Math.max(precision, 1);
  if (!keepZeros && size >= 1e-4 && digits <= 21) {
    if (size < 1e6 && digits >= 6 && Number.isInteger(size)) return String(value);
    const text = size.toPrecision(digits);
    const point = text.indexOf('.');
    if (point > 0 && !text.includes('e')) {
      return signOf(value) + withoutZeros(tieToEven(text, size, text.length - point - 1));
    }
  }
  const scientific = formatExponent(size, digits - 1);
  const mark = scientific.indexOf('e');
  const exponent = Number(scientific.slice(mark + 1));
  const isPlain = exponent >= -4 && exponent < digits;
  const body = isPlain ? withoutExponent(scientific) : scientific.slice(0, mark);
  const trimmed = keepZeros || !body.includes('.') ? body : withoutZeros(body);
  return signOf(value) + trimmed + (isPlain ? '' : scientific.slice(mark));
}

/** Rounds the exact binary value to `places` decimals, which may be negative; ties go to even. */
export function roundHalfEven(value: number, places: number = 0): number {
  if (!Number.isFinite(value) || value === 0 || places > 330) return value;
  if (places < -310) return 0 * value;
  if (places >= 0 && places <= 15) {
    const unit = 10 ** places;
    const scaled = value * unit;
    const whole = Math.round(scaled);
    // Well away from a tie, the error of the multiplication cannot change the outcome.
    if (Math.abs(scaled) < 1e12 && Math.abs(scaled - whole) < 0.499) return whole / unit;
  }
  if (places >= 0) return Number(formatFixed(value, places));
  return Number(`${signOf(value)}${scaleExactly(Math.abs(value), places)}e${-places}`);
}

/** C's `round`: ties go away from zero. */
export function roundHalfAway(value: number): number {
  return value < 0 ? -Math.round(-value) : Math.round(value);
}

/** A finite double as `numerator / 2 ** shift`. */
export function binaryFraction(value: number): [numerator: bigint, shift: bigint] {
  let shift = 0;
  for (; !Number.isInteger(value); shift++) value *= 2;
  return [BigInt(value), BigInt(shift)];
}

function signOf(value: number): string {
  return value < 0 || Object.is(value, -0) ? '-' : '';
}

function nonFinite(value: number): string {
  return Number.isNaN(value) ? 'nan' : `${signOf(value)}inf`;
}

function padExponent(text: string): string {
  const sign = text[text.length - 2];
  return sign === '+' || sign === '-' ? `${text.slice(0, -1)}0${text.slice(-1)}` : text;
}

function withPoint(digits: string, point: number): string {
  if (point <= 0) return `0.${'0'.repeat(-point)}${digits}`;
  if (point >= digits.length) return digits.padEnd(point, '0');
  return `${digits.slice(0, point)}.${digits.slice(point)}`;
}

/** Drops the zeros that end a fraction, and then a bare point. */
function withoutZeros(text: string): string {
  let end = text.length;
  while (text[end - 1] === '0') end--;
  return text.slice(0, text[end - 1] === '.' ? end - 1 : end);
}

function withoutExponent(scientific: string): string {
  const [mantissa, exponent] = scientific.split('e');
  return withPoint(mantissa.replace('.', ''), Number(exponent) + 1);
}

/** Undoes the rounding up of a tie that left `text` with an odd last digit. */
function tieToEven(text: string, size: number, places: number): string {
  const last = text.charCodeAt(text.length - 1);
  if (last % 2 === 0 || !isTie(size, places)) return text;
  return text.slice(0, -1) + String.fromCharCode(last - 1);
}

function isTie(size: number, places: number): boolean {
  // A double that lies halfway between two decimals is an odd multiple of 2 ** -(places + 1).
  if (places >= 0) return (size * 2 ** (places + 1)) % 2 === 1;
  if (!Number.isInteger(size)) return false;
  const unit = 10n ** BigInt(-places);
  return (BigInt(size) % unit) * 2n === unit;
}

/** `size * 10 ** places`, to the nearest integer and ties to even. */
function scaleExactly(size: number, places: number): bigint {
  const [whole, shift] = binaryFraction(size);
  const numerator = whole * 10n ** BigInt(Math.max(places, 0));
  const denominator = (10n ** BigInt(Math.max(-places, 0))) << shift;
  const quotient = numerator / denominator;
  const excess = (numerator % denominator) * 2n - denominator;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}
