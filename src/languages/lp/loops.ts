// Loops, and comprehensions, which become loops in place.
import { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { collected } from '../../core/idioms.js';
import { emptyTable } from '../../core/rows/containers.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { store, storeEach } from './assignments.js';
import type { Clause, Node, Of } from './ast.js';
import * as containers from './containers.js';
import { convert, scalarOf } from './conversions.js';
import { methodRow } from './methods.js';
import * as ops from './operators.js';
import { namesIn, Scope } from './scopes.js';
import { argumentsTo, boundsOf, receiverOf } from './sources.js';
import type { Translator } from './translator.js';

/** A loop whose items are settled, and which still needs its target and its body. */
type Walk = (target: Node, label: Label, body: () => Expr) => Expr;

export function translateLoop(translator: Translator, node: Of<'while' | 'for'>): Expr {
  const { scope } = translator;
  const { span, otherwise } = node;
  const next = new Label();
  const exit = otherwise ? new Label('search') : next;
  const body = (): Expr => {
    const outer = scope.loop;
    scope.loop = { next, exit };
    const statements = translator.body(span, node.body);
    scope.loop = outer;
    return statements;
  };
  const isEndless =
    node.kind === 'while' && node.test.kind === 'constant' && node.test.value === true;
  const loop =
    node.kind === 'for'
      ? walkOf(translator, span, node.items)(node.target, next, body)
      : core.loop(span, {
          label: next,
          test: isEndless ? undefined : translator.condition(node.test),
          body: body(),
        });
  return otherwise ? core.block(span, [loop, translator.body(span, otherwise)], exit) : loop;
}

export function translateComprehension(
  translator: Translator,
  node: Of<'comprehension'>,
  itemOf: (item: Node) => Expr = translator.value,
): Expr {
  const { span, form, key, item } = node;
  const repeat = (step: () => Expr): Expr => translateClauses(translator, span, node.clauses, step);
  if (!key) {
    const items = collected(span, 'items', (add) => repeat(() => add(itemOf(item))));
    return form === 'set' ? core.apply(span, containers.set, [items]) : items;
  }
  const entries = new Binding('entries');
  const dict = (): Expr => core.read(span, entries);
  return core.block(span, [
    core.declare(span, entries, core.apply(span, emptyTable)),
    repeat(() =>
      core.apply(span, containers.setIndex, [dict(), translator.value(key), itemOf(item)]),
    ),
    dict(),
  ]);
}

/** Each clause has a scope of its own, which its items are outside of. */
export function translateClauses(
  translator: Translator,
  span: Span,
  [clause, ...rest]: readonly Clause[],
  innermost: () => Expr,
): Expr {
  if (clause === undefined) return innermost();
  const walk = walkOf(translator, span, clause.items);
  const scope = new Scope(translator.scope);
  for (const name of namesIn(clause.target)) scope.define(name);
  const body = (): Expr =>
    clause.tests.reduceRight(
      (inner, test) => core.branch(test.span, translator.condition(test), inner),
      translateClauses(translator, span, rest, innermost),
    );
  const loop = translator.within(scope, () => walk(clause.target, new Label(), body));
  return core.block(span, [...scope.declarations(span), loop]);
}

function walkOf(translator: Translator, span: Span, items: Node): Walk {
  const bounds = boundsOf(translator, items);
  if (bounds) return walkRange(translator, span, bounds);
  const numbered = argumentsTo(translator, items, 'enumerate');
  if (numbered.length === 1 || numbered.length === 2) {
    const [source, start = core.literal(span, 0)] = numbered.map(translator.value);
    return walkNumbered(translator, span, source, convert(start, 'int'));
  }
  const dict = receiverOf(translator, items, 'items');
  return dict
    ? walkEntries(translator, span, translator.value(dict))
    : walkItems(translator, span, translator.value(items));
}

/** The variable that a loop sets each turn, and what then passes its value on to the target. */
function loopVariable(
  translator: Translator,
  span: Span,
  target: Node,
  isCounter: boolean,
): [Binding, Expr[]] {
  const variable = target.kind === 'name' ? translator.scope.find(target.text) : undefined;
  const type = scalarOf(variable?.annotation);
  if (variable && (type === undefined || (isCounter && type === 'int')))
    return [variable.binding, []];
  const item = new Binding('item');
  return [item, [store(translator, span, target, core.read(span, item))]];
}

function walkItems(translator: Translator, span: Span, source: Expr): Walk {
  return (target, label, body) => {
    const [binding, stores] = loopVariable(translator, span, target, false);
    return forEach(translator, { span, label, binding, source }, [...stores, body()]);
  };
}

interface Head {
  readonly span: Span;
  readonly label: Label;
  readonly binding: Binding;
  readonly source: Expr;
}

function forEach({ survey, scope }: Translator, head: Head, turn: Expr[]): Expr {
  const { span, label, binding, source } = head;
  if (!survey.mayIterateLazily) {
    const items = core.apply(source.span, containers.iterable, [source]);
    return core.forEach(span, { label, binding, items, body: core.block(span, turn) });
  }
  // An iterator is asked for one item a turn: it may be endless, or be used again after a `break`.
  return core.withValue(core.apply(source.span, containers.cursor, [source]), 'cursor', (get) => {
    const isVariable = scope.find(binding.name)?.binding === binding;
    const item = core.apply(span, containers.current, [get()]);
    const take = (isVariable ? core.assign : core.declare)(span, binding, item);
    const test = core.apply(source.span, containers.advance, [get()]);
    return core.loop(span, { label, test, body: core.block(span, [take, ...turn]) });
  });
}

function walkRange(translator: Translator, span: Span, [from, to, step]: [Expr, Expr, Expr]): Walk {
  return (target, label, body) => {
    if (step.kind === 'Literal' && typeof step.value === 'number' && step.value !== 0) {
      const [binding, stores] = loopVariable(translator, span, target, true);
      return core.count(span, {
        label,
        binding,
        from,
        to,
        step: step.value,
        body: core.block(span, [...stores, body()]),
      });
    }
    return core.withValues(
      [from, to, core.apply(span, containers.rangeStep, [step])],
      ([start, end, stride]) => {
        const counter = new Binding('counter');
        const current = (): Expr => core.read(span, counter);
        const compare = (a: Expr, symbol: string, b: Expr): Expr =>
          core.apply(span, ops.COMPARISONS[symbol], [a, b]);
        const isRising = compare(stride(), '>', core.literal(span, 0));
        return core.loop(span, {
          label,
          init: core.declare(span, counter, start()),
          test: core.branch(
            span,
            isRising,
            compare(current(), '<', end()),
            compare(current(), '>', end()),
          ),
          update: core.assign(
            span,
            counter,
            core.apply(span, ops.BINARY['+'], [current(), stride()]),
          ),
          body: core.block(span, [store(translator, span, target, current()), body()]),
        });
      },
    );
  };
}

/** Stores two values in `a, b`, or their tuple in any other target. */
function storePair(translator: Translator, span: Span, target: Node, pair: Expr[]): Expr {
  const isPair =
    target.kind === 'collection' &&
    target.items.length === 2 &&
    target.items.every(({ kind }) => kind !== 'starred');
  return isPair
    ? storeEach(translator, span, target.items, pair)
    : store(translator, span, target, core.apply(span, containers.tuple, [core.list(span, pair)]));
}

function walkNumbered(translator: Translator, span: Span, source: Expr, start: Expr): Walk {
  const [item, count] = [new Binding('item'), new Binding('count')];
  return (target, label, body) =>
    core.withValue(source, 'source', (get) => {
      const pair = storePair(translator, span, target, [
        core.read(span, count),
        core.read(span, item),
      ]);
      const step = core.assign(
        span,
        count,
        core.apply(span, ops.BINARY['+'], [core.read(span, count), core.literal(span, 1)]),
      );
      return core.block(span, [
        core.declare(span, count, start),
        forEach(translator, { span, label, binding: item, source: get() }, [pair, step, body()]),
      ]);
    });
}

function walkEntries(translator: Translator, span: Span, dict: Expr): Walk {
  const key = new Binding('key');
  return (target, label, body) =>
    core.withValue(dict, 'dict', (get) => {
      const pair = [
        core.read(span, key),
        core.apply(span, containers.index, [get(), core.read(span, key)]),
      ];
      const source = core.apply(span, methodRow('keys'), [get()]);
      return forEach(translator, { span, label, binding: key, source }, [
        storePair(translator, span, target, pair),
        body(),
      ]);
    });
}
