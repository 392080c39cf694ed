// Unions with the variants `Ok` and `Err`, and the builtins that take them.
import * as core from '../../core/build.js';
import { identical, not } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import type { Builtin, Invocation } from './invocation.js';
import { convert } from './conversions.js';
import { failure } from './rows.js';
import { invalid, type Translator, trusted, type Typed } from './translator.js';
import { actual, BOOL, describe, functionOf, hole, INVALID, type Type, VOID } from './types.js';

interface Result {
  readonly valueType: Type;
  isOk(span: Span, result: Expr): Expr;
  value(span: Span, result: Expr): Typed;
  error(span: Span, result: Expr): Typed;
}

/** Reports a type that is no such union. */
export function resultOf(translator: Translator, type: Type, place: Span): Result | undefined {
  const [ok, err] = ['Ok', 'Err'].map((name) => payloadOf(type, name));
  if (ok === undefined || err === undefined) {
    const message = `This must be a union with \`Ok\` and \`Err\`, but is ${describe(type)}`;
    if (type !== INVALID) translator.fail('type-mismatch', place, message);
    return undefined;
  }
  return {
    valueType: ok.type,
    isOk: (span, result) =>
      core.apply(span, identical, [core.getField(span, result, ok.tag), core.literal(span, 'Ok')]),
    value: ok.read,
    error: err.read,
  };
}

interface Payload {
  readonly tag: string;
  readonly type: Type;
  read(span: Span, result: Expr): Typed;
  make(span: Span, value: Expr): Expr;
}

function payloadOf(given: Type, name: string): Payload | undefined {
  const union = actual(given);
  if (union.kind !== 'data' || union.definition.tag === undefined) return undefined;
  const variant = union.definition.variants.find((one) => one.name === name);
  const fields = [...(variant?.fields(union.parts) ?? [])];
  if (variant === undefined || fields.length > 1) return undefined;
  const [field, type = VOID] = fields[0] ?? [];
  return {
    tag: union.definition.tag,
    type,
    read: (span, result) =>
      trusted(field ? core.getField(span, result, field) : core.nil(span), type),
    make: (span, value) =>
      core.create(span, variant.shape, [core.literal(span, name), ...(field ? [value] : [])]),
  };
}

/** Wraps a value in the `Ok` or the `Err` of `union`, if it has that variant. */
export function construct(
  translator: Translator,
  union: Type,
  variant: 'Ok' | 'Err',
  value: Typed,
  span: Span,
): Expr | undefined {
  const payload = payloadOf(union, variant);
  return payload?.make(span, convert(translator, value, payload.type, span, `The \`${variant}\``));
}

type Body = (call: Invocation, result: Result, get: () => Expr, type: Type) => Typed;

function onResult(arity: number, body: Body): Builtin {
  const translate = (call: Invocation): Typed => {
    const subject = call.operand(0);
    const result = resultOf(call.translator, subject.type, call.args[0].span);
    if (result === undefined) return invalid(call.span);
    let type = INVALID;
    const expr = core.withValue(subject.expr, 'outcome', (get) => {
      const made = body(call, result, get, subject.type);
      type = made.type;
      return made.expr;
    });
    return { expr, type };
  };
  return { arity, translate };
}

/** `result_map` wraps what the function gives, and `result_and_then` takes it as it is. */
function chained(wraps: boolean): Builtin {
  return onResult(2, (call, result, get, given) => {
    const { translator, span } = call;
    const outcome = hole();
    const step = call.checked(1, functionOf({ params: [result.valueType], result: outcome }));
    const isGeneric = given.kind === 'data' && given.parts.length > 0;
    const fresh = isGeneric ? { ...given, parts: given.parts.map(hole) } : given;
    const type = wraps ? fresh : outcome;
    const next = trusted(core.call(span, step, [result.value(span, get()).expr]), outcome);
    const ok = wraps ? construct(translator, type, 'Ok', next, span) : next.expr;
    const err = construct(translator, type, 'Err', result.error(span, get()), span);
    if (ok && err) return { expr: core.branch(span, result.isOk(span, get()), ok, err), type };
    return translator.fail('type-mismatch', call.args[1].span, 'This must give a Result');
  });
}

export const RESULT_BUILTINS: Readonly<Record<string, Builtin>> = {
  result_is_ok: onResult(1, ({ span }, result, get) => trusted(result.isOk(span, get()), BOOL)),
  result_is_err: onResult(1, ({ span }, result, get) =>
    trusted(core.apply(span, not, [result.isOk(span, get())]), BOOL),
  ),
  result_unwrap: onResult(1, ({ span }, result, get) => {
    const { expr, type } = result.value(span, get());
    const otherwise = failure(span, 'result_unwrap was given an Err');
    return { expr: core.branch(span, result.isOk(span, get()), expr, otherwise), type };
  }),
  result_unwrap_err: onResult(1, ({ span }, result, get) => {
    const { expr, type } = result.error(span, get());
    const refusal = failure(span, 'result_unwrap_err was given an Ok');
    return { expr: core.branch(span, result.isOk(span, get()), refusal, expr), type };
  }),
  result_unwrap_or: onResult(2, (call, result, get) => {
    const { span } = call;
    const { expr, type } = result.value(span, get());
    const choose = (other: () => Expr): Expr =>
      core.branch(span, result.isOk(span, get()), expr, other());
    return { expr: core.withValue(call.checked(1, type), 'otherwise', choose), type };
  }),
  result_map: chained(true),
  result_and_then: chained(false),
};
