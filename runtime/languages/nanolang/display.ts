// Values as text. Only a value's type tells 2.0 from 2, so the compiler passes its outline.
import { descend } from '../../values/descent.js';
import { formatGeneral } from '../../values/float-text.js';
import { fieldOutline, itemOutline, type Outline } from '../../values/outline.js';
import { fieldKey, fieldsOf, Instance, slotsOf } from '../../values/shape.js';
import { Table } from '../../values/table.js';
import { isTag, type Named, recordOf, resolve } from './outlines.js';

export function floatToString(value: number): string {
  const text = formatGeneral(value);
  return /[.eni]/.test(text) ? text : `${text}.0`;
}

/** What `to_string` gives. */
export function display(value: unknown, outline: Outline, named: Named = {}): string {
  return descend((top) => show(top, outline, named, false), value);
}

/** For messages: every string is quoted, and the structs in an array are written out. */
export function inspect(value: unknown, outline: Outline, named: Named = {}): string {
  return descend((top) => show(top, outline, named, true), value);
}

function show(value: unknown, given: Outline, named: Named, isFull: boolean): string {
  const outline = resolve(given, named);
  const item = (inner: unknown, type: Outline): string => {
    if (inner instanceof Instance && !isFull) return '<struct>';
    return typeof inner === 'string' && !isFull ? `"${inner}"` : show(inner, type, named, isFull);
  };
  if (typeof value === 'string') return isFull ? JSON.stringify(value) : value;
  if (typeof value === 'number') {
    return outline === 'float' || !Number.isInteger(value) ? floatToString(value) : String(value);
  }
  if (typeof value === 'function') return '<function>';
  if (value === null) return 'void';
  if (typeof value !== 'object') return String(value);
  if (Array.isArray(value)) {
    const items = value.map((inner, index) => item(inner, itemOutline(outline, index))).join(', ');
    return typeof outline === 'object' && 'tuple' in outline ? `(${items})` : `[${items}]`;
  }
  if (value instanceof Table) {
    const type = fieldOutline(outline, '');
    const entries = value
      .entries()
      .map(([key, inner]) => `${item(key, 'any')}: ${item(inner, type)}`);
    return `{${entries.join(', ')}}`;
  }
  if (!(value instanceof Instance)) return '<opaque>';
  const record = recordOf(outline, (field) => slotsOf(value)[fieldKey(field)]);
  const fields = fieldsOf(value).flatMap(([name, inner]) => {
    const type = fieldOutline(record ?? 'any', name);
    return isTag(type) ? [] : `${name}: ${show(inner, type, named, isFull)}`;
  });
  const name = record?.name ?? 'record';
  return fields.length === 0 ? name : `${name} { ${fields.join(', ')} }`;
}

/** Fills each `%s`, `%d`, `%f` or `%g` with the next text, while there is one. */
export function format(template: string, ...texts: string[]): string {
  let used = 0;
  return template.replace(/%[sdfg]/g, (mark) => texts[used++] ?? mark);
}
