import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RUNS } from '../../../scripts/properties.js';
import { COUNTER, intRange, isSafe } from '../types.js';
import * as ranges from './ranges.js';

const floorRemainder = (a: bigint, b: bigint) => ((a % b) + b) % b;

const edge = fc
  .tuple(
    fc.constantFrom(0n, 3n, 16n, 31n, 32n, 49n, 50n, 53n, 63n),
    fc.bigInt(-3n, 3n),
    fc.constantFrom(1n, -1n),
  )
  .map(([bits, offset, sign]) => sign * (2n ** bits + offset));

/** A value, and a range that holds it. */
const member = fc.array(edge, { minLength: 3, maxLength: 3 }).map((three) => {
  const [low, value, high] = three.sort((a, b) => (a < b ? -1 : 1));
  return { value, type: intRange(Number(low), Number(high)) };
});

test.each<[keyof typeof ranges, (a: bigint, b: bigint) => bigint]>([
  ['sumRange', (a, b) => a + b],
  ['differenceRange', (a, b) => a - b],
  ['productRange', (a, b) => a * b],
  ['quotientRange', (a, b) => (b ? a / b : 0n)],
  ['quotientRange', (a, b) => (b ? (a - floorRemainder(a, b)) / b : 0n)],
  ['floorRemainderRange', (a, b) => (b ? floorRemainder(a, b) : 0n)],
  ['truncatedRemainderRange', (a, b) => (b ? a % b : 0n)],
  ['andRange', (a, b) => a & b],
  ['orRange', (a, b) => a | b],
  ['orRange', (a, b) => a ^ b],
])('%s holds every result', (name, operate) => {
  const property = fc.property(member, member, (a, b) => {
    const { min, max } = (ranges[name] as ranges.RangeRule)(a.type, b.type);
    const result = operate(a.value, b.value);
    expect(result >= min && result <= max).toBe(true);
  });
  fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns * 10 });
});

test('a counter stays one under small steps only', () => {
  const counter = intRange(0, COUNTER);
  expect(ranges.sumRange(counter, intRange(1, 1)).max).toBe(COUNTER);
  expect(ranges.sumRange(counter, intRange(1000, 1000)).max).toBeGreaterThan(COUNTER);
  expect(intRange(0, 2 ** 50).max).toBeGreaterThan(COUNTER);
  expect(isSafe(ranges.productRange(counter, counter))).toBe(false);
});
