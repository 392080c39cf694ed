// Core: the one tree that every front end translates into. Everything is an expression; those that
// only act give nil. A node stands in one place only, since analyses write their findings on it.
import type { Outline } from '../../runtime/values/outline.js';
import type { Span } from '../source/source.js';
import type { Binding, Label } from './binding.js';
import type { Intrinsic } from './intrinsic.js';
import type { Kinds, Type } from './types.js';

export type Expr =
  | Literal
  | Read
  | Declare
  | Assign
  | Block
  | If
  | Logical
  | Loop
  | Count
  | ForEach
  | Break
  | Continue
  | Return
  | Try
  | Throw
  | Func
  | Call
  | Apply
  | List
  | Template
  | ShapeValue
  | New
  | GetField
  | SetField
  | SetMethod
  | Invoke;

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
  /** What the language's own checker guarantees of the value. It is trusted. */
  known?: Kinds;
  /** Set by inference, on code that can run. */
  type?: Type;
}

export type Constant = undefined | null | boolean | number | bigint | string;

/** `undefined` stands for an argument left to its default, or for an absent field. */
export interface Literal extends Node<'Literal'> {
  readonly value: Constant;
  readonly isFloat: boolean;
}

export interface Read extends Node<'Read'> {
  readonly binding: Binding;
  /** Evaluated instead while the variable has no value. Dropped where it surely has one. */
  unset?: Expr;
}

/** A new variable. It lives to the end of the enclosing branch, loop, try, label or function. */
export interface Declare extends Node<'Declare'> {
  readonly binding: Binding;
  readonly value?: Expr;
  /** Whether it is only read, and only inside the block that declares it. */
  readonly isTemporary?: boolean;
}

export interface Assign extends Node<'Assign'> {
  readonly binding: Binding;
  readonly value: Expr;
}

/** Gives its last expression, or the value of a `Break` to its label. */
export interface Block extends Node<'Block'> {
  readonly body: readonly Expr[];
  readonly label?: Label;
}

/** Tests, here and in loops, must give a boolean. */
export interface If extends Node<'If'> {
  readonly test: Expr;
  readonly then: Expr;
  readonly otherwise?: Expr;
}

/**
 * Gives `left` if `test` of it decides the matter, or else `right`. Booleans need no test, and
 * every test takes nil for false.
 */
export interface Logical extends Node<'Logical'> {
  readonly operator: 'and' | 'or';
  readonly left: Expr;
  readonly right: Expr;
  readonly test?: Intrinsic;
}

export interface Loop extends Node<'Loop'> {
  readonly label: Label;
  /** A variable that each turn has its own copy of. */
  readonly init?: Declare;
  readonly test?: Expr;
  /** Whether the body runs once before the test. */
  readonly testsLast?: boolean;
  /** Runs after the body, and after a `Continue`. */
  readonly update?: Expr;
  readonly body: Expr;
}

/**
 * Counts over integers, with bounds that are evaluated once. Here and in `ForEach` the variable is
 * fresh each turn, unless it is also declared outside: then it outlives the loop.
 */
export interface Count extends Node<'Count'> {
  readonly label: Label;
  readonly binding: Binding;
  readonly from: Expr;
  readonly to: Expr;
  readonly isInclusive: boolean;
  /** Not zero. */
  readonly step: number;
  readonly body: Expr;
}

/** Walks a list, seeing what is added meanwhile, or any other JavaScript iterable. */
export interface ForEach extends Node<'ForEach'> {
  readonly label: Label;
  readonly binding: Binding;
  readonly items: Expr;
  readonly body: Expr;
}

/** Leaves a loop or a labelled block of the same function. Only a block takes a value. */
export interface Break extends Node<'Break'> {
  readonly label: Label;
  readonly value?: Expr;
}

export interface Continue extends Node<'Continue'> {
  readonly label: Label;
}

export interface Return extends Node<'Return'> {
  readonly value: Expr;
}

/** `rescue` sees every error, as the language's `caught` gives it, but never an exit. */
export interface Try extends Node<'Try'> {
  readonly body: Expr;
  readonly rescue?: { readonly binding: Binding; readonly body: Expr };
  readonly ensure?: Expr;
}

export interface Throw extends Node<'Throw'> {
  readonly error: Expr;
}

export interface Param {
  readonly binding: Binding;
  /** Evaluated in the call when the argument is left out. */
  readonly default?: Expr;
  /** A check or a conversion on entry: the argument arrives in `passed`, and `value` reads it. */
  readonly conversion?: { readonly passed: Binding; readonly value: Expr };
}

/** Plain data that the runtime can read back. */
export type Data = Constant | readonly Data[] | { readonly [key: string]: Data };

export interface Func extends Node<'Func'> {
  /** What traces call it. */
  readonly name: string;
  readonly params: readonly Param[];
  /** Takes any further arguments, as a list. */
  readonly rest?: Binding;
  /** Its value is the result, unless a `Return` comes first. */
  readonly body: Expr;
  /** Whether it always runs as a task, or inside one. */
  readonly isTask?: boolean;
  /** Goes into the function's run-time signature. */
  readonly data?: Data;
}

