// Time skips. A later call starts a task, `later:` waits for the tasks, and `await` takes a result.
import { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import { type Span, textOf } from '../../source/source.js';
import type { Later, Name, Node, Of } from './ast.js';
import { startCall } from './calls.js';
import type { Variable } from './meanings.js';
import * as ops from './operators.js';
import { assignedVariable, declareVariable } from './statements.js';
import type { Translator } from './translator.js';

type LaterStatement = Of<'var' | 'assign' | 'expression'>;

/** A result that waits for its `await`. */
interface Held {
  readonly name: Name;
  readonly variable: Variable | undefined;
  readonly task: Binding;
  isAwaited: boolean;
}

/** A `later:`. */
interface Skip {
  readonly span: Span;
  readonly tasks: readonly Binding[];
  readonly held: readonly Held[];
  /** The statements of its block, and how many of them come before the code that it resumes at. */
  readonly body: Expr[];
  readonly resumesAt: number;
  readonly depth: number;
  /** Where a `later repeat` goes back to, once there is one. */
  loop?: Label;
}

/** The time skips of one function, in the order of its text. */
export class TimeSkips {
  /** Those of the blocks that are open. */
  readonly open: Skip[] = [];
  /** The one that an `await` here refers to. */
  latest: Skip | undefined;
  /** How many blocks that may not run are open. */
  depth = 0;
  /** The start of the last `later:` to be repeated. */
  lastRepeated = -1;

  conditionally(translate: () => Expr): Expr {
    this.depth++;
    const code = translate();
    this.depth--;
    return code;
  }

  /** Reports the results that were never awaited, and forgets them. */
  settle(faults: Diagnostics): void {
    for (const { name, isAwaited } of this.latest?.held ?? []) {
      const hint = `Add \`await ${name.text}\` before the next later call or the end of the block.`;
      if (!isAwaited)
        faults.error('await-missing', name.span, `\`${name.text}\` is never awaited`, hint);
    }
    this.latest = undefined;
  }

  leave(body: Expr[], faults: Diagnostics): void {
    if (this.latest?.body === body) this.settle(faults);
  }

  /** At the end of a block: makes a loop of all that follows each `later:` that is repeated. */
  closeLoops(body: Expr[]): void {
    while (this.open.at(-1)?.body === body) {
      const { span, resumesAt, loop: label } = this.open.pop() as Skip;
      if (label === undefined) continue;
      const turn = core.block(span, [...body.splice(resumesAt), core.breakTo(span, label)]);
      body.push(core.loop(span, { label, body: turn }));
    }
  }
}

/** Adds a statement that ends in `later` to the statements of its block. */
export function translateLater(
  translator: Translator,
  node: LaterStatement,
  { form, span }: Later,
  body: Expr[],
): void {
  const { skips } = translator.frame;
  const names = namesIn(translator, node);
  const values = node.kind === 'expression' ? [node.value] : node.values;
  const calls = values.map((value) => startCall(translator, value));
  if (form === 'ignore') {
    const message = '`later ignore` drops the result, so there is nothing to assign';
    if (node.kind !== 'expression') translator.refuse('ignore-assigned', node.span, message);
    if (node.kind === 'var') for (const name of names) declareVariable(translator, name);
    return void body.push(core.block(node.span, calls));
  }
  beforeSkip(translator, span);
  if (form === 'repeat') return void body.push(repeat(translator, span, names, calls));

  const tasks = calls.map((_, index) => new Binding(`${names[index]?.text ?? 'later'}Call`));
  const held = names.map((name, index): Held => {
    const variable =
      node.kind === 'var'
        ? declareVariable(translator, name, { isConstant: node.isConstant, mayBeUnset: true })
        : assignedVariable(translator, { kind: 'name', ...name });
    if (node.kind === 'var' && variable) body.push(core.declare(name.span, variable.binding));
    return { name, variable, task: tasks[index], isAwaited: false };
  });
  for (const [index, call] of calls.entries())
    body.push(core.declare(call.span, tasks[index], call));
  body.push(timeSkip(span, tasks));
  skips.latest = { span, tasks, held, body, resumesAt: body.length, depth: skips.depth };
  skips.open.push(skips.latest);
  if (node.kind === 'expression') body.push(resultOf(node.span, tasks[0]));
}

export function translateAwait(translator: Translator, { span, names }: Of<'await'>): Expr {
  const { latest, depth } = translator.frame.skips;
  const results = names.map(({ text, span: place }) => {
    const held = latest?.held.find(({ name }) => name.text === text);
    if (latest === undefined || held === undefined) {
      const message = `\`${text}\` was not assigned by the later call before this`;
      return translator.refuse('await-unknown', place, message);
    }
    const wasAwaited = held.isAwaited;
    held.isAwaited = true;
    if (!wasAwaited && depth > latest.depth) {
      const hint = 'Move it out of the `if`, loop, `rescue` or `finally`. It may be inside a `do`.';
      return translator.refuse('await-conditional', place, 'This `await` might never run', hint);
    }
    const result = resultOf(names.length === 1 ? span : place, held.task);
    return held.variable ? core.assign(span, held.variable.binding, result) : result;
  });
  return core.block(span, results);
}

/** The value of `with f() later`. */
export function awaitAtOnce(translator: Translator, value: Node, later: Span): Expr {
  const [task, call] = [new Binding('opening'), startCall(translator, value)];
  beforeSkip(translator, later);
  const steps = [
    core.declare(value.span, task, call),
    timeSkip(later, [task]),
    resultOf(value.span, task),
  ];
  return core.block(value.span, steps);
}

function beforeSkip({ frame, faults }: Translator, span: Span): void {
  if (frame.isFunction) frame.skips.settle(faults);
  if (frame.loop === undefined) return;
  const hint = 'Make the loop from `later:` and `later repeat` instead.';
  faults.error('later-in-loop', span, 'A time skip cannot be inside a `for` or a `while`', hint);
}

function repeat(translator: Translator, span: Span, names: readonly Name[], calls: Expr[]): Expr {
  const { skips } = translator.frame;
  const wanted = names.map(({ text }) => text).join(', ');
  const pair = skips.open.findLast(
    ({ held, tasks }) =>
      tasks.length === calls.length && held.map(({ name }) => name.text).join(', ') === wanted,
  );
  if (pair === undefined) {
    const message = `No \`later:\` before this assigns ${wanted ? `\`${wanted}\`` : 'nothing, as this does'}`;
    const hint = 'Both calls of a `later repeat` pair must assign the same variable.';
    return translator.refuse('repeat-unpaired', span, message, hint);
  }
  if (skips.lastRepeated > pair.span.start) {
    const hint = 'Move the inner loop into a function of its own.';
    translator.refuse(
      'repeat-nested',
      span,
      'This `later repeat` loop has another inside it',
      hint,
    );
  }
  skips.lastRepeated = pair.span.start;
  pair.loop ??= new Label('repeat');
  const restarts = calls.map((call, index) => core.assign(call.span, pair.tasks[index], call));
  return core.block(span, [
    ...restarts,
    timeSkip(span, pair.tasks),
    core.continueTo(span, pair.loop),
  ]);
}

function namesIn(translator: Translator, node: LaterStatement): readonly Name[] {
  if (node.kind !== 'assign') return node.kind === 'var' ? node.names : [];
  const hint = 'Assign it to a variable with `=`, `await` that, and then use it.';
  if (node.operator)
    translator.refuse(
      'later-target',
      node.span,
      `A later call cannot follow \`${node.operator}=\``,
      hint,
    );
  return node.targets.flatMap((target) => {
    if (target.kind === 'name') return target;
    const message = `The result of a later call cannot go straight to \`${textOf(target.span)}\``;
    translator.refuse('later-target', target.span, message, hint);
    return [];
  });
}

function timeSkip(span: Span, tasks: readonly Binding[]): Expr {
  return core.apply(
    span,
    ops.timeSkip,
    tasks.map((task) => core.read(span, task)),
  );
}

function resultOf(span: Span, task: Binding): Expr {
  return core.apply(span, ops.resultOf, [core.read(span, task)]);
}
