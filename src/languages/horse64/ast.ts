import type { Span } from '../../source/source.js';

export interface Name {
  readonly text: string;
  readonly span: Span;
}

interface Base<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

export interface Argument {
  readonly name: string | null;
  readonly value: Node;
}

export interface Parameter {
  readonly name: Name;
  readonly default?: Node;
}

export interface Routine {
  readonly span: Span;
  readonly params: readonly Parameter[];
  readonly body: Block;
  /** Whether its own body has a time skip or a `return later`. */
  readonly isLater: boolean;
}

export type Node =
  | (Base<'constant'> & { readonly value: null | boolean | number | string })
  | (Base<'bytes'> & { readonly value: string })
  | (Base<'name'> & { readonly text: string })
  | (Base<'base'> & { readonly name: Name })
  | (Base<'list'> & { readonly items: readonly Node[] })
  | (Base<'set'> & { readonly items: readonly Node[] })
  | (Base<'vec'> & { readonly items: readonly Node[] })
  /** Keys and values, in turn. */
  | (Base<'map'> & { readonly items: readonly Node[] })
  | (Base<'unary'> & { readonly operator: string; readonly operand: Node })
  | (Base<'binary'> & { readonly operator: string; readonly left: Node; readonly right: Node })
  | (Base<'choice'> & { readonly test: Node; readonly then: Node; readonly otherwise: Node })
  | (Base<'member'> & { readonly object: Node; readonly name: Name })
  | (Base<'index'> & { readonly object: Node; readonly key: Node })
  | (Base<'call'> & { readonly callee: Node; readonly args: readonly Argument[] })
  | (Base<'new'> & { readonly type: Node; readonly args: readonly Argument[] })
  | (Base<'closure'> & { readonly routine: Routine });

export interface Later {
  readonly form: ':' | 'repeat' | 'ignore';
  readonly span: Span;
}

export interface Block {
  readonly span: Span;
  readonly statements: readonly Statement[];
}

export interface Catch {
  readonly span: Span;
  /** None for `any`. */
  readonly type?: Node;
  readonly label?: Name;
}

export interface Rescue {
  readonly catches: readonly Catch[];
  readonly body: Block;
}

export interface Resource {
  readonly value: Node;
  readonly later?: Span;
  readonly name: Name;
}

export interface Variables extends Base<'var'> {
  readonly isConstant: boolean;
  readonly names: readonly Name[];
  /** One for each name, or none at all. */
  readonly values: readonly Node[];
  readonly later?: Later;
}

export interface Assignment extends Base<'assign'> {
  readonly targets: readonly Node[];
  /** The `+` of `+=`. */
  readonly operator?: string;
  readonly values: readonly Node[];
  readonly later?: Later;
}

export interface FunctionDeclaration extends Base<'func'> {
  /** What comes before the last dot: a type, or in an extension also a module. */
  readonly owner?: Node;
  readonly name: Name;
  readonly routine: Routine;
  readonly isExtension?: boolean;
}

export type Statement =
  | Variables
  | Assignment
  | FunctionDeclaration
  | (Base<'expression'> & { readonly value: Node; readonly later?: Later })
  | (Base<'if'> & {
      readonly arms: readonly { readonly test: Node; readonly body: Block }[];
      readonly otherwise?: Block;
    })
  | (Base<'while'> & { readonly test: Node; readonly body: Block })
  | (Base<'for'> & { readonly name: Name; readonly items: Node; readonly body: Block })
  | (Base<'jump'> & { readonly word: string })
  | (Base<'do'> & {
      readonly body: Block;
      readonly rescues: readonly Rescue[];
      readonly ensure?: Block;
    })
  | (Base<'with'> & { readonly resources: readonly Resource[]; readonly body: Block })
  | (Base<'return'> & { readonly value?: Node })
  | (Base<'throw'> & { readonly value?: Node })
  | (Base<'await'> & { readonly names: readonly Name[] });

export interface Import extends Base<'import'> {
  readonly path: readonly string[];
  readonly from?: string;
  /** What a quoted import names: something outside Horse64. */
  readonly specifier?: string;
  readonly alias?: string;
}

export interface TypeDeclaration extends Base<'type'> {
  /** A plain name, but for an extension. */
  readonly name: Node;
  readonly base?: Node;
  readonly attributes: readonly Variables[];
  readonly isExtension: boolean;
}

export interface EnumDeclaration extends Base<'enum'> {
  readonly name: Node;
  readonly entries: readonly { readonly name: Name; readonly value?: number }[];
  readonly isExtension: boolean;
}

export type Declaration =
  Import | Variables | FunctionDeclaration | TypeDeclaration | EnumDeclaration;

export interface File {
  readonly declarations: readonly Declaration[];
  /** Only an entry of the REPL has any. */
  readonly statements: readonly Statement[];
  /** Every name that it uses or declares as an attribute. */
  readonly attributes: ReadonlySet<string>;
}

export type Of<Kind extends (Node | Statement)['kind']> = Extract<Node | Statement, { kind: Kind }>;

/** Whether `test` holds of an expression or of any part of it. Closures are not looked into. */
export function anyPart(node: Node, test: (part: Node) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => anyPart(child, test));
}

function childrenOf(node: Node): readonly Node[] {
  if ('items' in node) return node.items;
  switch (node.kind) {
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'choice':
      return [node.test, node.then, node.otherwise];
    case 'member':
      return [node.object];
    case 'index':
      return [node.object, node.key];
    case 'call':
      return [node.callee, ...node.args.map(({ value }) => value)];
    case 'new':
      return node.args.map(({ value }) => value);
    default:
      return [];
  }
}
