// NanoLang's static types, and when a value of one fits another.
import type { Shape } from '../../core/tree.js';
import * as kinds from '../../core/types.js';

/**
 * - `never`: the code gives no value, because it returns, jumps or fails.
 * - `invalid`: an error has been reported. It fits everything, so that the error has no echoes.
 * - `foreign`: the value comes from another language, and is checked where it gets a type.
 */
type Plain =
  'u8' | 'float' | 'bool' | 'string' | 'bstring' | 'void' | 'never' | 'invalid' | 'foreign';

export type Type =
  | { readonly kind: Plain }
  | { readonly kind: 'int'; readonly enumeration?: Enumeration }
  | { readonly kind: 'opaque'; readonly name: string }
  /** A function's last part is its result, and a map's parts are its key and its value. */
  | { readonly kind: 'array' | 'list' | 'map' | 'tuple' | 'function'; readonly parts: Types }
  | DataType
  | Hole;

export type Types = readonly Type[];

/** A struct or a union, with its type arguments. A match's binding also knows its variant. */
export interface DataType {
  readonly kind: 'data';
  readonly definition: Definition;
  readonly parts: Types;
  readonly variant?: Variant;
}

/** A type that is not known yet, such as the item of `[]`. Its first use decides it. */
interface Hole {
  readonly kind: 'hole';
  filling?: Type;
}

export interface Enumeration {
  readonly name: string;
  readonly members: ReadonlyMap<string, bigint>;
}

export interface Definition {
  readonly name: string;
  readonly arity: number;
  /** A struct has one. */
  readonly variants: readonly Variant[];
  /** For a union: the slot that names each value's variant. */
  readonly tag?: string;
  /** Whether any struct with these fields will do. */
  readonly isOpen?: boolean;
  /** Two modules that declare a type alike declare the same type. */
  readonly identity: string;
}

export interface Variant {
  readonly name: string;
  readonly shape: Shape;
  fields(args: Types): ReadonlyMap<string, Type>;
}

export const INT: Type = { kind: 'int' };
export const U8: Type = { kind: 'u8' };
export const FLOAT: Type = { kind: 'float' };
export const BOOL: Type = { kind: 'bool' };
export const STRING: Type = { kind: 'string' };
export const VOID: Type = { kind: 'void' };
export const NEVER: Type = { kind: 'never' };
export const INVALID: Type = { kind: 'invalid' };
export const FOREIGN: Type = { kind: 'foreign' };

export const PRIMITIVES: ReadonlyMap<string, Type> = new Map<string, Type>([
  ['int', INT],
  ['u8', U8],
  ['byte', U8],
  ['float', FLOAT],
  ['bool', BOOL],
  ['string', STRING],
  ['bstring', { kind: 'bstring' }],
  ['void', VOID],
  ['opaque', { kind: 'opaque', name: 'opaque' }],
]);

export interface Signature {
  readonly params: Types;
  readonly result: Type;
}

export const hole = (): Type => ({ kind: 'hole' });
export const arrayOf = (item: Type): Type => ({ kind: 'array', parts: [item] });

export function functionOf({ params, result }: Signature): Type {
  return { kind: 'function', parts: [...params, result] };
}

export function signatureOf(parts: Types): Signature {
  return { params: parts.slice(0, -1), result: parts[parts.length - 1] };
}

/** Looks through the holes that have been filled. */
export function actual(type: Type): Type {
  while (type.kind === 'hole' && type.filling) type = type.filling;
  return type;
}

/** The type, for code that must know it now. What is still open becomes `fallback`. */
export function settled(type: Type, fallback: Type = INT): Type {
  const found = actual(type);
  return found.kind === 'hole' ? (found.filling = fallback) : found;
}

/** The parts of a type, if it is of this kind. */
export function partsOf(type: Type | undefined, kind: Type['kind']): Types | undefined {
  const found = type && actual(type);
  return found?.kind === kind && 'parts' in found ? found.parts : undefined;
}

export const isInteger = ({ kind }: Type): boolean => kind === 'int' || kind === 'u8';

/** The fields of a struct, or of the variant that a match has bound. */
export function fieldsOf(type: Type): ReadonlyMap<string, Type> | undefined {
  if (type.kind !== 'data') return undefined;
  const { definition, variant = definition.tag ? undefined : definition.variants[0] } = type;
  return variant?.fields(type.parts);
}

/** Whether a value can go where `wanted` is expected. It fills holes to make that so. */
export function fits(given: Type, wanted: Type): boolean {
  const a = actual(given);
  const b = actual(wanted);
  if (a === b || a.kind === 'never') return true;
  if (b.kind === 'hole') return fill(b, a);
  if (a.kind === 'hole') return fill(a, b);
  if (a.kind === 'invalid' || b.kind === 'invalid') return true;
  // Integers of every sort mix, and some handles are plain integers.
  if (isWord(a) && isWord(b)) return true;
  if (a.kind === 'data' && b.kind === 'data') {
    if (b.definition.isOpen) return hasFields(a, b);
    if (a.definition.identity !== b.definition.identity) return false;
  }
  if (a.kind !== b.kind) return false;
  if (!('parts' in a && 'parts' in b)) return true;
  return allFit(a.parts, b.parts);
}

const isWord = (type: Type): boolean => isInteger(type) || type.kind === 'opaque';

function allFit(given: Types, wanted: Types): boolean {
  return given.length === wanted.length && given.every((part, at) => fits(part, wanted[at]));
}

function fill(open: Hole, type: Type): boolean {
  const holds = (outer: Type): boolean =>
    outer === open || ('parts' in outer && outer.parts.some((part) => holds(actual(part))));
  if (holds(type)) return false;
  open.filling = type;
  return true;
}

function hasFields(given: DataType, wanted: DataType): boolean {
  const fields = fieldsOf(given);
  return [...(fieldsOf(wanted) ?? [])].every(([name, type]) => {
    const field = fields?.get(name);
    return field !== undefined && fits(field, type);
  });
}

/** A type as the user would write it. */
export function describe(given: Type): string {
  const type = actual(given);
  const list = (parts: Types): string => parts.map(describe).join(', ');
  switch (type.kind) {
    case 'int':
      return type.enumeration?.name ?? 'int';
    case 'opaque':
      return type.name;
    case 'array':
      return `array<${list(type.parts)}>`;
    case 'list':
      return `List<${list(type.parts)}>`;
    case 'map':
      return `HashMap<${list(type.parts)}>`;
    case 'tuple':
      return `(${list(type.parts)})`;
    case 'function':
      return `fn(${list(type.parts.slice(0, -1))}) -> ${list(type.parts.slice(-1))}`;
    case 'data': {
      const name = type.variant?.shape.name ?? type.definition.name;
      return type.parts.length > 0 ? `${name}<${list(type.parts)}>` : name;
    }
    case 'hole':
    case 'invalid':
      return '_';
    default:
      return type.kind;
  }
}

const KINDS: Partial<Record<Type['kind'], kinds.Kinds>> = {
  int: kinds.INT,
  u8: kinds.INT,
  float: kinds.FLOAT,
  bool: kinds.BOOL,
  string: kinds.STRING,
  bstring: kinds.STRING,
  opaque: kinds.INT | kinds.OTHER,
  array: kinds.LIST,
  list: kinds.LIST,
  tuple: kinds.LIST,
  map: kinds.TABLE,
  function: kinds.FUNCTION,
  data: kinds.INSTANCE,
};

/** What a type guarantees to Core's inference. */
export function kindsOf(type: Type): kinds.Kinds {
  return KINDS[actual(type).kind] ?? kinds.ANY;
}
