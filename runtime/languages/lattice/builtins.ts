// The general builtins: sizes, conversions, Results, reflection and composition.
import { truncate, wrap } from '../../values/integer.js';
import { fitsInt64, parseDoublePrefix, parseInteger } from '../../values/number-parsing.js';
import { float, isFloat, isInt, isNumeric, toDouble } from '../../values/numbers.js';
import type { ShapeClass } from '../../values/shape.js';
import { callSuspending, resumable, type Steps } from '../../values/tasks.js';
import { asMap, asString, intOr } from './arguments.js';
import { callable } from './callables.js';
import { display } from './display.js';
import { fail } from './errors.js';
import { freeze } from './phases.js';
import { share, shareItems } from './sharing.js';
import { stringMethods } from './strings.js';
import { bare } from './tags.js';
import {
  type Compound,
  isMap,
  isStruct,
  type Layout,
  mapFrom,
  Native,
  newMap,
  partsOf,
  type Value,
} from './values.js';

export function len(value: Value): number {
  if (typeof value === 'string' || Array.isArray(value)) return value.length;
  return isMap(value) ? value.size : value instanceof Native ? (value.length?.() ?? 0) : 0;
}

export const version = (): Value => '0.6.4';
export const panic = (message?: Value): never =>
  fail(typeof message === 'string' ? message : 'panic');
export const error = (value: Value = null): Value => mapFrom({ tag: 'err', value: share(value) });
export const isError = (value: Value): Value =>
  isMap(value) && bare(value.get('tag') ?? null) === 'err';
export const ord = (text: Value): Value =>
  typeof text === 'string' && text !== '' ? text.charCodeAt(0) : -1;

export function chr(code: Value): Value {
  const byte = intOr(code, -1);
  return byte >= 0 && byte < 256 ? String.fromCharCode(byte) : '?';
}

export function parseInt(text: Value): Value {
  const value = typeof text === 'string' ? parseInteger(text.replace(/^[ \t-\r]+/, '')) : undefined;
  return value !== undefined && fitsInt64(value) ? value : null;
}

export function parseFloat(text: Value): Value {
  if (typeof text !== 'string' || text === '') return null;
  const { value, end } = parseDoublePrefix(text);
  return end === text.length ? float(value) : null;
}

/** The Int of a raw float's integer part. */
export function wholePart(value: number, builtin: string = 'to_int'): Value {
  if (value >= -(2 ** 63) && value < 2 ** 63) return truncate(value);
  return fail(`${builtin}(): ${builtin === 'to_int' ? 'Float ' : ''}value out of Int range`);
}

const trimmed = (text: string): Value => stringMethods.trim(text);

export function toInt(value: Value): Value {
  if (isInt(value)) return value;
  if (isNumeric(value)) return wholePart(toDouble(value));
  if (typeof value === 'string')
    return parseInt(trimmed(value)) ?? fail('to_int(): invalid string');
  return typeof value === 'boolean'
    ? Number(value)
    : fail('to_int(): cannot convert this type to Int');
}

export function toFloat(value: Value): Value {
  if (isNumeric(value)) return float(toDouble(value));
  if (typeof value === 'string')
    return parseFloat(trimmed(value)) ?? fail('to_float(): invalid string');
  return typeof value === 'boolean'
    ? float(Number(value))
    : fail('to_float(): cannot convert this type to Float');
}

export function floatToBits(value: Value): Value {
  if (!isNumeric(value) || !isFloat(value)) return null;
  return wrap(new BigInt64Array(Float64Array.of(toDouble(value)).buffer)[0]);
}

export function bitsToFloat(bits: Value): Value {
  return isInt(bits) ? float(new Float64Array(BigInt64Array.of(BigInt(bits)).buffer)[0]) : null;
}

export function format(template: Value, ...values: Value[]): Value {
  let used = 0;
  return asString(template, 'format').replace(/\{\{|\}\}|\{\}/g, (mark) => {
    if (mark !== '{}') return mark[0];
    return used < values.length
      ? display(values[used++])
      : fail('format: not enough arguments for placeholders');
  });
}

export function pipe(value: Value, ...steps: Value[]): Value {
  return steps.reduce((result, step) => callable(step, 1)(result), share(value));
}

export function* pipeSteps(value: Value, ...steps: Value[]): Steps<Value> {
  let result = share(value);
  for (const step of steps) result = yield* callSuspending(callable(step, 1), result);
  return result;
}

export function compose(outer: Value, inner: Value): Value {
  const [second, first] = [callable(outer, 1), callable(inner, 1)];
  if (!first.steps && !second.steps) return (value: Value) => second(first(value));
  return resumable<Value>(function* (value) {
    return yield* callSuspending(second, yield* callSuspending(first, value));
  });
}

const fieldNames = ({ shape }: Compound): string[] => [...shape.slots.keys()] as string[];

export const structName = (value: Value): Value => (isStruct(value) ? value.shape.name : null);
export const structFields = (value: Value): Value => (isStruct(value) ? fieldNames(value) : []);

export function structToMap(value: Value): Value {
  if (!isStruct(value)) return null;
  const parts = shareItems(partsOf(value));
  return newMap(fieldNames(value).map((name, at) => [name, parts[at]]));
}

let structs: Map<string, ShapeClass<Value, Layout>> | undefined;

export function registerStruct(type: ShapeClass<Value, Layout>): null {
  (structs ??= new Map()).set(type.prototype.shape.name, type);
  return null;
}

/** Makes a struct from its fields' values, if the program has registered it. */
export function buildStruct(name: string, valueOf: (field: string) => Value): Value | undefined {
  const Type = structs?.get(name);
  if (Type === undefined) return undefined;
  const { fixed } = Type.prototype.shape.data;
  return new Type(
    ...fieldNames(Type.prototype).map((field) =>
      fixed?.includes(field) ? freeze(valueOf(field)) : valueOf(field),
    ),
  );
}

export function structFromMap(name: Value, fields: Value): Value {
  const map = asMap(fields, 'struct_from_map');
  const struct = buildStruct(asString(name, 'struct_from_map'), (field) =>
    share(map.get(field) ?? null),
  );
  return struct ?? fail(`struct_from_map: unknown struct '${name as string}'`);
}
