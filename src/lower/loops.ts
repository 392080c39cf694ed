// Loops, and the jumps that leave or continue them.
import type { Expression, ForStatement, Statement, VariableDeclaration } from 'estree';
import { Binding, Label } from '../core/binding.js';
import type { Break, Continue, Count, Expr, ForEach, Loop } from '../core/tree.js';
import { isAll, isSafe, LIST } from '../core/types.js';
import { OpenLoop } from './invariants.js';
import * as js from './js.js';
import { type Destination, isSimple, type Lowering, NOWHERE, type Target } from './lowering.js';
import { deliver, lowerInto, statementsOf } from './statements.js';
import { lowerTagged, lowerTaggedOperands, lowerValue } from './values.js';

export function withTarget<Result>(
  lowering: Lowering,
  label: Label,
  destination: Destination,
  lower: (target: Target) => Result,
  turn?: Target,
): [Result, Target] {
  const { targets } = lowering.frame;
  const target = { name: `${label.name}${targets.size + 1}`, destination, turn, isNamed: false };
  targets.set(label, target);
  const result = lower(target);
  targets.delete(label);
  return [result, target];
}

export function lowerBreak(lowering: Lowering, node: Break): void {
  const target = targetOf(lowering, node.label);
  if (node.value) lowerInto(lowering, node.value, target.destination);
  else deliver(lowering, { js: js.literal(null) }, target.destination, node.span);
  if (target.destination.to === 'return' || js.endsInJump(lowering.out)) return;
  lowering.emit(node.span, js.jump('BreakStatement', nameOf(lowering, target)));
}

export function lowerContinue(lowering: Lowering, node: Continue): void {
  const target = targetOf(lowering, node.label);
  const type = target.turn ? 'BreakStatement' : 'ContinueStatement';
  lowering.emit(node.span, js.jump(type, nameOf(lowering, target.turn ?? target)));
}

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
    const body = js.block([...head, ...statements]);
    if (plainTest && node.testsLast) return { type: 'DoWhileStatement', test: plainTest, body };
    if (!declaration && !update) {
      return { type: 'WhileStatement', test: plainTest ?? js.literal(true), body };
    }
    return {
      type: 'ForStatement',
      init: declaration as VariableDeclaration,
      test: plainTest,
      update,
      body,
    };
  });
}

export function lowerCount(lowering: Lowering, node: Count): void {
  const { analysis } = lowering;
  const { binding, step } = node;
  const [from, to] = lowerTaggedOperands(lowering, [node.from, node.to]);
  const end = isFixed(lowering, to) ? undefined : new Binding('end');
  const isCounter = isOwnedByLoop(lowering, binding) && !analysis.usage.of(binding).isWrittenInLoop;
  const counter = new Binding(binding.name, isCounter ? binding.span : undefined);
  const current = (): ReturnType<typeof js.id> => js.id(counter);

  const init = js.declare('let', [current(), from]);
  if (end) init.declarations.push(...js.declare('let', [js.id(end), to]).declarations);
  const operator = `${step > 0 ? '<' : '>'}${node.isInclusive ? '=' : ''}` as const;
  const test = js.at(node.span, js.binary(current(), operator, end ? js.id(end) : to));
  const isNumber =
    isSafe(analysis.typeOf(node.from)) &&
    (Math.abs(step) === 1 || isSafe(analysis.typeOf(node.to)));
  const update: Expression =
    !isNumber || !staysSafe(lowering, node)
      ? js.assign(current(), lowering.callRuntime('addInts', current(), js.literal(step)))
      : Math.abs(step) === 1
        ? {
            type: 'UpdateExpression',
            operator: step > 0 ? '++' : '--',
            argument: current(),
            prefix: false,
          }
        : js.assign(current(), js.binary(current(), '+', js.literal(step)));
  const head: Omit<ForStatement, 'body'> = { type: 'ForStatement', init, test, update };

  const first = withLoopVariable(lowering, binding, isCounter ? counter : undefined, current());
  emitLoop(lowering, node, [], (statements) => ({
    ...head,
    body: js.block([...first, ...statements]),
  }));
  lowering.aliases.delete(binding);
}

