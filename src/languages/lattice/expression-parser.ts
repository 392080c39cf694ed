// Operators, postfix chains and literals. The forms that hold statements are in form-parser.ts.
import { wrap } from '../../../runtime/values/integer.js';
import { joinSpans, type Span } from '../../source/source.js';
import type { Cursor } from '../../syntax/cursor.js';
import { type Grammar, Precedence } from '../../syntax/precedence.js';
import type { Token } from '../../syntax/token.js';
import { type Declared, type Field, type Node, type Of, plainText } from './ast.js';

const PRECEDENCE = new Precedence([
  { operators: '??' },
  { operators: '||' },
  { operators: '&&' },
  { operators: '|' },
  { operators: '^' },
  { operators: '&' },
  { operators: '== !=' },
  { operators: '< > <= >=' },
  { operators: '<< >>' },
  { operators: '..', form: 'none' },
  { operators: '+ -' },
  { operators: '* / %' },
  { operators: '- ! ~', form: 'prefix' },
]);

const CONSTANTS = new Map([
  ['true', true],
  ['false', false],
  ['nil', null],
]);

export abstract class ExpressionParser implements Grammar<Node> {
  protected readonly requires: Of<'call'>[] = [];

  constructor(public cursor: Cursor) {}

  /** An expression that starts with a keyword, a brace or a bar. */
  protected abstract form(): Node | undefined;
  protected abstract embedded(range: Span): Node;

  /** @param above An operator that ends the expression, as all looser ones then do. */
  expression(above?: string): Node {
    const lowest = above === undefined ? 0 : PRECEDENCE.rankOf(above) + 1;
    return this.cursor.nested(() => PRECEDENCE.parse(this, lowest));
  }

  binary(operator: Token, left: Node, right: Node): Node {
    const span = joinSpans(left.span, right.span);
    if (operator.text === '..') return { kind: 'range', span, from: left, to: right };
    return { kind: 'binary', span, operator: operator.text, left, right };
  }

  unary(operator: Token, value: Node): Node {
    return { kind: 'unary', span: joinSpans(operator, value.span), operator: operator.text, value };
  }

  operand(): Node {
    for (let node = this.primary(); ;) {
      const longer = this.postfix(node);
      if (longer === undefined) return node;
      node = longer;
    }
  }

  declared(what?: string): Declared {
    const token = this.cursor.expectName(what);
    return { text: token.text, span: token };
  }

  /** A number, a string, a boolean or nil, if one comes next. */
  literal(): Node | undefined {
    const { cursor } = this;
    const span = cursor.peek();
    if (span.kind === 'string') return this.string(cursor.next());
    if (cursor.eatKind('float')) {
      return { kind: 'literal', span, value: Number(span.text.replaceAll('_', '')), isFloat: true };
    }
    if (cursor.eatKind('int')) {
      const value = BigInt(span.text.replaceAll('_', ''));
      // 2^63 itself is let through, so that the smallest integer can be written.
      const limit = /^0x/i.test(span.text) ? 2n ** 64n - 1n : 2n ** 63n;
      if (value > limit)
        cursor.faults.error('syntax', span, 'This integer does not fit in 64 bits');
      return { kind: 'literal', span, value: wrap(value) };
    }
    if (span.kind !== 'keyword' || !CONSTANTS.has(span.text)) return undefined;
    return { kind: 'literal', span, value: CONSTANTS.get(cursor.next().text) };
  }

  protected plainString(what: string): string {
    const token = this.cursor.eatKind('string') ?? this.cursor.expected(what);
    return (
      plainText(this.string(token)) ?? this.cursor.fail(token, 'This string cannot interpolate')
    );
  }

  protected parenthesised(): Node {
    const opener = this.cursor.expect('(');
    const inner = this.expression();
    this.cursor.close(')', opener);
    return inner;
  }

  protected field<Content>(content: () => Content): Field<Content> {
    const name = this.cursor.expectName('a field name');
    this.cursor.expect(':');
    return { name: name.text, span: name, content: content() };
  }

