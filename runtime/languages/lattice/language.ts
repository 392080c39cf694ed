import type { Converter, Interop, Language } from '../../values/language.js';
import { fieldOutline, type Outline } from '../../values/outline.js';
import { ByteBuffer } from './buffers.js';
import { buildStruct } from './builtins.js';
import { caught, fail } from './errors.js';
import { setFrom, ValueSet } from './sets.js';
import { share } from './sharing.js';
import { Tagged } from './tags.js';
import { isCompound, partsOf, unit, type Value } from './values.js';

export const language: Language = {
  caught,
  hasByteStrings: true,
  callsMain: true,
  headline: ({ message }) => `error: ${message}`,
};

/** The enum that each object given to JavaScript stands for. */
const variants = /* @__PURE__ */ new WeakMap<object, Value>();

function toJs(value: Value, convert: Converter<Value>): unknown {
  const all = (items: readonly Value[]): unknown[] => items.map((item) => convert.toJs(item));
  if (value === unit) return null;
  if (value instanceof Tagged) return convert.toJs(value.value);
  if (value instanceof ValueSet) return new Set(all(value.parts()));
  if (value instanceof ByteBuffer) return value.bytes.slice();
  // JavaScript can hand a struct back any number of times.
  share(value);
  if (!isCompound(value) || value.shape.data.type === 'Struct') return undefined;
  const { variant: tag } = value.shape.data;
  if (tag === undefined) return all(partsOf(value));
  const object = Object.freeze({ tag, payload: all(partsOf(value)) });
  variants.set(object, value);
  return object;
}

function fromJs(value: unknown, convert: Converter<Value>, outline: Outline): Value | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (outline === 'any' && value instanceof Uint8Array) return new ByteBuffer(value);
  if (outline === 'any' && value instanceof Set)
    return setFrom([...value].map((item) => convert.fromJs(item)));
  const name = typeof outline === 'object' && 'fields' in outline ? outline.name : undefined;
  if (name === undefined) return variants.get(value);
  return buildStruct(name, (field) => {
    if (!(field in value)) fail(`struct '${name}' needs the field '${field}'`);
    return share(convert.fromJs(Reflect.get(value, field), fieldOutline(outline, field)));
  });
}

export const interop: Interop<Value> = { language, wraps: true, toJs, fromJs };
