// The phase forms. A container carries its phase; a scalar's is in a tag beside its variable.
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import { BOOL, STRING } from '../../core/types.js';
import { lineOf, type Span } from '../../source/source.js';
import type { Node, Of, Phase, Retagging } from './ast.js';
import * as ops from './operators.js';
import { type Getter, readVariable, store } from './places.js';
import { isRepeatable, routineCalledBy, taggedPart } from './survey.js';
import type { Translator } from './translator.js';
import { memberNamed, parentOf, type Variable, variableOf } from './variables.js';

const OUTCOMES = { freeze: 'crystal', thaw: 'fluid', sublimate: 'sublimated' } as const;
const ROWS = {
  freeze: ops.passing('freeze'),
  thaw: ops.passing('thaw'),
  sublimate: ops.passing('sublimate'),
};

const phaseOfRow = ops.reading('phaseOf', STRING);
const givenTagRow = ops.reading('givenTag', STRING);

export const receivedTag = (span: Span): Expr =>
  core.apply(span, ops.reading('receivedTag', STRING));

/** The phase that a value has if it is a scalar. */
export function tagOf(translator: Translator, given: Node): Expr {
  const node = taggedPart(given);
  const { span } = node;
  const tag = variableOf(node)?.tag;
  if (tag) return core.read(span, tag);
  if (node.kind === 'retag') return core.literal(span, OUTCOMES[node.action]);
  if (node.kind === 'anneal') return core.literal(span, 'crystal');
  const routine = routineCalledBy(node);
  if (routine?.givesTag) return core.apply(span, givenTagRow, [core.literal(span, routine.name)]);
  if (node.kind === 'method' && node.name === 'recv') return receivedTag(span);
  const parent = parentOf(node);
  const isMember = (node.kind === 'field' || node.kind === 'method') && node.member;
  if (!parent || isMember || !isRepeatable(node)) return core.literal(span, 'unphased');
  const key =
    node.kind === 'index'
      ? translator.value(node.key)
      : core.literal(span, memberNamed(node) ?? null);
  return tagWithin(translator, parent, key);
}

/** Leaves the tag of a function's result for its caller, if one asks. */
export function givingTag(translator: Translator, result: Expr, node: Node | undefined): Expr {
  const { span } = result;
  const { routine } = translator.frame;
  if (!routine?.givesTag) return result;
  return core.withValue(result, 'result', (get) => {
    const tag = node ? tagOf(translator, node) : core.literal(span, 'unphased');
    const note = core.apply(span, ops.opaque('giveTag'), [core.literal(span, routine.name), tag]);
    return core.block(span, [note, get()]);
  });
}

/** The phase of a scalar that is read from `holder`. */
export function tagWithin(translator: Translator, holder: Node, key: Expr): Expr {
  const { span } = holder;
  if (!isRepeatable(holder) || !translator.survey.uses('locks'))
    return core.literal(span, 'unphased');
  return core.apply(span, ops.reading('memberPhase', STRING), [translator.value(holder), key]);
}

export function phaseOf(
  translator: Translator,
  node: Node,
  value: Expr = translator.value(node),
): Expr {
  return core.apply(node.span, phaseOfRow, [value, tagOf(translator, node)]);
}

export function phaseOfVariable(span: Span, variable: Variable): Expr {
  const tag = variable.tag ? core.read(span, variable.tag) : core.literal(span, 'unphased');
  return core.apply(span, phaseOfRow, [readVariable(span, variable), tag]);
}

/** What `flux` or `fix` does to a value. `flux` is free in a program that cannot tell. */
export function applyPhase({ survey }: Translator, value: Expr, phase: Phase | undefined): Expr {
  if (phase === 'crystal') return core.apply(value.span, ROWS.freeze, [value]);
  if (phase && survey.uses('fluids'))
    return core.apply(value.span, ops.passing('makeFluid'), [value]);
  return phase && survey.uses('locks')
    ? core.apply(value.span, ops.passing('unlock'), [value])
    : value;
}

