// JSON, CSV and query strings.
import { writeError } from '../../host/output.js';
import { readCsv, writeCsv } from '../../values/csv.js';
import { catchFault } from '../../values/errors.js';
import { shortestText } from '../../values/float-text.js';
import { readJson } from '../../values/json-reader.js';
import { writeJson } from '../../values/json-writer.js';
import { JsonError, type JsonProblem } from '../../values/json.js';
import { decodeQuery, encodeQuery } from '../../values/percent-encoding.js';
import { Table } from '../../values/table.js';
import { display, FLOAT_LAYOUT } from './display.js';
import { fail, refuse, ValueError } from './errors.js';
import { expectHash, expectItems, expectString, expectVector } from './expect.js';
import { hashKey } from './keys.js';
import { quoted } from './quoting.js';
import { truthy } from './truth.js';
import type { Hash, Value, Vector } from './values.js';

const JSON_WORDING: Partial<Record<JsonProblem, string>> = {
  'expected a value': 'Expecting value',
  'misspelt literal': 'Expecting value',
  'expected a key': 'Expecting property name enclosed in double quotes',
  "expected ':'": "Expecting ':' delimiter",
  "expected ',' or ']'": "Expecting ',' delimiter",
  "expected ',' or '}'": "Expecting ',' delimiter",
  'trailing comma': 'Illegal trailing comma',
  'malformed number': 'Invalid number',
  'malformed escape': 'Invalid \\escape',
  'control character in a string': 'Invalid control character at',
  'unclosed string': 'Unterminated string starting at',
  'text after the value': 'Extra data',
};

/** `path` is the file that the text came from, for the error message. */
export function parseJson(text: string, path?: string): Value {
  try {
    return readJson(text, { nonFinite: true }) as Value;
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    const { line, column, offset } = error.place;
    const problem = JSON_WORDING[error.problem] ?? error.problem;
    const place = `line ${line} column ${column} (char ${offset})`;
    return refuse(`JSON parse error${inFile(path)}: ${problem}: ${place}`);
  }
}

export function dumpJson(
  value: Value,
  { pretty = false, asciiOnly = true }: { pretty?: boolean; asciiOnly?: boolean } = {},
): string {
  const layout = { ...FLOAT_LAYOUT, infinity: 'Infinity', nan: 'NaN' };
  return writeJson(value, {
    float: (number) => shortestText(number, layout),
    comma: ', ',
    colon: ': ',
    indent: pretty ? '  ' : undefined,
    asciiOnly,
    key: (key) => (key === null ? 'null' : display(key as Value)),
    convert: (other) => display(other as Value),
  });
}

export function jsonParse(s: Value): Value {
  return parseJson(expectString(s, 'json_parse'));
}

export function jsonDump(obj: Value, pretty: Value = false): string {
  return dumpJson(obj, { pretty: truthy(pretty) });
}

export function csvParse(text: Value, headers: Value = true): Vector {
  const rows = csvRows(expectString(text, 'csv_parse'));
  if (!truthy(headers)) return rows;
  const names = rows[0];
  const wide = rows.findIndex((row) => row.slice(names.length).some((cell) => cell !== ''));
  if (wide >= 0) {
    writeError(
      `[Frankie] Warning: CSV row ${wide + 1} has more cells than the header; they are left out\n`,
    );
  }
  return rows.slice(1).map((row) => {
    const hash: Hash = new Table();
    const width = Math.min(names.length, row.length);
    for (let column = 0; column < width; column++) hash.set(names[column], row[column]);
    return hash;
  });
}

function csvRows(text: string): string[][] {
  return catchFault(
    () => readCsv(text),
    (fault) => refuse(`CSV parse error: ${fault.message}`),
  );
}

export function csvDump(data: Value, headers: Value = null): string {
  const items = expectVector(data, 'csv_dump');
  if (items.length === 0) return '';
  const given = truthy(headers) ? expectVector(headers, 'csv_dump') : undefined;
  const [first] = items;
  const names = given ?? (first instanceof Table ? first.keys() : undefined);
  const rows = items.map((item) =>
    first instanceof Table
      ? cellsByName(expectHash(item, 'csv_dump'), names as Vector)
      : expectItems(item, 'csv_dump'),
  );
  if (names !== undefined) rows.unshift(names);
  const cells = rows.map((row) => row.map((cell) => (cell === null ? '' : display(cell))));
  return writeCsv(cells, { lineEnd: '\r\n' });
}

function cellsByName(row: Hash, names: Vector): Vector {
  const keys = names.map(hashKey);
  if (keys.filter((key) => row.has(key)).length < row.size) {
    const extra = row.keys().filter((key) => !keys.includes(hashKey(key)));
    fail(
      ValueError,
      `a row has fields that are not in the header: ${extra.map(quoted).join(', ')}`,
    );
  }
  return keys.map((key) => row.get(key) ?? null);
}

export function urlEncode(params: Value): string {
  const entries = expectHash(params, 'url_encode').entries();
  return encodeQuery(entries.map(([name, value]) => [display(name), display(value)]));
}

/** Fields with no value are left out. */
export function urlDecode(s: Value): Hash {
  const pairs = decodeQuery(expectString(s, 'url_decode'));
  return new Table<Value, Value>(pairs.filter(([, value]) => value !== ''));
}

function inFile(path: string | undefined): string {
  return path === undefined ? '' : ` in ${quoted(path)}`;
}
