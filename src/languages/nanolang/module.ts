// A file's names, and the names that its imports make visible.
import type { ForeignModule } from '../../program/front-end.js';
import { Scope } from '../../core/scope.js';
import type { Source } from '../../source/source.js';
import type { Item, Of } from './ast.js';
import type { Definition, Type } from './types.js';

export interface Declared<Kind extends string> {
  readonly kind: Kind;
  readonly node: Of<Kind>;
  readonly module: Module;
}

/** A function that the runtime implements. An extern may only be a statement inside `unsafe`. */
export interface NativeSymbol {
  readonly kind: 'native';
  readonly name: string;
  readonly isExtern: boolean;
}

export interface ForeignSymbol {
  readonly kind: 'foreign';
  readonly name: string;
  readonly from: ForeignModule;
}

export type ValueSymbol = Declared<'function'> | Declared<'let'> | NativeSymbol | ForeignSymbol;

export type TypeSymbol =
  | { readonly kind: 'data'; readonly definition: Definition }
  | { readonly kind: 'plain'; readonly type: Type };

interface Symbols {
  /** Functions and variables are apart, so that a variable `max` does not hide the function. */
  functions: ValueSymbol;
  globals: ValueSymbol;
  types: TypeSymbol;
  effects: Declared<'effect'>;
  aliases: Module;
}

type Tables = { readonly [Space in keyof Symbols]: Scope<Symbols[Space]> };

export class Module {
  /** What it declares itself, or imports by name. */
  readonly own: Tables = {
    functions: new Scope(),
    globals: new Scope(),
    types: new Scope(),
    effects: new Scope(),
    aliases: new Scope(),
  };
  /** Every module that it imports, directly or not, the nearest first. */
  imports: readonly Module[] = [];
  /** Those that it imports with `pub use`. */
  readonly reexports: Module[] = [];
  items: readonly Item[] = [];
  /** What `module NAME` calls it. */
  declaredName: string | undefined;
  /** Whether it has an `unsafe` import, which lifts the need for `unsafe` blocks. */
  isUnsafe = false;
  isShipped = false;
  /** Set if it stands for a module of another language. */
  foreign: ForeignModule | undefined;
  /** Functions that only an import list brings into view. */
  readonly onRequest = new Map<string, ValueSymbol>();

  constructor(readonly source: Source) {}

  /** The name of its file, with no extension. */
  get fileName(): string {
    return this.source.path.replace(/^.*[\\/]|\.nano$/g, '');
  }

  /** Imports are flat: everything that an imported module can see is visible here. */
  find<Space extends keyof Symbols>(space: Space, name: string): Symbols[Space] | undefined {
    let found = this.own[space].find(name);
    for (let index = 0; found === undefined && index < this.imports.length; index++) {
      found = this.imports[index].own[space].find(name);
    }
    return found;
  }

  /** Every name in sight, for hints. */
  names(space: keyof Symbols): string[] {
    return [this, ...this.imports].flatMap(({ own }) => own[space].names());
  }

  /** The module that `Alias.name` or `name::member` means. */
  qualifier(name: string): Module | undefined {
    return this.find('aliases', name) ?? this.imports.find((other) => other.declaredName === name);
  }

  declarations<Kind extends Item['kind']>(kind: Kind): Of<Kind>[] {
    return this.items.filter((item): item is Of<Kind> => item.kind === kind);
  }

  /** Gives a function that forgets what is declared from now on. */
  checkpoint(): () => void {
    const { imports, items, isUnsafe } = this;
    const restorers = Object.values(this.own).map((scope) => scope.checkpoint());
    return () => {
      Object.assign(this, { imports, items, isUnsafe });
      for (const restore of restorers) restore();
    };
  }
}
