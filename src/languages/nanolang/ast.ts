import type { Span } from '../../source/source.js';
import type { Token } from '../../syntax/token.js';

type Tagged<Variants> = {
  [Kind in keyof Variants]: Readonly<{ kind: Kind; span: Span } & Variants[Kind]>;
}[keyof Variants];

export type TypeSyntax = Tagged<{
  named: { name: string; qualifier?: string; args: readonly TypeSyntax[] };
  tuple: { items: readonly TypeSyntax[] };
  function: { params: readonly TypeSyntax[]; result: TypeSyntax };
  /** Any struct that has these fields. */
  open: { fields: readonly Field[] };
}>;

/** A field or a parameter. */
export interface Field {
  readonly name: Pick<Token, 'text'> & Span;
  readonly type: TypeSyntax;
}

export interface Routine {
  readonly span: Span;
  readonly params: readonly Field[];
  readonly result: TypeSyntax;
  readonly requires: readonly Node[];
  readonly ensures: readonly Node[];
  readonly isPure: boolean;
  /** An `extern fn` has none. */
  readonly body?: Node;
}

export interface MatchArm {
  /** Names of variants, or literals. `_` has none. */
  readonly patterns: readonly Node[];
  readonly binding?: Token;
  readonly guard?: Node;
  readonly body: Node;
}

export interface Handler {
  readonly operation: Token;
  readonly param?: Token;
  readonly body: Node;
}

/** Expressions and statements. Strings hold one byte in each code unit. */
export type Node = Tagged<{
  int: { value: number | bigint };
  float: { value: number };
  bool: { value: boolean };
  string: { value: string };
  template: { parts: readonly Node[] };
  name: { text: string };
  /** A field, a tuple's item, an enum's member or a name in a module. */
  member: { object: Node; name: Token };
  array: { items: readonly Node[] };
  tuple: { items: readonly Node[] };
  /** A struct, a variant, or with an empty `path` whichever struct fits. */
  record: {
    path: readonly Token[];
    args: readonly TypeSyntax[];
    base?: Node;
    fields: readonly { readonly name: Token; readonly value: Node }[];
  };
  operator: { operator: string; operands: readonly Node[] };
  call: { callee: Node; args: readonly Node[] };
  /** `value?` */
  propagate: { value: Node };
  lambda: { routine: Routine };
  if: {
    arms: readonly { readonly test: Node; readonly body: Node }[];
    otherwise?: Node;
    isCond?: boolean;
  };
  match: { subject: Node; arms: readonly MatchArm[] };
  /** The variables of a `par` block outlive it. */
  block: { body: readonly Node[]; form?: 'unsafe' | 'par' };
  perform: { effect: Token; operation: Token; value?: Node };
  handle: { body: Node; handlers: readonly Handler[] };
  let: { name: Token; isMutable: boolean; type?: TypeSyntax; value: Node };
  unpack: { names: readonly Token[]; isMutable: boolean; value: Node };
  set: { name: Token; value: Node };
  while: { start?: Node; test: Node; update?: Node; body: Node };
  for: { name: Token; items: Node; body: Node };
  return: { value?: Node };
  jump: { word: string };
  assert: { test: Node };
  function: { name: Token; routine: Routine; isPublic?: boolean };
}>;

export type Of<Kind> = Extract<Node | Declaration, { kind: Kind }>;

export interface Renaming {
  readonly name: Token;
  readonly alias: Token;
}

export interface VariantSyntax {
  readonly name: Token;
  readonly fields: readonly Field[];
}

/** What only the top level can hold. */
export type Declaration = Tagged<{
  module: { name: Token };
  import: {
    path: string;
    alias?: Token;
    names: readonly Renaming[];
    isUnsafe: boolean;
    isPublic: boolean;
  };
  /** `pub use module::name` */
  reexport: { module: Token } & Renaming;
  struct: { name: Token; params: readonly Token[]; fields: readonly Field[]; isPublic: boolean };
  union: {
    name: Token;
    params: readonly Token[];
    variants: readonly VariantSyntax[];
    isPublic: boolean;
  };
  enum: {
    name: Token;
    members: readonly { readonly name: Token; readonly value: bigint }[];
    isPublic: boolean;
  };
  opaque: { name: Token };
  effect: { name: Token; operations: readonly (Field & { readonly result: TypeSyntax })[] };
  shadow: { name: Token; body: Node };
}>;

/** In a file, the only nodes among these are `let` and `function`. */
export type Item = Declaration | Node;
