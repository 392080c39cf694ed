import type { Span } from '../../source/source.js';

export interface Name {
  readonly text: string;
  readonly span: Span;
}

export interface Annotation {
  /** Empty for a union, which says nothing that Koine uses. */
  readonly name: string;
  /** For `int[n][]`, each size that is given. */
  readonly dimensions: readonly (Node | undefined)[];
}

export interface Param {
  readonly name: Name;
  readonly annotation?: Annotation;
  readonly default?: Node;
}

/** What a `def` and a lambda have in common. */
export interface Routine {
  readonly span: Span;
  readonly params: readonly Param[];
  readonly rest?: Name;
  readonly result?: Annotation;
  readonly body: Body;
}

export interface Argument {
  readonly name: string | null;
  readonly value: Node;
}

export interface Clause {
  readonly target: Node;
  readonly items: Node;
  readonly tests: readonly Node[];
}

export interface Handler {
  readonly span: Span;
  readonly types: readonly string[];
  readonly name?: Name;
  readonly body: Body;
}

export interface Case {
  readonly patterns: readonly Node[];
  readonly guard?: Node;
  readonly body: Body;
}

export type Access = 'private' | 'protected';
export type Body = readonly Statement[];

type Variants<Table> = {
  [Kind in keyof Table]: Readonly<{ kind: Kind; span: Span } & Table[Kind]>;
}[keyof Table];

export type Node = Variants<{
  constant: { value: null | boolean | number | bigint | string };
  float: { value: number };
  template: { parts: readonly Node[] };
  field: { value: Node; isRepr: boolean; spec?: Node };
  name: { text: string };
  collection: { form: 'list' | 'tuple' | 'set'; items: readonly Node[] };
  dict: { entries: readonly (readonly [Node, Node])[] };
  /** A generator expression gives a list too. */
  comprehension: {
    form: 'list' | 'set' | 'dict' | 'generator';
    key?: Node;
    item: Node;
    clauses: readonly Clause[];
  };
  starred: { value: Node };
  lambda: { routine: Routine };
  conditional: { test: Node; then: Node; otherwise: Node };
  logical: { operator: 'and' | 'or'; left: Node; right: Node };
  not: { operand: Node };
  comparison: { operands: readonly Node[]; operators: readonly string[] };
  binary: { operator: string; left: Node; right: Node };
  unary: { operator: string; operand: Node };
  call: { callee: Node; args: readonly Argument[] };
  attribute: { object: Node; name: Name };
  index: { target: Node; key: Node };
  slice: { target: Node; bounds: readonly (Node | undefined)[] };
}>;

export type Statement = Variants<{
  expression: { value: Node };
  assign: {
    targets: readonly Node[];
    value?: Node;
    annotation?: Annotation;
    isConst?: boolean;
    access?: Access;
  };
  update: { target: Node; operator: string; value: Node };
  delete: { targets: readonly Node[] };
  if: { arms: readonly { readonly test: Node; readonly body: Body }[]; otherwise?: Body };
  while: { test: Node; body: Body; otherwise?: Body };
  for: { target: Node; items: Node; body: Body; otherwise?: Body };
  match: { subject: Node; cases: readonly Case[] };
  try: { body: Body; handlers: readonly Handler[]; otherwise?: Body; ensure?: Body };
  with: { resource: Node; target?: Node; body: Body };
  def: { name: Name; routine: Routine; decorators: readonly Node[]; access?: Access };
  class: { name: Name; base?: Name; body: Body };
  /** `from` has members. A module that is named by a string is foreign. */
  import: {
    module: Name;
    isQuoted: boolean;
    alias?: Name;
    members?: readonly { readonly name: Name; readonly alias: Name }[];
  };
  outer: { word: 'global' | 'nonlocal'; names: readonly Name[] };
  jump: { word: 'return' | 'raise' | 'break' | 'continue' | 'pass'; value?: Node };
  assert: { test: Node; message?: Node };
}>;

export type Of<Kind extends (Node | Statement)['kind']> = Extract<Node | Statement, { kind: Kind }>;

/** Visits every node in a part of the tree, and the nodes inside those for which `visit` holds. */
export function walk(part: unknown, visit: (node: Node | Statement) => boolean): void {
  if (typeof part !== 'object' || part === null || 'source' in part) return;
  if ('kind' in part && !visit(part as Node | Statement)) return;
  for (const inner of Object.values(part)) walk(inner, visit);
}

/** Whether some node passes a test. The bodies of functions and classes are left out if asked. */
export function contains(
  part: unknown,
  test: (node: Node | Statement) => boolean,
  isShallow: boolean = false,
): boolean {
  let isFound = false;
  walk(part, (node) => {
    isFound ||= test(node);
    return !isFound && !(isShallow && /^(def|class|lambda)$/.test(node.kind));
  });
  return isFound;
}

export function hasCall(part: Node | undefined): boolean {
  return contains(part, ({ kind }) => kind === 'call');
}

/** The statements of a body and of its blocks, but not those of its functions and classes. */
export function statementsIn(body: Body = [], found: Statement[] = []): Statement[] {
  for (const node of body) {
    found.push(node);
    for (const block of blocksOf(node)) statementsIn(block, found);
  }
  return found;
}

function blocksOf(node: Statement): (Body | undefined)[] {
  switch (node.kind) {
    case 'if':
      return [...node.arms.map(({ body }) => body), node.otherwise];
    case 'while':
    case 'for':
      return [node.body, node.otherwise];
    case 'match':
      return node.cases.map(({ body }) => body);
    case 'try':
      return [node.body, ...node.handlers.map(({ body }) => body), node.otherwise, node.ensure];
    case 'with':
      return [node.body];
    default:
      return [];
  }
}

/** The names, attributes and items that a target such as `a, (b.c, *d)` stores into. */
export function placesOf(target: Node): Node[] {
  if (target.kind === 'starred') return placesOf(target.value);
  return target.kind === 'collection' ? target.items.flatMap(placesOf) : [target];
}

export function isName(node: Node | undefined, text: string): boolean {
  return node?.kind === 'name' && node.text === text;
}
