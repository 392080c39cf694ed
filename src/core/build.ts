// Builders for Core. Front ends import them as `core`. Each gives its nodes all their fields, in one
// order, since every pass is slowed by a kind of node that comes in several layouts.
import { narrow } from '../../runtime/values/integer.js';
import type { Span } from '../source/source.js';
import { Binding, Label } from './binding.js';
import { runtime } from './code.js';
import type { Intrinsic } from './intrinsic.js';
import type * as tree from './tree.js';
import type { Constant, Convention, Expr, Shape } from './tree.js';
import type { Kinds } from './types.js';

/** The options of a node: all its fields but those that its builder takes by position. */
type Rest<Node, Given extends string> = Omit<Node, 'kind' | 'span' | 'type' | 'known' | Given>;

/** Nil, a boolean, a string or an integer. */
export function literal(span: Span, value: Constant): tree.Literal {
  const canonical = typeof value === 'bigint' ? narrow(value) : value;
  return {
    kind: 'Literal',
    span,
    type: undefined,
    known: undefined,
    value: canonical,
    isFloat: false,
  };
}

export function float(span: Span, value: number): tree.Literal {
  return { kind: 'Literal', span, type: undefined, known: undefined, value, isFloat: true };
}

export function nil(span: Span): tree.Literal {
  return literal(span, null);
}

function copyOf({ span, value, isFloat }: tree.Literal): tree.Literal {
  return isFloat ? float(span, value as number) : literal(span, value);
}

export function read(span: Span, binding: Binding, unset?: Expr): tree.Read {
  return { kind: 'Read', span, type: undefined, known: undefined, binding, unset };
}

export function declare(
  span: Span,
  binding: Binding,
  value?: Expr,
  isTemporary?: boolean,
): tree.Declare {
  return { kind: 'Declare', span, type: undefined, known: undefined, binding, value, isTemporary };
}

export function assign(span: Span, binding: Binding, value: Expr): tree.Assign {
  return { kind: 'Assign', span, type: undefined, known: undefined, binding, value };
}

export function block(span: Span, body: readonly Expr[], label?: Label): tree.Block {
  return { kind: 'Block', span, type: undefined, known: undefined, body, label };
}

export function branch(span: Span, test: Expr, then: Expr, otherwise?: Expr): tree.If {
  return { kind: 'If', span, type: undefined, known: undefined, test, then, otherwise };
}

/** A chain of branches: the first whose test holds is taken. */
export function firstOf(
  span: Span,
  arms: readonly { readonly test: Expr; readonly body: Expr }[],
  otherwise?: Expr,
): Expr {
  const chain = arms.reduceRight<Expr | undefined>(
    (rest, { test, body }, index) => branch(index === 0 ? span : test.span, test, body, rest),
    otherwise,
  );
  return chain ?? nil(span);
}

export function and(span: Span, left: Expr, right: Expr, test?: Intrinsic): tree.Logical {
  return {
    kind: 'Logical',
    span,
    type: undefined,
    known: undefined,
    operator: 'and',
    left,
    right,
    test,
  };
}

export function or(span: Span, left: Expr, right: Expr, test?: Intrinsic): tree.Logical {
  return {
    kind: 'Logical',
    span,
    type: undefined,
    known: undefined,
    operator: 'or',
    left,
    right,
    test,
  };
}

export function loop(span: Span, parts: Rest<tree.Loop, never>): tree.Loop {
  const { label, init, test, testsLast, update, body } = parts;
  return {
    kind: 'Loop',
    span,
    type: undefined,
    known: undefined,
    label,
    init,
    test,
    testsLast,
    update,
    body,
  };
}

/** Counts up by one and leaves `to` out, unless told otherwise. */
export function count(
  span: Span,
  parts: Rest<tree.Count, 'step' | 'isInclusive'> & { step?: number; isInclusive?: boolean },
): tree.Count {
  const { label, binding, from, to, isInclusive = false, step = 1, body } = parts;
  return {
    kind: 'Count',
    span,
    type: undefined,
    known: undefined,
    label,
    binding,
    from,
    to,
    isInclusive,
    step,
    body,
  };
}

export function forEach(span: Span, parts: Rest<tree.ForEach, never>): tree.ForEach {
  return { kind: 'ForEach', span, type: undefined, known: undefined, ...parts };
}

export function breakTo(span: Span, label: Label, value?: Expr): tree.Break {
  return { kind: 'Break', span, type: undefined, known: undefined, label, value };
}

export function continueTo(span: Span, label: Label): tree.Continue {
  return { kind: 'Continue', span, type: undefined, known: undefined, label };
}

export function returns(span: Span, value: Expr): tree.Return {
  return { kind: 'Return', span, type: undefined, known: undefined, value };
}

export function attempt(span: Span, body: Expr, clauses: Rest<tree.Try, 'body'>): tree.Try {
  return { kind: 'Try', span, type: undefined, known: undefined, body, ...clauses };
}

export function raise(span: Span, error: Expr): tree.Throw {
  return { kind: 'Throw', span, type: undefined, known: undefined, error };
}

/** Traces name code by the function whose span holds it, so `span` must cover the body. */
export function func(span: Span, parts: Rest<tree.Func, never>): tree.Func {
  const { name, params, rest, body, isTask, data } = parts;
  return {
    kind: 'Func',
    span,
    type: undefined,
    known: undefined,
    name,
    params,
    rest,
    body,
    isTask,
    data,
  };
}

