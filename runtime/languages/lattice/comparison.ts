import { descend } from '../../values/descent.js';
import { exact, isNumeric, numbersEqual } from '../../values/numbers.js';
import { callSuspending, type Steps } from '../../values/tasks.js';
import { callable, closureField } from './callables.js';
import { fail } from './errors.js';
import { bare, Tagged } from './tags.js';
import {
  type Closure,
  type Compound,
  fieldOf,
  isCompound,
  isMap,
  isStruct,
  Native,
  partsOf,
  typeName,
  type Value,
} from './values.js';

export function equal(a: Value, b: Value): boolean {
  if (typeof a === 'string' || a === null) return a === b;
  if (isNumeric(a)) return isNumeric(b) && numbersEqual(a, b);
  if (typeof a !== 'object') return a === b && typeof a !== 'function';
  if (Array.isArray(a)) return Array.isArray(b) && allEqual(a, b);
  if (a instanceof Native) return b instanceof Native && a.type === b.type && a.equals(b);
  if (!isMap(a)) return isCompound(b) && compoundsEqual(a, b);
  if (!isMap(b) || a.size !== b.size) return false;
  return a.entries().every(([key, item]) => b.has(key) && partsEqual(item, b.get(key) as Value));
}

const partsEqual = (a: Value, b: Value): boolean => descend(equal, bare(a), bare(b));

function allEqual(a: readonly Value[], b: readonly Value[]): boolean {
  return a.length === b.length && a.every((item, index) => partsEqual(item, b[index]));
}

function compoundsEqual(a: Compound, b: Compound): boolean {
  const { name, slots, data } = a.shape;
  if (a.shape === b.shape) return slots.size === 0 || allEqual(partsOf(a), partsOf(b));
  // One struct has a shape for each order of its fields.
  if (data.type !== 'Struct' || name !== b.shape.name || slots.size !== b.shape.slots.size)
    return false;
  return [...slots.keys()].every((field) =>
    partsEqual(fieldOf(a, field) ?? null, fieldOf(b, field) ?? null),
  );
}

function equalityOf(a: Value, b: Value): Closure {
  const hook = isStruct(b) && typeName(a) === b.shape.name ? closureField(a, 'eq') : undefined;
  return hook ? callable(hook, 2) : equal;
}

/** As `equal`, unless a struct has an `eq` closure of its own. */
export function equalByHook(a: Value, b: Value): boolean {
  return bare(equalityOf(a, b)(a, b)) === true;
}

export function* equalByHookSteps(a: Value, b: Value): Steps<boolean> {
  return bare(yield* callSuspending(equalityOf(a, b), a, b)) === true;
}

function comparable(value: Value, operator: string): number | bigint {
  if (typeof value === 'number') return value;
  return isNumeric(value) ? exact(value) : fail(`operands must be numbers for '${operator}'`);
}

export const less = (a: Value, b: Value): boolean => comparable(a, '<') < comparable(b, '<');
export const greater = (a: Value, b: Value): boolean => comparable(a, '>') > comparable(b, '>');
export const lessOrEqual = (a: Value, b: Value): boolean =>
  comparable(a, '<=') <= comparable(b, '<=');
export const greaterOrEqual = (a: Value, b: Value): boolean =>
  comparable(a, '>=') >= comparable(b, '>=');

/** Equal values have the same key in a JavaScript Map. No byte string starts with U+0100. */
export function keyOf(value: Value): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Tagged) return keyOf(value.value);
  if (isNumeric(value))
    return Number.isSafeInteger(value.value) ? value.value + 0 : BigInt(value.value);
  return value instanceof Native && !value.parts
    ? (value.identity?.() ?? value)
    : `\u0100${descend(spelling, value)}`;
}

let identities: WeakMap<object, number> | undefined;
let identityCount = 0;

function spelling(value: Value): string {
  const all = (items: readonly Value[]): string[] => items.map((item) => spelling(bare(item)));
  if (typeof value === 'string') return JSON.stringify(value);
  if (Array.isArray(value)) return `[${all(value).join()}]`;
  if (isMap(value)) return `{${all(value.entries()).sort().join()}}`;
  if (isCompound(value)) {
    const { name, slots, data } = value.shape;
    const fields = [...slots.keys()].map((key) => [key as string, fieldOf(value, key) ?? null]);
    return `${name}${data.variant}(${all(fields).sort().join()})`;
  }
  if (value instanceof Native && value.parts)
    return `${value.type}(${all(value.parts()).sort().join()})`;
  const key = keyOf(value);
  if (Object(key) !== key) return String(key);
  identities ??= new WeakMap();
  if (!identities.has(key as object)) identities.set(key as object, ++identityCount);
  return `#${identities.get(key as object)}`;
}
