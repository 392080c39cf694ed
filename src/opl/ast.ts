// OPL's syntax tree, exactly as `koine opl parse` writes it.
import type { Numeric } from '../../runtime/values/numbers.js';

export interface Loc {
  readonly line: number;
  readonly col: number;
}

type Nodes<Fields> = {
  [Kind in keyof Fields]: { readonly kind: Kind; readonly loc: Loc } & Readonly<Fields[Kind]>;
}[keyof Fields];

export interface Entry {
  readonly k: string;
  readonly v: Expression;
}

export type Expression = Nodes<{
  lit: { v: null | boolean | Numeric | string };
  id: { name: string };
  un: { op: string; a: Expression };
  bin: { op: string; a: Expression; b: Expression };
  member: { base: Expression; field: string };
  list: { items: readonly Expression[] };
  map: { entries: readonly Entry[] };
  callExpr: { ref: string; args: readonly Expression[] };
}>;

export interface TypeRef {
  readonly t: string;
  readonly args?: readonly TypeRef[];
}

export interface Param {
  readonly name: string;
  readonly type: TypeRef;
  readonly default: Expression | null;
  readonly loc: Loc;
}

export interface Event {
  readonly ref: string;
  readonly args: readonly Expression[];
}

export type Declaration =
  | { declType: 'uses'; value: { readonly ref: string } }
  | { declType: 'input' | 'output'; value: readonly Param[] }
  | { declType: 'returns'; value: TypeRef }
  | { declType: 'doc'; value: string };

export type Trigger = { ruleType: 'when'; cond: Expression } | { ruleType: 'on'; event: Event };

export type Statement = Nodes<{
  block: { blockType: string; name: string; body: readonly Statement[] };
  decl: Declaration;
  let: { name: string; expr: Expression };
  call: { ref: string; args: Readonly<Record<string, Expression>>; as: string | null };
  rule: Trigger & { actions: readonly Statement[] };
  assert: { cond: Expression; message: string | null };
  emit: { name: string; expr: Expression };
  include: { path: string };
}>;

export type Of<Kind> = Extract<Expression | Statement, { kind: Kind }>;

export interface Ast {
  readonly version: string;
  readonly nodes: readonly Statement[];
}
