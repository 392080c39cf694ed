// CSV as in RFC 4180, for text and byte strings alike. Lines may end in LF, CRLF or CR.
import { Fault } from './errors.js';
import { positionOf, withoutBom } from './text.js';

export interface CsvDialect {
  /** One code unit; a comma by default. */
  readonly delimiter?: string;
  /** Reads a blank line as a row of one empty field. By default it is skipped. */
  readonly keepBlankLines?: boolean;
  /** What the writer ends each row with; LF by default. */
  readonly lineEnd?: string;
}

const LF = 10;
const CR = 13;
const QUOTE = 34;

/** A quote that is never closed is a Fault that names its line and column. */
export function readCsv(source: string, dialect: CsvDialect = {}): string[][] {
  const text = withoutBom(source);
  const delimiter = (dialect.delimiter ?? ',').charCodeAt(0);
  const rows: string[][] = [];
  for (let at = 0; at < text.length; at += text.startsWith('\r\n', at) ? 2 : 1) {
    const start = at;
    const row: string[] = [];
    for (; ; at++) {
      let quoted = '';
      if (text.charCodeAt(at) === QUOTE) {
        const closing = closingQuote(text, at);
        quoted = text.slice(at + 1, closing).replaceAll('""', '"');
        at = closing + 1;
      }
      const end = fieldEnd(text, at, delimiter);
      row.push(quoted + text.slice(at, end));
      at = end;
      if (text.charCodeAt(at) !== delimiter) break;
    }
    if (at > start || dialect.keepBlankLines) rows.push(row);
  }
  return rows;
}

export function writeCsv(rows: readonly (readonly string[])[], dialect: CsvDialect = {}): string {
  return rows.map((row) => writeCsvRow(row, dialect) + (dialect.lineEnd ?? '\n')).join('');
}

/** One row, without its line end. */
function writeCsvRow(row: readonly string[], dialect: CsvDialect = {}): string {
  const { delimiter = ',', keepBlankLines } = dialect;
  // Unquoted, this row would be a blank line and be skipped.
  if (row.length === 1 && row[0] === '' && !keepBlankLines) return '""';
  const quote = (field: string): string =>
    field.includes(delimiter) || /["\r\n]/.test(field) ? `"${field.replaceAll('"', '""')}"` : field;
  return row.map(quote).join(delimiter);
}

function fieldEnd(text: string, at: number, delimiter: number): number {
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === delimiter || code === LF || code === CR) break;
  }
  return at;
}

function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
  if (at >= 0) return at;
  const { line, column } = positionOf(text, opening);
  throw new Fault('value', `the quote at line ${line} column ${column} is never closed`);
}
