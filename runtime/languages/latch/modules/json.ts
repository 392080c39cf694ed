import { type FloatLayout, shortestText } from '../../../values/float-text.js';
import { type JsonSyntax, readJson } from '../../../values/json-reader.js';
import { type JsonStyle, writeJson } from '../../../values/json-writer.js';
import { JsonError } from '../../../values/json.js';
import { withoutBom } from '../../../values/text.js';
import { refuse } from '../errors.js';
import { expectString } from '../expect.js';
import { traceIfUnguarded } from '../guards.js';
import { Reply, type Value } from '../values.js';
import { describeJsonError } from './json-errors.js';

const SYNTAX: JsonSyntax = { numbers: 'int64', negativeZero: true, byteStrings: true };

const FLOATS: FloatLayout = {
  plainFrom: 1e-5,
  plainBelow: 1e16,
  wholeSuffix: '.0',
  exponent: 'bare',
  infinity: '',
  nan: '',
};

export const COMPACT_JSON: JsonStyle = {
  float: (value) => (Number.isFinite(value) ? shortestText(value, FLOATS) : 'null'),
  sortKeys: true,
  convert: (value) => (value instanceof Reply ? value.fields : '<fn>'),
};

export function jsonParse(text: Value): Value {
  return parseJsonOr(expectString(text), (problem) => refuse(`json.parse: ${problem}`));
}

export function jsonStringify(value: Value): string {
  return writeJson(value, { ...COMPACT_JSON, indent: '  ' });
}

export function parseJsonOr(text: string, otherwise: (problem: string) => Value): Value {
  try {
    return traceIfUnguarded(() => readJson(text, SYNTAX) as Value);
  } catch (thrown) {
    if (!(thrown instanceof JsonError)) throw thrown;
    return otherwise(describeJsonError(thrown, withoutBom(text)));
  }
}
