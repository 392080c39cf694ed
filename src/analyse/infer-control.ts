// Inference for branches and loops, where tests tell more about the variables that they look at.
import type { Block, Count, Expr, ForEach, If, Logical, Loop, Try } from '../core/tree.js';
import * as types from '../core/types.js';
import { COUNTER, intRange, join, NEVER, only, typeOfKinds, UNKNOWN } from '../core/types.js';
import type { Type } from '../core/types.js';
import type { Changes, Fact } from './facts.js';
import type { Inference } from './infer.js';

const NIL = typeOfKinds(types.NIL);

/** What a test shows when it holds, and when it does not. */
interface Outcomes {
  readonly holds: readonly Fact[];
  readonly fails: readonly Fact[];
}

const NOTHING_SHOWN: Outcomes = { holds: [], fails: [] };

export function inferBlock(inference: Inference, node: Block): Type {
  const { label } = node;
  const inferBody = (): Type => {
    let type = NIL;
    for (const child of node.body) {
      const last = inference.infer(child);
      if (type.kinds !== 0) type = last;
    }
    return type;
  };
  if (label === undefined) return inferBody();
  const [type] = inference.facts.branch([], inferBody);
  inference.facts.forgetWritesIn(node);
  return join(type, inference.breaks.get(label) ?? NEVER);
}

export function inferIf(inference: Inference, node: If): Type {
  const { facts } = inference;
  const { holds, fails } = inferTest(inference, node.test);
  const then = facts.branch(holds, () => inference.infer(node.then));
  const otherwise = facts.branch(fails, () =>
    node.otherwise ? inference.infer(node.otherwise) : NIL,
  );
  facts.meet(ifItEnds(then), ifItEnds(otherwise));
  return join(then[0], otherwise[0]);
}

export function inferLogical(inference: Inference, node: Logical): Type {
  const { facts } = inference;
  const isAnd = node.operator === 'and';
  const shown = inferTest(inference, node.left);
  const left = node.left.type ?? NEVER;
  // A test of its own, as for `??`, may pass a boolean that is false.
  const assumed = node.test && !node.test.keepsBooleans ? [] : isAnd ? shown.holds : shown.fails;
  const right = facts.branch(assumed, () => inference.infer(node.right));
  facts.meet(new Map(), ifItEnds(right));
  return join(isAnd ? left : only(left, ~types.NIL), right[0]);
}

export function inferLoop(inference: Inference, node: Loop): Type {
  const { facts, infer } = inference;
  const isBroken = inference.usage.broken.has(node.label);
  if (node.init) infer(node.init);
  facts.forgetWritesIn(node);
  facts.branch([], () => {
    const { holds } =
      node.test && !node.testsLast ? inferTest(inference, node.test) : NOTHING_SHOWN;
    facts.branch(holds, () => {
      // A `continue` reaches the update from anywhere in the body.
      facts.branch([], () => infer(node.body));
      facts.forgetWritesIn(node.body);
      if (node.update) infer(node.update);
      if (node.test && node.testsLast) infer(node.test);
    });
  });
  return node.test || isBroken ? NIL : NEVER;
}

export function inferTurns(inference: Inference, node: Count | ForEach): Type {
  const { facts, infer, heap } = inference;
  let item: Type;
  if (node.kind === 'Count') {
    item = counted(node, infer(node.from), infer(node.to));
  } else {
    const items = infer(node.items);
    item = join(heap.items(items), items.kinds & ~types.LIST ? UNKNOWN : NEVER);
  }
  facts.forgetWritesIn(node);
  facts.branch([], () => {
    inference.write(node.binding, item);
    infer(node.body);
  });
  return NIL;
}

export function inferTry(inference: Inference, node: Try): Type {
  const { facts, infer } = inference;
  const { rescue, ensure } = node;
  // An error can come at any point of the body, so nothing that it shows lasts.
  let [type] = facts.branch([], () => infer(node.body));
  facts.forgetWritesIn(node);
  if (rescue) {
    inference.solver.add(inference.cellOf(rescue.binding), typeOfKinds(types.OTHER));
    type = join(type, facts.branch([], () => infer(rescue.body))[0]);
  }
  if (ensure) infer(ensure);
  return type;
}

function ifItEnds([type, changes]: [Type, Changes]): Changes | undefined {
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
    if (test.operator === 'and') return { holds: [...left.holds, ...right.holds], fails: [] };
    return { holds: [], fails: [...left.fails, ...right.fails] };
  }
  if (test.kind !== 'Apply') return NOTHING_SHOWN;
  const { intrinsic, args } = test;
  if ((intrinsic.keepsBooleans || intrinsic.negates) && args[0].type?.kinds === types.BOOL) {
    const { holds, fails } = outcomesOf(inference, args[0], depth + 1);
    return intrinsic.negates ? { holds: fails, fails: holds } : { holds, fails };
  }
  const { narrows } = intrinsic;
  if (!narrows || !args.some(({ kind }) => kind === 'Read')) return NOTHING_SHOWN;
  const operands = args.map(({ type }) => type ?? UNKNOWN);
  const shown = (outcome: boolean): Fact[] =>
    narrows(operands, outcome).flatMap((type, index): Fact[] => {
      const arg = args[index];
      const isFollowed = arg.kind === 'Read' && !arg.unset && inference.follows(arg.binding);
      return isFollowed && type !== operands[index] ? [[arg.binding, type]] : [];
    });
  return { holds: shown(true), fails: shown(false) };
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
