// Latch's syntax tree. Strings and keys are already byte strings.
import type { Span } from '../../source/source.js';

export interface Name {
  readonly text: string;
  readonly span: Span;
}

export interface Param {
  readonly name: Name;
  readonly type?: string;
  readonly default?: Expression;
}

export interface Routine {
  readonly span: Span;
  readonly params: readonly Param[];
  readonly result?: string;
  readonly body: Block;
}

export interface Block {
  readonly span: Span;
  readonly statements: readonly Statement[];
}

export interface Arm<Body> {
  readonly test: Expression;
  readonly body: Body;
}

type Nodes<Fields> = {
  [Kind in keyof Fields]: { readonly kind: Kind; readonly span: Span } & Readonly<Fields[Kind]>;
}[keyof Fields];

interface Expressions {
  constant: { value: null | boolean | number | bigint };
  float: { value: number };
  string: { parts: readonly (string | Expression)[] };
  name: { text: string };
  list: { items: readonly Expression[] };
  comprehension: { value: Expression; name: Name; items: Expression; test?: Expression };
  dict: { entries: readonly (readonly [Expression, Expression])[] };
  lambda: { routine: Routine };
  not: { operand: Expression };
  negate: { operand: Expression };
  binary: { operator: string; left: Expression; right: Expression };
  choice: { arms: readonly Arm<Expression>[]; otherwise: Expression };
  field: { target: Expression; name: string; isSafe: boolean };
  index: { target: Expression; key: Expression };
  slice: { target: Expression; start?: Expression; end?: Expression };
  /** A pipe is a call whose first argument was written before the callee. */
  call: { callee: Expression; args: readonly Expression[]; isPiped?: boolean };
  /** `x |> f`, where `f` is no call. */
  feed: { value: Expression; callee: Expression };
  moduleCall: { module: string; name: string; args: readonly Expression[] };
}

interface Statements {
  expression: { value: Expression };
  declare: { name: Name; type?: string; value: Expression; isConstant: boolean };
  assign: { target: Of<'name' | 'index' | 'field'>; operator?: string; value: Expression };
  function: { name: Name; routine: Routine };
  if: { arms: readonly Arm<Block>[]; otherwise?: Block };
  while: Arm<Block>;
  for: { name: Name; items: Expression; body: Block };
  /** `assigned` has every name that the body assigns. */
  parallel: Statements['for'] & { workers?: Expression; assigned: ReadonlySet<string> };
  try: { body: Block; handler?: { name: Name; body: Block }; cleanup?: Block };
  return: { value?: Expression };
  stop: { value: Expression };
  jump: { word: 'break' | 'continue' };
  use: { path: string };
}

export type Expression = Nodes<Expressions>;
export type Statement = Nodes<Statements>;
export type Of<Kind> = Extract<Expression | Statement, { kind: Kind }>;
