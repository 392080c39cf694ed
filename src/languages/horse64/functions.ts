// Functions, methods, closures, and the function behind each type's `new`.
import { LATER } from '../../../runtime/languages/horse64/values.js';
import { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { Scope } from '../../core/scope.js';
import type { Expr, Func, Param } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { anyPart, type Node, type Of, type Routine, type Statement } from './ast.js';
import { type Definition, type Initialised, isErrorType, lineageOf } from './meanings.js';
import { methodOf, type Names, parametersOf, type UserType, type Variable } from './meanings.js';
import * as ops from './operators.js';
import { declareVariable, translateBlock } from './statements.js';
import { Frame, type Translator } from './translator.js';

const newSelf = (): Variable => ({
  kind: 'variable',
  binding: new Binding('self'),
  isConstant: true,
});

export function translateDefinition(translator: Translator, definition: Definition): Func {
  const { name, routine, scope } = definition;
  const self = definition.owner && newSelf();
  const translate = (): Func => {
    if (self) translator.scope.define('self', self);
    const params = bindParams(translator, definition.params);
    return functionOf(
      translator,
      name,
      routine,
      self ? [{ binding: self.binding }, ...params] : params,
    );
  };
  return translator.within(new Scope(scope), translate, new Frame(true, definition, self));
}

export function translateClosure(translator: Translator, name: string, routine: Routine): Func {
  const { scope, frame } = translator;
  const translate = (): Func =>
    functionOf(translator, name, routine, bindParams(translator, parametersOf(routine, scope)));
  return translator.within(
    new Scope(scope),
    translate,
    new Frame(true, frame.definition, frame.self),
  );
}

export function translateLocalFunction(translator: Translator, node: Of<'func'>): Expr {
  const { span, name, routine } = node;
  const { scope } = translator;
  if (node.owner)
    return translator.refuse(
      'misplaced',
      node.owner.span,
      'A method belongs at the top level of a file',
    );
  const binding = new Binding(name.text, name.span);
  const params = parametersOf(routine, scope);
  scope.define(name.text, { kind: 'function', name: name.text, binding, routine, scope, params });
  return core.declare(span, binding, translateClosure(translator, name.text, routine));
}

function functionOf(translator: Translator, name: string, routine: Routine, params: Param[]): Func {
  const { span, isLater: isTask } = routine;
  const { source, end } = span;
  const body = core.block(span, [
    translateBlock(translator, routine.body),
    core.nil(source.span(end - 1, end)),
  ]);
  return core.func(span, { name, params, body, isTask, data: isTask ? LATER : undefined });
}

/** A default sees the parameters before it, and the names of the module that it is written in. */
function bindParams(translator: Translator, params: readonly Initialised[]): Param[] {
  const own = translator.scope;
  return params.map(({ name, value, scope }) => {
    if (own.entries.has(name.text))
      translator.refuse('parameter', name.span, `There are two parameters called \`${name.text}\``);
    const seen = scope === own.parent ? own : new Scope(scope);
    for (const [earlier, meaning] of seen === own ? [] : own.entries) seen.define(earlier, meaning);
    const initial = value && translator.within(seen, () => translator.value(value));
    return { binding: declareVariable(translator, name).binding, default: initial };
  });
}

/**
 * The function that `new` calls. It has a copy of `init` inside, whose first assignments to `self`
 * become the first values of the slots. Those attributes are then never seen to be `none`.
 */
export function translateMaker(translator: Translator, type: UserType): Func {
  const init = methodOf(type, 'init');
  const { name } = type;
  const span = init?.routine.span ?? type.span;
  const self = newSelf();
  const frame = new Frame(true, init, self);
  const translate = (): Func => {
    translator.scope.define('self', self);
    const message = isErrorType(type) && !init ? new Binding('msg') : undefined;
    const params = message ? [{ binding: message }] : bindParams(translator, init?.params ?? []);
    const statements = init?.routine.body.statements ?? [];
    const early = leadingStores(statements, type, translator.scope);
    const made = newObject(translator, span, type, early, message);
    if (early.length === statements.length) return core.func(span, { name, params, body: made });
    frame.exit = new Label('init');
    const rest = translateBlock(translator, { span, statements: statements.slice(early.length) });
    const body = core.block(span, [
      core.declare(span, self.binding, made),
      core.block(span, [rest], frame.exit),
      core.read(span, self.binding),
    ]);
    return core.func(span, { name, params, body });
  };
  return translator.within(new Scope(init?.scope), translate, frame);
}

/** Evaluates every attribute's first value and then `early`. Each slot gets the last that is for it. */
function newObject(
  translator: Translator,
  span: Span,
  type: UserType,
  early: readonly Initialised[],
  message: Binding | undefined,
): Expr {
  const stores = [...lineageOf(type).flatMap(({ attributes }) => attributes), ...early];
  const fields = stores.map(({ name }) => name.text);
  const values = stores.map((store) => translator.initialValue(store));
  if (message) {
    fields.push('msg');
    values.push(core.apply(span, ops.expectStr, [core.read(span, message)]));
  }
  return core.withValues(values, (getters) => {
    const last = new Map(fields.map((field, index) => [field, getters[index]]));
    // Only an error's message can be left, when its `init` sets it.
    const slots = type.shape.fields.map((field) => last.get(field)?.() ?? core.literal(span, ''));
    return core.create(span, type.shape, slots);
  });
}

/** The statements `self.name = value` that come first, while nothing can see the object. */
function leadingStores(
  statements: readonly Statement[],
  type: UserType,
  scope: Names,
): Initialised[] {
  const isSelf = (node: Node): boolean => node.kind === 'name' && node.text === 'self';
  const mayUseSelf = (node: Node): boolean =>
    isSelf(node) ||
    node.kind === 'base' ||
    node.kind === 'closure' ||
    (node.kind === 'name' && node.text === 'extended');
  const stores = [];
  for (const node of statements) {
    if (node.kind !== 'assign' || node.operator || node.later || node.targets.length > 1) break;
    const [[target], [value]] = [node.targets, node.values];
    if (target.kind !== 'member' || !isSelf(target.object) || anyPart(value, mayUseSelf)) break;
    if (!type.shape.fields.includes(target.name.text)) break;
    stores.push({ name: target.name, value, scope });
  }
  return stores;
}