/** A parameter whose argument is checked or converted, so that its type is known inside. */
export function converted(
  span: Span,
  param: tree.Param,
  convert: (argument: Expr) => Expr,
): tree.Param {
  const passed = new Binding(param.binding.name);
  return { ...param, conversion: { passed, value: convert(read(span, passed)) } };
}

export function call(
  span: Span,
  callee: Expr,
  args: readonly Expr[],
  convention: Convention = {},
  names?: readonly (string | null)[],
): tree.Call {
  const named = names?.some((name) => name !== null) ? names : undefined;
  return {
    kind: 'Call',
    span,
    type: undefined,
    known: undefined,
    callee,
    args,
    convention,
    names: named,
  };
}

export function apply(span: Span, intrinsic: Intrinsic, args: readonly Expr[] = []): tree.Apply {
  const fused = intrinsic.fuse?.(args);
  if (fused) return apply(span, fused[0], fused[1]);
  return { kind: 'Apply', span, type: undefined, known: undefined, intrinsic, args };
}

/** A constant that the language's runtime exports. */
export function runtimeValue(span: Span, name: string, result?: Kinds): tree.Apply {
  return apply(span, { generic: runtime(name), result });
}

export function list(span: Span, items: readonly Expr[]): tree.List {
  return { kind: 'List', span, type: undefined, known: undefined, items };
}

export function template(span: Span, parts: readonly Expr[]): tree.Template {
  return { kind: 'Template', span, type: undefined, known: undefined, parts };
}

export function shapeValue(span: Span, shape: Shape, isOnlyTested?: boolean): tree.ShapeValue {
  return { kind: 'ShapeValue', span, type: undefined, known: undefined, shape, isOnlyTested };
}

export function create(span: Span, shape: Shape, values: readonly Expr[]): tree.New {
  return { kind: 'New', span, type: undefined, known: undefined, shape, values };
}

export function getField(
  span: Span,
  object: Expr,
  name: string,
  fallback?: Intrinsic,
): tree.GetField {
  return { kind: 'GetField', span, type: undefined, known: undefined, object, name, fallback };
}

export function setField(
  span: Span,
  object: Expr,
  name: string,
  value: Expr,
  fallback?: Intrinsic,
): tree.SetField {
  return {
    kind: 'SetField',
    span,
    type: undefined,
    known: undefined,
    object,
    name,
    value,
    fallback,
  };
}

export function setMethod(span: Span, parts: Rest<tree.SetMethod, never>): tree.SetMethod {
  return { kind: 'SetMethod', span, type: undefined, known: undefined, ...parts };
}

export function invoke(span: Span, parts: Rest<tree.Invoke, never>): tree.Invoke {
  const names = parts.names?.some((name) => name !== null) ? parts.names : undefined;
  return { kind: 'Invoke', span, type: undefined, known: undefined, ...parts, names };
}

/** Marks what the language's checker guarantees of a value. */
export function known<Node extends Expr>(node: Node, kinds: Kinds): Node {
  node.known = kinds;
  return node;
}

/** Evaluates `value` once, for code that uses it several times: `x[i] += 1`, `case`, `?.`. */
export function withValue(value: Expr, name: string, use: (get: () => Expr) => Expr): Expr {
  const { span } = value;
  if (value.kind === 'Literal') return use(() => copyOf(value));
  const binding = new Binding(name);
  const body = use(() => read(span, binding));
  return block(body.span, [declare(span, binding, value, true), body]);
}

/** Code that can be left early with a value, by a `Break` to the label that it is given. */
export function escapable(span: Span, name: string, body: (label: Label) => Expr): Expr {
  const label = new Label(name);
  return block(span, [body(label)], label);
}

/** The same for several values, in order. */
export function withValues(values: readonly Expr[], use: (getters: (() => Expr)[]) => Expr): Expr {
  const declarations: Expr[] = [];
  const getters = values.map((value): (() => Expr) => {
    if (value.kind === 'Literal') return () => copyOf(value);
    const binding = new Binding('part');
    declarations.push(declare(value.span, binding, value, true));
    return () => read(value.span, binding);
  });
  const body = use(getters);
  return declarations.length === 0 ? body : block(body.span, [...declarations, body]);
}

/** `-value`, folded for a literal. */
export function negated(span: Span, value: Expr, negate: Intrinsic): Expr {
  if (value.kind !== 'Literal' || typeof value.value !== 'number')
    return apply(span, negate, [value]);
  return value.isFloat ? float(span, -value.value) : literal(span, 0 - value.value);
}

/** `object[key]` through `row`. A key that is a literal string may be a slot, and tries that first. */
export function getItem(span: Span, object: Expr, key: Expr, row: Intrinsic): Expr {
  const isName = key.kind === 'Literal' && typeof key.value === 'string';
  return isName
    ? getField(span, object, key.value as string, row)
    : apply(span, row, [object, key]);
}

export function setItem(span: Span, object: Expr, key: Expr, value: Expr, row: Intrinsic): Expr {
  const isName = key.kind === 'Literal' && typeof key.value === 'string';
  return isName
    ? setField(span, object, key.value as string, value, row)
    : apply(span, row, [object, key, value]);
}
