// Loops with a test, and what all loops share.
import type { Expression, Statement, VariableDeclaration } from 'estree';
import { Label } from '../core/binding.js';
import type { Expr, Loop } from '../core/tree.js';
import { OpenLoop } from './invariants.js';
import * as js from './js.js';
import { withTarget } from './jumps.js';
import { type Lowering, NOWHERE, type Target } from './lowering.js';
import { statementsOf } from './statements.js';
import { lowerValue } from './values.js';

export function lowerLoop(lowering: Lowering, node: Loop): void {
  const init = statementsOf(lowering, node.init);
  const declaration = init.at(-1)?.type === 'VariableDeclaration' ? init.pop() : undefined;
  lowering.out.push(...init);
  lowering.frame.loops.push(new OpenLoop(node));
  const [checks, test] = lowering.capture(() => node.test && lowerValue(lowering, node.test).js);
  const updates = statementsOf(lowering, node.update);
  const effects = updates.flatMap((step) =>
    step.type === 'ExpressionStatement' ? step.expression : [],
  );

  // Whatever does not fit in the loop's head goes into its body.
  const isPlainTest = checks.length === 0 && !(node.testsLast && (declaration || node.update));
  const isPlainUpdate = effects.length === updates.length && !node.testsLast;
  const exit = test && !isPlainTest ? [...checks, leaveUnless(test)] : [];
  const head = node.testsLast ? [] : exit;
  const tail = [...(isPlainUpdate ? [] : updates), ...(node.testsLast ? exit : [])];
  const plainTest = isPlainTest ? test : undefined;
  const update = isPlainUpdate && effects.length > 0 ? js.sequence(effects) : undefined;

  emitLoop(lowering, node, tail, (statements) => {
    const body = js.block(head.concat(statements));
    if (plainTest && node.testsLast) return { type: 'DoWhileStatement', test: plainTest, body };
    if (!declaration && !update) {
      return { type: 'WhileStatement', test: plainTest ?? js.literal(true), body };
    }
    return js.forLoop(declaration as VariableDeclaration, plainTest, update, body.body);
  });
}

/**
 * Finishes the loop that its caller has opened in `frame.loops`.
 * @param tail What follows the body on every turn, a continued one too.
 */
export function emitLoop(
  lowering: Lowering,
  node: Expr & { readonly label: Label; readonly body: Expr },
  tail: Statement[],
  build: (body: Statement[]) => Statement,
): void {
  const { frame } = lowering;
  const outer = frame.loop;
  const lower = (turn?: Target): [Statement[], Target] => {
    const lowerBody = (target: Target): Statement[] => {
      frame.loop = target;
      return statementsOf(lowering, node.body);
    };
    return withTarget(lowering, node.label, NOWHERE, lowerBody, turn);
  };
  const [[body, target], turn] =
    tail.length > 0 ? withTarget(lowering, new Label('turn'), NOWHERE, lower) : [lower()];
  frame.loop = outer;
  lowering.out.push(...(frame.loops.pop() as OpenLoop).questions);
  const turnBody = turn?.isNamed ? [js.labelled(turn.name, js.block(body))] : body;
  const loop = js.at(node.span, build(turnBody.concat(tail)));
  lowering.emit(node.span, target.isNamed ? js.labelled(target.name, loop) : loop);
}

function leaveUnless(test: Expression): Statement {
  return js.at(test.span, js.branch(js.not(test), [js.jump('BreakStatement')]));
}
