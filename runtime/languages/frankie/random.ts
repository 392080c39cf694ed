// Random numbers. A seed gives the same draws as it does in Python.
import { builtin } from '../../host/node.js';
import { binaryFraction } from '../../values/float-text.js';
import { addInts, type Int, subtractInts } from '../../values/integer.js';
import { shuffleInPlace } from '../../values/lists.js';
import { MersenneTwister } from '../../values/mersenne-twister.js';
import { type Float, float, isInt, unbox } from '../../values/numbers.js';
import { anyToF, anyToI } from './conversion.js';
import { fail, refuse, ValueError } from './errors.js';
import { expectDouble } from './expect.js';
import type { Value, Vector } from './values.js';

let twister: MersenneTwister | undefined;

function generator(): MersenneTwister {
  return (twister ??= new MersenneTwister(Math.floor(Math.random() * 2 ** 53)));
}

function indexBelow(limit: number): number {
  return generator().below(limit) as number;
}

export function randSeed(n: Value): Value {
  twister = n === null ? undefined : new MersenneTwister(seedOf(n));
  return n;
}

function seedOf(value: Value): Int {
  if (isInt(value)) return value;
  if (typeof value === 'string') {
    const digest = builtin('crypto').createHash('sha512').update(value).digest('hex');
    return BigInt(`0x${Buffer.from(value).toString('hex')}${digest}`);
  }
  const number = expectDouble(value, 'rand_seed');
  if (!Number.isFinite(number)) fail(ValueError, 'rand_seed expects a finite number');
  // Python's hash of a float is its value modulo 2 ** 61 - 1, where halving is a rotation.
  const [numerator, shift] = binaryFraction(number);
  const hash = (numerator << (61n - (shift % 61n))) % (2n ** 61n - 1n);
  return BigInt.asUintN(64, hash === -1n ? -2n : hash);
}

export function random(): Float {
  return float(generator().fraction());
}

/** An Integer below `n`, or without it a Float below 1. */
export function rand(n: Value = null): Int | Float {
  if (n === null) return random();
  const limit = anyToI(n);
  return limit > 0 ? generator().below(limit) : fail(ValueError, 'empty range for randrange()');
}

/** Both ends are included. */
export function randInt(a: Value, b: Value): Int {
  const low = anyToI(a);
  const stop = addInts(anyToI(b), 1);
  if (stop <= low) fail(ValueError, `empty range in randrange(${low}, ${stop})`);
  return addInts(low, generator().below(subtractInts(stop, low)));
}

export function randFloat(a: Value, b: Value): Float {
  const low = unbox(anyToF(a));
  return float(low + (unbox(anyToF(b)) - low) * generator().fraction());
}

export function shuffle(vec: Value): Vector {
  if (!Array.isArray(vec)) refuse('shuffle() requires a vector');
  return shuffleInPlace(vec.slice(), indexBelow);
}

export function sample(vec: Value, n: Value = 1): Vector {
  if (!Array.isArray(vec)) refuse('sample() requires a vector');
  const count = Number(anyToI(n));
  if (count < 0 || count > vec.length) {
    fail(ValueError, 'Sample larger than population or is negative');
  }
  // The two methods draw differently, so the point of changing over is part of the result.
  const poolLimit = 21 + (count > 5 ? 4 ** Math.ceil(Math.log(count * 3) / Math.log(4)) : 0);
  if (vec.length <= poolLimit) return drawFromPool(vec.slice(), count);
  const chosen = new Set<number>();
  while (chosen.size < count) chosen.add(indexBelow(vec.length));
  return Array.from(chosen, (index) => vec[index]);
}

function drawFromPool(pool: Vector, count: number): Vector {
  return Array.from({ length: count }, (_, drawn) => {
    const index = indexBelow(pool.length - drawn);
    const item = pool[index];
    pool[index] = pool[pool.length - drawn - 1];
    return item;
  });
}
