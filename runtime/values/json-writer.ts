import { Fault } from './errors.js';
import { MAX_JSON_DEPTH } from './json.js';
import { WholeFloat } from './numbers.js';
import { Table } from './table.js';
import { compareText } from './text.js';

export interface JsonStyle {
  /** The text of a float, infinities and NaN included. */
  readonly float: (value: number) => string;
  /** For a language with one number type: whole numbers go through `float` as well. */
  readonly allFloats?: boolean;
  /** Between items on one line, and after a key; by default compact unless indented. */
  readonly comma?: string;
  readonly colon?: string;
  /** One level of indentation, which also puts each item on its own line. */
  readonly indent?: string;
  /** Writes what is not printable ASCII as `\uXXXX`. For text only, never for byte strings. */
  readonly asciiOnly?: boolean;
  readonly sortKeys?: boolean;
  /** The name for a key that is not a string. Without it such a key is refused. */
  readonly key?: (key: unknown) => string;
  /** What to write in place of a value that JSON lacks. Without it such a value is refused. */
  readonly convert?: (value: unknown) => unknown;
}

const NON_ASCII = /[\x7f-\uffff]/g;

/** Refusals are Faults with the code `cycle`, `depth`, `key` or `unsupported`. */
export function writeJson(value: unknown, style: JsonStyle): string {
  return new Writer(style).value(value, style.indent === undefined ? '' : '\n');
}

/** A JSON string literal. */
export function quoteJson(text: string, asciiOnly: boolean = false): string {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x20 || code === 0x22 || code === 0x5c || code > 0x7e) {
      const quoted = JSON.stringify(text);
      return asciiOnly ? quoted.replace(NON_ASCII, unicodeEscape) : quoted;
    }
  }
  return `"${text}"`;
}

function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

class Writer {
  private readonly open: object[] = [];
  /** Each key met so far, quoted and with its colon. */
  private readonly labels = new Map<string, string>();
  private readonly orders: ({ keys: unknown[]; order: number[] } | undefined)[] = [];
  private readonly comma: string;
  private readonly colon: string;
  private readonly indent: string;

  constructor(private readonly style: JsonStyle) {
    this.comma = style.indent === undefined ? (style.comma ?? ',') : ',';
    this.colon = style.colon ?? (style.indent === undefined ? ':' : ': ');
    this.indent = style.indent ?? '';
  }

  /** `margin` starts a line at this depth; it is empty when all goes on one line. */
  value(value: unknown, margin: string): string {
    const { style } = this;
    if (typeof value === 'string') return quoteJson(value, style.asciiOnly);
    if (typeof value === 'number') {
      return Number.isInteger(value) && !style.allFloats ? String(value) : style.float(value);
    }
    if (typeof value === 'boolean' || typeof value === 'bigint' || value === null) {
      return String(value);
    }
    if (Array.isArray(value)) return this.list(value, margin);
    if (value instanceof Table) return this.object(value, margin);
    if (value instanceof WholeFloat) return style.float(value.value);
    const converted = style.convert ? style.convert(value) : value;
    if (converted === value) {
      throw new Fault('type', 'this value cannot be written as JSON', 'unsupported');
    }
    this.enter(value as object);
    const text = this.value(converted, margin);
    this.open.pop();
    return text;
  }

  private list(items: unknown[], margin: string): string {
    if (items.length === 0) return '[]';
    this.enter(items);
    const inner = margin + this.indent;
    const parts = new Array<string>(items.length);
    for (let index = 0; index < items.length; index++) {
      parts[index] = this.value(items[index], inner);
    }
    this.open.pop();
    return `[${inner}${parts.join(this.comma + inner)}${margin}]`;
  }

  private object(table: Table, margin: string): string {
    if (table.size === 0) return '{}';
    this.enter(table);
    const inner = margin + this.indent;
    const keys = table.keys();
    const values = table.values();
    const order = this.style.sortKeys ? this.sortedOrder(keys) : undefined;
    const parts = new Array<string>(keys.length);
    for (let index = 0; index < keys.length; index++) {
      const at = order === undefined ? index : order[index];
      parts[index] = this.label(this.name(keys[at])) + this.value(values[at], inner);
    }
    this.open.pop();
    return `{${inner}${parts.join(this.comma + inner)}${margin}}`;
  }

  /** Records in a list mostly have the keys of the one before, so each depth keeps its last order. */
  private sortedOrder(keys: unknown[]): number[] {
    const last = this.orders[this.open.length];
    if (last?.keys.length === keys.length && keys.every((key, at) => key === last.keys[at])) {
      return last.order;
    }
    const names = keys.map((key) => this.name(key));
    const order = [...names.keys()].sort((a, b) => compareText(names[a], names[b]));
    this.orders[this.open.length] = { keys, order };
    return order;
  }

  private name(key: unknown): string {
    if (typeof key === 'string') return key;
    if (this.style.key) return this.style.key(key);
    throw new Fault('type', 'a JSON key must be a string', 'key');
  }

  private label(name: string): string {
    let label = this.labels.get(name);
    if (label === undefined) {
      label = quoteJson(name, this.style.asciiOnly) + this.colon;
      if (this.labels.size < 1024) this.labels.set(name, label);
    }
    return label;
  }

  private enter(container: object): void {
    if (this.open.includes(container)) {
      throw new Fault('value', 'a value that contains itself cannot be written as JSON', 'cycle');
    }
    if (this.open.push(container) > MAX_JSON_DEPTH) {
      throw new Fault('value', `JSON cannot nest more than ${MAX_JSON_DEPTH} deep`, 'depth');
    }
  }
}
