// Inference for branches and loops, where tests tell more about the variables that they look at.
import type { Block, Count, Expr, ForEach, If, Logical, Loop, Try } from '../core/tree.js';
import * as types from '../core/types.js';
import { COUNTER, intRange, join, NEVER, only, typeOfKinds, UNKNOWN } from '../core/types.js';
import type { Type } from '../core/types.js';
import { type Changes, type Fact, NO_CHANGES, NO_FACTS } from './facts.js';
import type { Inference } from './infer.js';

const NIL = typeOfKinds(types.NIL);

/** What a test shows when it holds, and when it does not. */
interface Outcomes {
  readonly holds: readonly Fact[];
  readonly fails: readonly Fact[];
}

const NOTHING_SHOWN: Outcomes = { holds: NO_FACTS, fails: NO_FACTS };

export function inferBlock(inference: Inference, node: Block): Type {
  const { facts } = inference;
  const mark = facts.assume();
  let type = NIL;
  const { body } = node;
  for (let index = 0; index < body.length; index++) {
    const last = inference.infer(body[index]);
    if (type.kinds !== 0) type = last;
  }
  if (node.label === undefined) return type;
  facts.undo(mark);
  facts.forgetWritesIn(node);
  return join(type, inference.breaks.get(node.label) ?? NEVER);
}

export function inferIf(inference: Inference, node: If): Type {
  const { facts } = inference;
  const { holds, fails } = inferTest(inference, node.test);
  const mark = facts.assume(holds);
  const then = inference.infer(node.then);
  const afterThen = ifItEnds(then, facts.leave(mark));
  facts.assume(fails);
  const otherwise = node.otherwise ? inference.infer(node.otherwise) : NIL;
  facts.meet(afterThen, ifItEnds(otherwise, facts.leave(mark)));
  return join(then, otherwise);
}

export function inferLogical(inference: Inference, node: Logical): Type {
  const { facts } = inference;
  const isAnd = node.operator === 'and';
  const { holds, fails } = inferTest(inference, node.left);
  const left = node.left.type ?? NEVER;
  // A test of its own, as for `??`, may pass a boolean that is false.
  const isPlain = !node.test || node.test.keepsBooleans;
  const mark = facts.assume(!isPlain ? NO_FACTS : isAnd ? holds : fails);
  const right = inference.infer(node.right);
  facts.meet(NO_CHANGES, ifItEnds(right, facts.leave(mark)));
  return join(isAnd ? left : only(left, ~types.NIL), right);
}

export function inferLoop(inference: Inference, node: Loop): Type {
  const { facts } = inference;
  if (node.init) inference.infer(node.init);
  facts.forgetWritesIn(node);
  const mark = facts.assume();
  if (node.test && !node.testsLast) facts.assume(inferTest(inference, node.test).holds);
  // A `continue` reaches the update from anywhere in the body.
  inference.inferAside(node.body);
  facts.forgetWritesIn(node.body);
  if (node.update) inference.infer(node.update);
  if (node.test && node.testsLast) inference.infer(node.test);
  facts.undo(mark);
  return node.test || inference.usage.broken.has(node.label) ? NIL : NEVER;
}

export function inferTurns(inference: Inference, node: Count | ForEach): Type {
  const { facts, heap } = inference;
  let item: Type;
  if (node.kind === 'Count') {
    item = counted(node, inference.infer(node.from), inference.infer(node.to));
  } else {
    const items = inference.infer(node.items);
    item = join(heap.items(items), items.kinds & ~types.LIST ? UNKNOWN : NEVER);
  }
  facts.forgetWritesIn(node);
  const mark = facts.assume();
  inference.write(node.binding, item);
  inference.infer(node.body);
  facts.undo(mark);
  return NIL;
}

export function inferTry(inference: Inference, node: Try): Type {
  const { rescue, ensure } = node;
  // An error can come at any point of the body, so nothing that it shows lasts.
  let type = inference.inferAside(node.body);
  inference.facts.forgetWritesIn(node);
  if (rescue) {
    inference.solver.add(inference.cellOf(rescue.binding), typeOfKinds(types.OTHER));
    type = join(type, inference.inferAside(rescue.body));
  }
  if (ensure) inference.infer(ensure);
  return type;
}

function ifItEnds(type: Type, changes: Changes): Changes | undefined {
  return type.kinds === 0 ? undefined : changes;
}

function inferTest(inference: Inference, test: Expr): Outcomes {
  const { writes } = inference.facts;
  inference.infer(test);
  return inference.facts.writes === writes ? outcomesOf(inference, test, 0) : NOTHING_SHOWN;
}

/** Each operator of `a and b and …` asks about all on its left, so a long chain is cut short. */
const MAX_TEST_DEPTH = 8;

function outcomesOf(inference: Inference, test: Expr, depth: number): Outcomes {
  if (depth > MAX_TEST_DEPTH || test.type?.kinds !== types.BOOL) return NOTHING_SHOWN;
  if (test.kind === 'Logical' && (!test.test || test.test.keepsBooleans)) {
    const left = outcomesOf(inference, test.left, depth + 1);
    const right = outcomesOf(inference, test.right, depth + 1);
    if (test.operator === 'and') return { holds: both(left.holds, right.holds), fails: NO_FACTS };
    return { holds: NO_FACTS, fails: both(left.fails, right.fails) };
  }
  if (test.kind !== 'Apply') return NOTHING_SHOWN;
  const { intrinsic, args } = test;
  if ((intrinsic.keepsBooleans || intrinsic.negates) && args[0].type?.kinds === types.BOOL) {
    const { holds, fails } = outcomesOf(inference, args[0], depth + 1);
    return intrinsic.negates ? { holds: fails, fails: holds } : { holds, fails };
  }
  const { narrows } = intrinsic;
  if (!narrows || !args.some(isRead)) return NOTHING_SHOWN;
  const operands = args.map(typeOf);
  return {
    holds: factsOf(inference, args, narrows(operands, true)),
    fails: factsOf(inference, args, narrows(operands, false)),
  };
}

const isRead = ({ kind }: Expr): boolean => kind === 'Read';
const typeOf = ({ type }: Expr): Type => type ?? UNKNOWN;

/** What the narrowed types of a test's operands say of the variables among them. */
function factsOf(
  inference: Inference,
  args: readonly Expr[],
  narrowed: readonly Type[],
): readonly Fact[] {
  let facts = NO_FACTS;
  for (let index = 0; index < narrowed.length; index++) {
    const arg = args[index];
    const type = narrowed[index];
    if (arg.kind !== 'Read' || arg.unset || type === typeOf(arg)) continue;
    const variable = inference.usage.of(arg.binding);
    if (inference.follows(variable)) facts = both(facts, [{ variable, type }]);
  }
  return facts;
}

function both(first: readonly Fact[], second: readonly Fact[]): readonly Fact[] {
  return first.length === 0 ? second : second.length === 0 ? first : first.concat(second);
}

/** The values that a counting loop's variable takes. */
function counted({ step, isInclusive }: Count, from: Type, to: Type): Type {
  if (!(from.kinds & to.kinds & types.INT)) return NEVER;
  const reach = (start: number, end: number): number => {
    const counts =
      Math.abs(step) <= types.COUNTER_STEP && (start <= COUNTER / 2 || start === COUNTER);
    return counts && end > COUNTER / 2 ? COUNTER : end - (isInclusive ? 0 : 1);
  };
  if (step > 0) return intRange(from.min, Math.max(from.min, reach(from.max, to.max)));
  return intRange(Math.min(from.max, -reach(-from.min, -to.min)), from.max);
}
