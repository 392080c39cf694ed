// JSON and CSV.
import { readCsv, writeCsv } from '../../values/csv.js';
import { Fault } from '../../values/errors.js';
import { formatGeneral } from '../../values/float-text.js';
import { readJson } from '../../values/json-reader.js';
import { type JsonStyle, writeJson } from '../../values/json-writer.js';
import { JsonError, type JsonProblem } from '../../values/json.js';
import { asArray, asString } from './arguments.js';
import { display } from './display.js';
import { fail, prefixing } from './errors.js';
import { type Compound, Native, partsOf, typeOf, unit, type Value } from './values.js';

const PROBLEMS: Partial<Record<JsonProblem, string>> = {
  'expected a value': 'unexpected character',
  'misspelt literal': 'unexpected character',
  'trailing comma': 'unexpected character',
  'expected a key': 'expected string key in object',
  "expected ':'": "expected ':' after object key",
  "expected ',' or ']'": "expected ',' or ']' in array",
  "expected ',' or '}'": "expected ',' or '}' in object",
  'repeated key': 'duplicate object key',
  'malformed number': 'invalid number',
  'integer out of range': 'integer out of signed 64-bit range',
  'malformed escape': 'invalid escape sequence',
  'control character in a string': 'unescaped control character in string',
  'unclosed string': 'unterminated string',
  'text after the value': 'unexpected trailing content',
  'nesting too deep': 'maximum nesting depth exceeded',
};

export function jsonParse(text: Value): Value {
  try {
    return readJson(asString(text, 'json_parse'), {
      numbers: 'onlyInt64',
      byteStrings: true,
      repeatedKeys: 'refused',
    });
  } catch (thrown) {
    if (!(thrown instanceof JsonError)) throw thrown;
    return fail(
      `json_parse error at position ${thrown.place.offset}: ${PROBLEMS[thrown.problem] ?? thrown.problem}`,
    );
  }
}

const STYLE: JsonStyle = {
  float(value) {
    // Such a number has at most 15 digits in full, so its shortest text is its exact one.
    const isShort = value !== 0 && Math.abs(value) < 1e7 && Number.isInteger(value * 256);
    return isShort ? `${value}` : Number.isFinite(value) ? formatGeneral(value, 17) : 'null';
  },
  convert(value) {
    if (value === unit) return null;
    if (typeOf(value as Value) === 'Tuple') return partsOf(value as Compound);
    const contents = value instanceof Native ? value.asData?.() : undefined;
    if (contents !== undefined) return contents;
    throw new Fault('value', 'unsupported value type');
  },
};

export function jsonStringify(value: Value): Value {
  return prefixing('json_stringify: ', () => writeJson(value, STYLE));
}

export function csvParse(text: Value): Value {
  const source = asString(text, 'csv_parse').replace(/^\xEF\xBB\xBF/, '');
  return prefixing('csv_parse: ', () => readCsv(source, { keepBlankLines: true }));
}

export function csvStringify(rows: Value): Value {
  return writeCsv(
    asArray(rows, 'csv_stringify').map((row) => asArray(row, 'csv_stringify').map(display)),
  );
}
