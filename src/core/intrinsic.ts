// An operator or a builtin, as a table row that inference and lowering both read.
import type { Code } from './code.js';
import type { Constant, Expr } from './tree.js';
import type { Kinds, Type } from './types.js';

/**
 * A promise that code never looks at the items of a container, which lets a list hold raw floats. It
 * `gives` an item of its first operand, `takes` its last operand as one, or only `moves` items from
 * its first operand into its result.
 *
 * Code that `scans` does look, but goes through each list among its operands whole, and neither
 * changes nor keeps it. So a tagged copy serves as well, and costs no more than the scan.
 */
export type ItemUse = 'gives' | 'takes' | 'moves' | 'scans';

/** Cheaper code for operands of known types. It must behave exactly as the generic code does. */
export interface Form {
  /** The kinds that each operand must be confined to. Further operands may be anything. */
  readonly when: readonly Kinds[];
  readonly if?: (operands: readonly Type[], result: Type, args: readonly Expr[]) => boolean;
  /** A name stands for a call of that runtime function with every operand. */
  readonly code: Code | string;
  /** Whether it is only for a loop in which the first operand is a variable that stays the same. */
  readonly isInLoop?: boolean;
  /** Whether the code gives an untagged float. */
  readonly isRaw?: boolean;
  /** Whether the code's value is not the result, so that it serves only as a statement. */
  readonly isStatement?: boolean;
  readonly items?: ItemUse;
}

/** What an `infer` rule can ask and say. Rules must only ever widen as their operands do. */
export interface Flow {
  /** None is empty: a rule is not asked until every operand has a value. */
  readonly operands: readonly Type[];
  /** The value of an operand that is a literal. */
  constant(index: number): Constant;
  /** What the lists and tables among `container` hold. Other kinds add nothing. */
  items(container: Type): Type;
  keys(container: Type): Type;
  /** Notes a write to the lists and tables among `container`. Give `key` for tables. */
  store(container: Type, value: Type, key?: Type): void;
  /** Notes that a table may lose keys. */
  reshape(container: Type): void;
  /** A list or a table made by this operation. Lists of lists need a `depth` for each level. */
  list(items: Type, depth?: number): Type;
  table(keys: Type, values: Type): Type;
  /**
   * A scalar made by this operation, which inference follows as it does a list; nothing once it
   * has escaped. It lets a row leave out a box that no code can tell from its content.
   */
  followed(kind: Kinds): Type | undefined;
  /** Notes a call of an operand, and gives its result. */
  call(callee: Type, args: readonly Type[]): Type;
  /** Follows another row's rule for other operands. */
  apply(row: Traits, operands: readonly Type[]): Type;
  /** Gives up on a value: unknown code may now keep it, change it or call it. */
  escape(value: Type): void;
}

export type Rule = (flow: Flow) => Type;

/** With no `infer` and no `reads`, inference assumes the worst, which is always safe. */
export interface Intrinsic {
  /** Handles any operands, tagged, and gives a tagged result. A name is a runtime function. */
  readonly generic: Code | string;
  /** The first that fits is used. */
  readonly forms?: readonly Form[];
  /** For the generic code. */
  readonly items?: ItemUse;
  /** The result's kinds, or its type: 0 if it always raises. Anything, by default. */
  readonly result?: Kinds | Type;
  /** Whether it neither changes, keeps nor calls its operands. It counts for scalar results only. */
  readonly reads?: boolean;
  /** Replaces `result` and `reads`, and must account for everything done with the operands. */
  readonly infer?: Rule;
  /**
   * A runtime function that raises just what the generic code does for a nil operand. Forms then
   * also serve operands that may be nil, as an item read from a list often may.
   */
  readonly refusesNil?: string;
  /** For a test: what its operands must be, given that it holds or that it fails. */
  readonly narrows?: (operands: readonly Type[], holds: boolean) => readonly Type[];
  /** For a test of one operand: whether it gives a boolean back as it is, or turned round. */
  readonly keepsBooleans?: boolean;
  readonly negates?: boolean;
  /** A runtime generator to use instead inside a task, so that other tasks go on meanwhile. */
  readonly waits?: string;
  /** Likewise, but only when a function among the operands can itself suspend. */
  readonly relays?: Code | string;
  /** Whether functions among the operands are run as tasks. */
  readonly spawns?: boolean;
  /** A package with native code that must travel with a program which uses this. */
  readonly needs?: string | readonly string[];
  /** What cannot travel, and must be on the machine where it runs: phrases for `build` to list. */
  readonly systemNeeds?: readonly string[];
  /** Gives other operands for another row, when the operands have a shape worth fusing. */
  readonly fuse?: (args: readonly Expr[]) => readonly [Intrinsic, readonly Expr[]] | undefined;
}

/** All that a row says beside its generic code. */
export type Traits = Omit<Intrinsic, 'generic'>;

/** A row with more forms after its own. */
export function withForms(row: Intrinsic, ...forms: Form[]): Intrinsic {
  return { ...row, forms: [...(row.forms ?? []), ...forms] };
}
