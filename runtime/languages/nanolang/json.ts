// JSON behind handles, where 0 stands for failure or absence. Getting or storing a value copies it,
// which here means sharing it until one of its holders changes it.
import { formatGeneral } from '../../values/float-text.js';
import type { Int } from '../../values/integer.js';
import { readJson } from '../../values/json-reader.js';
import { type JsonStyle, writeJson } from '../../values/json-writer.js';
import type { Json } from '../../values/json.js';
import { Table } from '../../values/table.js';
import { orElse } from './errors.js';
import { floatToInt } from './numbers.js';

class Holder {
  constructor(
    public value: Json,
    public isShared: boolean = false,
  ) {}
}

type Handle = Holder | 0;

const STYLE: JsonStyle = { float: numberText, allFloats: true };

function numberText(value: number): string {
  if (!Number.isFinite(value)) return 'null';
  // With few digits and no exponent, JavaScript's own text is that of `%.15g`.
  const plain = String(value);
  if (plain.length <= 15 && !/e|^-?0\.0000/.test(plain)) return plain;
  const short = formatGeneral(value, 15);
  const isClose = Math.abs(Number(short) - value) <= Math.abs(value) * Number.EPSILON;
  return isClose ? short : formatGeneral(value, 17);
}

const valueOf = (json: Handle): Json | undefined => (json === 0 ? undefined : json.value);
const copyOf = (value: Json | undefined): Handle =>
  value === undefined ? 0 : new Holder(value, true);

function objectOf(json: Handle): Table<string, Json> | undefined {
  const value = valueOf(json);
  return value instanceof Table ? value : undefined;
}

function arrayOf(json: Handle): Json[] | undefined {
  const value = valueOf(json);
  return Array.isArray(value) ? value : undefined;
}

export function jsonParse(text: string): Handle {
  const syntax = {
    numbers: 'double',
    byteStrings: true,
    ignoreRest: true,
    controlCharacters: true,
    repeatedKeys: 'first',
  } as const;
  return orElse<Handle>(() => new Holder(readJson(text, syntax)), 0);
}

export function jsonStringify(json: Handle): string {
  return writeJson(valueOf(json) ?? null, STYLE);
}

export const jsonIsNull = (json: Handle): number => Number(valueOf(json) === null);
export const jsonIsBool = (json: Handle): number => Number(typeof valueOf(json) === 'boolean');
export const jsonIsNumber = (json: Handle): number => Number(typeof valueOf(json) === 'number');
export const jsonIsString = (json: Handle): number => Number(typeof valueOf(json) === 'string');
export const jsonIsArray = (json: Handle): number => Number(arrayOf(json) !== undefined);
export const jsonIsObject = (json: Handle): number => Number(objectOf(json) !== undefined);

export function jsonAsFloat(json: Handle): number {
  const value = valueOf(json);
  return typeof value === 'number' ? value : 0;
}

export function jsonAsInt(json: Handle): Int {
  return valueOf(json) === true ? 1 : floatToInt(jsonAsFloat(json));
}

export function jsonAsBool(json: Handle): number {
  const value = valueOf(json);
  return value && typeof value !== 'object' ? 1 : 0;
}

export function jsonAsString(json: Handle): string {
  const value = valueOf(json);
  return typeof value === 'string' ? value : json === 0 ? '' : jsonStringify(json);
}

export const jsonGet = (json: Handle, key: string): Handle => copyOf(objectOf(json)?.get(key));
export const jsonGetIndex = (json: Handle, index: Int): Handle =>
  copyOf(arrayOf(json)?.[Number(index)]);
export const jsonObjectHas = (json: Handle, key: string): number =>
  objectOf(json)?.has(key) ? 1 : 0;
export const jsonObjectKeys = (json: Handle): string[] => objectOf(json)?.keys() ?? [];
export const jsonArraySize = (json: Handle): number => arrayOf(json)?.length ?? 0;

export const jsonNewObject = (): Handle => new Holder(new Table());
export const jsonNewArray = (): Handle => new Holder([]);
export const jsonNewNull = (): Handle => new Holder(null);
export const jsonNewString = (text: string): Handle => new Holder(text);
export const jsonNewInt = (value: Int): Handle => new Holder(Number(value));
export const jsonNewBool = (value: Int): Handle => new Holder(value !== 0);

/** Appends, even if the key is there already. `jsonGet` goes on finding the first. */
export function jsonObjectSet(json: Handle, key: string, member: Handle): number {
  if (json === 0 || member === 0 || !(json.value instanceof Table)) return 0;
  const { value } = member;
  member.isShared = true;
  const object = json.isShared ? json.value.copy() : json.value;
  object.set(object.has(key) ? Symbol(key) : key, value, key);
  json.value = object;
  json.isShared = false;
  return 1;
}

export function jsonArrayPush(json: Handle, item: Handle): number {
  if (json === 0 || item === 0 || !Array.isArray(json.value)) return 0;
  const { value } = item;
  item.isShared = true;
  const array = json.isShared ? json.value.slice() : json.value;
  array.push(value);
  json.value = array;
  json.isShared = false;
  return 1;
}
