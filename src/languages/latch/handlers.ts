// `or`, and `try` with its `catch` and `finally`.
import { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { not } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import type { Block, Expression, Of } from './ast.js';
import { bind } from './names.js';
import * as ops from './operators.js';
import { keyOf } from './places.js';
import type { Frame } from './scopes.js';
import type { Translator } from './translator.js';

/** `a or b or c` tries each in turn, and nothing guards the last. */
export function translateFallback(translator: Translator, node: Of<'binary'>): Expr {
  const { span } = node;
  const attempts: Expression[] = [];
  let first = node.left;
  for (; first.kind === 'binary' && first.operator === 'or'; first = first.left) {
    attempts.push(first.right);
  }
  attempts.push(first);
  return core.escapable(span, 'found', (done) =>
    core.block(span, [
      ...attempts.reverse().map((attempt) => leaveWith(translator, attempt, done)),
      translator.value(node.right),
    ]),
  );
}

/** Leaves `done` with the value of `node`, or goes on if that raises. */
function leaveWith(translator: Translator, node: Expression, done: Label): Expr {
  const { span } = node;
  const ignoringErrors = (code: Expr): Expr =>
    guarded(span, code, new Binding('error'), core.nil(span));
  if (node.kind !== 'index' && (node.kind !== 'field' || node.isSafe)) {
    return ignoringErrors(core.breakTo(span, done, translator.value(node)));
  }
  // A missing item is the usual reason for `or`, and asking costs far less than raising.
  const operands = [translator.value(node.target), keyOf(translator, node)];
  const [has, row] =
    node.kind === 'index' ? [ops.hasItem, ops.getItem] : [ops.hasField, ops.getField];
  const lookUp = core.withValues(operands, ([target, key]) => {
    const found = core.breakTo(span, done, core.getItem(span, target(), key(), row));
    return core.branch(span, core.apply(span, has, [target(), key()]), found);
  });
  return operands.every(cannotFail) ? lookUp : ignoringErrors(lookUp);
}

export function translateTry(translator: Translator, node: Of<'try'>): Expr {
  const { span, handler, cleanup } = node;
  const handled = (body: Expr): Expr => {
    if (handler === undefined) return body;
    const error = new Binding('error');
    const text = core.apply(span, ops.describeError, [core.read(span, error)]);
    const rescue = translator.inScope(handler.body.span, translator.scope.frame, () => [
      core.declare(handler.name.span, bind(translator, handler.name), text),
      translator.block(handler.body),
    ]);
    return guarded(span, body, error, rescue);
  };
  if (cleanup === undefined) return handled(translator.block(node.body));

  // A `return` from the body wins over whatever `finally` does.
  let isReturning: Binding | undefined;
  const body = withReturns(translator, node.body, (leave) => (at, value) => {
    const flag = (isReturning ??= new Binding('isReturning'));
    return core.withValue(value, 'result', (get) =>
      core.block(at, [core.assign(at, flag, core.literal(at, true)), leave(at, get())]),
    );
  });
  const attempt = handled(body);
  if (!isReturning) return core.attempt(span, attempt, { ensure: translator.block(cleanup) });
  return core.block(span, [
    core.declare(span, isReturning, core.literal(span, false)),
    core.attempt(span, attempt, { ensure: yieldingCleanup(translator, cleanup, isReturning) }),
  ]);
}

/** A `finally` block whose errors and returns count only while the body is not returning. */
function yieldingCleanup(translator: Translator, cleanup: Block, isReturning: Binding): Expr {
  const { span } = cleanup;
  const [done, error] = [new Label('cleanup'), new Binding('error')];
  const unlessReturning = (then: Expr): Expr =>
    core.branch(span, core.apply(span, not, [core.read(span, isReturning)]), then);
  const body = withReturns(translator, cleanup, (leave) => (at, value) => {
    return core.withValue(value, 'result', (get) =>
      core.block(at, [unlessReturning(leave(at, get())), core.breakTo(at, done)]),
    );
  });
  const rescue = {
    binding: error,
    body: unlessReturning(core.raise(span, core.read(span, error))),
  };
  return core.block(span, [core.attempt(span, body, { rescue })], done);
}

type Leave = NonNullable<Frame['leave']>;

/** Translates a block in which `return` does more than it does outside. */
function withReturns(translator: Translator, block: Block, wrap: (leave: Leave) => Leave): Expr {
  const { frame } = translator.scope;
  const { leave } = frame;
  frame.leave = leave && wrap(leave);
  const body = translator.block(block);
  frame.leave = leave;
  return body;
}

/** Gives `rescue` if `body` raises. The runtime is told, so that it takes no trace. */
function guarded(span: Span, body: Expr, error: Binding, rescue: Expr): Expr {
  const guards = new Binding('guards');
  const restore = (): Expr => core.apply(span, ops.setGuards, [core.read(span, guards)]);
  return core.block(span, [
    core.declare(span, guards, core.apply(span, ops.enterGuard)),
    core.attempt(span, body, {
      rescue: { binding: error, body: core.block(span, [restore(), rescue]) },
      ensure: restore(),
    }),
  ]);
}

function cannotFail(operand: Expr): boolean {
  return operand.kind === 'Literal' || (operand.kind === 'Read' && operand.unset === undefined);
}