  private postfix(object: Node): Node | undefined {
    const { cursor } = this;
    const token = cursor.peek();
    const isOptional = token.text.startsWith('?');
    if (cursor.eat('.') ?? cursor.eat('?.')) {
      const member = cursor.eatKind('int') ?? cursor.expectName('a field or a method');
      const named = this.typeForm(member);
      if (named) return named;
      const step = { object, name: member.text, isOptional };
      if (!cursor.at('(')) return { kind: 'field', span: cursor.spanFrom(object.span), ...step };
      const args = this.args();
      return { kind: 'method', span: cursor.spanFrom(member), ...step, args };
    }
    if (cursor.eat('[') ?? cursor.eat('?[')) {
      const key = this.expression();
      cursor.close(']', token);
      return { kind: 'index', span: cursor.spanFrom(object.span), object, key, isOptional };
    }
    if (cursor.eat('?'))
      return { kind: 'unwrap', span: cursor.spanFrom(object.span), value: object };
    // Line breaks mean nothing, so after anything but a name `(` may start the next statement.
    const touches = !token.followsSpace && /^[)\]]$/.test(cursor.previous.text);
    if (!cursor.at('(') || !(object.kind === 'name' || touches)) return undefined;
    const args = this.args();
    const call: Node = { kind: 'call', span: cursor.spanFrom(object.span), callee: object, args };
    const isRequire = object.kind === 'name' && object.text === 'require';
    if (isRequire) this.requires.push(call);
    return call;
  }

  private args(): Node[] {
    return this.cursor.list(this.cursor.expect('('), ')', () => this.expression());
  }

  private primary(): Node {
    const { cursor } = this;
    const token = cursor.peek();
    if (cursor.eatKind('name')) {
      return this.typeForm(token) ?? { kind: 'name', span: token, text: token.text };
    }
    if (cursor.eat('print') ?? cursor.eat('clone')) {
      return { kind: 'name', span: token, text: token.text };
    }
    if (cursor.eat('(')) {
      const first = this.expression();
      if (!cursor.eat(',')) return (cursor.close(')', token), first);
      const items = [first].concat(cursor.list(token, ')', () => this.expression()));
      return { kind: 'tuple', span: cursor.spanFrom(token), items };
    }
    if (cursor.eat('[')) {
      const items = cursor.list(token, ']', (): Node => {
        const dots = cursor.eat('...');
        const value = this.expression();
        return dots ? { kind: 'spread', span: cursor.spanFrom(dots), value } : value;
      });
      return { kind: 'array', span: cursor.spanFrom(token), items };
    }
    const hint = cursor.at('||') ? 'A closure needs a parameter: write `|_|`.' : undefined;
    return this.literal() ?? this.form() ?? cursor.expected('an expression', hint);
  }

  /** `Name::member` or `Name { … }`, if the name just taken starts one. */
  private typeForm(name: Token): Node | undefined {
    const { cursor } = this;
    if (cursor.eat('::')) {
      const member = (cursor.eat('from') ?? cursor.expectName('a variant or a function')).text;
      const args = cursor.at('(') ? this.args() : undefined;
      return { kind: 'scoped', span: cursor.spanFrom(name), owner: name.text, name: member, args };
    }
    const hasFields = cursor.at('}', 1) || (cursor.atKind('name', 1) && cursor.at(':', 2));
    if (!cursor.at('{') || !hasFields || !/^[A-Z]/.test(name.text)) return undefined;
    const fields = cursor.list(cursor.next(), '}', () => this.field(() => this.expression()));
    return { kind: 'struct', span: cursor.spanFrom(name), name: name.text, fields };
  }

  private string(span: Token): Node {
    const parts = (span.parts ?? []).map((part): Node =>
      typeof part === 'string' ? { kind: 'literal', span, value: part } : this.embedded(part),
    );
    const isPlain = parts.length === 1 && typeof span.parts?.[0] === 'string';
    return isPlain ? parts[0] : { kind: 'template', span, parts };
  }
}
