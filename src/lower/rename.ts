// Spells every binding. A user's name stays as it is wherever JavaScript allows.
import type * as es from 'estree';
import type { Binding } from '../core/binding.js';
import { HOST_GLOBALS } from '../core/code.js';
import { isIdentifier } from './js.js';

const RESERVED = new Set([
  ...`arguments await break case catch class const continue debugger default delete do else enum eval
    export extends false finally for function if implements import in instanceof interface let new
    null package private protected public return static super switch this throw true try typeof var
    void while with yield undefined NaN Infinity async`.split(/\s+/),
  ...HOST_GLOBALS,
]);

/** One declaration of a binding. A program that is lowered twice declares each in two places. */
interface Variable {
  readonly binding: Binding;
  readonly scope: Scope;
  spelling: string;
}

class Scope {
  /** Its own variables, and the outer ones that are used inside. Most blocks declare nothing. */
  private visible: Map<Binding, Variable> | undefined;

  constructor(readonly parent?: Scope) {}

  declare(binding: Binding, spelling: string): void {
    this.visible ??= new Map();
    if (this.visible.has(binding)) throw new Error(`${binding.name} is declared twice`);
    this.visible.set(binding, { binding, scope: this, spelling });
  }

  resolve(binding: Binding): Variable {
    let variable = this.visible?.get(binding);
    if (variable) return variable;
    if (this.parent === undefined) throw new Error(`${binding.name} is used outside its scope`);
    variable = this.parent.resolve(binding);
    this.visible?.set(binding, variable);
    return variable;
  }

  /** Outer scopes go first. The compiler's own variables keep off every name of the user's. */
  spell(usersNames: ReadonlySet<string>): void {
    if (this.visible === undefined) return;
    const taken = new Set<string>();
    let counts: Map<string, number> | undefined;
    for (const { scope, spelling } of this.visible.values())
      if (scope !== this) taken.add(spelling);
    for (const variable of this.visible.values()) {
      if (variable.scope !== this) continue;
      const base = variable.spelling;
      let name = base;
      let count = counts?.get(base) ?? 0;
      while (
        taken.has(name) ||
        (usersNames.has(name) && (name !== base || !variable.binding.span))
      ) {
        name = `${base}$${++count}`;
      }
      taken.add((variable.spelling = name));
      if (count > 0) (counts ??= new Map()).set(base, count);
    }
  }
}

export function rename(program: es.Program): void {
  const renamer = new Renamer();
  renamer.walk(program);
  renamer.spell();
}

/** The nearest thing to `name` that JavaScript takes for a variable. */
export function toIdentifier(name: string): string {
  if (isIdentifier(name)) return RESERVED.has(name) ? `${name}$` : name;
  const plain = name.replace(/[^\p{ID_Continue}$]+/gu, '_');
  return isIdentifier(plain) ? plain : `_${plain}`;
}

class Renamer {
  private scope = new Scope();
  private readonly scopes = [this.scope];
  private readonly usersNames = new Set<string>();
  private readonly uses: es.Identifier[] = [];
  /** The scope of each use. */
  private readonly places: Scope[] = [];

  spell(): void {
    const { uses, places } = this;
    const variables = uses.map((use, index) => places[index].resolve(use.binding as Binding));
    for (const scope of this.scopes) scope.spell(this.usersNames);
    uses.forEach((use, index) => (use.name = variables[index].spelling));
  }

  readonly walk = (node: es.Node | null | undefined): void => {
    if (node == null) return;
    switch (node.type) {
      case 'Literal':
        return;
      case 'Identifier':
        if (node.binding === undefined) return;
        this.uses.push(node);
        this.places.push(this.scope);
        return;
      case 'ExpressionStatement':
        return this.walk(node.expression);
      case 'MemberExpression':
        this.walk(node.object);
        return this.walk(node.property);
      case 'CallExpression':
      case 'NewExpression':
        this.walk(node.callee);
        return node.arguments.forEach(this.walk);
      case 'BinaryExpression':
      case 'LogicalExpression':
      case 'AssignmentExpression':
        this.walk(node.left);
        return this.walk(node.right);
      case 'VariableDeclarator':
        this.declare(node.id);
        return this.walk(node.init);
      case 'ImportSpecifier':
      case 'ImportNamespaceSpecifier':
        return this.declare(node.local);
      case 'ClassDeclaration':
        this.declare(node.id);
        return this.walk(node.body);
      case 'FunctionDeclaration':
        this.declare(node.id);
        return this.walkScope(node.params, node.body);
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return this.walkScope(node.params, node.body);
      case 'CatchClause':
        return this.walkScope(node.param ? [node.param] : [], node.body);
      case 'VariableDeclaration':
        return node.declarations.forEach(this.walk);
      case 'IfStatement':
      case 'ConditionalExpression':
        this.walk(node.test);
        this.walk(node.consequent);
        return this.walk(node.alternate);
      case 'BlockStatement':
        return this.walkScope([], node);
      case 'ForStatement':
      case 'ForOfStatement':
        this.enter();
        this.walkFields(node);
        return this.leave();
      default:
        return this.walkFields(node);
    }
  };

  private walkFields(node: es.Node): void {
    for (const field in node) {
      const child: unknown = node[field as keyof es.Node];
      if (typeof child !== 'object' || field === 'span' || field === 'comments') continue;
      if (Array.isArray(child)) child.forEach(this.walk);
      else this.walk(child as es.Node);
    }
  }

  /** Parameters share a scope with the top of the body. */
  private walkScope(params: es.Pattern[], body: es.Node): void {
    this.enter();
    for (const param of params) this.declare(param);
    if (body.type === 'BlockStatement') body.body.forEach(this.walk);
    else this.walk(body);
    this.leave();
  }

  private enter(): void {
    this.scopes.push((this.scope = new Scope(this.scope)));
  }

  private leave(): void {
    this.scope = this.scope.parent as Scope;
  }

  private declare(pattern: es.Pattern | null): void {
    if (pattern?.type === 'RestElement') this.declare(pattern.argument);
    if (pattern?.type === 'ArrayPattern') for (const item of pattern.elements) this.declare(item);
    if (pattern?.type === 'ObjectPattern') {
      for (const item of pattern.properties)
        this.declare(item.type === 'Property' ? item.value : item);
    }
    if (pattern?.type !== 'Identifier' || pattern.binding === undefined) return;
    const { binding } = pattern;
    const spelling = toIdentifier(binding.name);
    this.scope.declare(binding, spelling);
    if (binding.span) this.usersNames.add(spelling);
    this.walk(pattern);
  }
}
