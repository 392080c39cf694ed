// Values that go where another type is wanted: the checks, and the few conversions.
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { withOutline } from './outlines.js';
import * as rows from './rows.js';
import { type Translator, trusted, type Typed } from './translator.js';
import { actual, describe, fits, INT, isInteger, STRING, type Type } from './types.js';

const HINTS: Readonly<Record<string, string>> = {
  'int float': 'Convert it with `(cast_float …)`. A float literal has a point, as in `2.0`.',
  'float int': 'Convert it with `(cast_int …)`.',
  'int string': 'Convert it with `(int_to_string …)`.',
  'float string': 'Convert it with `(float_to_string …)`.',
  'bool string': 'Convert it with `(to_string …)`.',
  'string int': 'Read it with `(string_to_int …)`.',
  'int bool': 'Compare it, as in `(!= n 0)`.',
};

export function conversionHint(given: Type, wanted: Type): string | undefined {
  return HINTS[`${actual(given).kind} ${actual(wanted).kind}`];
}

/** @param role What the value is to the user: it completes "… must be TYPE". */
export function convert(
  translator: Translator,
  value: Typed,
  target: Type,
  span: Span,
  role: string,
): Expr {
  const given = actual(value.type);
  const wanted = actual(target);
  if (given.kind === 'foreign' && wanted.kind !== 'foreign' && wanted.kind !== 'hole') {
    return trusted(withOutline('conform', value.expr, wanted), wanted).expr;
  }
  if (wanted.kind !== 'foreign' && !fits(given, wanted)) {
    const message = `${role} must be ${describe(wanted)}, but this is ${describe(given)}`;
    return translator.fail('type-mismatch', span, message, conversionHint(given, wanted)).expr;
  }
  const isNarrowed = wanted.kind === 'u8' && given.kind === 'int';
  if (!isNarrowed) return value.expr;
  const { expr } = value;
  if (expr.kind !== 'Literal') return core.apply(span, rows.toByte, [expr]);
  return core.literal(span, BigInt.asUintN(8, BigInt(expr.value as number)));
}

/** Builtins and fields, unlike variables and functions, take an `int` for a `float` and a `string` for a `bstring`. */
export function widened(value: Typed, wanted: Type): Typed {
  if (actual(wanted).kind === 'bstring' && value.type === STRING) return { ...value, type: wanted };
  if (actual(wanted).kind !== 'float' || !isInteger(actual(value.type))) return value;
  const { expr } = value;
  const { span } = expr;
  const isLiteral = expr.kind === 'Literal';
  return {
    expr: isLiteral ? core.float(span, Number(expr.value)) : core.apply(span, rows.toFloat, [expr]),
    type: wanted,
  };
}

/** Adds one branch's value to the type that all the branches share. */
export function joinInto(translator: Translator, value: Typed, shared: Type, span: Span): Expr {
  const type = actual(value.type);
  const general = type.kind === 'data' ? { ...type, variant: undefined } : type;
  const given = { ...value, type: type.kind === 'u8' ? INT : general };
  return convert(translator, given, shared, span, 'Like the other branches, this one');
}

/** What a missing value of a type reads as, if the type has such a value. */
export function zeroOf(type: Type, span: Span): Expr | undefined {
  switch (actual(type).kind) {
    case 'int':
    case 'u8':
    case 'opaque':
      return core.literal(span, 0);
    case 'float':
      return core.float(span, 0);
    case 'bool':
      return core.literal(span, false);
    case 'string':
    case 'bstring':
      return core.literal(span, '');
    case 'void':
      return core.nil(span);
    default:
      return undefined;
  }
}
