// What the tables of a language's library are written with.
import type { Code } from '../code.js';
import type { Intrinsic, Rule, Traits } from '../intrinsic.js';
import { type Kinds, type Type, typeOfKinds } from '../types.js';

/** A row that only looks at its operands, and gives a scalar. */
export function reading(generic: Code | string, result: Intrinsic['result']): Intrinsic {
  return { generic, result, reads: true };
}

/** The row of code that goes through the whole of a list, as printing does. See `ItemUse`. */
export function scanning<Row extends Traits>(row: Row): Row {
  return { ...row, items: 'scans' };
}

/** The rule of a row that only looks at its operands, and whose result holds nothing of them. */
export function gives(result: Kinds | Type): Rule {
  const type = typeof result === 'number' ? typeOfKinds(result) : result;
  return () => type;
}

/** Helpers that take only the exports of one runtime, so that a wrong name does not compile. */
export interface RuntimeNames<Name extends string> {
  readonly rt: (name: Name) => string;
  readonly reading: (name: Name, result: Intrinsic['result']) => Intrinsic;
}

export function runtimeNames<Name extends string>(): RuntimeNames<Name> {
  return { rt: (name) => name, reading };
}
