import type { Source, Span } from '../../source/source.js';

export interface Name {
  readonly text: string;
  readonly span: Span;
}

export interface Routine {
  readonly span: Span;
  readonly params: readonly Name[];
  readonly isAsync: boolean;
  readonly body: readonly Statement[];
}

/** An item of an array or an entry of an object. In an object, only a spread has no name. */
export interface Element {
  readonly name?: string;
  readonly value: Expression;
  readonly isSpread?: boolean;
}

export interface Switch<Body> {
  readonly subject: Expression;
  readonly cases: readonly { readonly values: readonly Expression[]; readonly body: Body }[];
  readonly otherwise?: Body;
}

/** `object.name` is `object["name"]`. */
export type Expression = { readonly span: Span } & Readonly<
  | { kind: 'constant'; value: null | boolean | string }
  | { kind: 'number'; text: string; isFloat: boolean; isBig: boolean }
  | { kind: 'name'; text: string }
  | { kind: 'this' }
  | { kind: 'array'; elements: readonly Element[] }
  | { kind: 'object'; elements: readonly Element[] }
  | { kind: 'function'; routine: Routine; name?: Name }
  | { kind: 'index'; object: Expression; key: Expression }
  | { kind: 'call'; callee: Expression; args: readonly Expression[] }
  | { kind: 'new'; type: Expression; args: readonly Expression[] }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'logical'; operator: 'and' | 'or'; left: Expression; right: Expression }
  | { kind: 'choice'; test: Expression; then: Expression; otherwise: Expression }
  | { kind: 'select'; choices: Switch<Expression> }
  | { kind: 'assign'; target: Target; operator?: string; value: Expression }
  | { kind: 'step'; target: Target; by: 1 | -1; isPostfix: boolean }
>;

export type Target = { readonly span: Span } & Readonly<
  { kind: 'name'; text: string } | { kind: 'index'; object: Expression; key: Expression }
>;

/** `name := value`, or with no name an expression that is evaluated first. */
export interface Initialiser {
  readonly name?: Name;
  readonly value: Expression;
}

export interface Arm {
  readonly span: Span;
  readonly init?: Initialiser;
  readonly test: Expression;
  readonly body: Statement;
}

export interface Method {
  readonly name: Name;
  readonly routine: Routine;
}

export interface ClassBody {
  readonly methods: Method[];
  readonly statics: { readonly name: Name; readonly value: Expression }[];
  /** The names that its methods assign as `this.name`. */
  readonly fields: Set<string>;
}

export type Statement = { readonly span: Span } & Readonly<
  | { kind: 'import'; path: Name; names?: readonly Name[] }
  | ({ kind: 'class'; name: Name; base?: Expression } & ClassBody)
  | ({ kind: 'fn' } & Method)
  | { kind: 'declare'; word: string; variables: readonly { name: Name; value?: Expression }[] }
  | { kind: 'block'; body: readonly Statement[] }
  | { kind: 'if'; arms: readonly Arm[]; otherwise?: Statement }
  | {
      kind: 'loop';
      init?: Initialiser;
      test?: Expression;
      update?: Expression;
      testsLast?: boolean;
      body: Statement;
    }
  | { kind: 'switch'; choices: Switch<Statement> }
  | { kind: 'try'; body: Statement; name: Name; handler: readonly Statement[] }
  | { kind: 'return'; value?: Expression }
  | { kind: 'break' | 'continue' }
  | { kind: 'expression'; value: Expression }
>;

type Node = Expression | Statement;
export type Of<Kind extends Node['kind']> = Extract<Node, { kind: Kind }>;

/** What the parser notes about a whole file. It goes by spelling, whatever the scope. */
export class Survey {
  /** The variables that are assigned, and those that are written through a computed key. */
  readonly assigned = new Set<string>();
  readonly indexed = new Set<string>();
  readonly assignedMembers = new Set<string>();
  readonly methods = new Set<string>();
  /** The paths that are imported. */
  readonly imports = new Set<string>();
  /** Whether `init` may be called other than by `new`. */
  callsInit = false;
  /** Whether functions must keep their source. */
  decompiles = false;
}

export interface File {
  readonly source: Source;
  readonly body: readonly Statement[];
  readonly survey: Survey;
}

/** The name in `object.name` or `object["name"]`. */
export function memberName({ key }: { readonly key: Expression }): string | undefined {
  return key.kind === 'constant' && typeof key.value === 'string' ? key.value : undefined;
}
