import type { Span } from '../../source/source.js';

export interface Name {
  readonly text: string;
  readonly span: Span;
}

export interface Param {
  readonly name: Name;
  readonly default?: Node;
}

/** What a `def`, a lambda and a block have in common. */
export interface Routine {
  readonly span: Span;
  readonly params: readonly Param[];
  readonly body: readonly Node[];
}

export interface Argument {
  readonly name: string | null;
  readonly value: Node;
}

export interface Arm {
  readonly tests: readonly Node[];
  readonly body: readonly Node[];
}

export interface Rescue {
  readonly span: Span;
  readonly type?: string;
  readonly name?: Name;
  readonly body: readonly Node[];
}

interface Nodes {
  constant: { value: null | boolean | bigint };
  float: { value: number };
  string: { parts: readonly (string | Node)[] };
  name: { text: string };
  vector: { items: readonly Node[] };
  hash: { entries: readonly (readonly [Node, Node])[] };
  lambda: { routine: Routine };
  not: { operand: Node };
  negate: { operand: Node };
  /** Its span is the operator's, which is where its errors point. */
  binary: { operator: string; left: Node; right: Node };
  logical: { operator: 'and' | 'or'; left: Node; right: Node };
  range: { from: Node; to: Node; isExclusive: boolean };
  index: { target: Node; key: Node };
  call: { callee: Node; args: readonly Argument[]; block?: Routine };
  /** Its span is the method's name. */
  method: {
    receiver: Node;
    name: string;
    args: readonly Argument[];
    block?: Routine;
    isSafe: boolean;
    hasParentheses: boolean;
  };
  /** `operator` is the arithmetic of a compound assignment. */
  assign: { target: Of<'name' | 'index'>; operator?: string; value: Node };
  unpack: { names: readonly Name[]; value: Node };
  print: { word: string; value?: Node };
  if: { arms: readonly Arm[]; otherwise?: readonly Node[] };
  case: { subject: Node; arms: readonly Arm[]; otherwise?: readonly Node[] };
  /** A statement with `if` or `unless` after it. */
  guarded: { test: Node; statement: Node };
  while: { test: Node; body: readonly Node[]; testsLast: boolean };
  for: { name: Name; items: Node; body: readonly Node[] };
  begin: { body: readonly Node[]; rescues: readonly Rescue[]; ensure?: readonly Node[] };
  describe: { title: Node; body: readonly Node[] };
  def: { name: Name; routine: Routine; hasParentheses: boolean };
  record: { name: Name; fields: readonly Name[] };
  require: { path: Node };
  jump: { word: 'return' | 'next' | 'break' | 'raise' | 'retry'; value?: Node };
}

export type Of<Kind extends keyof Nodes> = {
  [K in Kind]: { readonly kind: K; readonly span: Span } & Readonly<Nodes[K]>;
}[Kind];

export type Node = Of<keyof Nodes>;

/** The text of a string with nothing embedded. */
export function plainText(node: Node): string | undefined {
  const isPlain = node.kind === 'string' && node.parts.every((part) => typeof part === 'string');
  return isPlain ? node.parts.join('') : undefined;
}

/** The nodes directly inside one, apart from the bodies of its functions and blocks. */
export function childrenOf(node: Node): readonly (Node | undefined)[] {
  const inArms = (arms: readonly Arm[]): Node[] =>
    arms.flatMap(({ tests, body }) => [...tests, ...body]);
  switch (node.kind) {
    case 'constant':
    case 'float':
    case 'name':
    case 'record':
      return [];
    case 'string':
      return node.parts.filter((part) => typeof part !== 'string');
    case 'vector':
      return node.items;
    case 'hash':
      return node.entries.flat();
    case 'lambda':
    case 'def':
      return node.routine.params.map((param) => param.default);
    case 'not':
    case 'negate':
      return [node.operand];
    case 'binary':
    case 'logical':
      return [node.left, node.right];
    case 'range':
      return [node.from, node.to];
    case 'index':
      return [node.target, node.key];
    case 'call':
      return [node.callee, ...node.args.map(({ value }) => value)];
    case 'method':
      return [node.receiver, ...node.args.map(({ value }) => value)];
    case 'assign':
      return [node.target, node.value];
    case 'unpack':
    case 'print':
    case 'jump':
      return [node.value];
    case 'if':
      return [...inArms(node.arms), ...(node.otherwise ?? [])];
    case 'case':
      return [node.subject, ...inArms(node.arms), ...(node.otherwise ?? [])];
    case 'guarded':
      return [node.test, node.statement];
    case 'while':
      return [node.test, ...node.body];
    case 'for':
      return [node.items, ...node.body];
    case 'begin':
      return [...node.body, ...node.rescues.flatMap(({ body }) => body), ...(node.ensure ?? [])];
    case 'describe':
      return [node.title, ...node.body];
    case 'require':
      return [node.path];
  }
}
