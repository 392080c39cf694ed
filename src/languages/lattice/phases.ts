// The phase forms. A container carries its phase. A scalar is boxed with it, where `Tags` says so.
import * as core from '../../core/build.js';
import { call, operand, operands, runtime } from '../../core/code.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import type { Expr } from '../../core/tree.js';
import {
  BOOL,
  INSTANCE,
  join,
  LIST,
  NIL,
  NUMBER,
  only,
  OTHER,
  STRING,
  TABLE,
  typeOfKinds,
} from '../../core/types.js';
import { lineOf, type Span } from '../../source/source.js';
import type { Of, Phase, Retagging } from './ast.js';
import * as ops from './operators.js';
import { readVariable } from './places.js';
import type { RuntimeName } from './runtime-names.js';
import type { Carrier } from './tags.js';
import type { Translator } from './translator.js';
import { parentOf, variableOf } from './paths.js';
import type { Variable } from './variables.js';

const OUTCOMES = { freeze: 'crystal', thaw: 'fluid', sublimate: 'sublimated' } as const;
const TAGGERS = { all: 'withTag', unsendable: 'withUnsendableTag' } as const;
const CONTAINER = LIST | TABLE | INSTANCE;

export const phaseOf = (value: Expr): Expr =>
  core.apply(value.span, ops.reading('phaseOf', STRING), [value]);

/** Boxes a scalar with its new phase, if the carrier that it goes to can tell. */
function tagged(value: Expr, phase: Phase | 'sublimated', { tagging }: Carrier): Expr {
  if (tagging === undefined || (tagging === 'unsendable' && phase === 'crystal')) return value;
  const untouched =
    tagging === 'unsendable' && phase === 'fluid' ? CONTAINER | NUMBER | BOOL : CONTAINER;
  const row: Intrinsic = {
    generic: TAGGERS[tagging],
    forms: [{ when: [untouched], code: operand(0) }],
    // A box keeps the type of what it holds, so that unboxing loses nothing.
    infer: ({ operands: [given] }) =>
      given.kinds & ~untouched ? join(given, typeOfKinds(OTHER)) : given,
  };
  return core.apply(value.span, row, [value, core.literal(value.span, phase)]);
}

/** A form that goes deep, and boxes the scalars inside if containers may hold boxes. */
function deeply({ survey }: Translator, name: RuntimeName): Intrinsic {
  const { tagging } = survey.tags.pool;
  if (tagging === undefined || (tagging === 'unsendable' && name !== 'thaw'))
    return ops.passing(name);
  return {
    ...ops.passing(name),
    generic: call(name, operands(), runtime(TAGGERS[tagging])),
    infer: (flow) => {
      const [value] = flow.operands;
      flow.escape(only(value, CONTAINER));
      return value;
    },
  };
}

function rowOf(translator: Translator, action: Retagging): Intrinsic {
  return action === 'sublimate' ? ops.passing(action) : deeply(translator, action);
}

/** What `flux` or `fix` does to a value on its way to a carrier. `flux` is free in a program that cannot tell. */
export function applyPhase(
  translator: Translator,
  value: Expr,
  phase: Phase | undefined,
  carrier: Carrier,
): Expr {
  const { survey } = translator;
  if (phase === undefined) return value;
  const row =
    phase === 'crystal'
      ? deeply(translator, 'freeze')
      : survey.uses('fluids')
        ? ops.passing('makeFluid')
        : survey.uses('locks') && ops.passing('unlock');
  return row ? tagged(core.apply(value.span, row, [value]), phase, carrier) : value;
}

/** Tells the watchers of a variable's name, if it can have any, that it was written. */
export function afterChange(
  translator: Translator,
  span: Span,
  variable: Variable,
  isRetagged: boolean = false,
): Expr[] {
  if (!translator.isWatched(variable)) return [];
  const state = [
    core.literal(span, variable.name),
    translator.bareVariable(span, variable),
    phaseOf(readVariable(span, variable)),
  ];
  const note = isRetagged ? ops.callingBack('noteRetagging') : ops.opaque('noteChange');
  return [core.apply(span, note, [...state, core.literal(span, lineOf(span))])];
}

