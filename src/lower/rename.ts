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

class Scope {
  readonly declared: Binding[] = [];
  /** The outer bindings that are used inside, which nothing here may hide. */
  readonly free = new Set<Binding>();

  constructor(readonly parent?: Scope) {}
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
  private readonly homes = new Map<Binding, Scope>();
  private readonly uses: es.Identifier[] = [];
  /** The scope of each use. */
  private readonly places: Scope[] = [];

  spell(): void {
    for (let index = 0; index < this.uses.length; index++) {
      const { binding } = this.uses[index];
      const home = this.homes.get(binding as Binding);
      if (home === undefined) throw new Error(`${binding?.name} is used but never declared`);
      let scope: Scope | undefined = this.places[index];
      for (; scope !== home && !scope?.free.has(binding as Binding); scope = scope.parent) {
        if (scope === undefined) throw new Error(`${binding?.name} is used outside its scope`);
        scope.free.add(binding as Binding);
      }
    }
    const all = [...this.homes.keys()];
    const usersNames = new Set(
      all.filter(({ span }) => span).map(({ name }) => toIdentifier(name)),
    );
    const spellings = new Map<Binding, string>();
    for (const { declared, free } of this.scopes) {
      if (declared.length === 0) continue;
      const taken = new Set([...free].map((binding) => spellings.get(binding)));
      const counts = new Map<string, number>();
      for (const binding of declared) {
        const base = toIdentifier(binding.name);
        let [name, count] = [base, counts.get(base) ?? 0];
        while (taken.has(name) || (usersNames.has(name) && (name !== base || !binding.span))) {
          name = `${base}$${++count}`;
        }
        counts.set(base, count);
        taken.add(name);
        spellings.set(binding, name);
      }
    }
    for (const identifier of this.uses) {
      identifier.name = spellings.get(identifier.binding as Binding) as string;
    }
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
        return this.walkFunction(node.params, node.body);
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return this.walkFunction(node.params, node.body);
      case 'CatchClause':
        return this.walkFunction(node.param ? [node.param] : [], node.body);
      case 'BlockStatement':
      case 'ForStatement':
      case 'ForOfStatement':
        return this.inScope(() => this.walkFields(node));
      default:
        return this.walkFields(node);
    }
  };

  private walkFields(node: es.Node): void {
    for (const field in node) {
      const child: unknown = node[field as keyof es.Node];
      if (typeof child !== 'object' || field === 'span') continue;
      if (Array.isArray(child)) child.forEach(this.walk);
      else this.walk(child as es.Node);
    }
  }

  /** Parameters share a scope with the top of the body. */
  private walkFunction(params: es.Pattern[], body: es.Node): void {
    this.inScope(() => {
      for (const param of params) this.declare(param);
      if (body.type === 'BlockStatement') body.body.forEach(this.walk);
      else this.walk(body);
    });
  }

  private inScope(walk: () => void): void {
    const outer = this.scope;
    this.scopes.push((this.scope = new Scope(outer)));
    walk();
    this.scope = outer;
  }

  private declare(pattern: es.Pattern | null): void {
    if (pattern?.type === 'RestElement') this.declare(pattern.argument);
    if (pattern?.type === 'ArrayPattern') for (const item of pattern.elements) this.declare(item);
    if (pattern?.type === 'ObjectPattern') {
      for (const item of pattern.properties)
        this.declare(item.type === 'Property' ? item.value : item);
    }
    if (pattern?.type !== 'Identifier' || pattern.binding === undefined) return;
    if (this.homes.has(pattern.binding)) throw new Error(`${pattern.name} is declared twice`);
    this.homes.set(pattern.binding, this.scope);
    this.scope.declared.push(pattern.binding);
    this.walk(pattern);
  }
}
