import { integerFromDigits } from '../../runtime/values/number-parsing.js';
import { float } from '../../runtime/values/numbers.js';
import { type Grammar, Precedence } from '../syntax/precedence.js';
import type { Token } from '../syntax/token.js';
import type { Entry, Expression, Loc } from './ast.js';
import type { Tokens } from './tokens.js';

const PRECEDENCE = new Precedence([
  { operators: 'or' },
  { operators: 'and' },
  { operators: '== !=' },
  { operators: '< <= > >=' },
  { operators: '+ -' },
  { operators: '* /' },
  { operators: 'not -', form: 'prefix' },
]);

/** Each operator is a level of the JSON that is written, and readers of JSON have their limits. */
const MAX_HEIGHT = 250;

export abstract class ExpressionParser implements Grammar<Expression> {
  private readonly heights = new Map<Expression, number>();

  constructor(readonly cursor: Tokens) {}

  protected abstract noteRepeatedKey(key: string, loc: Loc, isArgument: boolean): void;

  expression(): Expression {
    return this.cursor.nested(() => PRECEDENCE.parse(this));
  }

  binary(operator: Token, a: Expression, b: Expression): Expression {
    const loc = this.cursor.locOf(operator);
    return this.above([a, b], { kind: 'bin', op: operator.text, a, b, loc });
  }

  unary(operator: Token, a: Expression): Expression {
    const { previous } = this.cursor;
    const isSign = operator.text === '-' && previous.start === operator.end;
    if (isSign && /^\d/.test(previous.text)) return this.number(previous, operator);
    return this.above([a], { kind: 'un', op: operator.text, a, loc: this.cursor.locOf(operator) });
  }

  operand(): Expression {
    const { cursor } = this;
    const base = this.members(this.primary());
    if (!cursor.at('(')) return base;
    const ref = refOf(base) ?? cursor.fail(cursor.peek(), 'Only a name can be called');
    const args = this.arguments();
    return this.members(this.above(args, { kind: 'callExpr', ref, args, loc: base.loc }));
  }

  protected arguments(): Expression[] {
    return this.cursor.list(this.cursor.next(), ')', () => this.expression());
  }

  /** The braces of a map, or of a call's arguments. */
  protected entries(areArguments: boolean): Entry[] {
    const { cursor } = this;
    const keys = new Set<string>();
    return cursor.list(cursor.next(), '}', () => {
      const loc = cursor.locOf(cursor.peek());
      const k = cursor.name('a key');
      if (keys.has(k)) this.noteRepeatedKey(k, loc, areArguments);
      keys.add(k);
      cursor.expect(':');
      return { k, v: this.expression() };
    });
  }

  private members(object: Expression): Expression {
    const { cursor } = this;
    let base = object;
    while (cursor.eat('.')) {
      const field = (cursor.eatKind('keyword') ?? cursor.expectName('a field name')).text;
      base = this.above([base], { kind: 'member', base, field, loc: base.loc });
    }
    return base;
  }

  private primary(): Expression {
    const { cursor } = this;
    const token = cursor.peek();
    const loc = cursor.locOf(token);
    const name = cursor.eatVariable();
    if (name !== undefined) return { kind: 'id', name, loc };
    if (cursor.atKind('string')) return { kind: 'lit', v: cursor.string('a string'), loc };
    if (cursor.eatKind('int') || cursor.eatKind('float')) return this.number(token);
    if (cursor.eat('null')) return { kind: 'lit', v: null, loc };
    if (cursor.eat('true') || cursor.eat('false')) {
      return { kind: 'lit', v: token.text === 'true', loc };
    }
    if (cursor.eat('[')) {
      const items = cursor.list(token, ']', () => this.expression());
      return this.above(items, { kind: 'list', items, loc });
    }
    if (cursor.at('{')) {
      const entries = this.entries(false);
      const values = entries.map(({ v }) => v);
      return this.above(values, { kind: 'map', entries, loc });
    }
    if (!cursor.eat('(')) return cursor.unexpected('an expression');
    const inner = this.expression();
    cursor.close(')', token);
    return inner;
  }

  /** Integers keep all their digits, and floats stay floats. */
  private number(token: Token, sign?: Token): Expression {
    const text = (sign?.text ?? '') + token.text;
    if (token.kind === 'float' && !Number.isFinite(Number(text))) {
      this.cursor.fail(token, 'This number is too large');
    }
    const v = token.kind === 'int' ? integerFromDigits(text) : float(Number(text));
    return { kind: 'lit', v, loc: this.cursor.locOf(sign ?? token) };
  }

  private above(children: readonly Expression[], node: Expression): Expression {
    const below = children.reduce((most, child) => Math.max(most, this.heights.get(child) ?? 0), 0);
    if (below >= MAX_HEIGHT) {
      const message = `This expression is more than ${MAX_HEIGHT} operators deep`;
      this.cursor.fail(this.cursor.previous, message, 'Name its parts with `let`.');
    }
    this.heights.set(node, below + 1);
    return node;
  }
}

function refOf(node: Expression): string | undefined {
  if (node.kind === 'id') return node.name;
  if (node.kind !== 'member') return undefined;
  const base = refOf(node.base);
  return base && `${base}.${node.field}`;
}
