import { bytesFromArray, bytesToArray } from '../../values/bytes.js';
import type { Interop, Language } from '../../values/language.js';
import { isLater } from './calls.js';
import { caught } from './errors.js';
import { finite } from './operators.js';
import { Bytes, keyOf, NativeObject, setOf, type Value, ValueSet, Vec } from './values.js';

export const language: Language = { caught, callsMain: true };

export const interop: Interop<Value> = {
  language,
  hasRawFloats: true,
  keyOf,
  isLater,
  toJs(value, convert) {
    const inner = (item: Value): unknown => convert.toJs(item);
    if (value instanceof Bytes) return bytesToArray(value.data);
    if (value instanceof Vec) return [...value.parts];
    if (value instanceof ValueSet) return new Set(Array.from(value.items.values(), inner));
    if (!(value instanceof NativeObject)) return undefined;
    return Object.fromEntries(
      Object.entries(value.members).map(([key, item]) => [key, inner(item)]),
    );
  },
  fromJs(value, convert) {
    if (typeof value === 'number' || typeof value === 'bigint') return finite(Number(value));
    if (value instanceof Uint8Array) return new Bytes(bytesFromArray(value));
    if (value instanceof Set) return setOf(Array.from(value, (item) => convert.fromJs(item)));
    return undefined;
  },
};