export function lowerForEach(lowering: Lowering, node: ForEach): void {
  const { binding, span } = node;
  let items = lowerTagged(lowering, node.items);
  if (isAll(lowering.analysis.typeOf(node.items), LIST)) {
    // An index is much cheaper than an iterator in a loop that is optimised while it runs.
    if (!isFixed(lowering, items)) items = lowering.save({ js: items }, span, 'items').js;
    const index = new Binding('index');
    const init = js.declare('let', [js.id(index), js.literal(0)]);
    const test = js.binary(js.id(index), '<', js.member(items, 'length'));
    const argument = js.id(index);
    const update: Expression = {
      type: 'UpdateExpression',
      operator: '++',
      argument,
      prefix: false,
    };
    const first = withLoopVariable(lowering, binding, undefined, js.element(items, js.id(index)));
    emitLoop(lowering, node, [], (statements) => {
      return {
        type: 'ForStatement',
        init,
        test,
        update,
        body: js.block([...first, ...statements]),
      };
    });
  } else {
    const isItem = isOwnedByLoop(lowering, binding) && !lowering.isRawVariable(binding);
    const item = new Binding(binding.name, isItem ? binding.span : undefined);
    const first = withLoopVariable(lowering, binding, isItem ? item : undefined, js.id(item));
    const left = js.declare(lowering.analysis.usage.of(binding).isWrittenInLoop ? 'let' : 'const', [
      js.id(item),
    ]);
    emitLoop(lowering, node, [], (statements) => {
      const body = js.block([...first, ...statements]);
      return { type: 'ForOfStatement', await: false, left, right: items, body };
    });
  }
  lowering.aliases.delete(binding);
}

/**
 * Gives the statements that set a loop's variable from `value` as a turn starts. There are none if
 * the loop's head declares it, as `own`.
 */
function withLoopVariable(
  lowering: Lowering,
  binding: Binding,
  own: Binding | undefined,
  value: Expression,
): Statement[] {
  lowering.noteWrite(binding);
  if (own) {
    lowering.aliases.set(binding, own);
    return [];
  }
  const code = lowering.held({ js: value }, lowering.isRawVariable(binding));
  if (!isOwnedByLoop(lowering, binding)) {
    return [js.statement(js.assign(lowering.variable(binding), code))];
  }
  const local = new Binding(binding.name, binding.span);
  lowering.aliases.set(binding, local);
  const kind = lowering.analysis.usage.of(binding).isWrittenInLoop ? 'let' : 'const';
  return [js.declare(kind, [js.id(local), code])];
}

function isOwnedByLoop(lowering: Lowering, binding: Binding): boolean {
  const { isLoopOwned, outlivesLoops } = lowering.analysis.usage.of(binding);
  return isLoopOwned || !outlivesLoops;
}

function staysSafe(lowering: Lowering, { binding, from }: Count): boolean {
  const start = lowering.analysis.typeOf(from);
  const isSmall = Math.max(-start.min, start.max) < 2 ** 52;
  return isSmall || isSafe(lowering.analysis.typeOfVariable(binding));
}

/** Whether a loop's head may evaluate `code` on every turn. */
function isFixed(lowering: Lowering, code: Expression): boolean {
  const { variables } = lowering.analysis.usage;
  const isAliased = (binding: Binding): boolean =>
    binding.span !== undefined && !variables.has(binding);
  const isConstant = (binding: Binding): boolean =>
    !isAliased(binding) && (variables.get(binding)?.writes ?? 1) <= 1;
  return code.type !== 'BinaryExpression' && isSimple(code, isConstant);
}

/** @param tail What follows the body on every turn, a continued one too. */
function emitLoop(
  lowering: Lowering,
  node: Expr & { readonly label: Label; readonly body: Expr },
  tail: Statement[],
  build: (body: Statement[]) => Statement,
): void {
  const { frame } = lowering;
  const outer = frame.loop;
  if (frame.loops.at(-1)?.node !== node) frame.loops.push(new OpenLoop(node));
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
  const loop = js.at(node.span, build([...turnBody, ...tail]));
  lowering.emit(node.span, target.isNamed ? js.labelled(target.name, loop) : loop);
}

function leaveUnless(test: Expression): Statement {
  return js.at(test.span, js.branch(js.not(test), [js.jump('BreakStatement')]));
}

function targetOf(lowering: Lowering, label: Label): Target {
  const target = lowering.frame.targets.get(label);
  if (target === undefined) throw new Error(`a jump to ${label.name} leaves its function`);
  return target;
}

/** The innermost loop needs no label. */
function nameOf(lowering: Lowering, target: Target): string | undefined {
  if (target === lowering.frame.loop) return undefined;
  target.isNamed = true;
  return target.name;
}
