// Searches that stop at their answer, and make no list.
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import { BOOL } from '../../core/types.js';
import type { Span } from '../../source/source.js';
import type { Node, Of } from './ast.js';
import * as containers from './containers.js';
import { translateClauses } from './loops.js';
import * as ops from './operators.js';
import { reading } from './runtime-names.js';
import { boundsOf, receiverOf } from './sources.js';
import type { Translator } from './translator.js';

/** `any(… for …)` and `all(… for …)`, which stop at the first item that settles them. */
export function translateSearch(
  translator: Translator,
  { span, item, clauses }: Of<'comprehension'>,
  wanted: boolean,
): Expr {
  return core.escapable(span, 'search', (done) => {
    const check = (): Expr => {
      const holds = translator.condition(wanted ? item : { kind: 'not', span, operand: item });
      return core.branch(span, holds, core.breakTo(span, done, core.literal(span, wanted)));
    };
    return core.block(span, [
      translateClauses(translator, span, clauses, check),
      core.literal(span, !wanted),
    ]);
  });
}

/** `next(… for …)`, which stops at the first item. */
export function translateFirst(
  translator: Translator,
  { span, item, clauses }: Of<'comprehension'>,
  otherwise: Node | undefined,
): Expr {
  const stop = core.apply(span, ops.newError, [core.literal(span, 'StopIteration')]);
  const search = (missing: Expr): Expr =>
    core.escapable(span, 'search', (done) => {
      const take = (): Expr => core.breakTo(span, done, translator.value(item));
      return core.block(span, [translateClauses(translator, span, clauses, take), missing]);
    });
  return otherwise
    ? core.withValue(translator.value(otherwise), 'otherwise', (get) => search(get()))
    : search(core.raise(span, stop));
}

/** `item in range(…)` and `item in table.keys()`, which need no list. */
export function translateMembership(
  translator: Translator,
  span: Span,
  item: Expr,
  container: Node,
): Expr | undefined {
  const bounds = boundsOf(translator, container);
  if (bounds) return core.apply(span, reading('isInRange', BOOL), [item, ...bounds]);
  const dict = receiverOf(translator, container, 'keys');
  return dict && core.apply(span, containers.isIn, [item, translator.value(dict)]);
}
