// Loops, and the blocks that become loops.
import { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { collected, withinLoop } from '../../core/idioms.js';
import { not } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import type { Name, Node, Of, Routine } from './ast.js';
import { inlineBlock } from './functions.js';
import { methodRow } from './methods.js';
import { assignName } from './names.js';
import * as ops from './operators.js';
import type { RuntimeName } from './runtime-names.js';
import type { Translator } from './translator.js';

/** What a loop walks. A range that is written in place is counted, and never made. */
export interface Subject {
  value(): Expr;
  readonly range?: Of<'range'>;
}

/** The methods whose blocks walk what another method gives. */
const WALKED_THROUGH: Readonly<Record<string, string | undefined>> = {
  each_char: 'chars',
  each_line: 'lines',
  each_slice: 'each_slice',
  each_cons: 'each_cons',
};

export function inLoop(
  translator: Translator,
  label: Label,
  span: Span,
  body: readonly Node[],
): Expr {
  return withinLoop(translator.scope, label, () => translator.body(span, body));
}

export function translateFor(translator: Translator, { span, name, items, body }: Of<'for'>): Expr {
  const subject = {
    value: () => translator.value(items),
    range: items.kind === 'range' ? items : undefined,
  };
  const binding = variableOf(translator, name);
  return walk(translator, span, subject, binding, (label) => inLoop(translator, label, span, body));
}

export function translateLoopBlock(
  translator: Translator,
  span: Span,
  method: string,
  subject: Subject,
  args: readonly Expr[],
  block: Routine,
): Expr {
  if (method === 'transaction') return transaction(translator, span, subject.value(), block);
  const names = block.params.map(({ name }) => name);
  const turn = (label: Label, values: readonly Expr[]): Expr => {
    const rest = names.slice(names.length - values.length);
    const assignments = rest.map((name, index) =>
      assignName(translator, name, span, values[index]),
    );
    return core.block(span, [...assignments, inLoop(translator, label, span, block.body)]);
  };
  /** The values of the parameters from `start` on, with nil for those left over. */
  const from = (start: number, ...values: Expr[]): Expr[] =>
    names.slice(start).map((_, index) => values[index] ?? core.nil(span));
  const item = names.length > 0 ? variableOf(translator, names[0]) : new Binding('item');

  if (method === 'times') {
    const [label, to] = [new Label(), core.apply(span, ops.bound, [subject.value()])];
    return core.count(span, {
      label,
      binding: item,
      from: core.literal(span, 0),
      to,
      body: turn(label, from(1)),
    });
  }
  if (method === 'each_with_object') {
    return core.withValue(subject.value(), 'items', (value) =>
      core.withValue(args[0] ?? core.list(span, []), 'memo', (memo) =>
        core.block(span, [
          walk(translator, span, { value }, item, (label) => turn(label, from(1, memo()))),
          memo(),
        ]),
      ),
    );
  }
  if (method === 'each_with_index') {
    return counted(span, (index) =>
      walk(translator, span, subject, item, (label) => index((at) => turn(label, from(1, at())))),
    );
  }
  const through = WALKED_THROUGH[method];
  if (through !== undefined) {
    const value = (): Expr =>
      core.apply(span, methodRow(through, args.length), [subject.value(), ...args]);
    return walk(translator, span, { value }, item, (label) => turn(label, from(1)));
  }
  if (names.length < 2) return walk(translator, span, subject, item, (label) => turn(label, []));

  const current = new Binding('item');
  const pair = (value: () => Expr, at: () => Expr): Expr[] =>
    [ops.pairFirst, ops.pairSecond].map((part) =>
      core.apply(span, part, [value(), core.read(span, current), at()]),
    );
  return core.withValue(subject.value(), 'items', (value) =>
    counted(span, (index) =>
      walk(translator, span, { value }, current, (label) =>
        index((at) => turn(label, from(0, ...pair(value, at)))),
      ),
    ),
  );
}

/** The commonest blocks that give values become loops too, which spares a call for each item. */
export function translateInlined(
  translator: Translator,
  node: Of<'method'>,
  subject: Subject,
): Expr | undefined {
  const { span, name, block, args } = node;
  const item = new Binding('item');
  const read = (binding: Binding): Expr => core.read(span, binding);

  if (block?.params.length === 1 && args.length === 0 && /^(map|select|reject)$/.test(name)) {
    return collected(span, name === 'map' ? 'mapped' : 'result', (add) =>
      walk(translator, span, subject, item, () => {
        const value = inlineBlock(translator, block, [read(item)]);
        if (name === 'map') return add(value);
        const holds = core.apply(span, ops.truthy, [value]);
        const isKept = name === 'select' ? holds : core.apply(span, not, [holds]);
        return core.branch(span, isKept, add(read(item)));
      }),
    );
  }
  // A start of nil means that there is none, which only a literal rules out.
  const start = args.length === 1 ? args[0].value : undefined;
  const hasStart =
    /^(float|string|vector|hash)$/.test(start?.kind ?? '') ||
    (start?.kind === 'constant' && start.value !== null);
  if (block?.params.length !== 2 || !start || !hasStart || !/^(reduce|inject)$/.test(name))
    return undefined;
  const result = new Binding('result');
  const step = (): Expr =>
    core.assign(span, result, inlineBlock(translator, block, [read(result), read(item)]));
  return core.withValue(subject.value(), 'items', (value) =>
    core.block(span, [
      core.declare(span, result, translator.value(start)),
      walk(translator, span, { value }, item, step),
      read(result),
    ]),
  );
}

/** The vector of a range that is written in place. */
export function rangeItems(translator: Translator, range: Of<'range'>): Expr {
  const { span } = range;
  const bounds = [range.from, range.to].map((end) =>
    core.apply(span, ops.bound, [translator.value(end)]),
  );
  return core.apply(span, ops.rangeItems, [...bounds, core.literal(span, range.isExclusive)]);
}

function walk(
  translator: Translator,
  span: Span,
  { value, range }: Subject,
  binding: Binding,
  body: (label: Label) => Expr,
): Expr {
  const label = new Label();
  if (range === undefined) {
    const items = core.apply(span, ops.iterable, [value()]);
    return core.forEach(span, { label, binding, items, body: body(label) });
  }
  const [from, to] = [range.from, range.to].map((end) =>
    core.apply(end.span, ops.bound, [translator.value(end)]),
  );
  return core.count(span, {
    label,
    binding,
    from,
    to,
    isInclusive: !range.isExclusive,
    body: body(label),
  });
}

/** Numbers the turns of a loop: `index` wraps the body of a turn, and gives it the number. */
function counted(
  span: Span,
  loop: (index: (turn: (at: () => Expr) => Expr) => Expr) => Expr,
): Expr {
  const turns = new Binding('turns');
  const next = core.apply(span, ops.BINARY['+'], [core.read(span, turns), core.literal(span, 1)]);
  const index = (turn: (at: () => Expr) => Expr): Expr =>
    core.withValue(core.read(span, turns), 'index', (at) =>
      core.block(span, [core.assign(span, turns, next), turn(at)]),
    );
  return core.block(span, [core.declare(span, turns, core.literal(span, 0)), loop(index)]);
}

function transaction(translator: Translator, span: Span, database: Expr, block: Routine): Expr {
  return core.withValue(database, 'database', (get) => {
    const step = (name: RuntimeName): Expr => core.apply(span, ops.action(name), [get()]);
    const error = new Binding('error');
    const undo = core.block(span, [
      step('abortTransaction'),
      core.raise(span, core.read(span, error)),
    ]);
    const params = block.params.map(({ name }) => assignName(translator, name, span, get()));
    const body = core.block(span, [...params, translator.body(span, block.body), core.nil(span)]);
    const clauses = { rescue: { binding: error, body: undo }, ensure: step('endTransaction') };
    return core.block(span, [step('beginTransaction'), core.attempt(span, body, clauses)]);
  });
}

function variableOf(translator: Translator, name: Name): Binding {
  return translator.scope.define(name).binding;
}
