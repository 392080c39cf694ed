// `as_str`.
import { bytesToText } from '../../values/bytes.js';
import { descend } from '../../values/descent.js';
import { type FloatLayout, shortestText } from '../../values/float-text.js';
import { methodOf } from '../../values/shape.js';
import { Table } from '../../values/table.js';
import { BaseError, fail, isError, TypeError } from './errors.js';
import { describe } from './expect.js';
import { Bytes, NativeObject, type Value, ValueSet, Vec } from './values.js';

/** The language cannot read an exponent, so it writes none. */
const PLAIN: FloatLayout = {
  plainFrom: 0,
  plainBelow: Infinity,
  wholeSuffix: '',
  exponent: 'bare',
  infinity: '',
  nan: '',
};

export function displayNum(value: number): string {
  return Number.isSafeInteger(value) ? `${value}` : shortestText(value, PLAIN);
}

export function display(value: Value): string {
  if (typeof value === 'string') return value;
  return typeof value === 'number' ? displayNum(value) : show(value, new Set());
}

/** What an object gives that has no `as_str` of its own. */
export function displayPlainly(object: Value): string {
  return isError(object, BaseError) ? display(object.$msg) : `<${describe(object)} object>`;
}

function show(value: Value, open: Set<Value>): string {
  if (typeof value === 'string' || typeof value === 'number') return display(value);
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'function') return `<func ${value.signature?.name ?? value.name}>`;
  if (value === null) return 'none';
  if (value instanceof Bytes) return bytesToText(value.data);
  if (value instanceof Vec)
    return `[${value.parts.map((part, at) => `${'xyzw'[at]}: ${displayNum(part)}`).join(', ')}]`;
  if (Array.isArray(value) || value instanceof Table || value instanceof ValueSet) {
    if (open.has(value)) return '...';
    open.add(value);
    const inner = (item: Value): string => descend(show, item, open);
    const parts =
      value instanceof Table
        ? value.entries().map(([key, item]) => `${inner(key)} -> ${inner(item)}`)
        : (Array.isArray(value) ? value : [...value.items.values()]).map(inner);
    open.delete(value);
    return Array.isArray(value) ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`;
  }
  const own = value instanceof NativeObject ? undefined : methodOf<Value>(value, 'as_str');
  const text = own ? own(value) : displayPlainly(value);
  if (typeof text === 'string') return text;
  return fail(TypeError, `${describe(value)}.as_str must give a str, not ${describe(text)}`);
}
