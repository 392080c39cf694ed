// Loops, `try`, `?`, and the forms that run tasks or wait for them.
import { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { call, operands } from '../../core/code.js';
import { withinLoop } from '../../core/idioms.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import { identical } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import { BOOL, LIST, OTHER, TABLE, TEXT } from '../../core/types.js';
import type { Span } from '../../source/source.js';
import type { Node, Of } from './ast.js';
import { translateRoutine } from './functions.js';
import * as ops from './operators.js';
import { bindPart, define, keptPart } from './patterns.js';
import { getField } from './places.js';
import { rt, type RuntimeName } from './runtime-names.js';
import type { Translator, Use } from './translator.js';
import { memberNamed, pathTo } from './paths.js';
import type { Variable } from './variables.js';

function inLoop(translator: Translator, label: Label, body: Node): Expr {
  return withinLoop(translator.frame, label, () => translator.discarded(body));
}

export function translateWhile(translator: Translator, { span, test, body }: Of<'while'>): Expr {
  const label = new Label();
  return core.loop(span, {
    label,
    test: test && translator.test(test),
    body: inLoop(translator, label, body),
  });
}

export function translateFor(translator: Translator, node: Of<'for'>): Expr {
  const { span, name, items } = node;
  const variable = name.variable as Variable;
  const { binding } = variable;
  const label = new Label();
  const isShared = items.kind !== 'range' && (variable.isChanged || variable.outlivesBlock);
  variable.isBorrowed = !isShared;
  const body = core.block(span, [
    ...(isShared ? [core.apply(span, ops.share, [core.read(span, binding)])] : []),
    inLoop(translator, label, node.body),
  ]);
  if (items.kind === 'range') {
    return core.count(span, {
      label,
      binding,
      from: translator.bound(items.from),
      to: translator.bound(items.to),
      body,
    });
  }
  const walk = (value: Expr): Expr => forEachItem(translator, value, { label, variable, body });
  if (!translator.needsLoan(items)) return walk(translator.value(items));
  return core.withValue(core.apply(span, ops.lend, [translator.value(items)]), 'snapshot', (get) =>
    core.attempt(span, walk(get()), { ensure: core.apply(span, ops.release, [get()]) }),
  );
}

function forEachItem(
  translator: Translator,
  items: Expr,
  { label, variable, body }: { label: Label; variable: Variable; body: Expr },
): Expr {
  const [{ span }, { survey }, { binding }] = [body, translator, variable];
  const maySuspend = survey.uses('tasks') && survey.uses('iterators');
  const iterable = (row: Intrinsic, value: Expr): Expr => core.apply(items.span, row, [value]);
  if (!maySuspend && !(survey.tags.pool.tagging && !variable.tagging))
    return core.forEach(span, { label, binding, items: iterable(ops.iterable, items), body });
  return core.withValue(items, 'items', (get) => {
    const turn = new Binding('turn');
    const item = core.apply(items.span, ops.itemOfTurn, [get(), core.read(span, turn)]);
    const hasEnded = core.apply(span, identical, [
      core.read(span, binding),
      core.runtimeValue(span, rt('noMoreItems'), OTHER),
    ]);
    const steps = [
      core.declare(span, binding, translator.fromPool(item, variable)),
      core.branch(span, hasEnded, core.breakTo(span, label)),
      body,
    ];
    return core.forEach(span, {
      label,
      binding: turn,
      items: iterable(ops.turnsOf, get()),
      body: core.block(span, steps),
    });
  });
}

export function translateJump(translator: Translator, { span, to }: Of<'jump'>): Expr {
  const { loop } = translator.frame;
  if (loop) return to === 'break' ? core.breakTo(span, loop) : core.continueTo(span, loop);
  translator.context.faults.error('outside-loop', span, `\`${to}\` is outside of a loop`);
  return core.nil(span);
}

export function translateTry(
  translator: Translator,
  { span, body, error, handler }: Of<'try'>,
  use: Use,
): Expr {
  const binding = new Binding('error');
  const { mentions } = error.variable as Variable;
  // Reading the trace costs far more than catching, so it is left out where nothing can see it.
  const isTraced = mentions.some(
    ({ place }) => !place || memberNamed(pathTo(place)[1] ?? place) !== 'message',
  );
  const map: Intrinsic = isTraced
    ? ops.opaque('errorWithTrace', TABLE)
    : { generic: rt('errorWithMessage'), infer: (flow) => flow.table(TEXT, TEXT) };
  const attempted = translator.translate(body, use);
  const bound =
    mentions.length > 0
      ? [define(translator, error, core.apply(span, map, [core.read(span, binding)]))]
      : [];
  const rescue = {
    binding,
    body: core.block(handler.span, [...bound, translator.translate(handler, use)]),
  };
  return core.attempt(span, attempted, { rescue });
}

export function translateUnwrap(translator: Translator, { span, value }: Of<'unwrap'>): Expr {
  const isGiven = translator.isGiven(value);
  return core.withValue(
    isGiven ? translator.kept(value) : translator.value(value),
    'result',
    (get) => {
      const isError = core.apply(span, ops.reading('isFailure', BOOL), [get()]);
      const leave = translator.frame.leave(span, core.apply(span, ops.share, [get()]));
      return core.block(span, [
        core.branch(span, isError, leave),
        keptPart(getField(span, get(), 'value'), isGiven ? get() : undefined),
      ]);
    },
  );
}

function waiting(span: Span, steps: RuntimeName, args: Expr[], result?: number): Expr {
  const generic = call(rt('block'), call(steps, operands()));
  return core.apply(span, { generic, waits: steps, result }, args);
}

/** Each task has its own values of the variables that tasks can write, swapped in as it runs. */
export function translateScope(translator: Translator, node: Of<'scope'>, use: Use): Expr {
  const { span, tasks, visible = [] } = node;
  if (tasks.length === 0) return translator.statements(span, node.body, use);
  const join = (): Expr => {
    const globals = translator.survey.variables.filter(({ isGlobal }) => isGlobal);
    const written = [...globals, ...visible].filter(
      (variable) => variable.isWrittenElsewhere && !variable.module,
    );
    const bindings = written.map(({ binding }) => binding);
    const saved = new Binding('saved');
    const save = core.list(
      span,
      bindings.map((binding) => core.read(span, binding, core.nil(span))),
    );
    const restore = bindings.map((binding, at) =>
      core.assign(
        span,
        binding,
        core.apply(span, ops.index, [core.read(span, saved), core.literal(span, at)]),
      ),
    );
    const nowhere = span.source.span(span.start);
    const run = waiting(span, 'runTasks', [
      core.func(nowhere, { name: 'save', params: [], body: save }),
      core.func(nowhere, {
        name: 'restore',
        params: [{ binding: saved }],
        body: core.block(span, restore),
      }),
      ...tasks.map((task) => translateRoutine(translator, task, true)),
    ]);
    return translator.finish(run, use);
  };
  return translator.statements(span, node.body, 'discarded', join);
}

export function translateSelect(
  translator: Translator,
  { span, arms, timeout, otherwise }: Of<'select'>,
  use: Use,
): Expr {
  const channels = core.list(
    span,
    arms.map(({ channel }) => translator.value(channel)),
  );
  const delay = timeout ? translator.value(timeout.delay) : core.nil(span);
  const choice = waiting(
    span,
    'select',
    [channels, delay, core.literal(span, otherwise !== undefined)],
    LIST,
  );
  return core.withValue(choice, 'choice', (get) => {
    const part = (at: number): Expr => core.apply(span, ops.index, [get(), core.literal(span, at)]);
    const arm = (key: number | string, before: Expr[], body: Node): { test: Expr; body: Expr } => ({
      test: core.apply(span, identical, [part(0), core.literal(span, key)]),
      body: core.block(body.span, [...before, translator.translate(body, use)]),
    });
    const all = [
      ...arms.map(({ name, body }, at) =>
        arm(at, [bindPart(translator, name, part(1), { isStable: true })], body),
      ),
      ...(timeout ? [arm('timeout', [], timeout.body)] : []),
      ...(otherwise ? [arm('default', [], otherwise)] : []),
    ];
    return core.firstOf(span, all, translator.finish(translator.unit(span), use));
  });
}
