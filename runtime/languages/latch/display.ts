// Values as text.
import { writeBytes } from '../../host/output.js';
import { bytesFromText, bytesToText } from '../../values/bytes.js';
import { descend } from '../../values/descent.js';
import { type FloatLayout, shortestText } from '../../values/float-text.js';
import { WholeFloat } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { type Dict, Reply, sortedKeys, type Value } from './values.js';

const FLOATS: FloatLayout = {
  plainFrom: 0,
  plainBelow: Infinity,
  wholeSuffix: '',
  exponent: 'bare',
  infinity: 'inf',
  nan: 'NaN',
};

const PREVIEW_BYTES = 80;
const ESCAPED = /["\\\p{C}\p{Grapheme_Extend}]|(?! )\p{Z}/gu;
const SHORT_ESCAPES: Readonly<Record<string, string | undefined>> = {
  '"': '\\"',
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\0': '\\0',
};

export function print(value: Value): null {
  writeBytes(`${display(value)}\n`);
  return null;
}

export function display(value: Value): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return Number.isInteger(value) ? `${value}` : displayFloat(value);
  if (value instanceof WholeFloat) return displayFloat(value.value);
  if (Array.isArray(value) || value instanceof Table) return descend(displayContainer, value);
  if (value instanceof Reply) return displayReply(value);
  return typeof value === 'function' ? '<fn>' : String(value);
}

export function displayFloat(value: number): string {
  return shortestText(value, FLOATS);
}

function displayContainer(value: Value[] | Dict): string {
  if (Array.isArray(value)) return `[${value.map(display).join(', ')}]`;
  const entries = sortedKeys(value).map((key) => `${key}: ${display(value.get(key) as Value)}`);
  return `{${entries.join(', ')}}`;
}

function displayReply({ type, fields }: Reply): string {
  const { code, stdout, stderr, status, body } = Object.fromEntries(fields.entries());
  if (type === 'process') {
    return `ProcessResult(code=${code}, stdout=${quote(`${stdout}`)}, stderr=${quote(`${stderr}`)})`;
  }
  return `HttpResponse(status=${status}, body=${quote(preview(`${body}`))}...)`;
}

/** The first bytes, short of a character that they would cut. */
function preview(body: string): string {
  let end = PREVIEW_BYTES;
  while ((body.charCodeAt(end) & 0xc0) === 0x80) end--;
  return body.slice(0, end);
}

/** As Rust's `{:?}` quotes a string. */
function quote(bytes: string): string {
  const escape = (character: string): string =>
    SHORT_ESCAPES[character] ?? `\\u{${character.codePointAt(0)?.toString(16)}}`;
  return `"${bytesFromText(bytesToText(bytes).replace(ESCAPED, escape))}"`;
}
