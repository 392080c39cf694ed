// Labels, and the jumps to them.
import type { Label } from '../core/binding.js';
import type { Break, Continue } from '../core/tree.js';
import * as js from './js.js';
import type { Destination, Lowering, Target } from './lowering.js';
import { deliver, lowerInto } from './statements.js';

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
