// `random`, on the additive generator behind glibc's `rand`, so that a seed gives LP's sequence.
import {
  addWrapping,
  type Int,
  subtractWrapping,
  truncatedRemainder,
} from '../../../values/integer.js';
import { shuffleInPlace } from '../../../values/lists.js';
import { toI32 } from '../conversion.js';
import { iterable } from '../iteration.js';
import type { List, Value } from '../values.js';

const RAND_MAX = 2147483647;
const DEGREE = 31;

/** The last 31 terms, as a ring. */
let terms: Int32Array | undefined;
let position = 0;

export function randomSeed(seed: Int): null {
  terms = new Int32Array(DEGREE);
  terms[0] = toI32(seed) || 1;
  for (let at = 1; at < DEGREE; at++)
    terms[at] = (((16807 * terms[at - 1]) % RAND_MAX) + RAND_MAX) % RAND_MAX;
  position = 3;
  for (let skipped = 0; skipped < 10 * DEGREE; skipped++) rand();
  return null;
}

function rand(): number {
  if (terms === undefined) randomSeed(Math.floor(Math.random() * RAND_MAX));
  const ring = terms as Int32Array;
  const term = (ring[position] += ring[(position + DEGREE - 3) % DEGREE]);
  position = (position + 1) % DEGREE;
  return term >>> 1;
}

export function randomRandom(): number {
  return rand() / RAND_MAX;
}

export function randomRandint(low: Int, high: Int): Int {
  const count = addWrapping(subtractWrapping(high, low), 1);
  return count === 0 ? low : addWrapping(low, truncatedRemainder(rand(), count));
}

export function randomUniform(low: number, high: number): number {
  return low + randomRandom() * (high - low);
}

export function randomGauss(mean: number, deviation: number): number {
  const radius = Math.sqrt(-2 * Math.log(randomRandom() || Number.EPSILON));
  return mean + deviation * radius * Math.cos(2 * Math.PI * randomRandom());
}

export function randomChoice(values: Value): Value {
  const items = iterable(values);
  return items[rand() % items.length] ?? null;
}

export function randomShuffle(items: List): null {
  shuffleInPlace(items, (limit) => rand() % limit);
  return null;
}
