// Calls of functions, methods and the library, and `new`: plainly, or as the start of a task.
import { describeMismatch } from '../../../runtime/languages/horse64/signatures.js';
import { LATER } from '../../../runtime/languages/horse64/values.js';
import { arrange, parseSignature, type Signature } from '../../../runtime/values/functions.js';
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import type { Convention, Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { Node, Of } from './ast.js';
import { type Definition, isErrorType, methodOf, type Native, signatureOf } from './meanings.js';
import { METHODS, methodRow } from './methods.js';
import { resolveAs } from './names.js';
import * as ops from './operators.js';
import { rt } from './runtime-names.js';
import type { Translator } from './translator.js';

/** A call in two parts, since a later call evaluates its operands before its task starts. */
interface Plan {
  readonly operands: readonly Expr[];
  make(operands: readonly Expr[], convention: Convention): Expr;
  /** The name of the callee, if that is known to need `later`. */
  readonly needsLater?: string;
  /** A function that takes the operands as they are. */
  readonly direct?: Binding;
}

/** A call's place and its arguments. */
interface Site {
  readonly span: Span;
  readonly args: readonly Expr[];
  readonly names: readonly (string | null)[];
}

export function translateCall(translator: Translator, node: Of<'call' | 'new'>): Expr {
  const { operands, make, needsLater } = planCall(translator, node);
  if (needsLater === undefined) return make(operands, ops.PLAIN_CALL);
  const hint =
    node.kind === 'new'
      ? 'Move the time skip into a method of its own.'
      : 'Put `later:` after the call, and `await` its result.';
  const message = `\`${needsLater}\` is a later function, so its call needs \`later\``;
  return translator.refuse('later-missing', node.span, message, hint);
}

/** Starts a call, and gives its task. */
export function startCall(translator: Translator, node: Node): Expr {
  const { span } = node;
  if (node.kind !== 'call')
    return translator.refuse('later-misplaced', span, 'Only a call can come before `later`');
  const { operands, make, direct } = planCall(translator, node);
  if (direct) return core.apply(span, ops.startCall, [core.read(span, direct), ...operands]);
  const params = operands.map(() => ({ binding: new Binding('operand') }));
  const body = make(
    params.map(({ binding }) => core.read(span, binding)),
    ops.LATER_CALL,
  );
  const callee = core.func(startOf(span), { name: 'call', params, body, isTask: true });
  return core.apply(span, ops.startWrapped, [callee, ...operands]);
}

/** A function of the library, as a value. */
export function nativeValue(span: Span, native: Native): Expr {
  const { name, required, ...signature } = native.signature;
  const params = signature.params.map((param, index) => ({
    binding: new Binding(param),
    default: index < required ? undefined : core.literal(span, undefined),
  }));
  // What takes any number of arguments also takes a list of them.
  const rest = signature.rest ? new Binding('parts') : undefined;
  const args = (rest ? [rest] : params.map(({ binding }) => binding)).map((binding) =>
    core.read(span, binding),
  );
  const { isLater: isTask, canBlock } = native;
  const body = applyNative(span, native, args, ops.LATER_CALL);
  const data = isTask && !canBlock ? LATER : undefined;
  return core.func(startOf(span), { name, params, rest, body, isTask, data });
}

/** `base.name` with no call. */
export function baseMethodValue(translator: Translator, { span, name }: Of<'base'>): Expr {
  const { definition, self } = translator.frame;
  const method = methodOf(definition?.owner?.base, name.text);
  if (!self || !method) return refuseBase(translator, span, name.text);
  const operands = [core.read(span, method.binding), core.read(span, self.binding)];
  return core.apply(span, { generic: rt('bindReceiver') }, operands);
}

/** An empty span, which keeps traces from naming a function that the user did not write. */
function startOf({ source, start }: Span): Span {
  return source.span(start);
}

function planCall(translator: Translator, node: Of<'call' | 'new'>): Plan {
  const { span } = node;
  const site: Site = {
    span,
    args: node.args.map(({ value }) => translator.value(value)),
    names: node.args.map(({ name }) => name),
  };
  if (node.kind === 'new') return planNew(translator, site, node.type);
  const { callee } = node;
  const previous = translator.frame.definition?.previous;
  if (callee.kind === 'base') return planBase(translator, site, callee.name.text);
  if (previous && callee.kind === 'name' && callee.text === 'extended')
    return planExtended(translator, site, previous);
  const meaning = translator.resolve(callee);
  if (meaning?.kind === 'function') return planKnown(translator, site, meaning);
  if (meaning?.kind === 'native') return planNative(translator, site, meaning);
  if (callee.kind === 'member' && meaning === undefined)
    return planMethod(translator, site, callee);
  return planValue(site, translator.value(callee));
}

function planValue({ span, args, names }: Site, callee: Expr): Plan {
  return {
    operands: [callee, ...args],
    make: ([target, ...rest], convention) => core.call(span, target, rest, convention, names),
  };
}

/** @param binding The function to call in place of the definition's own. */
function planKnown(
  translator: Translator,
  site: Site,
  definition: Definition,
  binding?: Binding,
): Plan {
  const { span } = site;
  const self = definition.owner && !binding ? translator.frame.self : undefined;
  const names = self ? [null, ...site.names] : site.names;
  const callee = binding ?? definition.binding;
  const fits =
    typeof arranged(translator, site, signatureOf(definition.name, definition.params)) !== 'string';
  return {
    operands: self ? [core.read(span, self.binding), ...site.args] : site.args,
    make: (operands, convention) =>
      core.call(span, core.read(span, callee), operands, convention, names),
    needsLater: definition.routine.isLater ? definition.name : undefined,
    direct: fits && names.every((name) => name === null) ? callee : undefined,
  };
}

/** Which argument goes to each parameter, or else why the call must fail. */
function arranged(
  { faults }: Translator,
  { span, names }: Site,
  signature: Signature,
): number[] | string {
  const order = arrange(signature, [...names.keys()], names);
  if (Array.isArray(order)) return order;
  const message = describeMismatch(signature, order);
  const hint = order.fault === 'unknown' ? didYouMean(order.name, signature.params) : undefined;
  faults.warning('arguments', span, message, hint);
  return message;
}

function planNative(translator: Translator, site: Site, native: Native): Plan {
  const { span } = site;
  const order = arranged(translator, site, native.signature);
  const make: Plan['make'] = (operands, convention) => {
    if (typeof order === 'string')
      return core.block(span, [
        ...operands,
        core.apply(span, ops.wrongCall, [core.literal(span, order)]),
      ]);
    if (operands.every((_, index) => order[index] === index))
      return applyNative(span, native, operands, convention);
    return core.withValues(operands, (parts) => {
      const args = Array.from(order, (index) => parts[index]?.() ?? core.literal(span, undefined));
      return applyNative(span, native, args, convention);
    });
  };
  const needsLater = native.isLater && !native.canBlock ? native.signature.name : undefined;
  return { operands: site.args, make, needsLater };
}

function applyNative(
  span: Span,
  native: Native,
  args: readonly Expr[],
  convention: Convention,
): Expr {
  const result = core.apply(span, native.row, args);
  if (!native.isLater) return result;
  return core.apply(span, convention.blocks ? ops.blockOnSteps : ops.followSteps, [result]);
}

function planRow(
  translator: Translator,
  site: Site,
  name: string,
  params: string,
  row: Intrinsic,
): Plan {
  return planNative(translator, site, {
    kind: 'native',
    signature: parseSignature(name, params),
    row,
  });
}

function planMethod(translator: Translator, site: Site, callee: Of<'member'>): Plan {
  const { span, args, names } = site;
  const name = callee.name.text;
  const holder = translator.resolve(callee.object);
  if (holder?.kind === 'enum' && name === 'num_label')
    return planRow(translator, site, name, 'value', ops.enumLabel(holder.name, holder.entries));
  const object = translator.holder(callee);
  const { fieldNames, methodNames } = translator.declarations;
  if (fieldNames.has(name) && !methodNames.has(name) && !METHODS.has(name))
    return planValue(site, translator.getAttribute(object, callee.name));
  const make: Plan['make'] = ([receiver, ...rest], convention) => {
    const builtin = convention.blocks ? methodRow(name, names) : undefined;
    const lookup = rt('methodNamed');
    return core.invoke(span, {
      object: receiver,
      name,
      args: rest,
      names,
      convention,
      lookup,
      builtin,
    });
  };
  return { operands: [object, ...args], make };
}

function planNew(translator: Translator, site: Site, path: Node): Plan {
  const type = resolveAs(['type', 'error'], 'a type', path, translator.scope, translator.faults);
  if (type === undefined) return planValue(site, core.nil(site.span));
  if (type.kind === 'error')
    return planRow(translator, site, type.name, 'msg', ops.newError(type.name));
  const init = methodOf(type, 'init');
  if (init) return planKnown(translator, site, init, type.maker);
  arranged(translator, site, parseSignature(type.name, isErrorType(type) ? 'msg' : ''));
  return planValue(site, core.read(site.span, type.maker));
}

function planBase(translator: Translator, site: Site, name: string): Plan {
  const { span } = site;
  const { definition, self } = translator.frame;
  const owner = definition?.owner;
  const method = methodOf(owner?.base, name);
  if (method) return planKnown(translator, site, method);
  const isMessage = owner && name === 'init' && isErrorType(owner);
  const row = ops.OBJECT_METHODS.get(name);
  if (!self || (!row && name !== 'init'))
    return planValue(site, refuseBase(translator, span, name));
  const misfit = arranged(translator, site, parseSignature(`base.${name}`, isMessage ? 'msg' : ''));
  const make: Plan['make'] = ([message]) => {
    const object = core.read(span, self.binding);
    if (typeof misfit === 'string')
      return core.apply(span, ops.wrongCall, [core.literal(span, misfit)]);
    if (isMessage)
      return core.setField(span, object, 'msg', core.apply(span, ops.expectStr, [message]));
    return row ? core.apply(span, row, [object]) : core.nil(span);
  };
  return { operands: site.args, make };
}

function refuseBase(translator: Translator, span: Span, name: string): Expr {
  const owner = translator.frame.definition?.owner;
  const message = owner
    ? `No base of \`${owner.name}\` has a method \`${name}\``
    : 'Only a method can use `base`';
  return translator.refuse('base', span, message);
}

/** With no arguments at all, `extended()` passes on those that the original needs. */
function planExtended(translator: Translator, site: Site, previous: Definition): Plan {
  const needed = previous.params.filter(({ value }) => !value);
  if (site.args.length > 0) return planKnown(translator, site, previous);
  const args = needed.map(({ name }) =>
    translator.value({ kind: 'name', text: name.text, span: site.span }),
  );
  return planKnown(translator, { span: site.span, args, names: args.map(() => null) }, previous);
}
