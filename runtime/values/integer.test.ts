import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RUNS } from '../../scripts/properties.js';
import * as bits from './bits.js';
import * as integer from './integer.js';

const nearEdge = fc
  .tuple(
    fc.constantFrom(0n, 2n ** 26n, 2n ** 31n, 2n ** 32n, 2n ** 52n, 2n ** 53n, 2n ** 63n),
    fc.bigInt(-3n, 3n),
    fc.constantFrom(1n, -1n),
  )
  .map(([edge, offset, sign]) => sign * edge + offset);
const anyInt = fc.oneof(nearEdge, nearEdge, fc.bigInt(-(2n ** 54n), 2n ** 54n));
const wrap = (value) => BigInt.asIntN(64, value);
const canonical = (value) => (Number.isSafeInteger(Number(value)) ? Number(value) : value);
const floorMod = (a, b) => ((a % b) + b) % b;

function agrees(actual, expected, left = anyInt, right = left) {
  const property = fc.property(left, right, (a, b) => {
    expect(actual(canonical(a), canonical(b))).toBe(canonical(expected(a, b)));
  });
  fc.assert(property, RUNS);
}

test.each([
  ['addInts', (a, b) => a + b],
  ['subtractInts', (a, b) => a - b],
  ['multiplyInts', (a, b) => a * b],
  ['negateInt', (a) => -a],
])('%s agrees with BigInt', (name, expected) => agrees(integer[name], expected));

test.each([
  ['addWrapping', (a, b) => wrap(a + b)],
  ['subtractWrapping', (a, b) => wrap(a - b)],
  ['multiplyWrapping', (a, b) => wrap(a * b)],
  ['negateWrapping', (a) => wrap(-a)],
  ['bitAnd', (a, b) => a & b],
  ['bitOr', (a, b) => a | b],
  ['bitXor', (a, b) => a ^ b],
  ['bitNot', (a) => ~a],
])('%s agrees with 64-bit BigInt', (name, expected) => {
  agrees({ ...integer, ...bits }[name], expected, anyInt.map(wrap));
});

test.each([
  ['floorQuotient', (a, b) => (a - floorMod(a, b)) / b],
  ['floorRemainder', floorMod],
  ['truncatedQuotient', (a, b) => wrap(a / b)],
  ['truncatedRemainder', (a, b) => a % b],
])('%s agrees with BigInt', (name, expected) => {
  const int64 = anyInt.map(wrap);
  const divisor = int64.filter((value) => value !== 0n);
  agrees(integer[name], expected, int64, divisor);
});

test.each([
  ['shiftLeft', (a, count) => wrap(a << count)],
  ['shiftRight', (a, count) => a >> count],
])('%s agrees with BigInt', (name, expected) => {
  agrees(bits[name], expected, anyInt.map(wrap), fc.bigInt(0n, 63n));
});

test('productRemainder agrees with BigInt', () => {
  const factor = fc.bigInt(0n, 2n ** 31n);
  const property = fc.property(factor, factor, fc.bigInt(1n, 2n ** 36n), (a, b, m) => {
    expect(integer.productRemainder(Number(a), Number(b), Number(m))).toBe(Number((a * b) % m));
  });
  fc.assert(property, RUNS);
});
