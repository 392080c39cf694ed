// Calls of functions, methods and constructors.
import { CLASS_SLOTS } from '../../../runtime/languages/zaynescript/values.js';
import * as core from '../../core/build.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import { isNotNil } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { wordSet } from '../../syntax/scanner.js';
import * as access from './access.js';
import { arrayMethod, lookupOf } from './array-methods.js';
import { type Expression, memberName, type Of } from './ast.js';
import { format, LIBRARY_METHODS } from './library.js';
import { resolve } from './names.js';
import type { Translator } from './translator.js';

const INDEX_NAMES = wordSet('i idx index');

export function translateCall(translator: Translator, node: Of<'call'>): Expr {
  const { span, callee } = node;
  const entry = resolve(translator, callee);
  const member = entry?.member;
  const args = (): Expr[] => node.args.map(translator.value);
  if (member?.call && (member.arity ?? node.args.length) === node.args.length) {
    return member === format ? formatted(span, args()) : core.apply(span, member.call, args());
  }
  const routine = entry?.word === 'fn' ? entry.routine : undefined;
  checkCount(translator, node, routine?.params.length ?? member?.arity);
  if (callee.kind !== 'index' || member || routine) {
    return core.call(span, translator.value(callee), args(), access.convention);
  }
  const name = memberName(callee);
  if (name !== undefined) return callMember(translator, node, callee.object, name);
  const operands = [translator.value(callee.object), translator.value(callee.key)];
  return core.call(span, core.apply(span, access.calleeAt, operands), args(), access.convention);
}

export function translateNew(translator: Translator, node: Of<'new'>): Expr {
  const { span, type, args } = node;
  const entry = resolve(translator, type);
  if (entry?.shape) checkCount(translator, node, entry.routine?.params.length ?? 0);
  const object = translator.value(type);
  const construct = core.getField(span, object, CLASS_SLOTS.construct, access.constructorOf);
  return core.call(span, construct, args.map(translator.value), access.convention);
}

function callMember(
  translator: Translator,
  node: Of<'call'>,
  receiver: Expression,
  name: string,
): Expr {
  const { span } = node;
  const { convention } = access;
  const object = translator.value(receiver);
  const args = node.args.map(translator.value);
  const isClass = resolve(translator, receiver)?.word === 'class';
  const isUsers = translator.may(({ methods }) => methods.has(name));
  if (isClass || !(isUsers || LIBRARY_METHODS.has(name))) {
    return core.withValue(object, 'object', (get) => {
      const field = core.getField(span, get(), name, access.fieldToCall);
      const missing = core.apply(span, access.noMethod, [get(), core.literal(span, name)]);
      return core.call(span, core.or(span, field, missing, isNotNil), args, convention);
    });
  }
  const isSwapped = takesElementFirst(translator, name, node.args);
  const builtin = arrayMethod(name, args.length, isSwapped);
  if (builtin && !isUsers) return core.apply(span, builtin, [object, ...args]);
  const lookup = lookupOf(isSwapped);
  return core.invoke(span, { object, name, args, convention, lookup, builtin });
}

/** The manual passes `(index, element)`, yet its SQLite examples are written `fn(row, i)`. */
function takesElementFirst(
  translator: Translator,
  method: string,
  args: readonly Expression[],
): boolean {
  const [callback] = args;
  const walks = (method === 'each' || method === 'keep') && args.length === 1;
  const params = walks && callback.kind === 'function' ? callback.routine.params : [];
  if (params.length !== 2) return false;
  const [first, second] = params;
  if (INDEX_NAMES.has(first.text) || !INDEX_NAMES.has(second.text)) return false;
  const message = `\`${second.text}\` comes second, so this callback is given (element, index)`;
  const hint = `Any other callback of \`${method}\` is given (index, element).`;
  translator.context.faults.warning('element-first', second.span, message, hint);
  return true;
}

/** A template that is written in the call is split now. */
function formatted(span: Span, args: readonly Expr[]): Expr {
  const [template, ...values] = args;
  if (template?.kind !== 'Literal' || typeof template.value !== 'string') {
    return core.apply(span, format.call as Intrinsic, args);
  }
  const [first, ...texts] = template.value.split('{}');
  // Every argument is evaluated before any is printed.
  return core.withValues(values, (getters) => {
    const rest = texts.flatMap((text, at) => [
      at < getters.length
        ? core.apply(span, access.display, [getters[at]()])
        : core.literal(span, '{}'),
      core.literal(span, text),
    ]);
    return core.template(span, [core.literal(span, first), ...rest]);
  });
}

function checkCount(
  translator: Translator,
  { span, args }: Of<'call' | 'new'>,
  expected?: number,
): void {
  if (expected === undefined || expected === args.length) return;
  const message = `This takes ${expected} argument${expected === 1 ? '' : 's'}, not ${args.length}`;
  translator.context.faults.warning('arguments', span, message);
}
