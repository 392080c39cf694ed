import { bytesFromText } from '../../../runtime/values/bytes.js';
import { fitsInt64, integerFromDigits } from '../../../runtime/values/number-parsing.js';
import { joinSpans, type Span } from '../../source/source.js';
import { Cursor } from '../../syntax/cursor.js';
import { type Grammar, Precedence } from '../../syntax/precedence.js';
import type { Token } from '../../syntax/token.js';
import type { Arm, Expression, Name, Routine } from './ast.js';
import { tokenize } from './lexer.js';

const PRECEDENCE = new Precedence([
  { operators: '|> or' },
  { operators: '??' },
  { operators: '||' },
  { operators: '&&' },
  { operators: '== !=' },
  { operators: '< > <= >= in' },
  { operators: '..', form: 'none' },
  { operators: '+ -' },
  { operators: '* / %' },
  { operators: '! - not', form: 'prefix' },
]);

const CONSTANTS: Readonly<Record<string, boolean | null | undefined>> = {
  true: true,
  false: false,
  null: null,
};

export abstract class ExpressionParser implements Grammar<Expression> {
  constructor(public cursor: Cursor) {}

  /** A function's parameters and body. */
  protected abstract routine(start: Token): Routine;

  expression(): Expression {
    const { cursor } = this;
    return cursor.nested(() => {
      const arms: Arm<Expression>[] = [];
      let last = PRECEDENCE.parse(this);
      while (cursor.eat('?')) {
        arms.push({ test: last, body: this.expression() });
        cursor.expect(':');
        last = PRECEDENCE.parse(this);
      }
      if (arms.length === 0) return last;
      return { kind: 'choice', span: cursor.spanFrom(arms[0].test.span), arms, otherwise: last };
    });
  }

  binary({ text: operator }: Token, left: Expression, right: Expression): Expression {
    const span = joinSpans(left.span, right.span);
    if (operator !== '|>') return { kind: 'binary', span, operator, left, right };
    if (right.kind === 'call') return { ...right, args: [left, ...right.args], isPiped: true };
    if (right.kind === 'moduleCall') return { ...right, args: [left, ...right.args] };
    return { kind: 'feed', span: right.span, value: left, callee: right };
  }

  unary(operator: Token, operand: Expression): Expression {
    const kind = operator.text === '-' ? 'negate' : 'not';
    return { kind, span: joinSpans(operator, operand.span), operand };
  }

  operand(): Expression {
    const { cursor } = this;
    const start = cursor.peek();
    for (let target = this.primary(); ;) {
      if (cursor.at('(')) {
        const args = this.arguments();
        target = { kind: 'call', span: cursor.spanFrom(start), callee: target, args };
      } else if (cursor.at('[')) target = this.subscript(start, target);
      else if (cursor.at('.') || cursor.at('?.')) target = this.member(start, target);
      else return target;
    }
  }

  protected name(what?: string): Name {
    const token = this.cursor.expectName(what);
    return { text: token.text, span: token };
  }

  protected skipNewlines(): void {
    while (this.cursor.eatKind('newline'));
  }

  private arguments(): Expression[] {
    return this.cursor.list(this.cursor.next(), ')', () => this.expression());
  }

  private member(start: Span, target: Expression): Expression {
    const { cursor } = this;
    const isSafe = cursor.next().text === '?.';
    const name = this.name('a field name').text;
    if (isSafe || target.kind !== 'name' || !cursor.at('(')) {
      return { kind: 'field', span: cursor.spanFrom(start), target, name, isSafe };
    }
    const args = this.arguments();
    return { kind: 'moduleCall', span: cursor.spanFrom(start), module: target.text, name, args };
  }

  private subscript(first: Span, target: Expression): Expression {
    const { cursor } = this;
    const opener = cursor.next();
    const start = cursor.at(':') ? undefined : this.expression();
    const isSlice = cursor.eat(':') !== undefined;
    const end = isSlice && !cursor.at(']') ? this.expression() : undefined;
    const span = joinSpans(first, cursor.close(']', opener));
    if (start && !isSlice) return { kind: 'index', span, target, key: start };
    return { kind: 'slice', span, target, start, end };
  }

  private primary(): Expression {
    const { cursor } = this;
    const span = cursor.peek();
    const { text } = span;
    if (cursor.eatKind('name')) return { kind: 'name', span, text };
    if (cursor.eatKind('string')) return this.string(span);
    if (cursor.eatKind('float')) return { kind: 'float', span, value: Number(text) };
    if (cursor.eatKind('int')) return this.integer(span);
    if (cursor.eat('[')) return this.list(span);
    if (cursor.eat('{')) return this.dict(span);
    if (cursor.eat('fn')) {
      const routine = this.routine(span);
      return { kind: 'lambda', span: routine.span, routine };
    }
    if (cursor.eat('(')) {
      const inner = this.expression();
      cursor.close(')', span);
      return inner;
    }
    const value = span.kind === 'keyword' ? CONSTANTS[text] : undefined;
    if (value !== undefined) return { kind: 'constant', span: cursor.next(), value };
    const hint = 'A line can break only between the items of a list or a dict, or before a pipe';
    return cursor.expected('an expression', span.kind === 'newline' ? hint : undefined);
  }

  private integer(span: Token): Expression {
    const value = integerFromDigits(span.text);
    if (!fitsInt64(value)) {
      const hint = "Add '.0' to make it a float";
      this.cursor.faults.error('too-large', span, 'This integer does not fit in 64 bits', hint);
    }
    return { kind: 'constant', span, value };
  }

  private string(span: Token): Expression {
    const parts = (span.parts ?? []).map((part) =>
      typeof part === 'string' ? bytesFromText(part) : this.embedded(part),
    );
    return { kind: 'string', span, parts };
  }

  private embedded(range: Span): Expression | string {
    const outer = this.cursor;
    const cursor = (this.cursor = new Cursor(tokenize(range, outer.faults), outer.faults));
    try {
      this.skipNewlines();
      const value = cursor.isDone ? '' : this.expression();
      this.skipNewlines();
      if (!cursor.isDone) cursor.expected('`}`', "Write '\\${' for a plain '${'");
      return value;
    } finally {
      this.cursor = outer;
    }
  }

  private list(opener: Token): Expression {
    const { cursor } = this;
    const items = this.items(']', () => this.expression());
    if (items.length !== 1 || !cursor.eat('for')) {
      return { kind: 'list', span: joinSpans(opener, cursor.close(']', opener)), items };
    }
    const name = this.name();
    cursor.expect('in');
    const source = this.expression();
    const test = cursor.eat('if') && this.expression();
    const span = joinSpans(opener, cursor.close(']', opener));
    return { kind: 'comprehension', span, value: items[0], name, items: source, test };
  }

  private dict(opener: Token): Expression {
    const { cursor } = this;
    const entries = this.items('}', () => {
      const key = cursor.eatKind('string') ?? cursor.expectName('a key');
      const text = this.string(key.parts ? key : { ...key, parts: [key.text] });
      cursor.expect(':');
      return [text, this.expression()] as const;
    });
    return { kind: 'dict', span: joinSpans(opener, cursor.close('}', opener)), entries };
  }

  /** Commas are optional, and lines may break between items. */
  private items<Item>(closer: string, item: () => Item): Item[] {
    const { cursor } = this;
    const items: Item[] = [];
    this.skipNewlines();
    while (!cursor.at(closer) && !cursor.at('for') && !cursor.isDone) {
      items.push(item());
      this.skipNewlines();
      if (cursor.eat(',')) this.skipNewlines();
    }
    return items;
  }
}
