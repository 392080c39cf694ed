// Every block is a scope, and a name is visible from its declaration on. Where the static check
// does not look, a function may also use a name that an enclosing block declares later.
import { Binding, type Label } from '../../core/binding.js';
import { Scope } from '../../core/scope.js';
import type { Expr } from '../../core/tree.js';
import type { ForeignModule } from '../../program/front-end.js';
import type { Span } from '../../source/source.js';
import type { Name, Of } from './ast.js';

export interface Variable {
  readonly binding: Binding;
  readonly declaration?: Of<'declare' | 'function'>;
  /** Whether the static check saw it declared. */
  readonly isChecked?: boolean;
  /** Whether it was declared with a function, and no assignment to it has been met. */
  holdsFunction?: boolean;
  /** Whether a `fn NAME` uses it from outside: such a function follows a repeated `:=`. */
  isFollowed?: boolean;
}

/** The function, `parallel` body or top level that the code being translated runs in. */
export interface Frame {
  readonly kind: 'top' | 'named' | 'lambda' | 'parallel';
  /** What `return` comes to. Outside every function there is nothing. */
  leave?: (span: Span, value: Expr) => Expr;
  /** The innermost loop. */
  loop?: Label;
}

export class BlockScope extends Scope<Variable> {
  /** The names that functions inside have used already, and that this block may yet declare. */
  readonly awaited = new Map<string, Binding>();
  /** The variables of those names, which exist from the block's start. */
  readonly early: Binding[] = [];
  /** What `use` brought in from other languages, the latest first. */
  readonly imports: ForeignModule[] = [];

  constructor(
    readonly frame: Frame,
    override readonly parent?: BlockScope,
  ) {
    super(parent);
  }

  /** Finds a variable for code in this block. */
  use(name: string): Variable | undefined {
    let isInNamed = false;
    for (const { entries, frame, parent } of this.outwards()) {
      const variable = entries.get(name);
      if (variable) {
        variable.isFollowed ||= isInNamed;
        return variable;
      }
      isInNamed ||= frame.kind === 'named' && parent?.frame !== frame;
    }
    return undefined;
  }

  /** The variables that the blocks around this function may yet declare, the innermost first. */
  expect({ text: name, span }: Name): Binding[] {
    const outside = this.outwards().filter(({ frame }) => frame !== this.frame);
    return outside.map(({ awaited, early }) => {
      const binding = awaited.get(name) ?? new Binding(name, span);
      if (!awaited.has(name)) early.push(binding);
      awaited.set(name, binding);
      return binding;
    });
  }

  findImport(fits: (module: ForeignModule) => boolean | undefined): ForeignModule | undefined {
    return this.imports.find(fits) ?? this.parent?.findImport(fits);
  }

  override checkpoint(): () => void {
    const restoreEntries = super.checkpoint();
    const [awaited, imports] = [[...this.awaited], this.imports.length];
    return () => {
      restoreEntries();
      this.awaited.clear();
      for (const [name, binding] of awaited) this.awaited.set(name, binding);
      this.imports.splice(0, this.imports.length - imports);
    };
  }

  private outwards(): BlockScope[] {
    const scopes: BlockScope[] = [this];
    for (const { parent } of scopes) if (parent) scopes.push(parent);
    return scopes;
  }
}
