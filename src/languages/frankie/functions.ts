// Functions, lambdas, blocks that give values, and records.
import { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Expr, Func, Param } from '../../core/tree.js';
import type { Of, Routine } from './ast.js';
import { assignName } from './names.js';
import { Scope } from './scopes.js';
import type { Translator } from './translator.js';

export function translateDefinition(translator: Translator, node: Of<'def'>): Expr {
  const [defaults, func] = translateRoutine(translator, node.routine, node.name.text, 'def');
  return core.block(node.span, [...defaults, assignName(translator, node.name, node.span, func)]);
}

export function translateLambda(translator: Translator, routine: Routine, name: string): Expr {
  const [defaults, func] = translateRoutine(translator, routine, name, 'closure');
  return defaults.length === 0 ? func : core.block(routine.span, [...defaults, func]);
}

export function translateRecord(
  translator: Translator,
  { span, name, fields }: Of<'record'>,
): Expr {
  const params = fields.map((field) => ({ binding: new Binding(field.text, field.span) }));
  const entries = params.map(
    ({ binding }) => [core.literal(span, binding.name), core.read(span, binding)] as const,
  );
  const tag = [core.literal(span, '__type__'), core.literal(span, name.text)] as const;
  const body = translator.table(span, [tag, ...entries], `${name.text}Record`);
  return assignName(translator, name, span, core.func(span, { name: name.text, params, body }));
}

/** A block's body in place of a call of it. Its variables are still its own, and fresh each time. */
export function inlineBlock(translator: Translator, routine: Routine, args: readonly Expr[]): Expr {
  const scope = new Scope('closure', translator.scope);
  let label: Label | undefined;
  scope.exit = () => (label ??= new Label('block'));
  const params = bindParams(scope, routine).map((binding, index) =>
    core.declare(routine.span, binding, args[index]),
  );
  const body = translateBody(translator, scope, routine);
  return core.block(routine.span, [...params, body], label);
}

/** Defaults are evaluated once, as the function is defined, so they come as statements before it. */
function translateRoutine(
  translator: Translator,
  routine: Routine,
  name: string,
  kind: Scope['kind'],
): [Expr[], Func] {
  const scope = new Scope(kind, translator.scope);
  const defaults: Expr[] = [];
  const params = bindParams(scope, routine).map((binding, index): Param => {
    const written = routine.params[index].default;
    const value = written && translator.value(written);
    if (value === undefined || value.kind === 'Literal') return { binding, default: value };
    const saved = new Binding(`${binding.name}Default`);
    defaults.push(core.declare(value.span, saved, value));
    return { binding, default: core.read(value.span, saved) };
  });
  return [
    defaults,
    core.func(routine.span, { name, params, body: translateBody(translator, scope, routine) }),
  ];
}

function bindParams(scope: Scope, { params }: Routine): Binding[] {
  return params.map(({ name }) => {
    // Several parameters may all be called `_`.
    scope.variables.delete(name.text);
    return Object.assign(scope.define(name), { isParameter: true }).binding;
  });
}

function translateBody(translator: Translator, scope: Scope, { span, body }: Routine): Expr {
  const outer = translator.scope;
  scope.collect(body);
  translator.scope = scope;
  const statements = translator.body(span, body, 'result');
  translator.scope = outer;
  return core.block(span, [...scope.declarations(span), statements]);
}
