// Functions, and the body of a `parallel` block, which becomes one.
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { isNotNil } from '../../core/rows/logic.js';
import type { Expr, Func, Param } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import type { Of, Routine } from './ast.js';
import { bind } from './names.js';
import * as ops from './operators.js';
import type { Frame } from './scopes.js';
import type { Translator } from './translator.js';

export function translateRoutine(
  translator: Translator,
  routine: Routine,
  name: string,
  kind: 'named' | 'lambda',
): Func {
  const { span } = routine;
  const params: Param[] = [];
  const body = translator.inScope(routine.body.span, { kind, leave: core.returns }, () => {
    for (const { name: paramName, default: written } of routine.params) {
      const value = written && translator.unchecked(() => translator.value(written));
      params.push({ binding: bind(translator, paramName), default: value });
    }
    const hasEnd = routine.body.statements.at(-1)?.kind !== 'return';
    return [translator.block(routine.body), ...(hasEnd ? [core.nil(span)] : [])];
  });
  return core.func(span, { name, params, body });
}

/**
 * The body gives null, or the value of a `return` in a list of one: the function around the block
 * returns it once every item has finished.
 */
export function translateParallel(translator: Translator, node: Of<'parallel'>): Expr {
  const { span } = node;
  const { leave } = translator.scope.frame;
  const items = core.apply(node.items.span, ops.snapshot, [translator.value(node.items)]);
  const workers = node.workers ? translator.value(node.workers) : core.literal(span, 0);
  let returns = false;
  const frame: Frame = { kind: 'parallel' };
  if (leave) {
    frame.leave = (at, value) => {
      returns = true;
      return core.returns(at, core.list(at, [value]));
    };
  }
  const params: Param[] = [];
  const body = translator.inScope(span, frame, () => {
    const copies = [...node.assigned].flatMap((name) => privateCopy(translator, span, name));
    params.push({ binding: bind(translator, node.name) });
    return [...copies, translator.block(node.body), core.nil(span)];
  });
  const func = core.func(node.body.span, { name: 'parallel', params, body });
  const run = translator.disturbing(core.apply(span, ops.parallel, [items, workers, func]));
  if (!leave || !returns) return run;
  return core.withValue(run, 'returned', (get) => {
    const value = core.apply(span, ops.getItem, [get(), core.literal(span, 0)]);
    return core.branch(span, core.apply(span, isNotNil, [get()]), leave(span, value));
  });
}

/** Each item has its own copy of the variables, which only shows in those that it assigns. */
function privateCopy(translator: Translator, span: Span, name: string): Expr[] {
  const shared = translator.scope.use(name);
  if (shared === undefined) return [];
  const binding = new Binding(name, shared.binding.span);
  translator.scope.define(name, { ...shared, binding });
  return [core.declare(span, binding, core.read(span, shared.binding))];
}
