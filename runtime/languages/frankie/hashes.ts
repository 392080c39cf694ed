// The methods of Hash.
import { parseInteger } from '../../values/number-parsing.js';
import { isNumeric, toDouble } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { display } from './display.js';
import { refuse } from './errors.js';
import { expectBlock, expectHash } from './expect.js';
import { hashKey, setKey } from './keys.js';
import { quoted } from './quoting.js';
import type { Hash, Value, Vector } from './values.js';

export function hashKeys(hash: Hash): Vector {
  return hash.keys();
}

export function hashValues(hash: Hash): Vector {
  return hash.values();
}

export function hashToA(hash: Hash): Vector {
  return hash.entries();
}

export function hashSize(hash: Hash): number {
  return hash.size;
}

export function hashEmpty(hash: Hash): boolean {
  return hash.size === 0;
}

export function hashHasKey(hash: Hash, key: Value): boolean {
  return hash.has(hashKey(key));
}

export function hashFetch(hash: Hash, key: Value, fallback: Value = null): Value {
  const value = hash.get(hashKey(key));
  return value === undefined ? fallback : value;
}

export function hashStore(hash: Hash, key: Value, value: Value): Hash {
  setKey(hash, key, value);
  return hash;
}

/** Gives the value that was there, or nil. */
export function hashDelete(hash: Hash, key: Value): Value {
  const value = hashFetch(hash, key);
  hash.delete(hashKey(key));
  return value;
}

export function hashMerge(hash: Hash, other: Value): Hash {
  return hashMergeBang(hash.copy(), other);
}

export function hashMergeBang(hash: Hash, other: Value): Hash {
  for (const [key, value] of expectHash(other, 'merge').entries()) setKey(hash, key, value);
  return hash;
}

export function hashMapHash(hash: Hash, block: Value): Hash {
  const transform = expectBlock(block, 2, 'map_hash');
  const result: Hash = new Table();
  for (const [key, value] of hash.entries()) {
    const pair = transform(key, value);
    if (!Array.isArray(pair) || pair.length !== 2) {
      refuse(`map_hash: block must return a two-element vector, got ${quoted(pair)}`);
    }
    setKey(result, pair[0], pair[1]);
  }
  return result;
}

/** Follows keys through hashes and vectors, and gives nil where the path ends early. */
export function anyDig(start: Value, ...keys: Vector): Value {
  return keys.reduce(child, start);
}

/** Lenient both ways: `1` finds the key `"1"`, and `"1"` finds the second item. */
function child(parent: Value, key: Value): Value {
  if (parent instanceof Table) return hashFetch(parent, display(key), hashFetch(parent, key));
  if (!Array.isArray(parent)) return null;
  const index = typeof key === 'string' ? parseInteger(key.trim()) : key;
  return isNumeric(index) && !Number.isNaN(index) ? (parent.at(toDouble(index)) ?? null) : null;
}

export { anyDig as hashDig };
