// Calls of the user's functions, of built-in ones and of modules, with the static check of each.
import { undefinedFunction, wrongCount } from '../../../runtime/languages/latch/messages.js';
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { Expression, Of } from './ast.js';
import { type Arity, type Builtin, BUILTINS } from './library.js';
import { translateWalk } from './loops.js';
import { MODULES } from './modules.js';
import { readName } from './names.js';
import * as ops from './operators.js';
import type { Translator } from './translator.js';

export function translateCall(translator: Translator, node: Of<'call'>): Expr {
  const { span, callee, args } = node;
  if (callee.kind !== 'name') {
    if (node.isPiped) return piped(translator, span, callee, args);
    return call(translator, span, translator.value(callee), args.map(translator.value));
  }
  const { text } = callee;
  const variable = translator.scope.find(text);
  const builtin = builtinCalled(translator, text);
  if (builtin) return callBuiltin(translator, node, text, builtin);

  if (variable?.declaration?.kind === 'function' && translator.isChecked) {
    const { params } = variable.declaration.routine;
    const least = params.findLastIndex((param) => param.default === undefined) + 1;
    checkCount(translator, node, text, { least, most: params.length });
  }
  const read = (): Expr => readName(translator, callee, undefinedFunction);
  const value = node.isPiped ? translator.unchecked(read) : read();
  const target = variable?.holdsFunction
    ? value
    : core.apply(span, ops.namedFunction, [value, translator.text(span, text)]);
  return call(translator, span, target, args.map(translator.value));
}

export function translateFeed(translator: Translator, { span, value, callee }: Of<'feed'>): Expr {
  return piped(translator, span, callee, [value]);
}

export function translateModuleCall(translator: Translator, node: Of<'moduleCall'>): Expr {
  const { span, module, name } = node;
  const args = node.args.map(translator.value);
  const foreign = translator.scope.findImport((other) => other.name === module);
  if (foreign) return call(translator, span, foreign.get(span, name), args);

  const functions = MODULES.get(module);
  const found = functions?.get(name);
  if (found && args.length >= found.least) {
    const applied = core.apply(span, found.row, args);
    return found.row.waits ? translator.disturbing(applied) : applied;
  }
  if (found) {
    const complaint = wrongCount(`${module}.${name}`, found.least, args.length);
    translator.faults.warning('arguments', span, complaint.reason, complaint.hint);
    return core.block(span, [...args, translator.raise(span, complaint)]);
  }
  const available = `Available modules: ${[...MODULES.keys()].join(', ')}`;
  const reason = functions ? `Unknown method '${module}.${name}'` : `Unknown module '${module}'`;
  const hint = functions ? didYouMean(name, functions.keys()) : available;
  translator.faults.warning('unknown-name', span, reason, hint);
  const words = (functions ? [reason] : [reason, available]).map((part) =>
    translator.text(span, part),
  );
  return core.block(span, [...args, core.apply(span, ops.runtimeError, words)]);
}

/** No variable hides a built-in function, but a `fn` or an import replaces one that is not reserved. */
function builtinCalled({ scope }: Translator, name: string): Builtin | undefined {
  const builtin = BUILTINS.get(name);
  if (builtin === undefined || builtin.isReserved) return builtin;
  const variable = scope.find(name);
  const isReplaced = variable
    ? variable.declaration?.kind === 'function'
    : scope.findImport(({ names }) => names?.includes(name));
  return isReplaced ? undefined : builtin;
}

function callBuiltin(
  translator: Translator,
  node: Of<'call'>,
  name: string,
  builtin: Builtin,
): Expr {
  const { span, args } = node;
  const { row } = builtin;
  const misfit = checkCount(translator, node, name, builtin);
  if (misfit) return core.block(span, [...args.map(translator.value), misfit]);
  if (row === undefined) return translateWalk(translator, span, name, args);
  const applied = core.apply(span, row, args.map(translator.value));
  return builtin.changesList ? translator.disturbing(applied) : applied;
}

/** Reports a wrong number of arguments, and gives the code that raises it where nothing checks. */
function checkCount(
  translator: Translator,
  { span, args }: Of<'call'>,
  name: string,
  { least, most }: Arity,
): Expr | undefined {
  if (args.length >= least && args.length <= most) return undefined;
  const complaint = wrongCount(name, args.length < least ? least : most, args.length);
  const severity = translator.isChecked ? 'error' : 'warning';
  translator.faults[severity]('arguments', span, complaint.reason, complaint.hint);
  return translator.raise(span, complaint);
}

/** The first argument is evaluated before the callee. */
function piped(
  translator: Translator,
  span: Span,
  callee: Expression,
  [first, ...rest]: readonly Expression[],
): Expr {
  return core.withValue(translator.value(first), 'piped', (get) =>
    call(translator, span, translator.value(callee), [get(), ...rest.map(translator.value)]),
  );
}

function call(translator: Translator, span: Span, callee: Expr, args: readonly Expr[]): Expr {
  return translator.disturbing(core.call(span, callee, args, ops.convention));
}
