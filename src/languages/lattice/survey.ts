// What is known of the program as a whole once every name is resolved.
import type { Binding } from '../../core/binding.js';
import type { EnumDefinition, Node, Routine, StructDefinition } from './ast.js';
import { isBuiltinMethod, takesCallback } from './methods.js';
import { Tags } from './tags.js';
import {
  hasTimeWithin,
  parentOf,
  partMovedBy,
  rootOf,
  type Variable,
  uncloned,
} from './variables.js';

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
 */
export type Feature =
  'locks' | 'fluids' | 'tasks' | 'channels' | 'iterators' | 'producers' | 'reflection';

export class Survey {
  readonly variables: Variable[] = [];
  readonly structs = new Map<string, StructDefinition[]>();
  readonly enums = new Map<string, EnumDefinition[]>();
  readonly methods = new Map<string, Method[]>();
  /** The names that `react`, `bond`, `seed`, `track` or `pressurize` is given. */
  readonly watched = new Set<string>();
  /** Every field name and string literal: a closure might be called by any of them. */
  readonly words = new Set<string>();
  readonly fixedFields = new Set<string>();
  /** Each value that is bound or assigned to a variable. */
  readonly flows: { readonly from: Node; readonly to: Variable }[] = [];
  readonly calls: { readonly callee: Variable; readonly args: readonly Node[] }[] = [];
  readonly tags = new Tags(this);
  /** Closures that are passed straight to a method, with the variables that they capture. */
  readonly callbacks: { method: string; routine: Routine; captured: Variable[] }[] = [];
  /** When other code may run: at a call, or else at the method of this name. */
  readonly exits: { readonly time: number; readonly method?: string }[] = [];
  private readonly features = new Set<Feature>();
  private callTimes: number[] = [];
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

  /** Whether the value of `node` may be changed in place while it is held. */
  isDisturbed(node: Node): boolean {
    const [root, extent] = [rootOf(node), node.held];
    if (root === undefined || extent === undefined) return false;
    if (root.changesWithin(extent)) return true;
    return root.isChangedElsewhere && hasTimeWithin(this.callTimes, extent.from, extent.until.time);
  }

  conclude(): void {
    const variables = this.variables.slice(this.concluded);
    this.concluded = this.variables.length;
    for (const variable of variables) {
      const last = variable.mentions.at(-1);
      if (last && last.loop === variable.loop) last.isLast = true;
      if (variable.routine) variable.routine.isDirect = !variable.isUsedAsValue;
    }
    this.callTimes = this.exits
      .splice(0)
      .filter(({ method }) => method === undefined || this.mayRunCode(method))
      .map(({ time }) => time);
    for (const { callee, args } of this.calls.splice(0)) {
      for (const { params } of callee.routines) {
        for (const [index, from] of args.entries()) {
          const to = params[index]?.name.variable;
          if (to) this.flows.push({ from, to });
        }
      }
    }
    const sources = new Map<Variable, Node[]>();
    for (const { from, to } of this.flows.splice(0)) append(sources, to, from);
    this.findOwners(variables, sources);
    this.tags.conclude(variables);
  }

  private mayRunCode(method: string): boolean {
    return !isBuiltinMethod(method) || takesCallback(method) || this.mayDefine(method);
  }

  /** A parameter that is changed takes its value over, so that `a = grown(a)` copies nothing. */
  private findOwners(variables: readonly Variable[], sources: Map<Variable, Node[]>): void {
    const owners = new Set(variables.filter(({ isChanged }) => isChanged));
    for (const owner of owners) {
      owner.wantsOwnership = true;
      for (const source of sources.get(owner) ?? []) {
        const node = uncloned(source);
        const giver =
          node.kind === 'name' && node.mention?.isLast ? node.mention : partMovedBy(node);
        if (giver) owners.add(giver.variable);
      }
    }
    const takeOver = (params: Routine['params']): void => {
      for (const { name } of params) {
        if (name.variable?.wantsOwnership && !this.isOpen) name.variable.arrivesOwned = true;
      }
    };
    for (const { routine } of variables) if (routine?.isDirect) takeOver(routine.params);
    for (const { owner, routine } of [...this.methods.values()].flat()) {
      if (this.isUsersType(owner) && isMethod(routine)) takeOver(routine.params.slice(0, 1));
    }
    for (const { method, routine, captured } of this.callbacks.splice(0)) {
      const isLazy = this.uses('iterators') && (method === 'map' || method === 'filter');
      const isKept = isLazy || this.mayDefine(method);
      if (isKept) for (const variable of captured) variable.outlivesBlock = true;
      else if (method === 'reduce') takeOver(routine.params.slice(0, 1));
    }
    for (const variable of variables) {
      if (!variable.isParam || variable.arrivesOwned) continue;
      variable.isBorrowed = !variable.isChanged && !variable.outlivesBlock;
    }
  }
}

/** Whether `node` can be evaluated again with no effect. */
export function isRepeatable(node: Node): boolean {
  if (node.kind === 'name' || node.kind === 'literal') return true;
  const parent = parentOf(node);
  const keys = node.kind === 'index' ? [node.key] : node.kind === 'method' ? node.args : [];
  return parent !== undefined && isRepeatable(parent) && keys.every(isRepeatable);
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
