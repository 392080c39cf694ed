// CSV as in RFC 4180, for text and byte strings alike. Lines may end in LF, CRLF or CR.
import { papaparse } from '../packages/papaparse.js';
import { bytesFromText } from './bytes.js';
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

/** A quote that is never closed is a Fault that names its line and column. */
export function readCsv(source: string, dialect: CsvDialect = {}): string[][] {
  const { delimiter = ',', keepBlankLines } = dialect;
  const text = regularised(withoutBom(fromUtf16(source)), delimiter);
  const rows: string[][] = [];
  let start = 0;
  papaparse().parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step({ data, errors: [error], meta: { cursor } }) {
      if (error) refuseOpenQuote(text, (error.index as number) - 1);
      if (start < text.length && (keepBlankLines || text[start] !== '\n')) rows.push(data);
      start = cursor;
    },
  });
  return rows;
}

/** A byte string that a spreadsheet saved as UTF-16, as UTF-8. Anything else stays as it is. */
function fromUtf16(source: string): string {
  if (!/^(\xff\xfe|\xfe\xff)/.test(source)) return source;
  const decoder = new TextDecoder(source[0] === '\xff' ? 'utf-16le' : 'utf-16be');
  return bytesFromText(decoder.decode(Uint8Array.from(source, (byte) => byte.charCodeAt(0))));
}

/**
 * Papa Parse takes one kind of line end, and nothing after a closing quote. Like spreadsheets, we
 * take any mixture, and read `"a"b` as `ab`.
 */
function regularised(text: string, delimiter: string): string {
  const ends = `\\r\\n\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const irregular = new RegExp(
    `(?<![^${ends}])("[^"]*(?:""[^"]*)*)"(?!")([^${ends}]*)|\\r\\n?`,
    'g',
  );
  return text.replace(irregular, (_, quoted?: string, rest: string = '') =>
    quoted === undefined ? '\n' : `${quoted}${rest.replaceAll('"', '""')}"`,
  );
}

function refuseOpenQuote(text: string, at: number): never {
  const { line, column } = positionOf(text, at);
  throw new Fault('value', `the quote at line ${line} column ${column} is never closed`);
}

/** Not Papa Parse's writer, which also quotes a field for its spaces. No language's own does. */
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
