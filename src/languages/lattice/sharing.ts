// How a value that is only shown gets to what uses it: marked, lent, or handed over.
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import type { Node, Of } from './ast.js';
import { methodRow } from './methods.js';
import * as ops from './operators.js';
import { isMoved, mentionOf, parentOf, pathTo, readsRef } from './paths.js';
import type { Translator } from './translator.js';

export function keepShown(translator: Translator, node: Node): Expr {
  const mention = mentionOf(node);
  const mayBeOfRef = mention?.place === node && mention.isLastOfRef;
  return (
    (mayBeOfRef && takeFromRef(translator, node)) ||
    marked(translator, node, translator.value(node))
  );
}

/** A part that its variable is done with is only shared if one of its holders is. */
export function marked(translator: Translator, node: Node, value: Expr): Expr {
  const { span } = node;
  if (!isMoved(node)) return core.apply(span, ops.share, [value]);
  const holders = pathTo(node).slice(0, -1);
  return holders.reduce(
    (part, holder) => core.apply(span, ops.takeOut, [part, translator.value(holder)]),
    value,
  );
}

/**
 * Takes `r.get()`, `r.get(k)` or `r[k]` out of what may be a Ref, for code that puts it straight back.
 */
function takeFromRef(translator: Translator, node: Node): Expr | undefined {
  const { span } = node;
  if (node.kind === 'method' && readsRef(node) && !node.isOptional) {
    const operands = [translator.value(node.object), core.literal(span, node.name)];
    return translator.fromPool(core.apply(span, ops.opaque('takeContents'), operands), node);
  }
  const key = node.kind === 'index' ? node.key : node.kind === 'method' ? node.args[0] : undefined;
  if (!isMoved(node) || key === undefined || (node as Of<'index'>).isOptional) return undefined;
  const holder = core.apply(span, ops.opaque('contentsOf'), [
    translator.value(parentOf(node) as Node),
  ]);
  return core.withValue(holder, 'holder', (get) => {
    const row = node.kind === 'index' ? ops.index : methodRow('get', 1);
    const part = translator.fromPool(core.apply(span, row, [get(), translator.value(key)]), node);
    return core.apply(span, ops.takeOut, [part, get()]);
  });
}

/** An operand that stays as it is while the others are evaluated, as in `a == [a.pop()]`. */
export function held(translator: Translator, node: Node): Expr {
  const value = translator.value(node);
  return translator.needsLoan(node) ? core.apply(node.span, ops.share, [value]) : value;
}

/** Whether an operand may be a container that the caller is done with, and some callee could tell. */
export function isWorthOffering(translator: Translator, node: Node): boolean {
  const mayBeLarge =
    isMoved(node) || node.kind === 'call' || (node.kind === 'method' && !translator.isShown(node));
  return translator.survey.hasTakers && mayBeLarge;
}

/** Evaluates operands, and offers some of them just before their use. */
export function offering(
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
export function passing(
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
