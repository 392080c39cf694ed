// The functions on dicts.
import { Table } from '../../values/table.js';
import { refuse } from './errors.js';
import { expectDict, expectList, expectString } from './expect.js';
import { type Dict, sortedKeys, type Value } from './values.js';

/** A literal, from its keys and values in turn. */
export function newDict(parts: readonly Value[]): Dict {
  const dict: Dict = new Table();
  for (let at = 0; at < parts.length; at += 2) dict.set(parts[at], parts[at + 1]);
  return dict;
}

export function keysOf(dict: Value): string[] {
  return sortedKeys(expectDict(dict));
}

export function valuesOf(value: Value): Value[] {
  const dict = expectDict(value);
  return sortedKeys(dict).map((key) => dict.get(key) as Value);
}

export function itemsOf(value: Value): Value[] {
  const dict = expectDict(value, 'dict');
  return sortedKeys(dict).map((key) => [key, dict.get(key) as Value]);
}

export function getOr(dict: Value, key: Value, fallback: Value = null): Value {
  const value = expectDict(dict, 'dict, key, [default]').get(expectString(key));
  return value === undefined ? fallback : value;
}

export function popKey(dict: Dict, key: Value, fallback?: Value): Value {
  const value = dict.get(expectString(key));
  if (dict.delete(key)) return value as Value;
  return fallback === undefined ? refuse(`key not found: ${key}`) : fallback;
}

/** The keys that `popitem` has yet to try, last first, so that emptying a dict stays linear. */
const untried = /* @__PURE__ */ new WeakMap<Dict, string[]>();

export function popItem(value: Value): Value[] {
  const dict = expectDict(value, 'dict');
  if (dict.size === 0) refuse('popitem from empty dict');
  for (;;) {
    const key = untried.get(dict)?.pop();
    if (key === undefined) untried.set(dict, (dict.keys() as string[]).reverse());
    else if (dict.has(key)) return [key, popKey(dict, key)];
  }
}

export function update(value: Value, other: Value): null {
  const dict = expectDict(value, 'dict, dict');
  for (const [key, item] of expectDict(other, 'dict, dict').entries()) dict.set(key, item);
  return null;
}

export function setDefault(value: Value, key: Value, fallback: Value): Value {
  const dict = expectDict(value, 'dict, key, default');
  if (!dict.has(expectString(key))) dict.set(key, fallback);
  return dict.get(key) as Value;
}

export function fromKeys(keys: Value, value: Value): Dict {
  return new Table(expectList(keys, 'list, value').map((key) => [expectString(key), value]));
}

export function clearDict(dict: Value): null {
  expectDict(dict, 'dict').clear();
  return null;
}

export function copyDict(dict: Value): Dict {
  return expectDict(dict, 'dict').copy();
}
