// Spells every binding. A user's name stays as it is wherever JavaScript allows.
import type * as es from 'estree';
import type { Binding } from '../core/binding.js';
import { HOST_GLOBALS } from '../core/code.js';
import { appended } from '../source/lists.js';
import { isIdentifier } from './js.js';

const RESERVED = new Set([
  ...`arguments await break case catch class const continue debugger default delete do else enum eval
    export extends false finally for function if implements import in instanceof interface let new
    null package private protected public return static super switch this throw true try typeof var
    void while with yield undefined NaN Infinity async`.split(/\s+/),
  ...HOST_GLOBALS,
]);

const MAX_NUMBER = 2 ** 30;

/** One spelling, shared by all the variables that have it or want it. */
class Name {
  isUsers = false;
  /** The last scope that it was given out or needed in, and how far its numbering has got there. */
  takenIn: Scope | undefined = undefined;
  count = 0;

  constructor(readonly text: string) {}
}

/** One declaration of a binding. */
class Variable {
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

class Scope {
  /** Its own variables, and the outer ones that are used inside. Most blocks declare nothing. */
  own: Variable[] | undefined = undefined;
  outer: Variable[] | undefined = undefined;
  /** The highest number among the scopes inside it. */
  last = MAX_NUMBER;

  constructor(
    readonly number: number,
    readonly parent?: Scope,
  ) {}

  holds(number: number): boolean {
    return this.number <= number && number <= this.last;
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
  private scope = new Scope(0);
  private readonly scopes = [this.scope];
  private readonly names = new Map<string, Name>();
  /** The same by the names of bindings, which may be no identifiers. */
  private readonly nearest = new Map<string, Name>();
  private readonly uses: es.Identifier[] = [];
  /** The scope of each use. */
  private readonly places: Scope[] = [];

  spell(): void {
    const { uses, places } = this;
    const variables = uses.map((use, index) => resolve(use.binding as Binding, places[index]));
    for (const scope of this.scopes) this.spellScope(scope);
    uses.forEach((use, index) => (use.name = variables[index].name.text));
  }

  /** Outer scopes go first. The compiler's own variables keep off every name of the user's. */
  private spellScope(scope: Scope): void {
    if (scope.own === undefined) return;
    for (const { name } of scope.outer ?? []) name.takenIn = scope;
    for (const { name } of scope.own) name.count = 0;
    for (const variable of scope.own) {
      const base = variable.name;
      let name = base;
      while (
        name.takenIn === scope ||
        (name.isUsers && (name !== base || !variable.binding.span))
      ) {
        name = this.nameOf(`${base.text}$${++base.count}`);
      }
      name.takenIn = scope;
      variable.name = name;
    }
  }

  private nameOf(text: string): Name {
    let name = this.names.get(text);
    if (name === undefined) this.names.set(text, (name = new Name(text)));
    return name;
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
    if (!name) this.nearest.set(binding.name, (name = this.nameOf(toIdentifier(binding.name))));
    if (binding.span) name.isUsers = true;
    const { note } = binding;
    const twin =
      note instanceof Variable && scopes[note.scope.number] === note.scope ? note : undefined;
    if (twin?.scope === scope) throw new Error(`${binding.name} is declared twice`);
    scope.own = appended(scope.own, (binding.note = new Variable(binding, scope, name, twin)));
  }
}

/** Finds what a use means, and notes it in the scopes between, which must not hide it. */
function resolve(binding: Binding, place: Scope): Variable {
  let variable: Variable | undefined;
  const { note } = binding;
  for (let one = note instanceof Variable ? note : undefined; one; one = one.twin) {
    const isNearer = variable === undefined || one.scope.number > variable.scope.number;
    if (isNearer && one.scope.holds(place.number)) variable = one;
  }
  if (variable === undefined) throw new Error(`${binding.name} is used outside its scope`);
  let scope = place;
  for (
    ;
    scope !== variable.scope && !scope.holds(variable.lastUse);
    scope = scope.parent as Scope
  ) {
    if (scope.own) scope.outer = appended(scope.outer, variable);
  }
  variable.lastUse = place.number;
  return variable;
}
