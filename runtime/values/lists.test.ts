import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RUNS } from '../../scripts/properties.js';
import { appendAll, compensatedSum, repeatList, sorted, sortedBy } from './lists.js';
import { compareText } from './text.js';

test.each([
  ['integers', fc.integer({ min: -9, max: 9 }), (a, b) => a - b],
  ['floats', fc.constantFrom(0, -0, 0.5, -1e30, 2 ** 40), (a, b) => a - b],
  ['strings', fc.string({ unit: fc.constantFrom('a', 'B', '\ufffd', '😀') }), compareText],
])('the fast sorts of %s are the stable sort', (_, item, compare) => {
  const property = fc.property(fc.array(item, { size: 'medium' }), (items) => {
    expect(sorted(items, compare)).toEqual(items.toSorted(compare));
    const pairs = items.map((key, index) => [key, index]);
    const expected = pairs.toSorted(([a], [b]) => compare(a, b));
    expect(sortedBy(pairs, ([key]) => key, compare)).toEqual(expected);
  });
  fc.assert(property, RUNS);
});

test('long lists are handled, and impossible ones refused', () => {
  const items = repeatList([1, 2], 500_000);
  expect(appendAll(items, items).length).toBe(2_000_000);
  expect(() => repeatList([1, 2], 1e12)).toThrow('too large');
});

test('the sum keeps what rounding loses', () => {
  expect(compensatedSum(repeatList([0.1], 10))).toBe(1);
  expect(compensatedSum([1, 1e100, 1, -1e100])).toBe(2);
  expect(compensatedSum([Infinity, 1])).toBe(Infinity);
});