/** Tells the watchers of a variable's name, if it can have any, that it was written. */
export function afterChange(
  translator: Translator,
  span: Span,
  variable: Variable,
  isRetagged: boolean = false,
): Expr[] {
  if (!translator.isWatched(variable)) return [];
  const place = [lineOf(span), translator.frame.routine?.name ?? null].map((part) =>
    core.literal(span, part),
  );
  const state = [
    core.literal(span, variable.name),
    readVariable(span, variable),
    phaseOfVariable(span, variable),
  ];
  return [
    core.apply(span, ops.opaque(isRetagged ? 'noteRetagging' : 'noteChange'), [...state, ...place]),
  ];
}

export function translateRetag(translator: Translator, node: Of<'retag'>): Expr {
  const { span, action, target, contract, except } = node;
  const checked = (value: Expr): Expr =>
    contract
      ? core.apply(span, ops.opaque('checkContract'), [value, translator.value(contract)])
      : value;
  const change = (value: Expr): Expr => {
    if (except === undefined) return core.apply(span, ROWS[action], [checked(value)]);
    const keys = core.list(
      span,
      except.map((key) => translator.value(key)),
    );
    return core.apply(span, ops.passing('freezeExcept'), [checked(value), keys]);
  };
  const variable = variableOf(target);
  if (variable) {
    return core.block(span, [
      retag(translator, span, variable, action, change, node.grows),
      readVariable(span, variable),
    ]);
  }
  const holder =
    action === 'freeze' && target.kind !== 'method' ? variableOf(parentOf(target)) : undefined;
  if (holder === undefined || !isRepeatable(target)) return change(translator.kept(target));
  const key =
    target.kind === 'index'
      ? translator.value(target.key)
      : core.literal(span, (target as Of<'field'>).name);
  return core.withValue(change(translator.kept(target)), 'frozen', (frozen) => {
    const locked = core.apply(span, ops.passing('lockMember'), [readVariable(span, holder), key]);
    return core.block(span, [core.assign(span, holder.binding, locked), frozen()]);
  });
}

function retag(
  translator: Translator,
  span: Span,
  variable: Variable,
  action: Retagging,
  change = (value: Expr): Expr => core.apply(span, ROWS[action], [value]),
  grows: boolean = false,
): Expr {
  const read: Getter = () => readVariable(span, variable);
  const isGuarded = action === 'freeze' && translator.isWatched(variable);
  const guard = (): Expr =>
    core.apply(span, ops.opaque('beforeFreezing'), [
      core.literal(span, variable.name),
      read(),
      core.literal(span, grows),
    ]);
  return core.block(span, [
    ...(isGuarded ? [guard()] : []),
    store(span, variable, change(read()), () => core.literal(span, OUTCOMES[action])),
    ...afterChange(translator, span, variable, true),
  ]);
}

export function translateAnneal(
  translator: Translator,
  { span, target, transform }: Of<'anneal'>,
): Expr {
  const annealed = (value: Expr): Expr =>
    core.apply(span, ops.opaque('anneal'), [
      value,
      tagOf(translator, target),
      translator.value(transform),
    ]);
  const variable = variableOf(target);
  if (variable === undefined) return annealed(translator.value(target));
  return core.block(span, [
    retag(translator, span, variable, 'freeze', annealed),
    readVariable(span, variable),
  ]);
}

/** `crystallize` and `borrow` change a variable's phase for a block, unless it has it already. */
export function translateDuring(
  translator: Translator,
  { span, phase, target, body }: Of<'during'>,
): Expr {
  const variable = variableOf(target);
  if (variable === undefined) return translator.value(target);
  const [enter, leave] =
    phase === 'crystal' ? (['freeze', 'thaw'] as const) : (['thaw', 'freeze'] as const);
  const differs = core.apply(span, ops.unequal, [
    phaseOfVariable(span, variable),
    core.literal(span, phase),
  ]);
  return core.withValue(core.known(differs, BOOL), 'differs', (get) => {
    const change = (action: Retagging): Expr =>
      core.branch(span, get(), retag(translator, span, variable, action));
    return core.block(span, [
      change(enter),
      core.attempt(span, translator.discarded(body), { ensure: change(leave) }),
    ]);
  });
}
