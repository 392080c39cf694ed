// The printed form of a value, which is also its form as a key.
import { descend } from '../../values/descent.js';
import { KoineError } from '../../values/errors.js';
import { type FloatLayout, shortestText } from '../../values/float-text.js';
import { WholeFloat } from '../../values/numbers.js';
import { fieldsOf, type Instance } from '../../values/shape.js';
import { Table } from '../../values/table.js';
import { textOfError } from './errors.js';
import { ANONYMOUS, BigNum, Class, isNativeFunction, Native, NativeClass } from './values.js';
import { type Fields, type Routine, typeName, type Value } from './values.js';

const INT64_LIMIT = 9223372036854775808;
const REMEMBERED_KEYS = 1048576;
const numberKeys: (string | undefined)[] = [];

const LAYOUT: FloatLayout = {
  plainFrom: 1e-4,
  plainBelow: INT64_LIMIT,
  wholeSuffix: '',
  exponent: 'padded',
  infinity: 'inf',
  nan: 'nan',
};

export function displayNumber(value: number): string {
  if (Number.isSafeInteger(value)) return `${value}`;
  const showsAllDigits = Number.isInteger(value) && Math.abs(value) < INT64_LIMIT;
  return showsAllDigits ? `${BigInt(value)}` : shortestText(value, LAYOUT);
}

/** A number as a key. A counter gets the same string each time, which is then hashed only once. */
export function numberKey(value: number): string {
  if ((value & (REMEMBERED_KEYS - 1)) !== value) return displayNumber(value);
  if (value >= numberKeys.length) numberKeys.length = value * 2 + 1;
  return (numberKeys[value] ??= `${value}`);
}

export function display(value: Value): string {
  if (typeof value === 'string') return value;
  return typeof value === 'number' ? displayNumber(value) : descend(show, value, new Set<object>());
}

/** @param open The containers that are being printed, so that a cycle ends. */
function show(value: Value, open: Set<object>): string {
  if (typeof value === 'number') return displayNumber(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return showFunction(value as Routine);
  if (typeof value !== 'object' || value === null) return `${value}`;
  if (value instanceof WholeFloat) return displayNumber(value.value);
  if (value instanceof BigNum) return `${displayNumber(value.value)}n`;
  if (value instanceof KoineError) return textOfError(value);
  if (value instanceof Class) return `<Class.${value.shape.data.name} />`;
  if (value instanceof NativeClass) return `<Class.${value.name} />`;
  if (open.has(value)) return Array.isArray(value) ? '[...]' : '{...}';
  open.add(value);
  const text = showContainer(value, (item) => show(item, open));
  open.delete(value);
  return text;
}

function showContainer(container: object, inner: (item: Value) => string): string {
  if (Array.isArray(container)) return `[${container.map(inner).join(', ')}]`;
  if (container instanceof Table) {
    const quoted = (item: Value): string => (typeof item === 'string' ? `"${item}"` : inner(item));
    return showFields((container as Fields).entries(), quoted);
  }
  if (container instanceof Native && container.describe) return container.describe(inner);
  return `${typeName(container)} ${showFields(entriesOf(container as Instance | Native), inner)}`;
}

export function entriesOf(object: Instance | Native): [string, Value][] {
  return object instanceof Native ? (object.fields?.entries() ?? []) : fieldsOf(object);
}

function showFields(fields: [string, Value][], inner: (item: Value) => string): string {
  return `{ ${fields.map(([name, item]) => `${name}: ${inner(item)}`).join(', ')} }`;
}

function showFunction(routine: Routine): string {
  const { name = ANONYMOUS, params = [], rest = true } = routine.signature ?? {};
  const isVariadic = isNativeFunction(routine) && rest;
  const list = isVariadic ? '...$n' : params.map((_, index) => `$${index + 1}`).join(', ');
  const head = isNativeFunction(routine) ? 'native function' : 'function';
  return `${head} ${name === ANONYMOUS ? '<anonymous>' : name}(${list}) {...}`;
}
