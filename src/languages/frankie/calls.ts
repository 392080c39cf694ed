// Calls of functions and of methods.
import { arrange, parseSignature } from '../../../runtime/values/functions.js';
import * as core from '../../core/build.js';
import { isNil } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import { describeMismatch } from '../../../runtime/languages/frankie/mismatch.js';
import type { Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { Node, Of } from './ast.js';
import { translateLambda } from './functions.js';
import { ALWAYS_CALLED, type LibraryFunction, libraryFunction, pasteWith } from './library.js';
import { rangeItems, translateInlined, translateLoopBlock, type Subject } from './loops.js';
import { METHOD_NAMES, methodRow } from './methods.js';
import { exporterOf, isAssigned, moduleNamed, readName } from './names.js';
import * as ops from './operators.js';
import { definitionOf, loopBlockOf } from './scopes.js';
import type { Translator } from './translator.js';

interface Arguments {
  readonly values: Expr[];
  readonly names: (string | null)[];
}

export function translateCall(translator: Translator, node: Of<'call'>): Expr {
  const { span, callee } = node;
  const block = loopBlockOf(node);
  if (block)
    return translateLoopBlock(
      translator,
      span,
      'times',
      subjectOf(translator, node.args[0].value),
      [],
      block,
    );
  const library = callee.kind === 'name' ? reachedInLibrary(translator, callee.text) : undefined;
  const [first] = node.args;
  if (library?.signature.name === 'vec' && node.args.length === 1 && first.value.kind === 'range') {
    return rangeItems(translator, first.value);
  }
  if (library) return callLibrary(translator, span, library, argumentsOf(translator, node));

  const target = callee.kind === 'name' ? readName(translator, callee) : translator.value(callee);
  const args = argumentsOf(translator, node);
  if (callee.kind === 'name') checkDefinition(translator, span, callee.text, args);
  return core.call(span, target, args.values, ops.convention, args.names);
}

export function translateMethod(translator: Translator, node: Of<'method'>): Expr {
  const { span, receiver, name } = node;
  const module = receiver.kind === 'name' ? moduleNamed(translator, receiver.text) : undefined;
  if (module) {
    const member = module.get(span, name);
    if (!node.hasParentheses && !node.block) return core.apply(span, ops.callIfFunction, [member]);
    return core.call(span, member, argumentsOf(translator, node).values, ops.convention);
  }
  if (!node.isSafe) return send(translator, node, subjectOf(translator, receiver));
  return core.withValue(translator.value(receiver), 'receiver', (get) =>
    core.branch(
      span,
      core.apply(span, isNil, [get()]),
      core.nil(span),
      send(translator, node, { value: get }),
    ),
  );
}

function subjectOf(translator: Translator, node: Node): Subject {
  return { value: () => translator.value(node), range: node.kind === 'range' ? node : undefined };
}

function send(translator: Translator, node: Of<'method'>, subject: Subject): Expr {
  const { span, name } = node;
  const block = loopBlockOf(node);
  const positional = (): Expr[] => node.args.map(({ value }) => translator.value(value));
  if (block) return translateLoopBlock(translator, span, name, subject, positional(), block);
  const inlined = translateInlined(translator, node, subject);
  if (inlined) return inlined;
  if (name === 'to_a' && subject.range) return rangeItems(translator, subject.range);

  const receiver = subject.value();
  const { values, names } = argumentsOf(translator, node);
  if (name === 'call') return core.call(span, receiver, values, ops.convention, names);
  if (METHOD_NAMES.includes(name) || names.every((label) => label === null)) {
    warnOfMethod(translator, span, name);
    return core.apply(span, methodRow(name, values.length), [receiver, ...values]);
  }
  const method = core.apply(span, ops.boundMethod, [receiver, core.literal(span, name)]);
  return core.call(span, method, values, ops.convention, names);
}

function argumentsOf(translator: Translator, { args, block }: Of<'call' | 'method'>): Arguments {
  const values = args.map(({ value }) => translator.value(value));
  const names = args.map(({ name }) => name);
  return block
    ? { values: [...values, translateLambda(translator, block, 'block')], names: [...names, null] }
    : { values, names };
}

/** The library function that a call of this name surely reaches. */
function reachedInLibrary(translator: Translator, name: string): LibraryFunction | undefined {
  const variables = translator.scope.lookUp(name).filter(isAssigned);
  const isDefined = variables.some(({ writes }) => writes.some(({ kind }) => kind === 'def'));
  const isHidden = ALWAYS_CALLED.has(name)
    ? isDefined
    : variables.length > 0 || (translator.isOpen && name !== 'paste');
  return isHidden || exporterOf(translator, name) ? undefined : libraryFunction(name);
}

function callLibrary(
  translator: Translator,
  span: Span,
  library: LibraryFunction,
  args: Arguments,
): Expr {
  const hasSeparator = library.signature.name === 'paste' && args.names.includes('sep');
  const positions = [...args.values.keys()];
  const separator = args.names.indexOf('sep');
  const order = hasSeparator
    ? [separator, ...positions.filter((index) => index !== separator)]
    : arrange(library.signature, positions, args.names);
  if (!Array.isArray(order)) {
    const message = describeMismatch(library.signature, args.values.length, order);
    translator.context.faults.warning('arguments', span, message);
    return core.block(span, [
      ...args.values,
      core.apply(span, ops.wrongCall, [core.literal(span, message)]),
    ]);
  }
  const intrinsic = hasSeparator ? pasteWith : library.intrinsic;
  if (order.length === positions.length && order.every((index, at) => index === at)) {
    return core.apply(span, intrinsic, args.values);
  }
  const place = (parts: (() => Expr)[]): Expr =>
    core.apply(
      span,
      intrinsic,
      Array.from(order, (index) => parts[index]?.() ?? core.literal(span, undefined)),
    );
  return core.withValues(args.values, place);
}

function checkDefinition(
  translator: Translator,
  span: Span,
  name: string,
  { names }: Arguments,
): void {
  if (translator.context.purpose !== 'check') return;
  const [variable] = translator.scope.lookUp(name);
  const definition = variable?.writes.length === 1 ? definitionOf(variable) : undefined;
  if (definition === undefined) return;
  const params = definition.routine.params.map(
    (param) => `${param.name.text}${param.default ? '?' : ''}`,
  );
  const signature = parseSignature(name, params.join(', '));
  const order = arrange(signature, names, names);
  if (Array.isArray(order)) return;
  translator.context.faults.warning(
    'arguments',
    span,
    describeMismatch(signature, names.length, order),
  );
}

/** The library's objects have methods of their own, so only a near miss is worth a word. */
function warnOfMethod(translator: Translator, span: Span, name: string): void {
  if (translator.context.purpose !== 'check' || name.length < 6 || METHOD_NAMES.includes(name))
    return;
  const hint = didYouMean(name, METHOD_NAMES);
  if (hint && !OBJECT_METHODS.test(name)) {
    translator.context.faults.warning(
      'unknown-method',
      span,
      `Nothing has a method \`${name}\``,
      hint,
    );
  }
}

const OBJECT_METHODS = /^(tables|groups|status|second|minute|method|before|search|each_\w+)$/;
