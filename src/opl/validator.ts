// The static rules. Each block is a scope of its own, for names and for tools alike.
import type { Ast, Expression, Loc, Of, Param, Statement } from './ast.js';
import type { OplError } from './errors.js';
import { fits, type Report, type Type, typeNamed, Typing } from './typing.js';

export function findErrors({ nodes }: Ast): OplError[] {
  const errors: OplError[] = [];
  new Validator(errors, false).body(nodes, '/nodes');
  return errors;
}

class Validator {
  private readonly tools = new Set<string>();
  private readonly names = new Map<string, Type>();
  /** What must be unique but is no variable, such as `emit total` or `agent a`. */
  private readonly claimed = new Set<string>();
  private path = '';

  private readonly report: Report = (code, loc, msg) => {
    this.errors.push({ code, msg, loc, path: this.path });
  };

  private readonly typing = new Typing(this.names, this.report);

  constructor(
    private readonly errors: OplError[],
    private readonly isBlock: boolean,
  ) {}

  /** Declarations hold for the whole block, wherever they stand. */
  body(statements: readonly Statement[], list: string): void {
    for (const [index, node] of statements.entries()) {
      this.path = `${list}/${index}`;
      if (node.kind === 'decl') this.declaration(node);
    }
    this.inTurn(statements, list);
  }

  private inTurn(statements: readonly Statement[], list: string): void {
    for (const [index, node] of statements.entries()) {
      this.path = `${list}/${index}`;
      this.statement(node);
    }
  }

  private declaration(node: Of<'decl'>): void {
    if (!this.isBlock) {
      this.report(
        'E_DECL_OUTSIDE_BLOCK',
        node.loc,
        `Declaration outside a block: ${node.declType}`,
      );
    } else if (node.declType === 'uses') {
      this.tools.add(node.value.ref);
    } else if (node.declType === 'input' || node.declType === 'output') {
      for (const param of node.value) this.param(node.declType, param);
    }
  }

  private param(role: string, { name, type, default: value, loc }: Param): void {
    const wanted = typeNamed(type);
    const given = value ? this.typing.typeOf(value) : 'unknown';
    if (value && wanted !== 'unknown' && !fits(given, wanted, 'null')) {
      this.report(
        'E_TYPE_MISMATCH',
        value.loc,
        `Type mismatch: ${name} is ${type.t}, not ${given}`,
      );
    }
    this.claim(`${role} ${name}`, loc);
    // An output may share its name with an input, and the name then means the input.
    if (role === 'input' || !this.names.has(name)) this.names.set(name, wanted);
  }

  private statement(node: Statement): void {
    const { loc } = node;
    switch (node.kind) {
      case 'block':
        this.claim(`${node.blockType} ${node.name}`, loc);
        return new Validator(this.errors, true).body(node.body, `${this.path}/body`);
      case 'let':
        return this.define(node.name, this.typing.typeOf(node.expr), loc);
      case 'call':
        return this.call(node);
      case 'rule':
        return this.rule(node);
      case 'assert':
        return this.condition(node.cond, 'E_ASSERT_NOT_BOOLEAN');
      case 'emit':
        this.typing.typeOf(node.expr);
        return this.claim(`emit ${node.name}`, loc);
      case 'include':
        if (!this.isBlock) return;
        return this.report('E_DECL_OUTSIDE_BLOCK', loc, 'An include belongs at the top level');
    }
  }

  private call({ ref, args, as: alias, loc }: Of<'call'>): void {
    if (!this.tools.has(ref)) {
      this.report('E_CALL_NOT_ALLOWED', loc, `Call not allowed: ${ref} (missing uses ${ref})`);
    }
    Object.values(args).forEach(this.typing.typeOf);
    if (alias !== null) this.define(alias, 'unknown', loc);
  }

  private rule(node: Of<'rule'>): void {
    if (node.ruleType === 'when') this.condition(node.cond, 'E_TYPE_MISMATCH');
    else node.event.args.forEach(this.typing.typeOf);
    if (node.actions.length === 0) {
      this.report('E_RULE_EMPTY_ACTIONS', node.loc, 'This rule has no actions');
    }
    this.inTurn(node.actions, `${this.path}/actions`);
  }

  private condition(node: Expression, code: OplError['code']): void {
    const type = this.typing.typeOf(node);
    if (!fits(type, 'bool')) this.report(code, node.loc, `A condition must be bool, not ${type}`);
  }

  private define(name: string, type: Type, loc: Loc): void {
    if (this.names.has(name)) this.report('E_DUPLICATE_NAME', loc, `Duplicate name: ${name}`);
    else this.names.set(name, type);
  }

  private claim(what: string, loc: Loc): void {
    if (this.claimed.has(what)) this.report('E_DUPLICATE_NAME', loc, `Duplicate name: ${what}`);
    this.claimed.add(what);
  }
}
