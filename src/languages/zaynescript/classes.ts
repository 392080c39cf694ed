// A class is two shapes: one for its instances, and one for the object that holds its statics.
import { CLASS_SLOTS } from '../../../runtime/languages/zaynescript/values.js';
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Expr, Func, Shape } from '../../core/tree.js';
import { INSTANCE } from '../../core/types.js';
import { type Span, textOf } from '../../source/source.js';
import * as access from './access.js';
import { type Expression, memberName, type Of, type Routine, type Statement } from './ast.js';
import { asTask, inRoutine, translateMethod } from './functions.js';
import { type Entry, placeOf, readEntry, resolve } from './names.js';
import { rt } from './runtime-names.js';
import { translateAll, translateStatement } from './statements.js';
import type { Translator } from './translator.js';

/** A statement at the start of `init`, and the field that it gives a first value, if it does. */
interface Opening {
  readonly statement: Statement;
  readonly field?: { readonly name: string; readonly value: Expression };
}

export function translateClass(translator: Translator, node: Of<'class'>, entry: Entry): Expr {
  const { span, name, methods } = node;
  const init = methods.find((method) => method.name.text === 'init')?.routine;
  const openings = init ? openingsOf(init) : [];
  const filled = openings.flatMap(({ field }) => field?.name ?? []);
  const knownBase = node.base && resolve(translator, node.base)?.shape;
  const shape: Shape = {
    name: name.text,
    kind: INSTANCE,
    fields: [...new Set([...filled, ...node.fields, ...(knownBase?.fields ?? [])])],
    filled: filled.length,
    base: knownBase,
    absentIsNil: true,
  };
  let base = node.base ? translator.value(node.base) : core.nil(span);
  if (node.base && !knownBase) {
    const operands = [core.shapeValue(span, shape), base, placeOf(node.base.span)];
    base = core.apply(node.base.span, access.inherit, operands);
  }
  entry.shape = shape;
  entry.routine = init;

  const construct = init
    ? constructorOf(translator, shape, init, openings)
    : emptyConstructor(name.span, shape);
  const definitions = methods.flatMap(({ name: { text }, routine }) => {
    if (text === 'init' && !translator.may(({ callsInit }) => callsInit)) return [];
    const value = translateMethod(translator, routine, text);
    return core.setMethod(routine.span, { shape, name: text, value });
  });
  return core.block(span, [
    ...definitions,
    ...classObject(translator, node, entry, base, construct),
  ]);
}

/** Statics that need computing are set once the class has its name, since they may use it. */
function classObject(
  translator: Translator,
  { span, name, statics }: Of<'class'>,
  entry: Entry,
  base: Expr,
  construct: Func,
): Expr[] {
  // Inference gives up on the instances only if this is ever called.
  const layout = core.func(name.span, {
    name: 'layout',
    params: [],
    body: core.shapeValue(span, entry.shape as Shape),
  });
  const slots = new Map<string, Expr>([
    [CLASS_SLOTS.base, base],
    [CLASS_SLOTS.construct, construct],
    [CLASS_SLOTS.layout, layout],
  ]);
  const later: Expr[] = [];
  for (const { name: field, value } of statics) {
    const isInert = ['constant', 'number', 'function'].includes(value.kind);
    const initial = translator.value(value);
    slots.set(field.text, isInert ? initial : core.nil(span));
    if (isInert) continue;
    const type = readEntry(field.span, entry);
    later.push(core.setField(field.span, type, field.text, initial, access.setIndex));
  }
  const shape: Shape = {
    name: `${name.text}Class`,
    kind: INSTANCE,
    fields: [...slots.keys()],
    base: rt('Class'),
    data: { name: name.text },
  };
  const object = core.create(span, shape, [...slots.values()]);
  return [core.assign(span, entry.binding as Binding, object), ...later];
}

function emptyConstructor(span: Span, shape: Shape): Func {
  const body = core.create(span, shape, []);
  return core.func(span, { name: shape.name, params: [], body, data: { hasInit: false } });
}

/** `init`, with the instance made after the openings, so that their fields are never absent. */
function constructorOf(
  translator: Translator,
  shape: Shape,
  init: Routine,
  openings: readonly Opening[],
): Func {
  const { span } = init;
  const self = new Binding('self');
  return inRoutine(translator, init, { self, returnsSelf: true }, (params) => {
    const values: Expr[] = [];
    const before = openings.map(({ statement, field }) => {
      if (field === undefined) return translateStatement(translator, statement);
      const binding = new Binding(`initial_${field.name}`);
      values.push(core.read(statement.span, binding));
      return core.declare(statement.span, binding, translator.value(field.value));
    });
    const rest = translateAll(translator, span, init.body.slice(openings.length));
    const body = core.block(span, [
      ...before,
      core.declare(span, self, core.create(span, shape, values)),
      init.isAsync ? asTask('init', core.block(span, [rest, core.nil(span)])) : rest,
      core.read(span, self),
    ]);
    return core.func(span, { name: shape.name, params, body, data: { hasInit: true } });
  });
}

/** The first statements of `init`, for as long as nothing can see the instance. */
function openingsOf({ body, isAsync }: Routine): Opening[] {
  const isBlind = (span: Span): boolean => !/\b(this|return)\b/.test(textOf(span));
  const openings: Opening[] = [];
  const seen = new Set<string>();
  for (const statement of isAsync ? [] : body) {
    const field = fieldSetBy(statement);
    if (!isBlind(field ? field.value.span : statement.span) || (field && seen.has(field.name)))
      break;
    if (field) seen.add(field.name);
    openings.push({ statement, field });
  }
  return openings;
}

function fieldSetBy(statement: Statement): Opening['field'] {
  if (statement.kind !== 'expression' || statement.value.kind !== 'assign') return undefined;
  const { target, operator, value } = statement.value;
  if (operator || target.kind !== 'index' || target.object.kind !== 'this') return undefined;
  const name = memberName(target);
  return name === undefined ? undefined : { name, value };
}
