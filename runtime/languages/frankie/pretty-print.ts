import { descend } from '../../values/descent.js';
import { display, isCollection, puts, recordName } from './display.js';
import type { Hash, Value, Vector } from './values.js';

/** Prints nested collections over several lines. */
export function pp(value: Value): null {
  descend((top) => printAt('', top, new Set()), value);
  return null;
}

function printAt(margin: string, value: Value, open: Set<Value>): void {
  if (!isCollection(value) || fitsOneLine(value)) return void puts(margin + display(value));
  if (open.has(value)) return void puts(margin + (Array.isArray(value) ? '[...]' : '{...}'));
  const inner = `${margin}  `;
  open.add(value);
  if (Array.isArray(value)) {
    puts(`${margin}[`);
    for (const item of value) printAt(inner, item, open);
    puts(`${margin}]`);
  } else {
    const record = recordName(value);
    const fields = value.entries().slice(record === undefined ? 0 : 1);
    puts(margin + (record === undefined ? '{' : `${record}(`));
    for (const [index, [key, item]] of fields.entries()) {
      if (hasItems(item)) {
        puts(`${inner}${display(key)}:`);
        printAt(`${inner}  `, item, open);
      } else
        puts(`${inner}${display(key)}: ${display(item)}${index < fields.length - 1 ? ',' : ''}`);
    }
    puts(margin + (record === undefined ? '}' : ')'));
  }
  open.delete(value);
}

function fitsOneLine(value: Vector | Hash): boolean {
  if (Array.isArray(value)) return !value.some(isCollection);
  return value.size <= (recordName(value) ? 1 : 0);
}

function hasItems(value: Value): boolean {
  return isCollection(value) && (Array.isArray(value) ? value.length : value.size) > 0;
}
