// What the compiler knows of a value: the kinds it may have, the range of its integers, and the
// places where its lists, tables, instances and functions may have been made.

/** A set of kinds, as bits. */
export type Kinds = number;

/** `null`. */
export const NIL = 1;
export const BOOL = 2;
export const INT = 4;
export const FLOAT = 8;
export const STRING = 16;
/** A JavaScript array. */
export const LIST = 32;
/** The runtime's `Table`. */
export const TABLE = 64;
export const FUNCTION = 128;
/** An object of a user's type. */
export const INSTANCE = 256;
/** Anything else that a language's runtime makes. */
export const OTHER = 512;

export const NUMBER = INT | FLOAT;
export const SCALAR = NIL | BOOL | NUMBER | STRING;
/** The kinds whose contents inference follows. */
export const TRACKED = LIST | TABLE | FUNCTION | INSTANCE;
export const ANY = SCALAR | TRACKED | OTHER;

/** A place in the program that makes values. Inference alone looks inside. */
export interface Site {
  readonly kind: Kinds;
}

export interface Type {
  readonly kinds: Kinds;
  /** The bounds of the value, if it is an integer. */
  readonly min: number;
  readonly max: number;
  readonly sites: readonly Site[];
  /** The tracked kinds that may also come from somewhere unknown. */
  readonly opaque: Kinds;
}

/**
 * The bound of a counter: a value that started below half of this, and has moved by at most
 * `COUNTER_STEP` at a time since. It would need 10^14 steps to get out. No integer equals this
 * bound, so nothing else is taken for a counter.
 */
export const COUNTER = 2 ** 50 + 0.5;
export const COUNTER_STEP = 4;

const NO_SITES: readonly Site[] = [];
const plainTypes: Type[] = [];

/** Every type is made here. A copy by spreading has another layout, which slows all that reads it. */
export function makeType(
  kinds: Kinds,
  min: number,
  max: number,
  sites: readonly Site[] = NO_SITES,
  opaque: Kinds = 0,
): Type {
  return { kinds, min, max, sites, opaque };
}

/** Any value of these kinds. */
export function typeOfKinds(kinds: Kinds): Type {
  const max = kinds & INT ? Infinity : -Infinity;
  return (plainTypes[kinds] ??= makeType(kinds, -max, max, NO_SITES, kinds & TRACKED));
}

/** The type of an expression that gives no value: it raises or jumps. */
export const NEVER: Type = typeOfKinds(0);
export const UNKNOWN: Type = typeOfKinds(ANY);
/** Nil. */
export const NOTHING: Type = typeOfKinds(NIL);
/** Any string. */
export const TEXT: Type = typeOfKinds(STRING);

/** The ranges made lately, by a hash of their bounds. A program has few, each on many nodes. */
const recentRanges: Type[] = Array<Type>(1024).fill(NEVER);

export function intRange(least: number, most: number): Type {
  const min = 0 - upperBound(-least);
  const max = upperBound(most);
  const slot = ((min | 0) * 31 + (max | 0) + (max > 2 ** 32 ? 511 : 0)) & 1023;
  const recent = recentRanges[slot];
  if (recent.min === min && recent.max === max && recent.kinds === INT) return recent;
  return (recentRanges[slot] = makeType(INT, min, max));
}

function upperBound(max: number): number {
  // Past the safe integers the bound itself would be inexact.
  if (!(max <= Number.MAX_SAFE_INTEGER)) return Infinity;
  // Joined with a counter, a value this large must not pass for one.
  if (max > COUNTER / 2 && max < COUNTER) return Math.ceil(COUNTER);
  return Math.max(max, -Number.MAX_SAFE_INTEGER);
}

/** A length or a count. V8 has no string, array or Map this large. */
export const SIZE: Type = intRange(0, 2 ** 30);

export function typeOfSite(site: Site): Type {
  return makeType(site.kind, Infinity, -Infinity, [site]);
}

export function includes(wide: Type, narrow: Type): boolean {
  return (
    wide === narrow ||
    ((narrow.kinds & ~wide.kinds) === 0 &&
      (narrow.opaque & ~wide.opaque) === 0 &&
      narrow.min >= wide.min &&
      narrow.max <= wide.max &&
      (narrow.sites.length === 0 || hasSitesOf(wide, narrow)))
  );
}

function hasSitesOf(wide: Type, narrow: Type): boolean {
  return narrow.sites.every((site) => wide.sites.includes(site));
}

export function join(a: Type, b: Type): Type {
  if (includes(a, b)) return a;
  if (includes(b, a)) return b;
  const sites = b.sites.length === 0 ? a.sites : allSites(a.sites, b.sites);
  const min = Math.min(a.min, b.min);
  return makeType(a.kinds | b.kinds, min, Math.max(a.max, b.max), sites, a.opaque | b.opaque);
}

function allSites(a: readonly Site[], b: readonly Site[]): readonly Site[] {
  return a.length === 0 ? b : [...new Set([...a, ...b])];
}

/** The part of a type that has one of these kinds. */
export function only(type: Type, kinds: Kinds): Type {
  if ((type.kinds & ~kinds) === 0) return type;
  return makeType(
    type.kinds & kinds,
    kinds & INT ? type.min : Infinity,
    kinds & INT ? type.max : -Infinity,
    type.sites.length === 0 ? NO_SITES : sitesOf(type, kinds),
    type.opaque & kinds,
  );
}

export function withBounds({ kinds, sites, opaque }: Type, min: number, max: number): Type {
  return makeType(kinds, min, max, sites, opaque);
}

function sitesOf(type: Type, kinds: Kinds): readonly Site[] {
  return type.sites.filter((site) => site.kind & kinds);
}

export function orNil(type: Type): Type {
  return join(type, NOTHING);
}

/** Whether every value of the type has one of these kinds. */
export function isAll(type: Type, kinds: Kinds): boolean {
  return type.kinds !== 0 && (type.kinds & ~kinds) === 0;
}

/** Whether the type's integers, if it has any, lie between these bounds. */
export function isWithin(type: Type, min: number, max: number): boolean {
  return type.min >= min && type.max <= max;
}

/** Whether no value of the type is a BigInt. */
export function isSafe(type: Type): boolean {
  return type.min > -Infinity && type.max < Infinity;
}
