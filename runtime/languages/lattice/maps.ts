// The methods of Maps. As for arrays, `get` leaves it to its caller to mark what it gives.
import { callable } from './callables.js';
import { share, shareItems } from './sharing.js';
import { bare } from './tags.js';
import { type Dictionary, isMap, type Methods, newMap, unit, type Value } from './values.js';

type Entry = [string, Value];

function onEntries(callback: Value): (entry: Entry) => Value {
  const call = callable(callback, 2);
  return ([key, value]) => call(key, value);
}

function passes(callback: Value): (entry: Entry) => boolean {
  const call = onEntries(callback);
  return (entry) => bare(call(entry)) === true;
}

const size = (map: Dictionary): Value => map.size;
const has = (map: Dictionary, key: Value): Value => map.has(key);
const shared = ([key, value]: Entry): Entry => [key, share(value)];

export const mapMethods: Methods<Dictionary> = {
  set(map, key, value) {
    if (typeof key === 'string') map.set(key, value);
    return unit;
  },
  remove: (map, key) => (map.delete(key), unit),
  merge(map, other) {
    for (const [key, value] of isMap(other) ? other.entries() : []) map.set(key, share(value));
    return unit;
  },
  len: size,
  length: size,
  get: (map, key) => map.get(key) ?? null,
  has,
  contains: has,
  keys: (map) => map.keys(),
  values: (map) => shareItems(map.values()),
  entries: (map) => map.entries().map(shared),
  for_each: (map, callback) => (map.entries().forEach(onEntries(callback)), unit),
  filter: (map, callback) => newMap(map.entries().filter(passes(callback)).map(shared)),
  map(map, callback) {
    const change = onEntries(callback);
    return newMap(map.entries().map((entry) => [entry[0], change(entry)]));
  },
  any: (map, callback) => map.entries().some(passes(callback)),
  all(map, callback) {
    // A model of lib/orm is a Map with a closure called `all`.
    const entry = typeof callback === 'function' ? undefined : map.get('all');
    return entry ? callable(bare(entry), 1)(callback) : map.entries().every(passes(callback));
  },
};
