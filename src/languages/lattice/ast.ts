// Lattice's syntax tree. The fields that are not read-only are filled in by the resolver.
import type { Constant } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import type { File, Module } from './modules.js';
import type { Carrier } from './tags.js';
import type { Extent, Mention, Variable } from './variables.js';

export type Phase = 'fluid' | 'crystal';
export type Retagging = 'freeze' | 'thaw' | 'sublimate';

/** A name where it is declared. */
export interface Declared {
  readonly text: string;
  readonly span: Span;
  variable?: Variable;
}

export interface TypeName {
  /** None for a type that is never checked. */
  readonly name?: string;
  readonly phase?: Phase;
  /** The `T` of `[T]`. */
  readonly item?: TypeName;
}

export interface Param {
  readonly name: Declared;
  readonly type?: TypeName;
  readonly default?: Node;
}

export interface Contract {
  readonly kind: 'require' | 'ensure';
  readonly test: Node;
  readonly message: string;
}

/** A function, a closure, or the body of a task or a test. */
export interface Routine extends Carrier {
  /** Its body, and what it returns early. */
  results?: Node[];
  /** Whether it is only ever called by its name. */
  isDirect?: boolean;
  readonly span: Span;
  readonly name: string;
  readonly params: readonly Param[];
  readonly rest?: Declared;
  readonly result?: TypeName;
  readonly contracts?: readonly Contract[];
  readonly body: Node;
}

export interface Field<Content> {
  readonly name: string;
  readonly span: Span;
  readonly content: Content;
}

export type Pattern = { readonly span: Span } & (
  | { readonly kind: 'any' }
  | { readonly kind: 'bind'; readonly name: Declared }
  | { readonly kind: 'equal'; readonly value: Node }
  | { readonly kind: 'between'; readonly from: Node; readonly to: Node }
  | { readonly kind: 'items'; readonly items: readonly Pattern[]; readonly restAt?: number }
  | { readonly kind: 'fields'; readonly fields: readonly Field<Pattern>[] }
  | {
      readonly kind: 'variant';
      readonly owner: string;
      readonly name: string;
      readonly items?: readonly Pattern[];
    }
);

export interface MatchArm {
  readonly phase?: Phase;
  readonly pattern: Pattern;
  readonly guard?: Node;
  readonly body: Node;
}

export interface SelectArm {
  readonly name: Declared;
  readonly channel: Node;
  readonly body: Node;
}

type Fields<Kinds> = {
  [Kind in keyof Kinds]: Kinds[Kind] &
    Carrier & {
      readonly kind: Kind;
      readonly span: Span;
      /** How long its value is relied on without being kept. */
      held?: Extent;
    };
}[keyof Kinds];

interface Step {
  readonly object: Node;
  readonly isOptional?: boolean;
  /** What `module.name` stands for. */
  member?: Variable;
}

export type Node = Fields<{
  literal: { readonly value: Constant; readonly isFloat?: boolean };
  template: { readonly parts: readonly Node[] };
  name: { readonly text: string; mention?: Mention; hint?: string };
  array: { readonly items: readonly Node[] };
  spread: { readonly value: Node };
  tuple: { readonly items: readonly Node[] };
  struct: { readonly name: string; readonly fields: readonly Field<Node>[] };
  /** `Owner::name`: a variant, a function of an `impl`, or a builtin. */
  scoped: { readonly owner: string; readonly name: string; readonly args?: readonly Node[] };
  closure: { readonly routine: Routine };
  unary: { readonly operator: string; readonly value: Node };
  binary: { readonly operator: string; readonly left: Node; readonly right: Node };
  range: { readonly from: Node; readonly to: Node };
  field: Step & { readonly name: string };
  index: Step & { readonly key: Node };
  method: Step & { readonly name: string; readonly args: readonly Node[] };
  call: {
    readonly callee: Node;
    readonly args: readonly Node[];
    file?: File;
    choices?: readonly File[];
    meaning?: Node;
  };
  unwrap: { readonly value: Node };
  block: { readonly body: readonly Node[] };
  if: { readonly arms: readonly { test: Node; body: Node }[]; readonly otherwise?: Node };
  try: { readonly body: Node; readonly error: Declared; readonly handler: Node };
  match: { readonly subject: Node; readonly arms: readonly MatchArm[] };
  /** `visible` has the variables that tasks start with copies of. */
  scope: {
    readonly body: readonly Node[];
    readonly tasks: readonly Routine[];
    visible?: Variable[];
  };
  select: {
    readonly arms: readonly SelectArm[];
    readonly timeout?: { readonly delay: Node; readonly body: Node };
    readonly otherwise?: Node;
  };
  retag: {
    readonly action: Retagging;
    readonly target: Node;
    readonly contract?: Node;
    readonly except?: readonly Node[];
    /** For `grow`, which uses up the variable's seeds. */
    readonly grows?: boolean;
  };
  anneal: { readonly target: Node; readonly transform: Node };
  /** `crystallize` and `borrow`. */
  during: { readonly phase: Phase; readonly target: Node; readonly body: Node };
  let: {
    readonly phase?: Phase;
    readonly annotation?: Phase;
    readonly pattern: Pattern;
    readonly value: Node;
  };
  assign: { readonly target: Node; readonly operator?: string; readonly value: Node };
  for: { readonly name: Declared; readonly items: Node; readonly body: Node };
  while: { readonly test?: Node; readonly body: Node };
  jump: { readonly to: 'break' | 'continue' };
  return: { readonly value?: Node };
  defer: { readonly body: Node };
  import: {
    readonly path: string;
    readonly alias?: Declared;
    readonly names: readonly Declared[];
    module?: Module;
  };
}>;

export type Of<Kind extends Node['kind']> = Extract<Node, { kind: Kind }>;

export interface StructDefinition {
  readonly name: string;
  readonly span: Span;
  readonly fields: readonly Field<TypeName>[];
}

export interface EnumDefinition {
  readonly name: string;
  /** The size of each variant's payload. */
  readonly variants: ReadonlyMap<string, number>;
}

/** A whole file. Definitions are hoisted, so they stand apart from the statements. */
export interface Script {
  isStrict: boolean;
  readonly statements: Node[];
  readonly functions: { readonly name: Declared; readonly routine: Routine }[];
  readonly methods: { readonly owner: string; readonly routine: Routine }[];
  readonly structs: StructDefinition[];
  readonly enums: EnumDefinition[];
  readonly tests: Routine[];
  /** The names that are marked `export`. */
  readonly exported: Set<string>;
  /** Every call of `require`. */
  readonly requires: Of<'call'>[];
}

export function plainText(node: Node | undefined): string | undefined {
  return node?.kind === 'literal' && typeof node.value === 'string' ? node.value : undefined;
}

export function namesIn(pattern: Pattern): Declared[] {
  if (pattern.kind === 'bind') return [pattern.name];
  if (pattern.kind === 'fields') return pattern.fields.flatMap(({ content }) => namesIn(content));
  return 'items' in pattern ? (pattern.items?.flatMap(namesIn) ?? []) : [];
}

export function closureOf(span: Span, body: Node): Node {
  return { kind: 'closure', span, routine: { span, name: '<closure>', params: [], body } };
}
