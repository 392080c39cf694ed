// Functions, methods and lambdas.
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Expr, Func, Param } from '../../core/tree.js';
import { BOOL, NIL } from '../../core/types.js';
import type * as ast from './ast.js';
import { isName, type Of, type Routine } from './ast.js';
import { type Class, isStatic } from './class-layout.js';
import { tuple } from './containers.js';
import { convert, scalarOf } from './conversions.js';
import { collectImports } from './imports.js';
import { assignName } from './names.js';
import { reading } from './runtime-names.js';
import { Scope } from './scopes.js';
import type { Translator } from './translator.js';

/** A `def` or a `class`, in parts. At the top level the first two are hoisted. */
export interface Definition {
  readonly functions: readonly Expr[];
  readonly installs: readonly Expr[];
  readonly defaults: readonly Expr[];
}

export function translateDefinition(
  translator: Translator,
  node: Of<'def'>,
  isHoisted: boolean,
): Definition {
  const defaults = saveDefaults(translator, node.routine, !isHoisted);
  return {
    functions: [assignName(translator, node.name, node.span, translateFunction(translator, node))],
    installs: [],
    defaults,
  };
}

export function translateFunction(translator: Translator, node: Of<'def'>, owner?: Class): Func {
  const { routine, name } = node;
  const parts = translateRoutine(translator, routine, owner, () => {
    const { scope } = translator;
    const receiver = owner && !isStatic(node) ? routine.params[0] : undefined;
    if (receiver) scope.self = Object.assign(scope.define(receiver.name), { receiverOf: owner });
    return core.block(routine.span, [
      ...securityChecks(translator, node),
      translateBody(translator, routine),
    ]);
  });
  return core.func(routine.span, {
    name: owner ? `${owner.node.name.text}.${name.text}` : name.text,
    ...parts,
  });
}

export function translateLambda(translator: Translator, routine: Routine): Expr {
  const defaults = saveDefaults(translator, routine, true);
  const parts = translateRoutine(translator, routine, undefined, () =>
    translateBody(translator, routine),
  );
  const func = core.func(routine.span, { name: 'lambda', ...parts });
  return defaults.length === 0 ? func : core.block(routine.span, [...defaults, func]);
}

function translateBody(translator: Translator, { span, body, result }: Routine): Expr {
  const type = scalarOf(result);
  const statements = translator.body(span, body);
  const last = body.at(-1);
  if (last?.kind === 'jump' && last.word === 'return') return statements;
  return core.block(span, [statements, convert(core.nil(span), type)]);
}

/** Gives the parameters a scope, in which `build` translates the body. */
export function translateRoutine(
  translator: Translator,
  routine: Routine,
  owner: Class | undefined,
  build: () => Expr,
): Pick<Func, 'params' | 'rest' | 'body'> {
  const { span } = routine;
  const scope = new Scope(translator.scope, owner);
  const params = routine.params.map((written): Param => {
    const { name, annotation } = written;
    const { binding } = Object.assign(scope.define(name), { isParameter: true, annotation });
    const param = { binding, default: defaultOf(translator, written) };
    const type = scalarOf(annotation);
    return type ? core.converted(name.span, param, (argument) => convert(argument, type)) : param;
  });
  const rest =
    routine.rest && Object.assign(scope.define(routine.rest), { isParameter: true }).binding;
  const marks = rest ? [core.apply(span, tuple, [core.read(span, rest)])] : [];
  scope.leave = (at, value) => core.returns(at, convert(value, scalarOf(routine.result)));
  scope.collect(routine.body);
  const body = translator.within(scope, () => {
    collectImports(translator, routine.body);
    return build();
  });
  return { params, rest, body: core.block(span, [...scope.declarations(span), ...marks, body]) };
}

const isConstant = (node: ast.Node): boolean =>
  node.kind === 'constant' ||
  node.kind === 'float' ||
  (node.kind === 'unary' && isConstant(node.operand));

/**
 * Defaults are evaluated once, where the function is defined.
 * @param isFresh Whether each function made there has its own, as a closure in a loop does.
 */
export function saveDefaults(
  translator: Translator,
  { params }: Routine,
  isFresh: boolean = false,
): Expr[] {
  return params.flatMap((param) => {
    if (param.default === undefined || isConstant(param.default)) return [];
    const value = translator.value(param.default);
    if (!isFresh) return core.assign(value.span, savedDefault(translator, param), value);
    const saved = new Binding(`${param.name.text}Default`);
    translator.defaults.set(param, saved);
    return core.declare(value.span, saved, value);
  });
}

function savedDefault({ defaults, scope }: Translator, param: ast.Param): Binding {
  if (!defaults.has(param))
    defaults.set(param, scope.hide(new Binding(`${param.name.text}Default`)));
  return defaults.get(param) as Binding;
}

/** A hoisted function may be called before its defaults are saved, and then evaluates them itself. */
function defaultOf(translator: Translator, param: ast.Param): Expr | undefined {
  const value = param.default && translator.value(param.default);
  if (!value || !param.default || isConstant(param.default)) return value;
  return core.read(value.span, savedDefault(translator, param), value);
}

/** `@security(…)` turns calls away: nobody is ever signed in, and a rate may be exceeded. */
function securityChecks(translator: Translator, { decorators, name, span }: Of<'def'>): Expr[] {
  const options = decorators.flatMap((node) =>
    node.kind === 'call' && isName(node.callee, 'security') ? node.args : [],
  );
  const deny = (reason: string): Expr =>
    core.block(span, [
      core.apply(span, reading('denyCall', NIL), [
        core.literal(span, `${reason} for ${name.text}`),
      ]),
      translator.scope.leave?.(span, core.literal(span, 0)) ?? core.nil(span),
    ]);
  return options.flatMap(({ name: label, value }) => {
    const word = label ?? (value.kind === 'name' ? value.text : '');
    if (word === 'rate_limit' && value.kind === 'constant' && typeof value.value === 'bigint') {
      const isOver = core.apply(span, reading('exceedsRate', BOOL), [
        core.literal(span, name.text),
        core.literal(span, value.value),
      ]);
      return core.branch(span, isOver, deny('Rate limit exceeded'));
    }
    if (value.kind === 'constant' && !value.value) return [];
    return /^(require_)?auth$/.test(word)
      ? deny('Authentication required')
      : /^(admin|user)$/.test(word)
        ? deny('Access denied')
        : [];
  });
}
