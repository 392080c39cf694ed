import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RUNS } from '../../scripts/properties.js';
import { formatFixed, roundHalfAway, roundHalfEven, shortestText } from './float-text.js';
import { parseDoublePrefix, parseInteger, parseIntegerPrefix } from './number-parsing.js';
import { printf } from './printf.js';

const finite = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  // Ties, and the short decimals that programs print.
  fc.tuple(fc.integer({ min: -2e7, max: 2e7 }), fc.nat(8)).map(([n, shift]) => n / 2 ** shift),
  fc.tuple(fc.integer({ min: -99999, max: 99999 }), fc.nat(8)).map(([n, e]) => n / 10 ** e),
  fc.tuple(fc.nat(999), fc.nat(18)).map(([n, e]) => (n * 10 + 5) * 10 ** e),
);

function hexFloat(value) {
  const bits = new BigUint64Array(Float64Array.of(value).buffer)[0];
  const exponent = Number((bits >> 52n) & 0x7ffn);
  const fraction = (bits & (2n ** 52n - 1n)).toString(16).padStart(13, '0');
  return `${bits >> 63n ? '-' : ''}0x${exponent ? 1 : 0}.${fraction}p${(exponent || 1) - 1023}`;
}

const format = (text, value) =>
  printf(text, { float: () => value, integer: () => value, text: () => value });

test.each(
  '%g %.1g %.3g %.15g %.17g %f %.0f %.2f %.120f %e %.0e %.2e %.110e %+012.3f %-12G| %#.0f'.split(
    ' ',
  ),
)("%s agrees with C's printf", (text) => {
  const values = fc.sample(finite, RUNS);
  while (values.length > 0) {
    const batch = values.splice(0, 1000);
    const options = { encoding: 'utf8', env: { ...process.env, LC_ALL: 'C' } } as const;
    const expected = execFileSync('printf', [`${text}\\n`, ...batch.map(hexFloat)], options);
    expect(batch.map((value) => format(text, value))).toEqual(expected.split('\n').slice(0, -1));
  }
});

test.each([
  ['%05d', -42, '-0042'],
  ['%#X', 255, '0XFF'],
  ['%+.3d', 7, '+007'],
  ['%d%%', 2n ** 70n, '1180591620717411303424%'],
  ['%-4.2s|', '😀bc', '😀b  |'],
  ['%06f', -Infinity, '  -inf'],
  ['%.0c', 'x', 'x'],
  ['%#g', 2, '2.00000'],
])('printf %s', (text, value, expected) => expect(format(text, value)).toBe(expected));

test('the shortest text follows its layout and reads back', () => {
  const base = { wholeSuffix: '.0', exponent: 'padded', infinity: 'inf', nan: 'nan' } as const;
  const python = { ...base, plainFrom: 1e-4, plainBelow: 1e16 };
  const plain = { ...base, wholeSuffix: '', plainFrom: 0, plainBelow: Infinity };
  const texts = (layout) => [-0, 4, 1e24, -2.5e-9].map((value) => shortestText(value, layout));
  expect(texts(python)).toEqual(['-0.0', '4.0', '1e+24', '-2.5e-09']);
  expect(texts(plain)).toEqual(['-0', '4', '1000000000000000000000000', '-0.0000000025']);
  const property = fc.property(finite, fc.constantFrom(python, plain), (value, layout) => {
    expect(Number(shortestText(value, layout))).toBe(value);
  });
  fc.assert(property, RUNS);
});

test('rounding works on the exact binary value', () => {
  expect([0.5, 1.5, 2.5, -0.5].map((value) => roundHalfEven(value))).toEqual([0, 2, 2, -0]);
  expect([roundHalfEven(2.675, 2), roundHalfEven(250, -2)]).toEqual([2.67, 200]);
  expect([0.5, -2.5, 0.49999999999999994].map(roundHalfAway)).toEqual([1, -3, 0]);
  const property = fc.property(finite, fc.nat(16), (value, places) => {
    expect(roundHalfEven(value, places)).toBe(Number(formatFixed(value, places)));
  });
  fc.assert(property, RUNS);
});

test('numbers are read strictly, or by prefix as in C', () => {
  const texts = ['-0', '9007199254740993', '', '1.5', '0x1'];
  const values = [0, 9007199254740993n, undefined, undefined, undefined];
  expect(texts.map((text) => parseInteger(text))).toEqual(values);
  expect(parseIntegerPrefix(' -12kg')).toEqual({ value: -12, end: 4 });
  expect(parseIntegerPrefix('9'.repeat(30)).value).toBe(2n ** 63n - 1n);
  expect(parseDoublePrefix('1.5e+x')).toEqual({ value: 1.5, end: 3 });
  const property = fc.property(finite, (value) => {
    expect(parseDoublePrefix(hexFloat(value)).value).toBe(value);
  });
  fc.assert(property, RUNS);
});

test('the shortest text of a plain float is JavaScript’s own', () => {
  const layout = { plainFrom: 0, plainBelow: 1e21, wholeSuffix: '', exponent: 'bare' } as never;
  const plain = finite.filter((value) => Math.abs(value) >= 1e-6 && Math.abs(value) < 1e21);
  const places = fc.maxSafeInteger().map((digits) => (digits % 1e13) / 1e4 || 1);
  const property = fc.property(fc.oneof(plain, places), (value) => {
    expect(shortestText(value, layout)).toBe(String(value));
  });
  fc.assert(property, RUNS);
});
