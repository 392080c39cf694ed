import { retraced } from './descent.js';
import { Fault } from './errors.js';
import { MAX_JSON_DEPTH } from './json.js';
import { WholeFloat } from './numbers.js';
import { Table } from './table.js';
import { TextBuilder } from './text-builder.js';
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
  const writer = new Writer(style);
  try {
    writer.value(value, style.indent === undefined ? '' : '\n');
  } catch (thrown) {
    throw retraced(thrown);
  }
  return writer.text.finish();
}

/** A JSON string literal. */
export function quoteJson(text: string, asciiOnly: boolean = false): string {
  const quoted = JSON.stringify(text);
  return asciiOnly ? quoted.replace(NON_ASCII, unicodeEscape) : quoted;
}

function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

class Writer {
  readonly text = new TextBuilder();
  private readonly open: object[] = [];
  private readonly orders: ({ keys: unknown[]; order: number[] } | undefined)[] = [];
  /** The next deeper margin, by the length of a margin. */
  private readonly margins: (string | undefined)[] = [];
  private readonly comma: string;
  private readonly colon: string;
  private readonly indent: string;

  constructor(private readonly style: JsonStyle) {
    this.comma = style.indent === undefined ? (style.comma ?? ',') : ',';
    this.colon = style.colon ?? (style.indent === undefined ? ':' : ': ');
    this.indent = style.indent ?? '';
  }

  /** `margin` starts a line at this depth; it is empty when all goes on one line. */
  value(value: unknown, margin: string): void {
    const { style, text } = this;
    if (typeof value === 'string') return this.string(value);
    if (typeof value === 'number') {
      const isInteger = Number.isInteger(value) && !style.allFloats;
      return text.add(isInteger ? `${value}` : style.float(value));
    }
    if (typeof value === 'boolean') return text.add(value ? 'true' : 'false');
    if (typeof value === 'bigint' || value === null) return text.add(`${value}`);
    if (Array.isArray(value)) return this.list(value, margin);
    if (value instanceof Table) return this.object(value, margin);
    if (value instanceof WholeFloat) return text.add(style.float(value.value));
    const converted = style.convert ? style.convert(value) : value;
    if (converted === value) {
      throw new Fault('type', 'this value cannot be written as JSON', 'unsupported');
    }
    this.enter(value as object);
    this.value(converted, margin);
    this.open.pop();
  }

  private string(value: string): void {
    if (!this.text.addQuoted(value)) this.text.add(quoteJson(value, this.style.asciiOnly));
  }

  private list(items: unknown[], margin: string): void {
    if (items.length === 0) return this.text.add('[]');
    const inner = this.begin(items, '[', margin);
    for (let index = 0; index < items.length; index++) {
      this.beforeItem(index, inner);
      this.value(items[index], inner);
    }
    this.end(']', margin);
  }

  private object(table: Table, margin: string): void {
    const keys = table.keys();
    if (keys.length === 0) return this.text.add('{}');
    const inner = this.begin(table, '{', margin);
    const values = table.values();
    const order = this.style.sortKeys ? this.sortedOrder(keys) : undefined;
    for (let index = 0; index < keys.length; index++) {
      const at = order === undefined ? index : order[index];
      this.beforeItem(index, inner);
      this.string(this.name(keys[at]));
      this.text.add(this.colon);
      this.value(values[at], inner);
    }
    this.end('}', margin);
  }

  /** Gives the margin of the items. */
  private begin(container: object, opener: string, margin: string): string {
    this.enter(container);
    this.text.add(opener);
    return margin && (this.margins[margin.length] ??= margin + this.indent);
  }

  private beforeItem(index: number, margin: string): void {
    if (index > 0) this.text.add(this.comma);
    if (margin !== '') this.text.add(margin);
  }

  private end(closer: string, margin: string): void {
    if (margin !== '') this.text.add(margin);
    this.text.add(closer);
    this.open.pop();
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

  private enter(container: object): void {
    if (this.open.includes(container)) {
      throw new Fault('value', 'a value that contains itself cannot be written as JSON', 'cycle');
    }
    if (this.open.push(container) > MAX_JSON_DEPTH) {
      throw new Fault('value', `JSON cannot nest more than ${MAX_JSON_DEPTH} deep`, 'depth');
    }
  }
}