export function translateRetag(translator: Translator, node: Of<'retag'>): Expr {
  return tagged(retagged(translator, node), OUTCOMES[node.action], node);
}

function retagged(translator: Translator, node: Of<'retag'>): Expr {
  const { span, action, target, contract, except } = node;
  const checked = (value: Expr): Expr =>
    contract
      ? core.apply(span, ops.callingBack('checkContract'), [value, translator.value(contract)])
      : value;
  const change = (value: Expr): Expr => {
    if (except === undefined) return core.apply(span, rowOf(translator, action), [checked(value)]);
    const keys = core.list(
      span,
      except.map((key) => translator.value(key)),
    );
    return core.apply(span, deeply(translator, 'freezeExcept'), [checked(value), keys]);
  };
  const variable = variableOf(target);
  if (variable) {
    const changed = change(translator.bareVariable(span, variable));
    return core.block(span, [
      retag(translator, variable, action, changed, node.grows),
      translator.bareVariable(span, variable),
    ]);
  }
  const holder =
    action === 'freeze' && target.kind !== 'method' ? variableOf(parentOf(target)) : undefined;
  if (holder === undefined || !translator.survey.isQuiet(target))
    return change(translator.kept(target));
  const key =
    target.kind === 'index'
      ? translator.value(target.key)
      : core.literal(span, (target as Of<'field'>).name);
  return core.withValue(change(translator.kept(target)), 'frozen', (frozen) => {
    const locked = core.apply(span, deeply(translator, 'lockMember'), [
      readVariable(span, holder),
      key,
    ]);
    return core.block(span, [core.assign(span, holder.binding, locked), frozen()]);
  });
}

/** Gives a variable the value that `action` has made of its own, and tells its watchers. */
function retag(
  translator: Translator,
  variable: Variable,
  action: Retagging,
  changed: Expr,
  grows: boolean = false,
): Expr {
  const { span } = changed;
  const isGuarded = action === 'freeze' && translator.isWatched(variable);
  const guard = (): Expr =>
    core.apply(span, ops.callingBack('beforeFreezing', NIL), [
      core.literal(span, variable.name),
      translator.bareVariable(span, variable),
      core.literal(span, grows),
    ]);
  return core.block(span, [
    ...(isGuarded ? [guard()] : []),
    core.assign(span, variable.binding, tagged(changed, OUTCOMES[action], variable)),
    ...afterChange(translator, span, variable, true),
  ]);
}

export function translateAnneal(translator: Translator, node: Of<'anneal'>): Expr {
  const { span, target, transform } = node;
  const { tagging } = translator.survey.tags.pool;
  const annealed = core.apply(span, ops.callingBack('anneal'), [
    translator.value(target),
    core.literal(span, 'unphased'),
    translator.value(transform),
    ...(tagging ? [core.runtimeValue(span, TAGGERS[tagging])] : []),
  ]);
  const variable = variableOf(target);
  const result = variable
    ? core.block(span, [
        retag(translator, variable, 'freeze', annealed),
        translator.bareVariable(span, variable),
      ])
    : annealed;
  return tagged(result, 'crystal', node);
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
    phaseOf(readVariable(span, variable)),
    core.literal(span, phase),
  ]);
  return core.withValue(core.known(differs, BOOL), 'differs', (get) => {
    const change = (action: Retagging): Expr => {
      const changed = core.apply(span, rowOf(translator, action), [
        translator.bareVariable(span, variable),
      ]);
      return core.branch(span, get(), retag(translator, variable, action, changed));
    };
    return core.block(span, [
      change(enter),
      core.attempt(span, translator.discarded(body), { ensure: change(leave) }),
    ]);
  });
}
