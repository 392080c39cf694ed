import { KoineError } from '../../values/errors.js';
import type { Interop, Language } from '../../values/language.js';
import { toStr } from './display.js';
import { caught, namesOf } from './errors.js';
import { NativeObject, type Value } from './values.js';

export const language: Language = {
  caught,
  hasByteStrings: true,
  callsMain: true,
  headline({ type, message }) {
    if (namesOf(type).includes('IOError')) return `IOError: ${message}`;
    return `Unhandled Exception: ${message}${type.name === 'Exception' ? '' : ` (${type.name})`}`;
  },
};

export const interop: Interop<Value> = {
  language,
  wraps: true,
  keyOf: toStr,
  toJs(value, convert) {
    if (value instanceof KoineError) return convert.toJs(value.message);
    // Sets and numpy's arrays are data. The library's other objects stay handles.
    if (!(value instanceof NativeObject && value.size && value.items)) return undefined;
    const items = value.items().map((item) => convert.toJs(item));
    return value.typeName === 'set' ? new Set(items) : items;
  },
};
