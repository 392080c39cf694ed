// What is known of variables at one point in a function, beyond the type that they have everywhere:
// after `x = 0`, or inside `while i < n`.
import type { Binding } from '../core/binding.js';
import { forEachChild } from '../core/children.js';
import type { Expr } from '../core/tree.js';
import { join, type Type } from '../core/types.js';
import type { Usage, Variable } from './usage.js';

export interface Fact {
  readonly variable: Variable;
  readonly type: Type;
}

/** How a branch left the facts. A variable with no type is one that nothing is known of any more. */
export type Changes = ReadonlyMap<Variable, Type | undefined>;

export const NO_FACTS: readonly Fact[] = [];
export const NO_CHANGES: Changes = new Map();

export class Facts {
  /** Counts assignments, to tell whether a test changed what it was testing. */
  writes = 0;
  /** Numbers each look at a function. The facts of any other are out of sight. */
  private round = 0;
  private rounds = 0;
  /** The variables that something was learnt of, in order, and what was known of each before. */
  private readonly trail: Variable[] = [];
  private readonly replaced: (Type | undefined)[] = [];
  private readonly replacedRounds: number[] = [];

  constructor(private readonly usage: Usage) {}

  of(variable: Variable): Type | undefined {
    return variable.factRound === this.round ? variable.fact : undefined;
  }

  learn(variable: Variable, type: Type | undefined): void {
    if (this.of(variable) === type) return;
    this.trail.push(variable);
    this.replaced.push(variable.fact);
    this.replacedRounds.push(variable.factRound);
    variable.fact = type;
    variable.factRound = this.round;
  }

  /** Runs `analyse` with nothing known, even in the middle of another function. */
  afresh(analyse: () => void): void {
    const { round, writes } = this;
    const mark = this.assume();
    this.round = ++this.rounds;
    analyse();
    this.undo(mark);
    this.round = round;
    this.writes = writes;
  }

  /** Forgets every variable that `node` may assign. */
  forgetWritesIn(node: Expr): void {
    if (this.trail.length === 0) return;
    for (const binding of writtenIn(node)) this.learn(this.usage.of(binding), undefined);
  }

  /** Starts on code that may not run, assuming `facts`. Gives the mark for `undo` or `leave`. */
  assume(facts: readonly Fact[] = NO_FACTS): number {
    const mark = this.trail.length;
    for (let at = 0; at < facts.length; at++) this.learn(facts[at].variable, facts[at].type);
    return mark;
  }

  /** Leaves everything as it was at the mark. */
  undo(mark: number): void {
    while (this.trail.length > mark) {
      const variable = this.trail.pop() as Variable;
      variable.fact = this.replaced.pop();
      variable.factRound = this.replacedRounds.pop() as number;
    }
  }

  /** Like `undo`, and gives what had changed. */
  leave(mark: number): Changes {
    if (this.trail.length === mark) return NO_CHANGES;
    const changes = new Map<Variable, Type | undefined>();
    for (let at = mark; at < this.trail.length; at++)
      changes.set(this.trail[at], this.trail[at].fact);
    this.undo(mark);
    return changes;
  }

  /** Goes on after two branches. One that never ends normally is left out. */
  meet(first: Changes | undefined, second: Changes | undefined): void {
    if (first === undefined || second === undefined) {
      (first ?? second)?.forEach((type, variable) => this.learn(variable, type));
      return;
    }
    for (const variable of first.keys()) this.learnEither(variable, first, second);
    for (const variable of second.keys()) {
      if (!first.has(variable)) this.learnEither(variable, second, first);
    }
  }

  private learnEither(variable: Variable, one: Changes, other: Changes): void {
    const a = one.get(variable);
    const b = other.has(variable) ? other.get(variable) : this.of(variable);
    this.learn(variable, a && b && join(a, b));
  }
}

const written = new WeakMap<Expr, ReadonlySet<Binding>>();

/** The variables that some code declares or assigns, leaving out the functions in it. */
export function writtenIn(root: Expr): ReadonlySet<Binding> {
  const known = written.get(root);
  if (known) return known;
  const bindings = new Set<Binding>();
  const walk = (node: Expr): void => {
    const { kind } = node;
    if (kind === 'Declare' || kind === 'Assign' || kind === 'Count' || kind === 'ForEach') {
      bindings.add(node.binding);
    }
    if (kind !== 'Func') forEachChild(node, walk);
  };
  walk(root);
  written.set(root, bindings);
  return bindings;
}
