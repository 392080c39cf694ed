// Spells every binding. A user's name stays as it is wherever JavaScript allows.
import type * as es from 'estree';
import type { Binding } from '../core/binding.js';
import { HOST_GLOBALS } from '../core/code.js';
import { appended } from '../source/lists.js';
import { isIdentifier } from './js.js';
import { type Name, Names, resolve, Scope, Variable } from './scopes.js';

const RESERVED = new Set([
  ...`arguments await break case catch class const continue debugger default delete do else enum eval
    export extends false finally for function if implements import in instanceof interface let new
    null package private protected public return static super switch this throw true try typeof var
    void while with yield undefined NaN Infinity async`.split(/\s+/),
  ...HOST_GLOBALS,
]);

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
  private scope = new Scope(0);
  private readonly scopes = [this.scope];
  private readonly names = new Names();
  /** By the names of bindings, which may be no identifiers. */
  private readonly nearest = new Map<string, Name>();
  private readonly uses: es.Identifier[] = [];
  /** The scope of each use. */
  private readonly places: Scope[] = [];

  spell(): void {
    const { uses, places } = this;
    const variables = uses.map((use, index) => resolve(use.binding as Binding, places[index]));
    for (const scope of this.scopes) scope.spell(this.names);
    uses.forEach((use, index) => (use.name = variables[index].name.text));
  }

  walk(node: es.Node | null | undefined): void {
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
        return this.walkAll(node.arguments);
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
        return this.walkAll(node.declarations);
      case 'IfStatement':
      case 'ConditionalExpression':
        this.walk(node.test);
        this.walk(node.consequent);
        return this.walk(node.alternate);
      case 'ReturnStatement':
      case 'UnaryExpression':
      case 'UpdateExpression':
        return this.walk(node.argument);
      case 'TemplateLiteral':
        return this.walkAll(node.expressions);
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
  }

  private walkAll(nodes: readonly (es.Node | null)[]): void {
    for (let index = 0; index < nodes.length; index++) this.walk(nodes[index]);
  }

  private walkFields(node: es.Node): void {
    for (const field in node) {
      const child: unknown = node[field as keyof es.Node];
      if (typeof child !== 'object' || field === 'span' || field === 'comments') continue;
      if (Array.isArray(child)) this.walkAll(child);
      else this.walk(child as es.Node);
    }
  }

  /** Parameters share a scope with the top of the body. */
  private walkScope(params: es.Pattern[], body: es.Node): void {
    this.enter();
    for (const param of params) this.declare(param);
    if (body.type === 'BlockStatement') this.walkAll(body.body);
    else this.walk(body);
    this.leave();
  }

  private enter(): void {
    this.scopes.push((this.scope = new Scope(this.scopes.length, this.scope)));
  }

  private leave(): void {
    this.scope.last = this.scopes.length - 1;
    this.scope = this.scope.parent as Scope;
  }

  private declare(pattern: es.Pattern | null): void {
    if (pattern?.type === 'Identifier') {
      if (pattern.binding) this.declareBinding(pattern.binding);
      this.walk(pattern);
    } else if (pattern?.type === 'RestElement') {
      this.declare(pattern.argument);
    } else if (pattern?.type === 'ArrayPattern') {
      for (const item of pattern.elements) this.declare(item);
    } else if (pattern?.type === 'ObjectPattern') {
      for (const item of pattern.properties)
        this.declare(item.type === 'Property' ? item.value : item);
    }
  }

  private declareBinding(binding: Binding): void {
    const { scope, scopes } = this;
    let name = this.nearest.get(binding.name);
    if (!name) this.nearest.set(binding.name, (name = this.names.of(toIdentifier(binding.name))));
    if (binding.span) name.isUsers = true;
    const { note } = binding;
    const twin =
      note instanceof Variable && scopes[note.scope.number] === note.scope ? note : undefined;
    if (twin?.scope === scope) throw new Error(`${binding.name} is declared twice`);
    scope.own = appended(scope.own, (binding.note = new Variable(binding, scope, name, twin)));
  }
}
