// dsa's number theory and string algorithms.
import * as ints from '../../../values/integer.js';
import type { Int } from '../../../values/integer.js';
import { filledList } from '../../../values/lists.js';
import { wrongType } from '../errors.js';
import { type Dict, type List, NativeObject, record, tuple, type Value } from '../values.js';

export { modularPower as dsaModPow };

/** `a * b % m`, with a product that does not wrap. */
function modularProduct(a: Int, b: Int, m: Int): Int {
  if (!ints.fitsProductRemainder(a, b, m)) return ints.floorRemainder(ints.multiplyInts(a, b), m);
  return ints.productRemainder(a as number, b as number, m as number);
}

export function modularPower(base: Int, exponent: Int, m: Int): Int {
  if (m === 0) return 0;
  let result = ints.floorRemainder(1, m);
  for (let square = base, left = exponent; left > 0; left = ints.floorQuotient(left, 2)) {
    if (ints.floorRemainder(left, 2) === 1) result = modularProduct(result, square, m);
    square = modularProduct(square, square, m);
  }
  return result;
}

export const dsaModInverse = (a: Int, m: Int): Int => modularPower(a, ints.subtractInts(m, 2), m);

/** Miller and Rabin's test is exact for 64 bits with these. */
const WITNESSES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

export function dsaIsPrime(n: Int): boolean {
  if (n < 2 ** 31) {
    const small = Number(n);
    for (let divisor = 2; divisor * divisor <= small; divisor += divisor === 2 ? 1 : 2) {
      if (small % divisor === 0) return false;
    }
    return small >= 2;
  }
  const last = ints.subtractInts(n, 1);
  let [odd, halvings] = [last, 0];
  for (; ints.floorRemainder(odd, 2) === 0; halvings++) odd = ints.floorQuotient(odd, 2);
  return WITNESSES.every((witness) => {
    let x = modularPower(witness, odd, n);
    if (x === 1) return true;
    for (let step = 1; step < halvings && x !== last; step++) x = modularProduct(x, x, n);
    return x === last;
  });
}

export function dsaSieve(limit: number): boolean[] {
  const flags = filledList(limit + 1, true).fill(false, 0, 2);
  for (let prime = 2; prime * prime <= limit; prime++) {
    if (!flags[prime]) continue;
    for (let multiple = prime * prime; multiple <= limit; multiple += prime)
      flags[multiple] = false;
  }
  return flags;
}

function factorsOf(n: Int): [prime: Int, exponent: number][] {
  const factors: [Int, number][] = [];
  let rest = n;
  for (let divisor = 2; divisor * divisor <= rest; divisor += divisor === 2 ? 1 : 2) {
    let exponent = 0;
    for (; ints.floorRemainder(rest, divisor) === 0; exponent++)
      rest = ints.floorQuotient(rest, divisor);
    if (exponent > 0) factors.push([divisor, exponent]);
  }
  return rest > 1 ? [...factors, [rest, 1]] : factors;
}

export function dsaPrimeFactors(n: Int): Dict {
  const factors = factorsOf(n).map(([prime, exp]) => record({ prime, exp }));
  return record({ count: factors.length, factors });
}

export function dsaEulerPhi(n: Int): Int {
  return factorsOf(n).reduce(
    (count, [prime]) => ints.subtractInts(count, ints.floorQuotient(count, prime)),
    n,
  );
}

export function dsaCountDivisors(n: Int): number {
  return factorsOf(n).reduce((count, [, exponent]) => count * (exponent + 1), Number(n > 0));
}

export function dsaSumDivisors(n: Int): Int {
  const powersOf = ([prime, exponent]: [Int, number]): bigint =>
    (BigInt(prime) ** BigInt(exponent + 1) - 1n) / (BigInt(prime) - 1n);
  return ints.wrap(factorsOf(n).reduce((total, factor) => total * powersOf(factor), BigInt(n > 0)));
}

export function dsaExtendedGcd(a: Int, b: Int): List {
  return Object.assign(tuple(bezout(a, b)), { names: ['gcd', 'x', 'y'] });
}

function bezout(a: Int, b: Int): Int[] {
  if (b === 0) return [a, 1, 0];
  const [gcd, x, y] = bezout(b, ints.truncatedRemainder(a, b));
  return [gcd, y, ints.subtractWrapping(x, ints.multiplyWrapping(ints.truncatedQuotient(a, b), y))];
}

/** How many matches there are, then where each starts. */
export function dsaKmpSearch(text: string, pattern: string): number[] {
  const lengths = pattern === '' ? [] : dsaZAlgorithm(pattern + text).slice(pattern.length);
  const starts = [...lengths.keys()].filter((start) => lengths[start] >= pattern.length);
  return [starts.length, ...starts];
}

export function dsaZAlgorithm(text: string): number[] {
  const lengths = filledList(text.length, text.length);
  for (let at = 1, left = 0, right = 0; at < text.length; at++) {
    let length = at < right ? Math.min(right - at, lengths[at - left]) : 0;
    while (text[at + length] === text[length]) length++;
    lengths[at] = length;
    if (at + length > right) [left, right] = [at, at + length];
  }
  return lengths;
}

class RollingHash extends NativeObject {
  readonly typeName = 'rolling_hash';
  /** The hash of each prefix, and each power of the base. */
  readonly prefixes: Int[] = [0];
  readonly powers: Int[] = [1];

  constructor(readonly modulus: Int) {
    super();
  }
}

export function dsaRollingHashNew(text: string, base: Int, modulus: Int): Value {
  const hash = new RollingHash(modulus || 1);
  for (let at = 0; at < text.length; at++) {
    const shifted = modularProduct(hash.prefixes[at], base, hash.modulus);
    hash.prefixes.push(
      ints.floorRemainder(ints.addInts(shifted, text.charCodeAt(at)), hash.modulus),
    );
    hash.powers.push(modularProduct(hash.powers[at], base, hash.modulus));
  }
  return hash;
}

export function dsaRollingHashGet(hash: Value, from: number, to: number): Int {
  const { prefixes, powers, modulus } =
    hash instanceof RollingHash ? hash : wrongType('a rolling hash', hash);
  if (from < 0 || to < from || to >= prefixes.length) return 0;
  const dropped = modularProduct(prefixes[from], powers[to - from], modulus);
  return ints.floorRemainder(ints.subtractInts(prefixes[to], dropped), modulus);
}