/** How a language calls a value that the compiler knows too little about. */
export interface Convention {
  /**
   * The runtime's `check(callee, count)` gives the function to call. It is left out where the
   * callee is known to take the arguments, and may be absent if the language's checker proves so.
   */
  readonly check?: string;
  /** Likewise `named(callee, names)`, for a call with named arguments. */
  readonly named?: string;
  /** Says which known functions must go through the check all the same. */
  readonly distrusts?: (callee: Func) => boolean;
  /** Whether such a call never suspends its caller. */
  readonly blocks?: boolean;
  /** Whether a callee that the compiler cannot see may wait, as the runtime's and JavaScript's can. */
  readonly waits?: boolean;
}

export interface Call extends Node<'Call'> {
  readonly callee: Expr;
  readonly args: readonly Expr[];
  /** Each argument's name, or null if it is passed by position. */
  readonly names?: readonly (string | null)[];
  readonly convention: Convention;
}

export interface Apply extends Node<'Apply'> {
  readonly intrinsic: Intrinsic;
  readonly args: readonly Expr[];
}

export interface List extends Node<'List'> {
  readonly items: readonly Expr[];
}

/** Joins strings. */
export interface Template extends Node<'Template'> {
  readonly parts: readonly Expr[];
}

/** A layout of named slots: a user's type, or a table literal's keys. It becomes a class. */
export interface Shape {
  readonly name: string;
  /** `INSTANCE`, or `TABLE` for a table that starts as slots. */
  readonly kind: Kinds;
  /** All of them, inherited ones too. */
  readonly fields: readonly string[];
  /** Where methods are inherited from: another shape, or a subclass of the runtime's `Instance`. */
  readonly base?: Shape | string;
  /** Whether a field that was never set reads as nil. Otherwise reading it must raise. */
  readonly absentIsNil?: boolean;
  /** How many fields every `New` fills, if the others must list in the order that they are set. */
  readonly filled?: number;
  /** Whether the runtime copies instances often, and so wants the method `copyWith`. */
  readonly isCopied?: boolean;
  /** Goes into the run-time shape. */
  readonly data?: Data;
}

/** The class of a shape, for the runtime's use. Inference gives up on the shape's instances. */
export interface ShapeValue extends Node<'ShapeValue'> {
  readonly shape: Shape;
  /** A promise that it is only compared with or printed, which lets inference go on. */
  readonly isOnlyTested?: boolean;
}

/** Fills the first fields. An instance's others stay absent; a table needs them all. */
export interface New extends Node<'New'> {
  readonly shape: Shape;
  readonly values: readonly Expr[];
}

/** Reads a slot. For an object that has none such, it is `fallback(object, name)`. */
export interface GetField extends Node<'GetField'> {
  readonly object: Expr;
  readonly name: string;
  /** Leave it out only if the language's checker proves that the slot is there. */
  readonly fallback?: Intrinsic;
}

/** Writes a slot. For an object that has none such, it is `fallback(object, name, value)`. */
export interface SetField extends Node<'SetField'> {
  readonly object: Expr;
  readonly name: string;
  readonly value: Expr;
  readonly fallback?: Intrinsic;
}

/** Gives a shape a method, which takes its receiver as the first argument. */
export interface SetMethod extends Node<'SetMethod'> {
  readonly shape: Shape;
  readonly name: string;
  readonly value: Expr;
  /** Whether the runtime may call it while it only reads the instance, as when printing it. */
  readonly isHook?: boolean;
}

/** Calls a user's method, with the receiver before the arguments. */
export interface Invoke extends Node<'Invoke'> {
  readonly object: Expr;
  readonly name: string;
  readonly args: readonly Expr[];
  /** For `args` alone. */
  readonly names?: readonly (string | null)[];
  readonly convention: Convention;
  /** Without such a method, the runtime's `lookup(object, name)` gives the function to call. */
  readonly lookup: string;
  /** What the whole call comes to where the receiver is known to have no such method. */
  readonly builtin?: Intrinsic;
}

export interface Export {
  readonly name: string;
  /** Evaluated after the top level. A type that has no value leaves it out. */
  readonly value?: Expr;
  /** What annotations say. Inference fills in the rest. */
  readonly outline?: Outline;
}

/** A whole program, with all of its files in one language. It becomes one JavaScript module. */
export interface Program {
  /** The top level. */
  readonly body: Expr;
  /** Runs next, unless the module was imported. An integer result is the exit status. */
  readonly main?: Expr;
  readonly exports?: readonly Export[];
  /** Types that the exports' outlines refer to by name. */
  readonly outlines?: Readonly<Record<string, Outline>>;
  /** A promise that no `Read` has an `unset`, which spares the analysis that drops them. */
  readonly isAlwaysSet?: boolean;
  /** Whether floats are never tagged: the language is typed throughout or has one number type. */
  readonly hasRawFloats?: boolean;
  /** Whether every number is a double, so that an integer is a whole one and never a BigInt. */
  readonly hasOnlyDoubles?: boolean;
}
