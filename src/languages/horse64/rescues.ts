// `do`, `rescue`, `finally`, `with` and `throw`.
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { Scope } from '../../core/scope.js';
import type { Expr } from '../../core/tree.js';
import type { Catch, Node, Of, Rescue } from './ast.js';
import { awaitAtOnce } from './later.js';
import { type BuiltinError, isErrorType, type UserType } from './meanings.js';
import { resolveAs } from './names.js';
import * as ops from './operators.js';
import { declareVariable, translateBlock, translateBranch } from './statements.js';
import type { Translator } from './translator.js';

export function translateDo(translator: Translator, node: Of<'do'>): Expr {
  const { span } = node;
  const { frame } = translator;
  const body = translateBlock(translator, node.body);
  const [outer, binding] = [frame.rescued, new Binding('caught')];
  frame.rescued = binding;
  const arms = node.rescues.map((clause) => translateRescue(translator, clause, binding));
  frame.rescued = outer;
  const handler = arms.reduceRight<Expr>(
    (rest, arm) => (arm.test ? core.branch(arm.test.span, arm.test, arm.body, rest) : arm.body),
    core.raise(span, core.read(span, binding)),
  );
  return core.attempt(span, body, {
    rescue: arms.length > 0 ? { binding, body: handler } : undefined,
    ensure: node.ensure && translateBranch(translator, node.ensure),
  });
}

/** It has no test if it takes every error. */
function translateRescue(
  translator: Translator,
  { catches, body }: Rescue,
  caught: Binding,
): { test?: Expr; body: Expr } {
  const error = ({ span }: Catch): Expr => core.apply(span, ops.errorIn, [core.read(span, caught)]);
  const matches = (one: Catch): Expr => {
    const { span } = one;
    const type = one.type && errorTypeAt(translator, one.type);
    if (type === undefined) return core.literal(span, true);
    const value =
      type.kind === 'type'
        ? core.shapeValue(span, type.shape, true)
        : core.runtimeValue(span, type.name);
    return core.apply(span, ops.isError, [error(one), value]);
  };
  // The first type that matches gives the error to its label, and leaves the other labels `none`.
  const labelled = (name: string): Expr =>
    catches
      .map((one) => (one.label?.text === name ? error(one) : core.nil(one.span)))
      .reduceRight((rest, value, at) => core.branch(value.span, matches(catches[at]), value, rest));
  const labels = (): Expr[] =>
    catches
      .flatMap(({ label }) => (label ? { label, value: labelled(label.text) } : []))
      .map(({ label, value }) =>
        core.declare(label.span, declareVariable(translator, label).binding, value),
      );
  const test = catches.map(matches).reduce((a, b) => core.or(b.span, a, b));
  return {
    test: catches.every(({ type }) => type) ? test : undefined,
    body: translateBranch(translator, body, labels),
  };
}

function errorTypeAt(translator: Translator, node: Node): UserType | BuiltinError | undefined {
  const { scope, faults } = translator;
  const type = resolveAs(['type', 'error'], 'an error type', node, scope, faults);
  if (type === undefined || isErrorType(type)) return type;
  const hint = `Give it an error as its base: \`type ${type.name} base RuntimeError\`.`;
  faults.error('not-an-error', node.span, `\`${type.name}\` is not an error type`, hint);
  return undefined;
}

export function translateThrow(translator: Translator, { span, value }: Of<'throw'>): Expr {
  const { rescued } = translator.frame;
  if (value?.kind === 'new') errorTypeAt(translator, value.type);
  if (value) return core.raise(span, core.apply(span, ops.carrierOf, [translator.value(value)]));
  if (rescued) return core.raise(span, core.read(span, rescued));
  return translator.refuse('misplaced', span, 'A bare `throw` must be inside a `rescue` clause');
}

export function translateWith(translator: Translator, node: Of<'with'>, index: number = 0): Expr {
  if (index === node.resources.length) return translateBlock(translator, node.body);
  const { value, later, name } = node.resources[index];
  const made = later ? awaitAtOnce(translator, value, later) : translator.value(value);
  return core.withValue(made, 'resource', (resource) =>
    translator.within(new Scope(translator.scope), () => {
      const named = core.declare(name.span, declareVariable(translator, name).binding, resource());
      const body = core.block(node.span, [named, translateWith(translator, node, index + 1)]);
      const ensure = core.apply(name.span, ops.closeResource, [resource()]);
      return core.attempt(node.span, body, { ensure });
    }),
  );
}
