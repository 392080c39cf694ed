// Function bodies, their contracts, and the ways out of them.
import { bytesFromText } from '../../../runtime/values/bytes.js';
import { Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { not } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import { lineOf, type Span, textOf } from '../../source/source.js';
import type { Node, Routine } from './ast.js';
import { convert } from './conversions.js';
import { refuseRepeats } from './definitions.js';
import { failure } from './rows.js';
import type { Exit, Translator, Typed } from './translator.js';
import { actual, describe, functionOf, type Signature, type Type } from './types.js';

export function signatureHere(translator: Translator, { params, result }: Routine): Signature {
  return {
    params: params.map(({ type }) => translator.type(type)),
    result: translator.type(result),
  };
}

export function translateFunction(
  translator: Translator,
  name: string,
  routine: Routine,
  signature: Signature = signatureHere(translator, routine),
): Typed {
  const { span, requires, ensures } = routine;
  const label = ensures.length > 0 ? new Label('body') : undefined;
  const exit: Exit = { type: signature.result, label };
  const isPure = routine.isPure || translator.place.isPure;
  refuseRepeats(routine.params, translator.place.faults);
  const expr = inFunction(translator, exit, isPure, () => {
    const params = routine.params.map((param, index) => ({
      binding: translator.define(param.name, signature.params[index], 'parameter'),
    }));
    const checks = requires.map((test) => contract(translator, test));
    let body = translateBody(translator, name, routine.body as Node, signature.result);
    if (label) body = ensured(translator, core.block(body.span, [body], label), routine, exit.type);
    if (checks.length > 0) body = core.block(body.span, [...checks, body]);
    return core.func(span, { name, params, body });
  });
  return { expr, type: functionOf(signature) };
}

/** Translates code that no `break` or `return` can leave but through `exit`. */
export function inFunction<Result>(
  translator: Translator,
  functionExit: Exit,
  isPure: boolean | undefined,
  translate: () => Result,
): Result {
  return translator.within(
    { functionExit, armExit: undefined, loop: undefined, isPure },
    translate,
  );
}

export function leave(span: Span, exit: Exit, value: Expr): Expr {
  exit.isUsed = true;
  return exit.label ? core.breakTo(span, exit.label, value) : core.returns(span, value);
}

/** `assert`, `requires` or `ensures`. */
export function contract(translator: Translator, test: Node): Expr {
  const { span } = test;
  const message = `Contract violation at line ${lineOf(span)}: ${quoted(span)}`;
  const fails = core.apply(span, not, [translator.condition(test)]);
  return core.branch(span, fails, failure(span, message, 'violate'));
}

/** Source text for a message at run time. */
export function quoted(span: Span): string {
  return bytesFromText(textOf(span).replace(/\s*\n\s*/g, ' '));
}

export function translateBody(
  translator: Translator,
  name: string,
  body: Node,
  result: Type,
): Expr {
  const { span } = body;
  if (actual(result).kind === 'void') {
    return core.block(span, [
      translator.expression(body, undefined, 'effect').expr,
      core.nil(span),
    ]);
  }
  const value = translator.expression(body, result, 'tail');
  const last = (body.kind === 'block' && body.body.at(-1)) || body;
  if (value.type.kind !== 'void')
    return convert(translator, value, result, last.span, 'The result');
  const message = `\`${name}\` can reach its end without returning ${describe(result)}`;
  const end = span.source.span(span.end - 1, span.end);
  return translator.fail('missing-return', end, message, 'Add a `return` to every path.').expr;
}

function ensured(translator: Translator, body: Expr, routine: Routine, type: Type): Expr {
  const { span } = routine.ensures[0];
  return translator.within({}, () => {
    const result = translator.define({ ...span, text: 'result' }, type, 'parameter');
    const checks = routine.ensures.map((test) => contract(translator, test));
    return core.block(body.span, [
      core.declare(span, result, body),
      ...checks,
      core.read(span, result),
    ]);
  });
}
