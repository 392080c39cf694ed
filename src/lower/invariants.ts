// Moves a question about a variable out of the loops in which the variable stays the same.
import type { Expression, Statement } from 'estree';
import { writtenIn } from '../analyse/facts.js';
import { Binding } from '../core/binding.js';
import type { Expr } from '../core/tree.js';
import * as js from './js.js';
import type { Lowering } from './lowering.js';

/** A loop that is being lowered. */
export class OpenLoop {
  readonly answers = new Map<Binding, Map<string, Binding>>();
  /** To be run before the loop. */
  readonly questions: Statement[] = [];

  constructor(readonly node: Expr) {}
}

/** The outermost loop around the current code that leaves `operand` as it is. */
export function steadyLoop(lowering: Lowering, operand: Expr | undefined): OpenLoop | undefined {
  if (operand?.kind !== 'Read' || operand.unset || lowering.isSuspendable()) return undefined;
  if (lowering.analysis.usage.of(operand.binding).isWrittenElsewhere) return undefined;
  return lowering.frame.loops.find(({ node }) => !writtenIn(node).has(operand.binding));
}

export function askBeforeLoop(
  lowering: Lowering,
  question: string,
  operand: Expr | undefined,
): Expression {
  const loop = steadyLoop(lowering, operand);
  if (loop === undefined || operand?.kind !== 'Read') throw new Error(`${question} needs a loop`);
  const { binding } = operand;
  const answers = loop.answers.get(binding) ?? new Map<string, Binding>();
  let answer = answers.get(question);
  if (answer === undefined) {
    answer = new Binding(
      `${binding.name}${question.replace(/^./, (first) => first.toUpperCase())}`,
    );
    loop.answers.set(binding, answers.set(question, answer));
    loop.questions.push(
      js.declare('const', [
        js.id(answer),
        lowering.callRuntime(question, lowering.variable(binding)),
      ]),
    );
  }
  return js.id(answer);
}
