// Trees, reports and plans as text. `JSON.stringify` would round large integers and drop a `.0`.
import { type FloatLayout, shortestText } from '../../runtime/values/float-text.js';
import { writeJson } from '../../runtime/values/json-writer.js';
import { Table } from '../../runtime/values/table.js';

const FLOATS: FloatLayout = {
  plainFrom: 1e-6,
  plainBelow: 1e21,
  wholeSuffix: '.0',
  exponent: 'bare',
  infinity: '',
  nan: '',
};

export function toJson(document: unknown): string {
  const float = (value: number): string => shortestText(value, FLOATS);
  return `${writeJson(withTables(document), { float, indent: '  ' })}\n`;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return value instanceof Object && Object.getPrototypeOf(value) === Object.prototype;
}

function withTables(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withTables);
  if (!isPlainObject(value)) return value;
  return new Table(Object.entries(value).map(([key, item]) => [key, withTables(item)]));
}
