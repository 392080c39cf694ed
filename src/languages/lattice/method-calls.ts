// Calls of methods: builtin ones, those of an `impl`, and closures in fields and Maps.
import { takesCallback } from '../../../runtime/languages/lattice/walks.js';
import * as core from '../../core/build.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import type { Expr } from '../../core/tree.js';
import type { Of, Routine } from './ast.js';
import { callMember } from './calls.js';
import { isMutator, methodRow, takesItems } from './methods.js';
import * as ops from './operators.js';
import { isMoved, variableOf } from './paths.js';
import { phaseOf } from './phases.js';
import { unlessNil, writeThrough } from './places.js';
import { rt } from './runtime-names.js';
import { held, isWorthOffering, marked, offering, passing } from './sharing.js';
import { isMethod } from './survey.js';
import type { Translator } from './translator.js';

export function translateMethod(translator: Translator, node: Of<'method'>): Expr {
  const { span, object, name, args, member } = node;
  if (member) return callMember(translator, node, member);
  if (isMutator(name, args.length)) return mutate(translator, node);
  if (node.isOptional) {
    const call = (receiver: Expr): Expr =>
      dispatch(
        translator,
        node,
        receiver,
        args.map((arg) => translator.kept(arg)),
      );
    return unlessNil(node, held(translator, object), call);
  }
  const methods = methodsNamed(translator, name);
  const isOwned = (at: number): boolean =>
    (name === 'send' && at === 1) ||
    (name === 'reduce' && at === 2) ||
    methods.some(({ params }) => params[at]?.name.variable?.arrivesOwned);
  const owned = [false, ...args.map((_, at) => isOwned(at + 1))];
  return passing(translator, span, [object, ...args], owned, ([receiver, ...values]) =>
    dispatch(translator, node, receiver, values),
  );
}

function mutate(translator: Translator, node: Of<'method'>): Expr {
  const { span, object, name, args } = node;
  const variable = variableOf(object);
  return writeThrough(translator, object, {
    span,
    action: name,
    isKeyed: name === 'set' || name === 'remove',
    operands: () => args.map((arg) => translator.kept(arg)),
    perform: (target, operands) => {
      const changed = translator.survey.tags.isUsed
        ? core.apply(span, ops.bare, [target()])
        : target();
      const call = unlessNil(node, changed, (receiver) =>
        dispatch(
          translator,
          node,
          receiver,
          operands.map((get) => get()),
        ),
      );
      if (!variable || !translator.isWatched(variable)) return call;
      const details = [variable.name, name].map((text) => core.literal(span, text));
      return core.block(span, [
        core.apply(span, ops.reading('checkPressure'), [target(), ...details]),
        call,
      ]);
    },
  });
}

function methodsNamed({ survey }: Translator, name: string): Routine[] {
  return (
    survey.methods
      .get(name)
      ?.map(({ routine }) => routine)
      .filter(isMethod) ?? []
  );
}

/** A closure in a field or in a Map is offered the variables that the call hands on. */
function dispatch(translator: Translator, node: Of<'method'>, receiver: Expr, args: Expr[]): Expr {
  const { span, object, name } = node;
  const mayBeClosure = translator.survey.words.has(name) && !translator.survey.methods.has(name);
  const offered = [object, ...node.args].map(
    (operand) => mayBeClosure && operand.kind === 'name' && isWorthOffering(translator, operand),
  );
  if (!offered.includes(true)) return callMethod(translator, node, receiver, args);
  const details = (): Expr[] => [name, args.length].map((detail) => core.literal(span, detail));
  return offering(
    [receiver, ...args],
    offered,
    (value, holder) => core.apply(span, ops.offerToMethod, [value, holder, ...details()]),
    ([first, ...others]) => callMethod(translator, node, first, others),
  );
}

function callMethod(
  translator: Translator,
  node: Of<'method'>,
  receiver: Expr,
  args: Expr[],
): Expr {
  const { span, name } = node;
  const { survey } = translator;
  const methods = methodsNamed(translator, name);
  const mayBeUsers = survey.mayDefine(name);
  const row = methodRow(name, args.length, {
    isExtended: survey.extendsBuiltins(name),
    takesBoxes: mayBeUsers && survey.tags.pool.tagging !== undefined,
    relays: survey.uses('tasks') && (mayBeUsers || takesCallback(name) || takesItems(name)),
    pulls: survey.uses('tasks') && survey.uses('iterators') && takesItems(name),
  });
  if (methods.length > 0) {
    const takesSelf = methods.some(({ params }) => params[0].name.variable?.arrivesOwned);
    return core.invoke(span, {
      object: takesSelf ? ownedReceiver(translator, node, receiver) : receiver,
      name,
      args,
      convention: ops.convention,
      lookup: rt('methodNamed'),
      builtin: row,
    });
  }
  if (name === 'send' && args.length === 1)
    return translateSend(translator, node, receiver, args[0]);
  return core.apply(span, row, [receiver, ...args]);
}

/** For a method that takes `self` over. A mutator's receiver has been made its holder's own already. */
function ownedReceiver(
  translator: Translator,
  { span, object, name, args }: Of<'method'>,
  receiver: Expr,
): Expr {
  if (!translator.isShown(object)) return receiver;
  if (!isMoved(object)) return core.apply(span, ops.shareInstance, [receiver]);
  return isMutator(name, args.length) ? receiver : marked(translator, object, receiver);
}

function translateSend(
  translator: Translator,
  { span, args }: Of<'method'>,
  channel: Expr,
  value: Expr,
): Expr {
  const { survey } = translator;
  const mayRelay = survey.uses('tasks') && survey.mayDefine('send');
  const row: Intrinsic = {
    ...(mayRelay ? ops.callingBack('send') : ops.opaque('send')),
    waits: survey.uses('producers') ? rt('sendSteps') : undefined,
  };
  if (!args[0].tagging || survey.tags.pool.tagging)
    return core.apply(span, row, [channel, value, core.literal(span, 'unphased')]);
  // What receives it has no use for a box.
  return core.withValues([channel, value], ([receiver, sent]) =>
    core.apply(span, row, [receiver(), core.apply(span, ops.bare, [sent()]), phaseOf(sent())]),
  );
}
