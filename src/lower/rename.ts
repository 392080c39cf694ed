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
  spelling: string;
}

class Scope {
  readonly declared = new Map<Binding, Variable>();
  /** The outer variables that are used inside, which nothing here may hide. */
  readonly free = new Map<Binding, Variable>();

  constructor(readonly parent?: Scope) {}

  resolve(binding: Binding): Variable {
    let variable = this.declared.get(binding) ?? this.free.get(binding);
    if (variable) return variable;
    if (this.parent === undefined) throw new Error(`${binding.name} is used outside its scope`);
    this.free.set(binding, (variable = this.parent.resolve(binding)));
    return variable;
  }

  /** Outer scopes go first. The compiler's own variables keep off every name of the user's. */
  spell(usersNames: ReadonlySet<string>): void {
    const taken = new Set([...this.free.values()].map(({ spelling }) => spelling));
    const counts = new Map<string, number>();
    for (const variable of this.declared.values()) {
      const base = variable.spelling;
      let [name, count] = [base, counts.get(base) ?? 0];
      while (
        taken.has(name) ||
        (usersNames.has(name) && (name !== base || !variable.binding.span))
      ) {
        name = `${base}$${++count}`;
      }
      counts.set(base, count);
      taken.add((variable.spelling = name));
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
    const variables = this.uses.map(({ binding }, index) =>
      this.places[index].resolve(binding as Binding),
    );
    for (const scope of this.scopes) if (scope.declared.size > 0) scope.spell(this.usersNames);
    for (const [index, identifier] of this.uses.entries())
      identifier.name = variables[index].spelling;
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
      if (typeof child !== 'object' || field === 'span' || field === 'comments') continue;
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
    const { binding } = pattern;
    if (this.scope.declared.has(binding)) throw new Error(`${binding.name} is declared twice`);
    const spelling = toIdentifier(binding.name);
    this.scope.declared.set(binding, { binding, spelling });
    if (binding.span) this.usersNames.add(spelling);
    this.walk(pattern);
  }
}
