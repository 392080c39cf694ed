import { write } from '../../host/output.js';
import { descend } from '../../values/descent.js';
import { type FloatLayout, shortestText } from '../../values/float-text.js';
import { WholeFloat } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import type { Hash, Value, Vector } from './values.js';

export const FLOAT_LAYOUT: FloatLayout = {
  plainFrom: 1e-4,
  plainBelow: 1e16,
  wholeSuffix: '.0',
  exponent: 'padded',
  infinity: 'inf',
  nan: 'nan',
};

/** The printed form of a raw float. */
export function displayFloat(value: number): string {
  return shortestText(value, FLOAT_LAYOUT);
}

/** The form that `puts` prints. */
export function display(value: Value): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return Number.isInteger(value) ? `${value}` : displayFloat(value);
  if (value === null) return 'nil';
  if (value instanceof WholeFloat) return displayFloat(value.value);
  if (isCollection(value)) return displayNested(value, display, new Set());
  if (typeof value === 'function') return `<function ${value.signature?.name || 'lambda'}>`;
  return String(value);
}

/** `leaf` prints all that is not a collection; `open` holds the collections being printed. */
export function displayNested(
  value: Value,
  leaf: (value: Value) => string,
  open: Set<Value>,
): string {
  if (!isCollection(value)) return leaf(value);
  if (open.has(value)) return Array.isArray(value) ? '[...]' : '{...}';
  const show = (item: Value): string => displayNested(item, leaf, open);
  open.add(value);
  let text: string;
  if (Array.isArray(value)) text = `[${value.map((item) => descend(show, item)).join(', ')}]`;
  else {
    const record = recordName(value);
    const fields = value
      .entries()
      .slice(record === undefined ? 0 : 1)
      .map(
        ([key, item]) =>
          `${record === undefined ? leaf(key) : display(key)}: ${descend(show, item)}`,
      )
      .join(', ');
    text = record === undefined ? `{${fields}}` : `${record}(${fields})`;
  }
  open.delete(value);
  return text;
}

export function isCollection(value: Value): value is Vector | Hash {
  return Array.isArray(value) || value instanceof Table;
}

/** The name of a record's type; undefined for any other hash. */
export function recordName(hash: Hash): string | undefined {
  const name = hash.get('__type__');
  return typeof name === 'string' && hash.keys()[0] === '__type__' ? name : undefined;
}

export function typeName(value: Value): string {
  switch (typeof value) {
    case 'string':
      return 'String';
    case 'number':
      return Number.isInteger(value) ? 'Integer' : 'Float';
    case 'bigint':
      return 'Integer';
    case 'boolean':
      return 'Boolean';
    case 'function':
      return 'Function';
  }
  if (value === null) return 'Nil';
  if (value instanceof WholeFloat) return 'Float';
  if (Array.isArray(value)) return 'Vector';
  return value instanceof Table ? 'Hash' : value.typeName;
}

export function puts(value: Value = ''): null {
  write(`${display(value)}\n`);
  return null;
}

export function print(value: Value = ''): null {
  write(display(value));
  return null;
}

/** The `p` statement. */
export function inspect(value: Value): null {
  return puts(`(${typeName(value)}) ${display(value)}`);
}
