// `total = 0` and then `total += 0.5` in a loop would tag a float on every turn. So such a variable
// is kept as a raw number, with a second variable that says whether it is a float just now.
import type { Expression } from 'estree';
import { Binding } from '../core/binding.js';
import type { Assign, Declare, Read } from '../core/tree.js';
import { FLOAT, INT, isSafe, NUMBER } from '../core/types.js';
import * as js from './js.js';
import type { Lowering, Value } from './lowering.js';

/** The variable that holds the flag, if this one is kept in two parts. */
export function flagOf(lowering: Lowering, binding: Binding): Binding | undefined {
  const { analysis, flags } = lowering;
  const type = analysis.typeOfVariable(binding);
  if (type.kinds !== NUMBER || !isSafe(type) || analysis.program.hasRawFloats) return undefined;
  if (!flags.has(binding)) {
    const { writes, values = [], hasUnsetCheck, isCaptured, copyOf } = analysis.usage.of(binding);
    const isPlain = values.every((value) => [INT, FLOAT].includes(analysis.typeOf(value).kinds));
    // A parameter or a loop's variable is also written in other ways than by these values.
    const suits = isPlain && writes === values.length && !hasUnsetCheck && !isCaptured && !copyOf;
    flags.set(binding, suits ? new Binding(`${binding.name}IsFloat`) : undefined);
  }
  return flags.get(binding);
}

export function readMixed(lowering: Lowering, node: Read, flag: Binding): Value {
  const number = (): Expression => lowering.local(node.binding, node.span);
  const { kinds } = lowering.analysis.typeOf(node);
  if (kinds !== NUMBER) return { js: number(), isRaw: kinds === FLOAT };
  return {
    js: js.choose(js.id(flag), lowering.callRuntime('float', number()), number()),
    untagged: number(),
  };
}

/** Gives the number to store, and the value of the flag. */
export function splitMixed(
  lowering: Lowering,
  node: Assign | Declare,
  value: Value,
): [Expression, Expression] {
  const isFloat = node.value !== undefined && lowering.analysis.typeOf(node.value).kinds === FLOAT;
  return [lowering.held(value, isFloat), js.literal(isFloat)];
}
