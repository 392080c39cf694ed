// Pieces of Core that several front ends put together in the same way.
import type { Span } from '../source/source.js';
import { Binding, type Label } from './binding.js';
import * as core from './build.js';
import { append } from './rows/containers.js';
import { isNotNil } from './rows/logic.js';
import type { Expr } from './tree.js';

/** What a REPL does with an entry's value: shows it, unless it is nil. */
export function echoed(value: Expr, show: (value: Expr) => Expr): Expr {
  const { span } = value;
  return core.withValue(value, 'result', (get) =>
    core.branch(span, core.apply(span, isNotNil, [get()]), show(get())),
  );
}

/** The list of what a loop adds, in a variable of this name. */
export function collected(
  span: Span,
  name: string,
  loop: (add: (item: Expr) => Expr) => Expr,
): Expr {
  const list = new Binding(name);
  const add = (item: Expr): Expr => core.apply(span, append, [core.read(span, list), item]);
  const start = core.declare(span, list, core.list(span, []));
  return core.block(span, [start, loop(add), core.read(span, list)]);
}

/** Translates a loop's body, while `frame.loop` tells `break` and `continue` where to go. */
export function withinLoop(frame: { loop?: Label }, label: Label, translate: () => Expr): Expr {
  const outer = frame.loop;
  frame.loop = label;
  const body = translate();
  frame.loop = outer;
  return body;
}
