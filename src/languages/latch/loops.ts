// Loops, and what becomes one: comprehensions, `map`, `filter` and `each`.
import { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { collected, withinLoop } from '../../core/idioms.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import type { Block, Expression, Name, Of } from './ast.js';
import { bind } from './names.js';
import * as ops from './operators.js';
import type { Translator } from './translator.js';

export function translateWhile(translator: Translator, { span, test, body }: Of<'while'>): Expr {
  const label = new Label();
  return core.loop(span, {
    label,
    test: translator.condition(test),
    body: inLoop(translator, label, body),
  });
}

export function translateFor(translator: Translator, { span, name, items, body }: Of<'for'>): Expr {
  return loopOver(translator, span, name, items, (label) => inLoop(translator, label, body));
}

export function translateComprehension(translator: Translator, node: Of<'comprehension'>): Expr {
  const { span, test } = node;
  return collected(span, 'result', (add) =>
    loopOver(translator, span, node.name, node.items, () => {
      const step = add(translator.value(node.value));
      return test ? core.branch(span, translator.condition(test), step) : step;
    }),
  );
}

export function translateJump(translator: Translator, { span, word }: Of<'jump'>): Expr {
  const { loop, kind } = translator.scope.frame;
  if (loop) return word === 'break' ? core.breakTo(span, loop) : core.continueTo(span, loop);
  if (kind === 'parallel' && word === 'continue') return core.returns(span, core.nil(span));
  const hint =
    kind === 'parallel'
      ? "Every item of a 'parallel' block runs; 'continue' ends this one"
      : `'${word}' can only appear inside a 'for' or 'while' block of its own function`;
  translator.faults.error('misplaced', span, `'${word}' used outside of a loop`, hint);
  return core.nil(span);
}

/** As a loop, each use learns its own types, and suspends wherever its function does. */
export function translateWalk(
  translator: Translator,
  span: Span,
  name: string,
  [list, callback]: readonly Expression[],
): Expr {
  const [items, func, walked, item] = ['items', 'step', 'walked', 'item'].map(
    (word) => new Binding(word),
  );
  const read = (binding: Binding): Expr => core.read(span, binding);
  const given = translator.value(list);
  const before = translator.disturbances;
  const value = translator.value(callback);
  const isKnown = value.kind === 'Func';
  const isAtRisk = !isKnown || translator.disturbances > before;
  if (isAtRisk) translator.disturbances++;
  const step = core.call(span, read(func), [read(item)], ops.convention);
  const walk = (body: Expr): Expr =>
    core.forEach(span, { label: new Label(), binding: item, items: read(walked), body });
  const loop =
    name === 'each'
      ? core.block(span, [walk(step), core.nil(span)])
      : collected(span, 'result', (add) => {
          if (name === 'map') return walk(add(step));
          return walk(core.branch(span, core.apply(span, ops.truthy, [step]), add(read(item))));
        });
  return core.block(span, [
    core.declare(span, items, given),
    core.declare(span, func, value),
    core.declare(span, walked, listOf(read(items), isAtRisk && !isFresh(given))),
    ...(isKnown ? [] : [core.apply(span, ops.expectFunction, [read(func)])]),
    loop,
  ]);
}

function loopOver(
  translator: Translator,
  span: Span,
  name: Name,
  source: Expression,
  turn: (label: Label) => Expr,
): Expr {
  const label = new Label();
  const items = translator.value(source);
  const before = translator.disturbances;
  let binding!: Binding;
  const body = translator.inScope(span, translator.scope.frame, () => {
    binding = bind(translator, name);
    return [turn(label)];
  });
  if (items.kind === 'Apply' && items.intrinsic === ops.range) {
    // A range that is written in place is counted, and never made.
    const [from, to] = items.args.map((end) => core.apply(end.span, ops.bound, [end]));
    return core.count(span, { label, binding, from, to, body });
  }
  const isAtRisk = translator.disturbances > before && !isFresh(items);
  return core.forEach(span, { label, binding, items: listOf(items, isAtRisk), body });
}

function inLoop(translator: Translator, label: Label, body: Block): Expr {
  return withinLoop(translator.scope.frame, label, () => translator.block(body));
}

/** @param isAtRisk Whether the loop's body may change the list, so that it must walk a snapshot. */
function listOf(items: Expr, isAtRisk: boolean): Expr {
  return core.apply(items.span, isAtRisk ? ops.snapshot : ops.walked, [items]);
}

/** Whether nothing else can hold this list. */
function isFresh(items: Expr): boolean {
  return items.kind === 'List' || (items.kind === 'Apply' && items.intrinsic === ops.range);
}
