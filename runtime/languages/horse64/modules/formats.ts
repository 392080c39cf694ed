// `json`, `base64` and `html`.
import { decodeBase64, encodeBase64 } from '../../../values/base64.js';
import { type JsonSyntax, readJson } from '../../../values/json-reader.js';
import { type JsonStyle, writeJson } from '../../../values/json-writer.js';
import { displayNum } from '../display.js';
import { fail, ValueError } from '../errors.js';
import { expectBytes, expectStr, expectText, refuse } from '../expect.js';
import { Bytes, type Value } from '../values.js';

const SYNTAX: JsonSyntax = {
  numbers: 'double',
  onlyFinite: true,
  lenient: true,
  controlCharacters: true,
};

const STYLE: JsonStyle = {
  float: displayNum,
  comma: ', ',
  colon: ': ',
  asciiOnly: true,
  key: (key) => (key === null || typeof key === 'boolean' ? String(key) : keyText(key as Value)),
  convert: (value) => refuse('a value that JSON has', value as Value),
};

function keyText(key: Value): string {
  return typeof key === 'number' ? displayNum(key) : expectStr(key);
}

export const json = {
  parse: (text: Value): Value => readJson(expectText(text), SYNTAX) as Value,
  dump: (value: Value): string => writeJson(value, STYLE),
};

export const base64 = {
  dump: (bytes: Value): string => encodeBase64(expectBytes(bytes)),
  parse: (text: Value): Bytes =>
    new Bytes(decodeBase64(expectText(text)) ?? fail(ValueError, 'this is not Base64')),
};

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#x27;',
};

export const html = {
  escape: (text: Value): string => expectStr(text).replace(/[&<>"']/g, (mark) => ENTITIES[mark]),
};
