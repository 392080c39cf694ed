// One scope for each function, holding the names that it assigns anywhere, less the module's own.
import { Binding, type Label } from '../../core/binding.js';
import { declare } from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { type Annotation, type Body, type Name, type Node, type Of, placesOf } from './ast.js';
import { type Statement, statementsIn } from './ast.js';
import type { Class } from './class-layout.js';
import type { Import } from './imports.js';

export interface Variable {
  readonly binding: Binding;
  readonly scope: Scope;
  /** The statements that set it. */
  writes: Statement[];
  /** The type that values stored in it are converted to. */
  annotation?: Annotation;
  isParameter?: boolean;
  /** The `const` statement that declares it. */
  constant?: Statement;
  /** The class of which it is the `self`. */
  receiverOf?: Class;
  /** The `def` or `class` that is in force, if one ever sets it. */
  definition?: Of<'def' | 'class'>;
}

export class Scope {
  readonly variables = new Map<string, Variable>();
  readonly imports = new Map<string, Import>();
  /** The compiler's own variables that live as long as the scope. */
  readonly hidden: Binding[] = [];
  /** The names that `global` sends past the enclosing functions. */
  private readonly globalNames = new Set<string>();
  /** The names that its own statements assign with `=`. */
  private readonly assigned = new Set<string>();
  /** Where `continue` and `break` go. */
  loop: { readonly next: Label; readonly exit: Label } | undefined;
  /** The error that the innermost `except` clause handles. */
  handled: Binding | undefined;
  /** What `return` means, in a function. */
  leave: ((span: Span, value: Expr) => Expr) | undefined;
  /** In a method, its receiver. */
  self: Variable | undefined;

  /** @param owner The class whose private members this code may use. */
  constructor(
    readonly parent?: Scope,
    readonly owner: Class | undefined = parent?.owner,
  ) {
    this.self = parent?.self;
  }

  get top(): Scope {
    return this.parent?.top ?? this;
  }

  define({ text, span }: Name): Variable {
    let variable = this.variables.get(text);
    if (variable === undefined)
      this.variables.set(
        text,
        (variable = { binding: new Binding(text, span), scope: this, writes: [] }),
      );
    return variable;
  }

  find(name: string): Variable | undefined {
    if (this.parent && this.globalNames.has(name)) return this.top.find(name);
    return this.variables.get(name) ?? this.parent?.find(name);
  }

  findImport(name: string): Import | undefined {
    return this.imports.get(name) ?? this.parent?.findImport(name);
  }

  names(): string[] {
    return [...this.variables.keys(), ...this.imports.keys(), ...(this.parent?.names() ?? [])];
  }

  hide(binding: Binding): Binding {
    this.hidden.push(binding);
    return binding;
  }

  /** Its variables exist from the start, unset. */
  declarations(span: Span): Expr[] {
    const locals = [...this.variables.values()].filter(({ isParameter }) => !isParameter);
    return [...locals.map(({ binding }) => binding), ...this.hidden].map((binding) =>
      declare(span, binding),
    );
  }

  /** Defines everything that these statements assign. */
  collect(body: Body): void {
    const statements = statementsIn(body);
    const outer = new Set<string>();
    for (const node of statements) {
      for (const { text } of node.kind === 'outer' ? node.names : []) {
        outer.add(text);
        if (node.kind === 'outer' && node.word === 'global') this.globalNames.add(text);
      }
    }
    const write = (name: Name, node: Statement, isShared: boolean): void => {
      const variable =
        (isShared || outer.has(name.text) ? this.find(name.text) : undefined) ?? this.define(name);
      variable.writes.push(node);
      if (node.kind === 'assign' && variable.scope === this)
        variable.annotation ??= node.annotation;
      if (node.kind === 'assign' && node.isConst) variable.constant ??= node;
      if (node.kind === 'def' || node.kind === 'class') variable.definition ??= node;
    };
    for (const node of statements) for (const name of boundBy(node)) write(name, node, false);
    for (const node of statements) {
      for (const name of assignedBy(node)) {
        const isConst = node.kind === 'assign' && node.isConst;
        write(name, node, !isConst && this.isModuleVariable(name.text));
        this.assigned.add(name.text);
      }
    }
  }

  /** Gives a function that forgets what is collected from now on: a REPL entry may be rejected. */
  checkpoint(): () => void {
    const variables = [...this.variables].map(([name, variable]) => {
      const { writes, annotation, constant, definition } = variable;
      return { name, variable, state: { writes: [...writes], annotation, constant, definition } };
    });
    const imports = [...this.imports];
    return () => {
      this.variables.clear();
      this.imports.clear();
      for (const { name, variable, state } of variables)
        this.variables.set(name, Object.assign(variable, state));
      for (const [name, entry] of imports) this.imports.set(name, entry);
    };
  }

  /** Whether a function that assigns this name changes the top level's variable. */
  private isModuleVariable(name: string): boolean {
    const variable = this.find(name);
    return variable?.scope === this.top && this.top.assigned.has(name);
  }
}

export function namesIn(target: Node | undefined): Name[] {
  return target ? placesOf(target).filter((place) => place.kind === 'name') : [];
}

export function assignedBy(node: Statement): Name[] {
  return node.kind === 'assign'
    ? node.targets.flatMap(namesIn)
    : node.kind === 'update'
      ? namesIn(node.target)
      : [];
}

/** The names that a statement makes local, whatever the top level has. */
function boundBy(node: Statement): Name[] {
  if (node.kind === 'def' || node.kind === 'class') return [node.name];
  if (node.kind === 'try') return node.handlers.flatMap(({ name }) => name ?? []);
  return node.kind === 'for' || node.kind === 'with' ? namesIn(node.target) : [];
}

/** The `def` or `class` behind a variable, if nothing else sets it. */
export function definitionOf(variable: Variable | undefined): Of<'def' | 'class'> | undefined {
  const { definition, writes = [], isParameter } = variable ?? {};
  return definition && !isParameter && writes.every(({ kind }) => kind === definition.kind)
    ? definition
    : undefined;
}
