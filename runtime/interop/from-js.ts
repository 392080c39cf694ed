// JavaScript values as a language's own. An outline converts numbers, and refuses what does not fit.
import { bytesFromText } from '../values/bytes.js';
import { Fault } from '../values/errors.js';
import { narrow } from '../values/integer.js';
import { float } from '../values/numbers.js';
import { fieldOutline, itemOutline, type Outline } from '../values/outline.js';
import { Table } from '../values/table.js';
import { importFunction } from './calls.js';
import type { Crossing } from './crossing.js';

export function fromJs<Value>(crossing: Crossing<Value>, value: unknown, outline: Outline): Value {
  const { interop, seen, boundary } = crossing;
  const isObject = (typeof value === 'object' && value !== null) || typeof value === 'function';
  const known = isObject ? (seen.get(value) ?? boundary.natives.get(value)?.()) : undefined;
  if (known !== undefined) return known as Value;
  const own = interop.fromJs?.(value, crossing, outline);
  if (own !== undefined) return own;

  if (typeof outline === 'object' && 'oneOf' in outline) {
    const choice = outline.oneOf.find((one) => suits(value, crossing.resolve(one)));
    if (choice !== undefined) return crossing.fromJs(value, choice);
  }
  if (!suits(value, outline)) refuse(value, outline);
  return (
    isObject ? fromObject(crossing, value, outline) : fromPrimitive(crossing, value, outline)
  ) as Value;
}

function fromPrimitive<Value>(
  { interop }: Crossing<Value>,
  value: unknown,
  outline: Outline,
): unknown {
  const asFloat = (number: number): unknown => (interop.hasRawFloats ? number : float(number));
  if (typeof value === 'string')
    return interop.language.hasByteStrings ? bytesFromText(value) : value;
  if (typeof value === 'symbol') throw new Fault('type', 'a JavaScript symbol has no counterpart');
  if (typeof value !== 'number' && typeof value !== 'bigint') return value ?? null;
  if (outline === 'float') return asFloat(Number(value));
  if (typeof value === 'number' && Number.isSafeInteger(value)) return value + 0;
  if (typeof value === 'number' && outline !== 'int') return asFloat(value);
  const big = BigInt(value);
  if (interop.wraps && BigInt.asIntN(64, big) !== big) {
    throw new Fault('value', `${big} does not fit in 64 bits`);
  }
  return narrow(big);
}

function fromObject<Value>(crossing: Crossing<Value>, value: object, outline: Outline): unknown {
  const { interop, boundary } = crossing;
  if (typeof value === 'function') return importFunction(boundary, value as () => unknown, outline);
  if (value instanceof Promise) {
    throw new Fault('unavailable', 'this program cannot wait for a JavaScript promise here');
  }
  if (isSequence(value)) {
    const items: Value[] = crossing.remember(value, []);
    for (const item of value) items.push(crossing.fromJs(item, itemOutline(outline, items.length)));
    return items;
  }
  const table = crossing.remember(value, new Table<Value, Value>());
  const prototype: unknown = Object.getPrototypeOf(value);
  const isData = value instanceof Map || prototype === null || prototype === Object.prototype;
  if (!isData) boundary.originals.set(table, value);
  for (const [name, item] of value instanceof Map ? value : membersOf(value)) {
    const key = crossing.fromJs(name);
    const isMethod =
      typeof item === 'function' && !(value instanceof Map) && !boundary.natives.has(item);
    const member = isMethod
      ? (importFunction(boundary, item as () => unknown, 'any', value) as Value)
      : crossing.fromJs(item, fieldOutline(outline, String(name)));
    table.set(interop.keyOf ? interop.keyOf(key) : key, member, key);
  }
  return table;
}

/** An object's own fields; for an instance of a class, also its methods and simple getters. */
function membersOf(object: object): [string, unknown][] {
  const members = new Map(Object.entries(object));
  let type: unknown = Object.getPrototypeOf(object);
  for (; type !== null && type !== Object.prototype; type = Object.getPrototypeOf(type)) {
    for (const name of Object.getOwnPropertyNames(type)) {
      if (name !== 'constructor' && !members.has(name)) members.set(name, peek(object, name));
    }
  }
  // An instance may hold a whole graph of the host's internals; only plain parts are copied.
  const isPlain = Object.getPrototypeOf(object) === type || Object.getPrototypeOf(object) === null;
  const isKept = (name: string, item: unknown): boolean =>
    typeof item !== 'symbol' && !(item instanceof Promise) && (isPlain || !name.startsWith('_'));
  return [...members].filter(([name, item]) => isKept(name, item));
}

function peek(object: object, name: string): unknown {
  try {
    const member: unknown = Reflect.get(object, name);
    return typeof member === 'object' ? null : member;
  } catch {
    return null;
  }
}

function isSequence(value: unknown): value is Iterable<unknown> {
  return (
    Array.isArray(value) ||
    value instanceof Set ||
    (ArrayBuffer.isView(value) && Symbol.iterator in value)
  );
}

function suits(value: unknown, outline: Outline): boolean {
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  if (typeof outline === 'string') {
    if (outline === 'int') return typeof value === 'bigint' || Number.isInteger(value);
    if (outline === 'float' || outline === 'number') return isNumber;
    if (outline === 'nil') return value == null;
    return outline === 'any' || typeof value === (outline === 'bool' ? 'boolean' : outline);
  }
  if ('oneOf' in outline) return false;
  if ('constant' in outline) return value === outline.constant;
  if ('params' in outline) return typeof value === 'function';
  if ('list' in outline) return isSequence(value);
  if ('tuple' in outline) return Array.isArray(value) && value.length === outline.tuple.length;
  if (typeof value !== 'object' || value === null || isSequence(value)) return false;
  const hasField = ([name, type]: readonly [string, Outline]): boolean =>
    typeof type === 'object' && 'constant' in type
      ? Reflect.get(value, name) === type.constant
      : name in value;
  return !('fields' in outline) || outline.fields.every(hasField);
}

function refuse(value: unknown, outline: Outline): never {
  const given = value === null ? 'null' : Array.isArray(value) ? 'an array' : typeof value;
  throw new Fault('type', `expected ${describe(outline)}, but JavaScript gave ${given}`);
}

function describe(outline: Outline): string {
  if (typeof outline === 'string') return outline;
  if ('oneOf' in outline) return outline.oneOf.map(describe).join(' or ');
  if ('fields' in outline)
    return `an object with ${outline.fields.map(([name]) => name).join(', ')}`;
  if ('named' in outline) return outline.named;
  if ('constant' in outline) return JSON.stringify(outline.constant);
  return 'params' in outline ? 'a function' : 'table' in outline ? 'an object' : 'an array';
}
