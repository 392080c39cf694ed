// The calls whose lists need not be made where they are only walked or searched.
import type { Expr } from '../../core/tree.js';
import type { Node } from './ast.js';
import { rangeBounds } from './builtins.js';
import { convert } from './conversions.js';
import { importOf } from './imports.js';
import { isBuiltin } from './names.js';
import type { Translator } from './translator.js';

/** The arguments of a call of this builtin, if they are all plain. */
export function argumentsTo(translator: Translator, node: Node, builtin: string): Node[] {
  const isPlain =
    node.kind === 'call' &&
    isBuiltin(translator, node.callee, builtin) &&
    node.args.every(({ name, value }) => name === null && value.kind !== 'starred');
  return isPlain ? node.args.map(({ value }) => value) : [];
}

/** The start, the end and the step, if this is a call of `range`. */
export function boundsOf(translator: Translator, node: Node): [Expr, Expr, Expr] | undefined {
  const args = argumentsTo(translator, node, 'range');
  if (args.length < 1 || args.length > 3) return undefined;
  return rangeBounds(
    node.span,
    args.map((arg) => convert(translator.value(arg), 'int')),
  );
}

/** The `d` of `d.name()`, where that can only be the method of a dict. */
export function receiverOf(translator: Translator, node: Node, name: string): Node | undefined {
  if (node.kind !== 'call' || node.args.length > 0 || node.callee.kind !== 'attribute')
    return undefined;
  const isOwn = translator.mayDefineMethod(name) || importOf(translator, node.callee.object);
  return node.callee.name.text === name && !isOwn ? node.callee.object : undefined;
}
