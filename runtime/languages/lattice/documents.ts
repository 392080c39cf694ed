// TOML and YAML. Their libraries take text, and give integers as BigInts to keep them apart.
import * as toml from 'smol-toml';
import * as yaml from '../../packages/yaml.js';
import { bytesFromText, bytesToText } from '../../values/bytes.js';
import { wrap } from '../../values/integer.js';
import { float, isInt, isNumeric, toDouble } from '../../values/numbers.js';
import { asMap, asText } from './arguments.js';
import { fail, prefixing } from './errors.js';
import { type Compound, isMap, newMap, partsOf, typeOf, unit, type Value } from './values.js';

function fromDocument(node: unknown): Value {
  if (typeof node === 'string') return bytesFromText(node);
  if (typeof node === 'bigint') return wrap(node);
  if (typeof node === 'number') return float(node);
  if (typeof node !== 'object' || node === null) return typeof node === 'boolean' ? node : null;
  if (Array.isArray(node)) return node.map(fromDocument);
  if (node instanceof Date) return node.toISOString().replace('.000', '');
  const entries = node instanceof Map ? [...node] : Object.entries(node);
  return newMap(entries.map(([key, item]) => [bytesFromText(String(key)), fromDocument(item)]));
}

/** @param table Makes a table from its entries. */
function toDocument(value: Value, table: (entries: [string, unknown][]) => object): unknown {
  if (typeof value === 'string') return bytesToText(value);
  if (isNumeric(value)) return isInt(value) ? BigInt(value) : toDouble(value);
  if (value === null || value === unit) return null;
  if (typeof value === 'boolean') return value;
  if (Array.isArray(value)) return value.map((item) => toDocument(item, table));
  if (isMap(value))
    return table(value.entries().map(([key, item]) => [bytesToText(key), toDocument(item, table)]));
  return typeOf(value) === 'Tuple'
    ? toDocument(partsOf(value as Compound), table)
    : fail(`unsupported value type ${typeOf(value)}`);
}

export function tomlParse(text: Value): Value {
  const source = asText(text, 'toml_parse');
  return prefixing('toml_parse: ', () =>
    fromDocument(toml.parse(source, { integersAsBigInt: true })),
  );
}

export function tomlStringify(value: Value): Value {
  const map = asMap(value, 'toml_stringify');
  return bytesFromText(
    prefixing('toml_stringify: ', () => toml.stringify(toDocument(map, Object.fromEntries))),
  );
}

/** The reference keeps these two of YAML 1.1's words for Bools. */
const YES_OR_NO = {
  tag: 'tag:yaml.org,2002:bool',
  default: true,
  test: /^(?:[Yy]es|YES|[Nn]o|NO)$/,
  resolve: (word: string): boolean => word.length === 3,
};

export function yamlParse(text: Value): Value {
  const source = asText(text, 'yaml_parse');
  return prefixing('yaml_parse: ', () =>
    fromDocument(
      yaml.parse(source, {
        customTags: [YES_OR_NO],
        intAsBigInt: true,
        stringKeys: true,
        mapAsMap: true,
        logLevel: 'error',
      }),
    ),
  );
}

export function yamlStringify(value: Value): Value {
  if (!isMap(value) && !Array.isArray(value)) fail('yaml_stringify: value must be a Map or Array');
  return bytesFromText(
    prefixing('yaml_stringify: ', () =>
      yaml.stringify(
        toDocument(value, (entries) => new Map(entries)),
        { customTags: [YES_OR_NO], lineWidth: 0 },
      ),
    ),
  );
}
