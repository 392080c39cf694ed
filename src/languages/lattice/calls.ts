// Calls of functions, builtins and methods, and how each argument gets there.
import * as core from '../../core/build.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import type { Expr } from '../../core/tree.js';
import { STRING, TABLE } from '../../core/types.js';
import { lineOf, type Span } from '../../source/source.js';
import { type Node, type Of, plainText, type Routine } from './ast.js';
import { moduleMember, translateRequire } from './imports.js';
import { builtinNamed, readsDeeply } from './library.js';
import { isMutator, methodRow, takesCallback, takesItems } from './methods.js';
import * as ops from './operators.js';
import { phaseOf } from './phases.js';
import { unlessNil, writeThrough } from './places.js';
import { rt } from './runtime-names.js';
import { nearest, variantShape } from './shapes.js';
import { isMethod } from './survey.js';
import type { Translator } from './translator.js';
import { builtinCalledBy, isMoved, type Variable, variableOf } from './variables.js';

export function translateCall(translator: Translator, node: Of<'call'>): Expr {
  const { span, callee, args } = node;
  if (node.meaning) return translator.value(node.meaning);
  const variable = variableOf(callee);
  const builtin = builtinCalledBy(node);
  const required = builtin === 'require' ? translateRequire(translator, node) : undefined;
  if (required) return required;
  const called = builtin === undefined ? undefined : callBuiltin(translator, span, builtin, args);
  return called ?? callValue(translator, span, translator.value(callee), args, variable?.routines);
}

function callBuiltin(
  translator: Translator,
  span: Span,
  name: string,
  args: readonly Node[],
): Expr | undefined {
  const builtin = builtinNamed(name, translator.survey.isOpen);
  if (builtin === undefined) return undefined;
  if (name === 'clone' && args.length === 1) return translator.kept(args[0]);
  if (name === 'phase_of' && args.length === 1) return phaseOf(translator.value(args[0]));
  let row = builtin.fast?.[0] === args.length ? builtin.fast[1] : builtin.row;
  if (name === 'repr' && !translator.survey.hasField('repr')) row = ops.reading('repr', STRING);
  if (name === 'require_ext') row = extensionRow(plainText(args[0]));
  const place = name === '__track' ? [lineOf(span), translator.frame.routine?.name ?? null] : [];
  const extras = place.map((part) => core.literal(span, part));
  const hasBoxes = translator.survey.tags.pool.tagging !== undefined;
  const unboxed = (value: Expr): Expr =>
    hasBoxes && readsDeeply(name) ? core.apply(span, ops.opaque('stripped'), [value]) : value;
  const call = passing(translator, span, args, [], (values) =>
    core.apply(span, row, [...values.map(unboxed), ...extras]),
  );
  return hasBoxes && name === 'require_ext'
    ? core.apply(span, ops.opaque('unboxingAll', TABLE), [call])
    : call;
}

/** A name that is only known at run time may be any extension. */
function extensionRow(name: string | undefined): Intrinsic {
  const row = ops.opaque('requireExt', TABLE);
  if (name === 'sqlite') return { ...row, needs: 'better-sqlite3' };
  const extension = name ? `the extension ${name}` : 'any C extension that it asks for';
  return {
    ...row,
    needs: name === undefined ? ['better-sqlite3', 'koffi'] : 'koffi',
    systemNeeds: [`${extension}, and a C compiler to load it`],
  };
}

/** @param routines The functions that the callee may be, as far as is known. */
function callValue(
  translator: Translator,
  span: Span,
  callee: Expr,
  args: readonly Node[],
  routines: readonly Routine[] = [],
): Expr {
  const owned = routines[0]?.params.map(({ name }) => name.variable?.arrivesOwned) ?? [];
  const isDirect = routines.length === 1 && owned.includes(true);
  const offered = args.map(
    (arg) => !isDirect && !routines[0]?.isDirect && isWorthOffering(translator, arg),
  );
  if (!offered.includes(true))
    return passing(translator, span, args, owned, (values) =>
      core.call(span, callee, values, ops.convention),
    );
  return core.withValue(callee, 'callee', (get) =>
    passing(translator, span, args, offered, (values) =>
      offering(
        values,
        offered,
        (value) => core.apply(span, ops.offer, [value, get()]),
        (given) => core.call(span, get(), given, ops.convention),
      ),
    ),
  );
}

