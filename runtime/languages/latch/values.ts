import type { Callable } from '../../values/functions.js';
import { isInt, isNumeric, type Numeric } from '../../values/numbers.js';
import { Table } from '../../values/table.js';

/** Strings hold one byte of UTF-8 in each code unit. */
export type Value = null | boolean | Numeric | string | Value[] | Dict | Fn | Reply;
export type Dict = Table<string, Value>;
export type Fn = Callable<Value>;

/** What a command or a server answered. Its fields are read-only. */
export class Reply {
  constructor(
    readonly type: 'process' | 'response',
    readonly fields: Dict,
  ) {}

  field(name: string): Value | undefined {
    const value = this.fields.get(name);
    return value instanceof Table ? value.copy() : value;
  }
}

export function dictOf(fields: Readonly<Record<string, Value>>): Dict {
  return new Table(Object.entries(fields));
}

/** Dicts are always listed in the order of their keys' bytes. */
export function sortedKeys(dict: Dict): string[] {
  return dict.keys().sort();
}

export function typeName(value: Value): string {
  if (typeof value === 'string') return 'string';
  if (isNumeric(value)) return isInt(value) ? 'int' : 'float';
  if (typeof value === 'boolean') return 'bool';
  if (typeof value === 'function') return 'fn';
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'list';
  return value instanceof Reply ? value.type : 'dict';
}

/** `0.0` is boxed, and so is true. */
export function truthy(value: Value): boolean {
  return value !== false && value !== null && value !== 0 && value !== '';
}
