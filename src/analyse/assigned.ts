// Definite assignment: drops the `unset` check of every read that surely finds a value.
import type { Binding } from '../core/binding.js';
import { forEachChild } from '../core/children.js';
import type { Expr, Func } from '../core/tree.js';

interface Definition {
  readonly func: Func;
  readonly time: number;
}

/** @param isOpen Whether code compiled later may call this program's functions at any time. */
export function dropUnsetChecks(topLevel: readonly Expr[], isOpen: boolean): void {
  new Assignments(isOpen).run(topLevel);
}

class Assignments {
  private assigned = new Set<Binding>();
  private trail: Binding[] = [];
  /** When each variable got a value for good, counted in the top level's own steps. */
  private readonly settled = new Map<Binding, number>();
  private time = 0;
  private isConditional = false;
  // A function cannot run before something mentions it, so in
  //   def area(r) PI * r * r end;  PI = 3.14;  area(2)
  // its body is judged as of the call. These wait for their first mention.
  private readonly waiting = new Map<Binding, Definition[]>();
  private mentions: [Binding, number][] = [];
  /** Inside a function that waited: the time as of which it is judged. */
  private horizon: number | undefined;

  constructor(private readonly isOpen: boolean) {}

  run(topLevel: readonly Expr[]): void {
    for (const node of topLevel) this.walk(node);
    const unmentioned = [...this.waiting.keys()].map((name): [Binding, number] => [name, Infinity]);
    this.isConditional = true;
    for (const [first, time] of [...this.mentions, ...unmentioned]) {
      this.mentions = [[first, time]];
      for (const [binding] of this.mentions) {
        const definitions = this.waiting.get(binding) ?? [];
        this.waiting.delete(binding);
        for (const definition of definitions) {
          this.horizon = Math.max(time, definition.time);
          [this.assigned, this.trail] = [new Set(), []];
          this.walk(definition.func);
        }
      }
    }
  }

  /** Gives whether the code never ends normally. */
  private walk(node: Expr): boolean {
    switch (node.kind) {
      case 'Read':
        // Past the top level, it is known which names have functions waiting.
        if (this.horizon === undefined || this.waiting.has(node.binding)) {
          this.mentions.push([node.binding, this.time]);
        }
        if (this.has(node.binding)) node.unset = undefined;
        else this.maybe(node.unset);
        return false;
      case 'Declare':
      case 'Assign':
        return node.value !== undefined && this.write(node.binding, node.value);
      case 'Block':
        if (node.label === undefined) return this.walkChildren(node);
        this.branch(() => this.walkChildren(node));
        return false;
      case 'If':
        return this.walk(node.test) || this.either(node.then, node.otherwise);
      case 'Logical':
        if (this.walk(node.left)) return true;
        return this.maybe(node.right);
      case 'Loop':
        if (node.init) this.walk(node.init);
        if (node.test && !node.testsLast) this.walk(node.test);
        this.maybe(node.body);
        this.maybe(node.update);
        return node.testsLast === true && this.maybe(node.test);
      case 'Count':
      case 'ForEach':
        for (const bound of node.kind === 'Count' ? [node.from, node.to] : [node.items]) {
          this.walk(bound);
        }
        return this.maybe(node.body, [node.binding]);
      case 'Try':
        this.maybe(node.ensure);
        if (node.rescue) return this.either(node.body, node.rescue.body, node.rescue.binding);
        return this.walk(node.body);
      case 'Func':
        this.branch(() => {
          for (const { binding } of node.params) this.add(binding);
          if (node.rest) this.add(node.rest);
          return this.walkChildren(node);
        });
        return false;
      case 'Break':
      case 'Continue':
      case 'Return':
      case 'Throw':
        this.walkChildren(node);
        return true;
      default:
        return this.walkChildren(node) || (node.kind === 'Apply' && node.intrinsic.result === 0);
    }
  }

  private walkChildren(node: Expr): boolean {
    let diverges = false;
    forEachChild(node, (child) => {
      diverges = this.walk(child) || diverges;
    });
    return diverges;
  }

  private write(binding: Binding, value: Expr): boolean {
    if (value.kind !== 'Func') {
      const diverges = this.walk(value);
      this.add(binding);
      return diverges;
    }
    this.add(binding);
    if (this.isConditional || this.isOpen) return this.walk(value);
    const definition = { func: value, time: this.time };
    this.waiting.set(binding, [...(this.waiting.get(binding) ?? []), definition]);
    return false;
  }

  private has(binding: Binding): boolean {
    if (this.assigned.has(binding)) return true;
    const time = this.settled.get(binding);
    return time !== undefined && this.horizon !== undefined && time <= this.horizon;
  }

  private add(binding: Binding): void {
    if (this.assigned.has(binding)) return;
    this.assigned.add(binding);
    this.trail.push(binding);
    if (!this.isConditional) this.settled.set(binding, ++this.time);
  }

  /** Walks code that may not run. Gives what it assigns, or nothing if it never ends normally. */
  private branch(walk: () => boolean): Binding[] | undefined {
    const [mark, wasConditional] = [this.trail.length, this.isConditional];
    this.isConditional = true;
    const diverges = walk();
    this.isConditional = wasConditional;
    const added = this.trail.splice(mark);
    for (const binding of added) this.assigned.delete(binding);
    return diverges ? undefined : added;
  }

  private maybe(node: Expr | undefined, bound: readonly Binding[] = []): false {
    if (node !== undefined) this.branch(() => this.walkWith(node, bound));
    return false;
  }

  private walkWith(node: Expr, bound: readonly Binding[]): boolean {
    for (const binding of bound) this.add(binding);
    return this.walk(node);
  }

  private either(first: Expr, second: Expr | undefined, bound?: Binding): boolean {
    const one = this.branch(() => this.walk(first));
    const other = second ? this.branch(() => this.walkWith(second, bound ? [bound] : [])) : [];
    const both = one && other ? one.filter((binding) => other.includes(binding)) : (one ?? other);
    for (const binding of both ?? []) this.add(binding);
    return both === undefined;
  }
}
