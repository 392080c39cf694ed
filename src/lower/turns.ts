// Loops that count, or walk items, with a variable.
import type { Expression, Statement } from 'estree';
import { Binding } from '../core/binding.js';
import type { Count, ForEach } from '../core/tree.js';
import { COUNTER, COUNTER_STEP, isAll, isSafe, isWithin, LIST } from '../core/types.js';
import { OpenLoop } from './invariants.js';
import * as js from './js.js';
import { emitLoop } from './loops.js';
import { isSimple, type Lowering, type Value } from './lowering.js';
import { lowerTagged, lowerTaggedOperands } from './values.js';

export function lowerCount(lowering: Lowering, node: Count): void {
  const { binding, step, span } = node;
  const [from, to] = lowerTaggedOperands(lowering, [node.from, node.to]);
  const { isWrittenInLoop } = lowering.analysis.usage.of(binding);
  const isCounter = isOwnedByLoop(lowering, binding) && !isWrittenInLoop;
  const counter = isCounter ? lowering.standIn(binding) : new Binding(binding.name);
  const first = isCounter ? [] : setVariable(lowering, binding, { js: js.id(counter) });

  const end = isFixed(lowering, to) ? undefined : new Binding('end');
  const init = js.declare(
    'let',
    [js.id(counter), from],
    ...(end ? [[js.id(end), to] as const] : []),
  );
  const operator = `${step > 0 ? '<' : '>'}${node.isInclusive ? '=' : ''}` as const;
  const test = js.at(span, js.binary(js.id(counter), operator, end ? js.id(end) : to));
  const update = staysSafe(lowering, node)
    ? js.step(js.id(counter), step)
    : js.assign(js.id(counter), lowering.callRuntime('addInts', js.id(counter), js.literal(step)));
  emitTurns(lowering, node, (body) => js.forLoop(init, test, update, first.concat(body)));
}

export function lowerForEach(lowering: Lowering, node: ForEach): void {
  const { binding } = node;
  const items = lowerTagged(lowering, node.items);
  const type = lowering.analysis.typeOf(node.items);
  if (isAll(type, LIST)) return lowerByIndex(lowering, node, items);

  lowering.floatLists?.expose(type);
  const isItem = isOwnedByLoop(lowering, binding) && !lowering.isRawVariable(binding);
  const item = isItem ? lowering.standIn(binding) : new Binding(binding.name);
  const first = isItem ? [] : setVariable(lowering, binding, { js: js.id(item) });
  const left = js.declare(kindOf(lowering, binding), [js.id(item)]);
  emitTurns(lowering, node, (body) => {
    return {
      type: 'ForOfStatement',
      await: false,
      left,
      right: items,
      body: js.block(first.concat(body)),
    };
  });
}

/** An index is much cheaper than an iterator in a loop that is optimised while it runs. */
function lowerByIndex(lowering: Lowering, node: ForEach, items: Expression): void {
  const list = isFixed(lowering, items)
    ? items
    : lowering.save({ js: items }, node.span, 'items').js;
  const index = new Binding('index');
  const init = js.declare('let', [js.id(index), js.literal(0)]);
  const test = js.binary(js.id(index), '<', js.member(list, 'length'));
  const type = lowering.analysis.typeOf(node.items);
  lowering.floatLists?.unite(type);
  const item = { js: js.element(list, js.id(index)), isRaw: lowering.hasRawItems(type) };
  const first = setVariable(lowering, node.binding, item);
  emitTurns(lowering, node, (body) =>
    js.forLoop(init, test, js.step(js.id(index), 1), first.concat(body)),
  );
}

function emitTurns(
  lowering: Lowering,
  node: Count | ForEach,
  build: (body: Statement[]) => Statement,
): void {
  lowering.noteWrite(node.binding);
  lowering.frame.loops.push(new OpenLoop(node));
  emitLoop(lowering, node, [], build);
  lowering.aliases.delete(node.binding);
}

/** The statement that gives the loop's variable its value as a turn starts. */
function setVariable(lowering: Lowering, binding: Binding, value: Value): Statement[] {
  const code = lowering.held(value, lowering.isRawVariable(binding));
  if (!isOwnedByLoop(lowering, binding))
    return [js.statement(js.assign(lowering.variable(binding), code))];
  return [js.declare(kindOf(lowering, binding), [js.id(lowering.standIn(binding)), code])];
}

function kindOf(lowering: Lowering, binding: Binding): 'let' | 'const' {
  return lowering.analysis.usage.of(binding).isWrittenInLoop ? 'let' : 'const';
}

function isOwnedByLoop(lowering: Lowering, binding: Binding): boolean {
  const { isLoopOwned, outlivesLoops } = lowering.analysis.usage.of(binding);
  return isLoopOwned || !outlivesLoops;
}

/** Whether the counter is always a number: it has a safe end, or is too slow to reach any other. */
function staysSafe({ analysis }: Lowering, { from, to, step }: Count): boolean {
  if (!isWithin(analysis.typeOf(from), -2 * COUNTER, 2 * COUNTER)) return false;
  return Math.abs(step) <= COUNTER_STEP || isSafe(analysis.typeOf(to));
}

/** Whether a loop's head may evaluate `code` on every turn. */
function isFixed(lowering: Lowering, code: Expression): boolean {
  const isConstant = (binding: Binding): boolean => (lowering.usageOf(binding)?.writes ?? 1) <= 1;
  return code.type !== 'BinaryExpression' && isSimple(code, isConstant);
}
