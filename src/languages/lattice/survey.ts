// What is known of the program as a whole once every name is resolved.
import type { Binding } from '../../core/binding.js';
import type { EnumDefinition, Node, Routine, StructDefinition } from './ast.js';
import { Exits } from './exits.js';
import { type Access, findMoves, type Replacement } from './moves.js';
import { findOwners } from './owners.js';
import { Tags } from './tags.js';
import { mentionOf, pathTo, preferred, readsRef } from './paths.js';
import { type Extent, hasTimeWithin, type Mention, type Variable } from './variables.js';

/** A method of an `impl`, and the variable that holds its function. */
export interface Method {
  readonly owner: string;
  readonly routine: Routine;
  readonly binding: Binding;
}

/**
 * What a program pays for only if it uses it.
 * - `locks`: some value may refuse changes.
 * - `fluids`: something can tell a fluid value from an unphased one.
 * - `tasks`: something runs concurrently.
 * - `producers`: something does so outside of a `scope`.
 * - `hooks`: `==` may call a struct's closure.
 */
export type Feature =
  | 'locks'
  | 'fluids'
  | 'tasks'
  | 'channels'
  | 'iterators'
  | 'producers'
  | 'reflection'
  | 'refs'
  | 'hooks';

/** A closure that is passed straight to a method or bound to a name, with what it captures. */
interface Callback {
  readonly method?: string;
  readonly holder?: Variable;
  readonly routine: Routine;
  readonly captured: readonly Variable[];
}

export class Survey {
  readonly variables: Variable[] = [];
  readonly structs = new Map<string, StructDefinition[]>();
  readonly enums = new Map<string, EnumDefinition[]>();
  readonly methods = new Map<string, Method[]>();
  /** The names that `react`, `bond`, `seed`, `track` or `pressurize` is given. */
  readonly watched = new Set<string>();
  /** Every field name and string literal: a closure might be called by any of them. */
  readonly words = new Set<string>();
  /** The name of every variable. */
  readonly declared = new Set<string>();
  readonly fixedFields = new Set<string>();
  /** The functions of an `impl` that are named without a call, as in `xs.map(P::new)`. */
  readonly scopedValues = new Set<string>();
  readonly routines: Routine[] = [];
  /** The operands of each call of a variable, or of whatever an `impl` gives that name. */
  readonly calls: { readonly callee: Variable | string; readonly args: readonly Node[] }[] = [];
  readonly callbacks: Callback[] = [];
  readonly replacements = new Map<Mention, Replacement>();
  /** The times of each `break` and `continue`, of each `return` and `?`, and of each write into a value. */
  readonly jumps: number[] = [];
  readonly returns: number[] = [];
  readonly changes: number[] = [];
  readonly accesses: Access[] = [];
  readonly exits = new Exits(this);
  readonly tags = new Tags(this);
  /** Whether some function that is called as a value takes what it is offered. */
  hasTakers = false;
  private readonly features = new Set<Feature>();
  private readonly sources = new Map<Variable, Node[]>();
  private concluded = 0;

  /** @param isOpen Whether more code may come, so that the worst must be assumed. */
  constructor(readonly isOpen: boolean) {}

  note(feature: Feature): void {
    this.features.add(feature);
  }

  uses(feature: Feature): boolean {
    return this.isOpen || this.features.has(feature);
  }

  hasField(name: string): boolean {
    const has = ({ fields }: StructDefinition): boolean => fields.some((f) => f.name === name);
    return this.isOpen || [...this.structs.values()].flat().some(has);
  }

  /** Whether `get` or `set` may be a struct's own method, which can look at all of it. */
  redefinesAccess(): boolean {
    return this.methods.has('get') || this.methods.has('set') || this.hasField('set');
  }

  isUsersType(name: string): boolean {
    return this.structs.has(name) || this.enums.has(name);
  }

  /** Whether an `impl` may give a builtin type a method of this name. */
  extendsBuiltins(method: string): boolean {
    const methods = this.methods.get(method) ?? [];
    return (
      this.isOpen ||
      methods.some(({ owner, routine }) => isMethod(routine) && !this.isUsersType(owner))
    );
  }

  /** Whether a method call of this name may reach the user's own code. */
  mayDefine(method: string): boolean {
    return this.isOpen || this.methods.has(method) || this.words.has(method);
  }

  /** Whether `node` runs none of the user's code and changes nothing, so that it can be evaluated at any time. */
  isQuiet(node: Node): boolean {
    const all = (...nodes: Node[]): boolean => nodes.every((part) => this.isQuiet(part));
    switch (node.kind) {
      case 'field':
        return all(node.object);
      case 'index':
        return all(node.object, node.key);
      case 'binary':
        return /^[-+*/%]$/.test(node.operator) && all(node.left, node.right);
      case 'method':
        return (
          /^(len|get|first|last)$/.test(node.name) &&
          !this.mayDefine(node.name) &&
          all(node.object, ...node.args)
        );
      case 'call':
        return (
          node.callee.kind === 'name' &&
          node.callee.text === 'len' &&
          !this.declared.has('len') &&
          all(...node.args)
        );
      default:
        return node.kind === 'name' || node.kind === 'literal';
    }
  }

  /** Notes that a variable is given the value of a node, or a part of it. */
  flow(from: Node, to: Variable | undefined): void {
    if (to) append(this.sources, to, from);
  }

  sourcesOf(variable: Variable): readonly Node[] {
    return this.sources.get(variable) ?? [];
  }

  /** Whether the value of `node` may be changed in place while it is held. */
  isDisturbed(node: Node, extent: Extent | undefined = node.held): boolean {
    if (extent === undefined) return false;
    const [path, { from, until }] = [pathTo(preferred(node)), extent];
    if (preferred(path[0]) !== path[0] && this.isDisturbed(path[0], extent)) return true;
    const mayRunCode = this.exits.hasAny(from, until.time);
    // Any write may be through another handle on a Ref.
    if (path.some(readsRef) && (mayRunCode || hasTimeWithin(this.changes, from, until.time)))
      return true;
    const root = mentionOf(path[0])?.variable;
    if (root === undefined) return false;
    if (root.changesWithin(extent) || (root.isChangedElsewhere && mayRunCode)) return true;
    return root.lender !== undefined && this.isDisturbed(root.lender, extent);
  }

  conclude(): void {
    const [variables, routines] = [this.variables.slice(this.concluded), this.routines.splice(0)];
    this.concluded = this.variables.length;
    if (this.hasField('eq')) this.note('hooks');
    for (const { routine, isUsedAsValue } of variables)
      if (routine) routine.isDirect = !isUsedAsValue;
    for (const { callee, args } of this.calls.splice(0)) {
      const called =
        typeof callee === 'string'
          ? (this.methods.get(callee) ?? []).map(({ routine }) => routine)
          : callee.routines;
      for (const { params } of called)
        for (const [at, from] of args.entries()) this.flow(from, params[at]?.name.variable);
    }
    this.exits.conclude(routines);
    findMoves(this, variables);
    findOwners(this, variables, routines);
    this.tags.conclude(variables, routines);
  }
}

/** Whether a function of an `impl` takes a receiver. */
export function isMethod({ params }: Routine): boolean {
  return params[0]?.name.text === 'self';
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