/** Whether an operand may be a container that the caller is done with, and some callee could tell. */
function isWorthOffering(translator: Translator, node: Node): boolean {
  const mayBeLarge =
    isMoved(node) || node.kind === 'call' || (node.kind === 'method' && !translator.isShown(node));
  return translator.survey.hasTakers && mayBeLarge;
}

/** Evaluates operands, and offers some of them just before their use. */
function offering(
  values: Expr[],
  offered: readonly boolean[],
  offer: (value: Expr, first: Expr) => Expr,
  use: (values: Expr[]) => Expr,
): Expr {
  return core.withValues(values, (getters) => {
    const used = use(getters.map((get) => get()));
    const offers = getters.flatMap((get, at) => (offered[at] ? offer(get(), getters[0]()) : []));
    return core.block(used.span, [...offers, used]);
  });
}

/**
 * Evaluates operands for `use`. Those that are not `owned` are only shown to it. If one of those
 * may be changed meanwhile it is lent, so that such a change copies it first.
 */
function passing(
  translator: Translator,
  span: Span,
  nodes: readonly Node[],
  owned: readonly (boolean | undefined)[],
  use: (values: Expr[]) => Expr,
): Expr {
  const isLent = nodes.map((node, at) => !owned[at] && translator.needsLoan(node));
  const values = nodes.map((node, at) => {
    if (owned[at]) return translator.kept(node);
    return isLent[at]
      ? core.apply(node.span, ops.lend, [translator.value(node)])
      : translator.value(node);
  });
  if (!isLent.includes(true)) return use(values);
  // An error skips the release, which costs one copy and nothing else.
  return core.withValues(values, (getters) =>
    core.withValue(use(getters.map((get) => get())), 'result', (result) => {
      const releases = getters.flatMap((get, at) =>
        isLent[at] ? core.apply(span, ops.release, [get()]) : [],
      );
      return core.block(span, [...releases, result()]);
    }),
  );
}

export function translateScoped(
  translator: Translator,
  { span, owner, name, args }: Of<'scoped'>,
): Expr {
  const { survey } = translator;
  const candidates =
    survey.methods.get(name)?.filter((candidate) => candidate.owner === owner) ?? [];
  const method = nearest(candidates, ({ routine }) => routine.span, span);
  if (method && !args) return core.read(span, method.binding);
  if (method && args)
    return callValue(translator, span, core.read(span, method.binding), args, [method.routine]);
  const builtin = callBuiltin(translator, span, `${owner}::${name}`, args ?? []);
  if (builtin) return builtin;
  if (survey.isOpen && args && !survey.enums.has(owner)) {
    const late = core.apply(
      span,
      ops.opaque('lateFunction'),
      [owner, name].map((text) => core.literal(span, text)),
    );
    return callValue(translator, span, late, args);
  }
  if (!survey.enums.has(owner))
    return translator.failure(span, `undefined variable '${owner}::${name}'`);
  const shape = variantShape(translator, span, owner, name, args?.length ?? 0);
  return core.create(span, shape, args?.map((arg) => translator.kept(arg)) ?? []);
}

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
    const receiver = translator.value(object);
    return unlessNil(
      node,
      translator.needsLoan(object) ? core.apply(span, ops.share, [receiver]) : receiver,
      call,
    );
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

function callMember(
  translator: Translator,
  { span, name, args }: Of<'method'>,
  member: Variable,
): Expr {
  const called =
    member.builtin === undefined ? undefined : callBuiltin(translator, span, member.builtin, args);
  return (
    called ??
    callValue(translator, span, moduleMember(translator, span, member, name), args, member.routines)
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
  const { span, object, name } = node;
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
    let self = receiver;
    if (takesSelf && translator.isShown(object))
      self =
        isMoved(object) && !isMutator(name, args.length)
          ? translator.marked(object, receiver)
          : isMoved(object)
            ? receiver
            : core.apply(span, ops.shareInstance, [receiver]);
    return core.invoke(span, {
      object: self,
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
