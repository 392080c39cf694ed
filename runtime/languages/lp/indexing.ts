// `x[i]` and `x[i:j:k]`. What is missing from a list or a dict reads as None.
import { appendAll, clampIndex, filledList } from '../../values/lists.js';
import { Table } from '../../values/table.js';
import { expectIndex } from './conversion.js';
import { toStr } from './display.js';
import { fail } from './errors.js';
import { callHook } from './hooks.js';
import { iterable } from './iteration.js';
import { type Dict, like, type List, NativeObject, typeName, type Value } from './values.js';

/** A position in a sequence of this length, or -1. A negative key counts from the end. */
export function positionIn(length: number, key: Value): number {
  const index = typeof key === 'number' ? Math.trunc(key) : expectIndex(key);
  const position = index < 0 ? index + length : index;
  return position >= 0 && position < length ? position : -1;
}

export function index(target: Value, key: Value): Value {
  if (Array.isArray(target)) {
    const position = positionIn(target.length, key);
    return position < 0 ? null : target[position];
  }
  if (target instanceof Table) return target.get(toStr(key)) ?? null;
  if (typeof target === 'string') {
    return (
      target.charAt(positionIn(target.length, key)) ||
      fail('IndexError', 'string index out of range')
    );
  }
  if (target === null) return null;
  const item =
    target instanceof NativeObject ? target.getItem?.(key) : callHook(target, '__getitem__', key);
  return item === undefined ? refuse(target, 'indexing') : item;
}

export function setIndex(target: Value, key: Value, value: Value): null {
  if (Array.isArray(target)) {
    const position = positionIn(target.length, key);
    if (position >= 0) target[position] = value;
  } else if (target instanceof Table) {
    target.set(toStr(key), value);
  } else if (target instanceof NativeObject && target.setItem) {
    target.setItem(key, value);
  } else if (callHook(target, '__setitem__', key, value) === undefined) {
    refuse(target, 'item assignment');
  }
  return null;
}

export function deleteIndex(target: Value, key: Value): null {
  if (Array.isArray(target)) {
    const position = positionIn(target.length, key);
    if (position >= 0) target.splice(position, 1);
  } else if (target instanceof Table) {
    target.delete(toStr(key));
  } else if (callHook(target, '__delitem__', key) === undefined) {
    refuse(target, 'item deletion');
  }
  return null;
}

export function slice(target: Value, from: Value, to: Value, step: Value): Value {
  if (typeof target !== 'string' && !Array.isArray(target)) {
    if (!(target instanceof NativeObject && target.getItem)) return refuse(target, 'slicing');
    // The library's arrays take a list of positions as an index.
    return target.getItem(positionsOf(iterable(target).length, from, to, step));
  }
  if (step === null) {
    const [start, end] = boundsOf(target.length, from, to);
    return typeof target === 'string'
      ? target.slice(start, end)
      : like(target, target.slice(start, end));
  }
  const items = positionsOf(target.length, from, to, step).map((position) => target[position]);
  return typeof target === 'string' ? items.join('') : like(target, items);
}

export function setSlice(target: Value, from: Value, to: Value, step: Value, value: Value): null {
  if (!Array.isArray(target)) return refuse(target, 'slice assignment');
  const items = iterable(value).slice();
  if (step === null) {
    const [start, end] = boundsOf(target.length, from, to);
    const rest = target.slice(Math.max(start, end));
    target.length = start;
    appendAll(appendAll(target, items), rest);
    return null;
  }
  const positions = positionsOf(target.length, from, to, step);
  if (positions.length !== items.length) {
    fail('ValueError', `cannot assign ${items.length} items to a slice of ${positions.length}`);
  }
  positions.forEach((position, at) => (target[position] = items[at]));
  return null;
}

export function deleteSlice(target: Value, from: Value, to: Value, step: Value): null {
  if (!Array.isArray(target)) return refuse(target, 'slice deletion');
  if (step === null) return setSlice(target, from, to, step, []);
  const gone = new Set(positionsOf(target.length, from, to, step));
  const kept = target.filter((_, position) => !gone.has(position));
  return setSlice(target, null, null, null, kept);
}

export function boundsOf(length: number, from: Value, to: Value): [number, number] {
  return [
    from === null ? 0 : clampIndex(expectIndex(from), length),
    to === null ? length : clampIndex(expectIndex(to), length),
  ];
}

function positionsOf(length: number, from: Value, to: Value, step: Value): number[] {
  const stride = step === null ? 1 : expectIndex(step);
  if (stride === 0) fail('ValueError', 'slice step cannot be zero');
  const backwards = (bound: Value, otherwise: number): number => {
    if (bound === null) return otherwise;
    const at = expectIndex(bound);
    return at < 0 ? Math.max(-1, at + length) : Math.min(at, length - 1);
  };
  const [start, end] =
    stride > 0 ? boundsOf(length, from, to) : [backwards(from, length - 1), backwards(to, -1)];
  const positions: number[] = [];
  for (let at = start; stride > 0 ? at < end : at > end; at += stride) positions.push(at);
  return positions;
}

/** A dict of keys and values in turn. */
export function dictOf(parts: List): Dict {
  const dict: Dict = new Table();
  for (let at = 0; at < parts.length; at += 2) dict.set(toStr(parts[at]), parts[at + 1]);
  return dict;
}

/** The array that `a: int[rows][columns]` declares. */
export function filledArray(zero: Value, size: number, ...inner: number[]): List {
  if (inner.length === 0) return filledList(size, zero);
  return filledList(size, null).map(() => filledArray(zero, inner[0], ...inner.slice(1)));
}

function refuse(target: Value, action: string): never {
  return fail('TypeError', `'${typeName(target)}' object does not support ${action}`);
}
