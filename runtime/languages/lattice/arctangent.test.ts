import { expect, test } from 'vitest';
import { arctangent } from './arctangent.js';

// Each angle is glibc's, where V8 gives its neighbour.
test.for([
  [-0.023323074890205502, -0.0031400307496166056, -1.704623562021348],
  [0.48444405962127884, 0.017605319950658872, 1.5344710269950512],
  [4.31995893878606, 1, 1.3433192579918358],
  [-32.93324174363585, -0.0035298058731991285, -1.5709035074328417],
  [-0.0045517962623254655, 3.0669281507126356, -0.0014841537514232348],
  [5.632833930095884, -0.06203684330372057, 1.5818093152813644],
])('atan2(%d, %d) is %d', ([y, x, angle]) => {
  expect(arctangent(y, x)).toBe(angle);
});

test('it is within a bit of the native one in every octant, and the same at the edges', () => {
  for (let step = -500; step <= 500; step++) {
    const [y, x] = [Math.sin(step / 159), Math.cos(step / 159)];
    expect(Math.abs(arctangent(y, x) - Math.atan2(y, x))).toBeLessThanOrEqual(2 ** -51);
  }
  const edges = [0, -0, 1, -1, Infinity, -Infinity, NaN];
  for (const y of edges) for (const x of edges) expect(arctangent(y, x)).toBe(Math.atan2(y, x));
});
