// What is known of variables at one point in a function, beyond the type that they have everywhere:
// after `x = 0`, or inside `while i < n`.
import type { Binding } from '../core/binding.js';
import { forEachChild } from '../core/children.js';
import type { Expr } from '../core/tree.js';
import { join, type Type } from '../core/types.js';

export type Fact = readonly [Binding, Type];

/** How a branch left the facts. A variable with no type is one that nothing is known of any more. */
export type Changes = ReadonlyMap<Binding, Type | undefined>;

export class Facts {
  /** Counts assignments, to tell whether a test changed what it was testing. */
  writes = 0;
  private readonly known = new Map<Binding, Type | undefined>();
  private readonly trail: [Binding, Type | undefined][] = [];

  of(binding: Binding): Type | undefined {
    return this.known.get(binding);
  }

  learn(binding: Binding, type: Type | undefined): void {
    const old = this.known.get(binding);
    if (old === type) return;
    this.trail.push([binding, old]);
    this.known.set(binding, type);
  }

  /** Forgets every variable that `node` may assign. */
  forgetWritesIn(node: Expr): void {
    if (this.known.size > 0) for (const binding of writtenIn(node)) this.learn(binding, undefined);
  }

  /** Analyses code that may not run, assuming `facts`, and leaves everything as it was. */
  branch<Result>(facts: readonly Fact[], analyse: () => Result): [Result, Changes] {
    const mark = this.trail.length;
    for (const [binding, type] of facts) this.learn(binding, type);
    const result = analyse();
    const changes = new Map<Binding, Type | undefined>();
    while (this.trail.length > mark) {
      const [binding, old] = this.trail.pop() as [Binding, Type | undefined];
      if (!changes.has(binding)) changes.set(binding, this.known.get(binding));
      this.known.set(binding, old);
    }
    return [result, changes];
  }

  /** Goes on after two branches. One that never ends normally is left out. */
  meet(first: Changes | undefined, second: Changes | undefined): void {
    if (first === undefined || second === undefined) {
      for (const [binding, type] of first ?? second ?? []) this.learn(binding, type);
      return;
    }
    for (const binding of new Set([...first.keys(), ...second.keys()])) {
      const a = first.has(binding) ? first.get(binding) : this.known.get(binding);
      const b = second.has(binding) ? second.get(binding) : this.known.get(binding);
      this.learn(binding, a && b && join(a, b));
    }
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
