// `json`, `csv`, `base64` and `hashlib`.
import { hexDigest } from '../../../host/digest.js';
import { readFile, writeFile } from '../../../host/files.js';
import { builtin } from '../../../host/node.js';
import { decodeBase64, encodeBase64 } from '../../../values/base64.js';
import { bytesToArray } from '../../../values/bytes.js';
import { readCsv, writeCsv } from '../../../values/csv.js';
import { orMarker } from '../../../values/errors.js';
import { formatFixed } from '../../../values/float-text.js';
import { readJson } from '../../../values/json-reader.js';
import { writeJson } from '../../../values/json-writer.js';
import { fieldsOf, Instance } from '../../../values/shape.js';
import { Table } from '../../../values/table.js';
import { toStr } from '../display.js';
import { iterable } from '../iteration.js';
import { NativeObject, type Value } from '../values.js';

export { jsonLoads as jsonParse, base64Decode as base64UrlsafeDecode };
export { length as csvRowCount } from '../iteration.js';

export function jsonLoads(text: string): Value {
  const syntax = { numbers: 'int64', byteStrings: true, controlCharacters: true } as const;
  return orMarker(null, () => readJson(text, syntax) as Value);
}

export function jsonDumps(value: Value, indent?: number, sortKeys?: boolean): string {
  return writeJson(value, {
    float: (number) => (Number.isFinite(number) ? formatFixed(number) : 'null'),
    colon: ': ',
    ...(indent === undefined ? { comma: ', ' } : { indent: ' '.repeat(indent) }),
    sortKeys,
    convert(other) {
      if (other instanceof Instance) return new Table(fieldsOf(other));
      return (other instanceof NativeObject && other.size && other.items?.()) || null;
    },
  });
}

let delimiter = ',';

export function csvSetDelimiter(text: string): null {
  delimiter = text[0] ?? delimiter;
  return null;
}

export const csvParse = (text: string): string[][] =>
  readCsv(text, { delimiter, keepBlankLines: true });
export const csvParseLine = (line: string): string[] => csvParse(line)[0] ?? [''];
export const csvRead = (path: string): string[][] =>
  csvParse(orMarker('', () => readFile(path, 'latin1')));
export const csvGetRow = (rows: Value, index: number): Value => iterable(rows)[index] ?? [];
export const csvGetField = (row: Value, index: number): string => toStr(iterable(row)[index] ?? '');

export function csvToString(rows: Value): string {
  return writeCsv(
    iterable(rows).map((row) => iterable(row).map(toStr)),
    { delimiter },
  );
}

export function csvWrite(path: string, rows: Value): boolean {
  return orMarker(false, () => {
    writeFile(path, csvToString(rows), 'latin1');
    return true;
  });
}

export const base64Encode = (bytes: string): string => encodeBase64(bytes);
export const base64UrlsafeEncode = (bytes: string): string => encodeBase64(bytes, 'url');
export const base64EncodeBytes = (bytes: string, count: number): string =>
  encodeBase64(bytes.slice(0, Math.max(0, count)));
export const base64IsValid = (text: string): boolean =>
  text.length % 4 === 0 && /^[\w+/-]*={0,2}$/.test(text);

export function base64Decode(text: string): string {
  return (base64IsValid(text) && decodeBase64(text)) || '';
}

export const hashlibMd5 = (bytes: string): string => hexDigest('md5', bytes);
export const hashlibSha1 = (bytes: string): string => hexDigest('sha1', bytes);
export const hashlibSha256 = (bytes: string): string => hexDigest('sha256', bytes);
export const hashlibSha256File = (path: string): string =>
  orMarker('', () => hashlibSha256(readFile(path, 'latin1')));

export function hashlibCrc32(bytes: string): string {
  return builtin('zlib').crc32(bytesToArray(bytes)).toString(16).padStart(8, '0');
}
