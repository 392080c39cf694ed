// What is known of variables at one point in a function, beyond the type that they have everywhere:
// after `x = 0`, or inside `while i < n`.
import type { Binding } from '../core/binding.js';
import { forEachChild } from '../core/children.js';
import type { Expr } from '../core/tree.js';
import { join, type Type } from '../core/types.js';

export type Fact = readonly [Binding, Type];

/** How a branch left the facts. A variable with no type is one that nothing is known of any more. */
export type Changes = ReadonlyMap<Binding, Type | undefined>;

export const NO_FACTS: readonly Fact[] = [];
export const NO_CHANGES: Changes = new Map();

export class Facts {
  /** Counts assignments, to tell whether a test changed what it was testing. */
  writes = 0;
  private readonly known = new Map<Binding, Type | undefined>();
  /** The variables that something was learnt of, in order, and what was known of each before. */
  private readonly trail: Binding[] = [];
  private readonly replaced: (Type | undefined)[] = [];

  of(binding: Binding): Type | undefined {
    return this.known.get(binding);
  }

  learn(binding: Binding, type: Type | undefined): void {
    const old = this.known.get(binding);
    if (old === type) return;
    this.trail.push(binding);
    this.replaced.push(old);
    this.known.set(binding, type);
  }

  /** Forgets every variable that `node` may assign. */
  forgetWritesIn(node: Expr): void {
    if (this.known.size > 0) for (const binding of writtenIn(node)) this.learn(binding, undefined);
  }

  /** Starts on code that may not run, assuming `facts`. Gives the mark for `undo` or `leave`. */
  assume(facts: readonly Fact[] = NO_FACTS): number {
    const mark = this.trail.length;
    for (const fact of facts) this.learn(fact[0], fact[1]);
    return mark;
  }

  /** Leaves everything as it was at the mark. */
  undo(mark: number): void {
    while (this.trail.length > mark) {
      this.known.set(this.trail.pop() as Binding, this.replaced.pop());
    }
  }

  /** Like `undo`, and gives what had changed. */
  leave(mark: number): Changes {
    if (this.trail.length === mark) return NO_CHANGES;
    const changes = new Map<Binding, Type | undefined>();
    for (let at = mark; at < this.trail.length; at++) {
      changes.set(this.trail[at], this.known.get(this.trail[at]));
    }
    this.undo(mark);
    return changes;
  }

  /** Goes on after two branches. One that never ends normally is left out. */
  meet(first: Changes | undefined, second: Changes | undefined): void {
    if (first === undefined || second === undefined) {
      (first ?? second)?.forEach((type, binding) => this.learn(binding, type));
      return;
    }
    const learnEither = (binding: Binding, a: Type | undefined, other: Changes): void => {
      const b = other.has(binding) ? other.get(binding) : this.known.get(binding);
      this.learn(binding, a && b && join(a, b));
    };
    first.forEach((type, binding) => learnEither(binding, type, second));
    second.forEach((type, binding) => first.has(binding) || learnEither(binding, type, first));
  }
}

const written = new WeakMap<Expr, ReadonlySet<Binding>>();

/** The variables that some code declares or assigns, leaving out the functions in it. */
export function writtenIn(root: Expr): ReadonlySet<Binding> {
  const known = written.get(root);
  if (known) return known;
  const bindings = new Set<Binding>();
  const walk = (node: Expr): void => {
    if ('binding' in node && node.kind !== 'Read') bindings.add(node.binding);
    if (node.kind !== 'Func') forEachChild(node, walk);
  };
  walk(root);
  written.set(root, bindings);
  return bindings;
}
