// The arctangent, rounded as C's is. V8's own is a bit off for about one argument in eight, mostly
// because it rounds `y / x` first. This carries twice a double's digits until the last step.

/** The arctangent of each sixteenth from 0 to 1: the nearest double, and what that leaves out. */
const SIXTEENTHS: readonly (readonly number[])[] = [
  [0, 0],
  [0.06241880999595735, -1.5490756308295046e-18],
  [0.12435499454676144, -3.1253241424539383e-18],
  [0.18534794999569476, 4.180692268843079e-18],
  [0.24497866312686414, 1.0698755618734451e-17],
  [0.3028848683749714, -1.1010827903001369e-17],
  [0.35877067027057225, -2.4623815582638635e-17],
  [0.4124104415973873, -1.587652227770689e-17],
  [0.4636476090008061, 2.2698777452961687e-17],
  [0.5123894603107377, -2.5462781472855804e-17],
  [0.5585993153435624, -5.4556305485916264e-18],
  [0.6022873461349642, 2.950430737228402e-17],
  [0.6435011087932844, 1.5834785051444286e-17],
  [0.6823165548747481, 6.943223671560008e-18],
  [0.7188299996216245, -2.1478388444456983e-17],
  [0.7531512809621944, -2.4256934659182068e-17],
  [0.7853981633974483, 3.061616997868383e-17],
];

/** What rounding takes from `a + b`. */
function errorOfSum(a: number, b: number): number {
  const part = a + b - a;
  return a - (a + b - part) + (b - part);
}

/** The first 26 bits of a double, which can be multiplied by another's with no rounding. */
function head(a: number): number {
  const spread = a * (2 ** 27 + 1);
  return spread - (spread - a);
}

/** `a - b * c`, for a product that is close to `a`. */
function remainder(a: number, b: number, c: number): number {
  const [high, other] = [head(b), head(c)];
  return a - high * other - high * (c - other) - (b - high) * other - (b - high) * (c - other);
}

/** What `a + factor * b` is more than `rounded`, for a factor of a few bits. */
function excess(a: number, factor: number, b: number, rounded: number): number {
  const most = factor * head(b);
  return a + most - rounded + errorOfSum(a, most) + factor * (b - head(b));
}

const isOrdinary = (size: number): boolean => size > 1e-100 && size < 1e100;

export function arctangent(y: number, x: number = 1): number {
  if (!isOrdinary(Math.abs(y)) || !isOrdinary(Math.abs(x))) return Math.atan2(y, x);
  // Measure from the nearest axis, and turn the point to within 1/32 of that.
  const isSteep = Math.abs(y) > Math.abs(x);
  const rise = Math.abs(isSteep ? x : y);
  const run = Math.abs(isSteep ? y : x);
  const step = ((rise / run) * 16 + 0.5) | 0;
  const above = rise - (step / 16) * run;
  const along = run + (step / 16) * rise;
  const slope = above / along;
  const lost = excess(rise, -step / 16, run, above) - slope * excess(run, step / 16, rise, along);
  const slopeLow = (remainder(above, slope, along) + lost) / along;
  const square = slope * slope;
  const series =
    1 / 3 -
    square * (1 / 5 - square * (1 / 7 - square * (1 / 9 - square * (1 / 11 - square / 13))));
  const turn = SIXTEENTHS[step];
  const low =
    errorOfSum(turn[0], slope) + turn[1] + slopeLow * (1 - square) - slope * square * series;

  const eighthsOfATurn = isSteep ? 2 : x < 0 ? 4 : 0;
  const way = isSteep === x < 0 ? 1 : -1;
  const axis = eighthsOfATurn * SIXTEENTHS[16][0];
  const high = way * (turn[0] + slope);
  const rest = errorOfSum(axis, high) + eighthsOfATurn * SIXTEENTHS[16][1] + way * low;
  return Math.sign(y) * (axis + high + rest);
}
