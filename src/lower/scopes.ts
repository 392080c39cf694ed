// JavaScript's scopes as the renamer sees them, and the spellings that their variables compete for.
import type { Binding } from '../core/binding.js';
import { appended } from '../source/lists.js';

/** Scopes are numbered as they open. One that is still open holds all that come later. */
const STILL_OPEN = 2 ** 30;

/** One spelling, shared by all the variables that have it or want it. */
export class Name {
  isUsers = false;
  /** The last scope that it was given out or needed in, and how far its numbering has got there. */
  takenIn: Scope | undefined = undefined;
  count = 0;

  constructor(readonly text: string) {}
}

export class Names {
  private readonly known = new Map<string, Name>();

  of(text: string): Name {
    let name = this.known.get(text);
    if (name === undefined) this.known.set(text, (name = new Name(text)));
    return name;
  }
}

/** One declaration of a binding. */
export class Variable {
  /** The number of the last scope that it was found in. */
  lastUse = -1;

  /** @param twin The one before: a program that is lowered twice declares each in two places. */
  constructor(
    readonly binding: Binding,
    readonly scope: Scope,
    public name: Name,
    readonly twin: Variable | undefined,
  ) {}
}

export class Scope {
  /** Its own variables, and the outer ones that are used inside. Most blocks declare nothing. */
  own: Variable[] | undefined = undefined;
  outer: Variable[] | undefined = undefined;
  /** The highest number among the scopes inside it. */
  last = STILL_OPEN;

  constructor(
    readonly number: number,
    readonly parent?: Scope,
  ) {}

  holds(number: number): boolean {
    return this.number <= number && number <= this.last;
  }

  /** Outer scopes go first. The compiler's own variables keep off every name of the user's. */
  spell(names: Names): void {
    if (this.own === undefined) return;
    for (const { name } of this.outer ?? []) name.takenIn = this;
    for (const { name } of this.own) name.count = 0;
    for (const variable of this.own) {
      const base = variable.name;
      const isUsers = variable.binding.span !== undefined;
      let name = base;
      while (name.takenIn === this || (name.isUsers && !(isUsers && name === base))) {
        name = names.of(`${base.text}$${++base.count}`);
      }
      name.takenIn = this;
      variable.name = name;
    }
  }
}

/** Finds what a use means, and notes it in the scopes between, which must not hide it. */
export function resolve(binding: Binding, place: Scope): Variable {
  let variable: Variable | undefined;
  const { note } = binding;
  for (let one = note instanceof Variable ? note : undefined; one; one = one.twin) {
    const isNearer = variable === undefined || one.scope.number > variable.scope.number;
    if (isNearer && one.scope.holds(place.number)) variable = one;
  }
  if (variable === undefined) throw new Error(`${binding.name} is used outside its scope`);
  let scope = place;
  while (scope !== variable.scope && !scope.holds(variable.lastUse)) {
    if (scope.own) scope.outer = appended(scope.outer, variable);
    scope = scope.parent as Scope;
  }
  variable.lastUse = place.number;
  return variable;
}
