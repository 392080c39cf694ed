import type { Span } from '../../source/source.js';
import type { Cursor } from '../../syntax/cursor.js';
import { type Grammar, Precedence } from '../../syntax/precedence.js';
import { wordSet } from '../../syntax/scanner.js';
import type { Token } from '../../syntax/token.js';
import type { Argument, Name, Node, Param, Routine } from './ast.js';

const OPERATORS = new Precedence([
  { operators: 'or' },
  { operators: 'and' },
  { operators: 'not', form: 'prefix' },
  { operators: '|' },
  { operators: '== != < <= > >= =~' },
  { operators: '.. ...', form: 'none' },
  { operators: '+ -' },
  { operators: '* / // %' },
  { operators: '-', form: 'prefix' },
  { operators: '**', form: 'right' },
]);

const ASSIGNMENTS = wordSet('= += -= *= /= //= %= **=');
const VALUE_STARTS = wordSet('( [ { - -> : not true false nil if unless case begin def');
const CONSTANTS = new Map([
  ['true', true],
  ['false', false],
  ['nil', null],
]);

export abstract class ExpressionParser implements Grammar<Node> {
  constructor(readonly cursor: Cursor) {}

  /** Statements, up to a word that closes them. */
  protected abstract body(): Node[];
  /** A statement that can also stand as a value, if one starts here. */
  protected abstract compound(): Node | undefined;
  /** The expression inside a string's `#{…}`. */
  protected abstract embedded(range: Span): Node;

  protected expression(): Node {
    return this.cursor.nested(() => {
      let node = this.assignment();
      while (this.cursor.eat('|>')) node = this.pipeInto(node);
      return node;
    });
  }

  binary(span: Token, left: Node, right: Node): Node {
    const operator = span.text;
    if (operator === 'and' || operator === 'or')
      return { kind: 'logical', span, operator, left, right };
    if (operator[0] !== '.') return { kind: 'binary', span, operator, left, right };
    return { kind: 'range', span, from: left, to: right, isExclusive: operator === '...' };
  }

  unary(span: Token, operand: Node): Node {
    return { kind: span.text === 'not' ? 'not' : 'negate', span, operand };
  }

  operand(): Node {
    const { cursor } = this;
    const start = cursor.peek();
    for (let node = this.primary(); ;) {
      if (cursor.at('.') || cursor.at('&.')) {
        node = this.method(node, cursor.next().text === '&.');
      } else if (cursor.at('[') && !this.startsBranch(node)) {
        const key = this.enclosed(cursor.next(), ']');
        node = { kind: 'index', span: cursor.spanFrom(start), target: node, key };
      } else if (cursor.at('(') && (node.kind === 'name' || !cursor.peek().followsSpace)) {
        const args = this.arguments();
        node = {
          kind: 'call',
          span: cursor.spanFrom(start),
          callee: node,
          args,
          block: this.block(),
        };
      } else {
        return node;
      }
    }
  }

  protected startsValue({ kind, text }: Token): boolean {
    if (kind === 'symbol' || kind === 'keyword') return VALUE_STARTS.has(text);
    return kind !== 'newline' && kind !== 'end';
  }

  protected skipLines(): void {
    while (this.cursor.eatKind('newline'));
  }

  protected name(what?: string): Name {
    const token = this.cursor.expectName(what);
    return { text: token.text, span: token };
  }

  protected bodyToEnd(opener: Token, closer: string = 'end'): Node[] {
    const body = this.body();
    this.cursor.close(closer, opener);
    return body;
  }

  protected items<Item>(opener: Token, closer: string, item: () => Item): Item[] {
    this.skipLines();
    const items: Item[] = [];
    while (!this.cursor.at(closer) && !this.cursor.isDone) {
      items.push(item());
      this.skipLines();
      if (!this.cursor.eat(',')) break;
      this.skipLines();
    }
    this.cursor.close(closer, opener);
    return items;
  }

  protected params(): Param[] {
    const params = this.items(this.cursor.expect('('), ')', (): Param => {
      const name = this.name('a parameter');
      return { name, default: this.cursor.eat('=') && this.expression() };
    });
    this.refuseRepeats(params.map(({ name }) => name));
    const late = params.find((param, index) => !param.default && params[index - 1]?.default);
    if (late) {
      const message = 'A parameter with no default cannot follow one that has a default';
      this.cursor.faults.error('syntax', late.name.span, message);
    }
    return params;
  }

  protected refuseRepeats(names: readonly Name[]): void {
    const seen = new Set<string>();
    for (const { text, span } of names) {
      if (seen.has(text) && text !== '_')
        this.cursor.faults.error('duplicate', span, `\`${text}\` is named twice`);
      seen.add(text);
    }
  }

  /** The block that follows a call on the same line, if one does. */
  protected block(): Routine | undefined {
    const { cursor } = this;
    const opensHash = cursor.at('}', 1) || cursor.at(':', 2);
    const opener =
      cursor.eat('do') ?? (opensHash && !cursor.at('|', 1) ? undefined : cursor.eat('{'));
    if (opener === undefined) return undefined;
    const bar = cursor.eat('|');
    const names = bar ? cursor.list(bar, '|', () => this.name('a parameter')) : [];
    this.refuseRepeats(names);
    const body = this.bodyToEnd(opener, opener.text === 'do' ? 'end' : '}');
    return { span: cursor.spanFrom(opener), params: names.map((name) => ({ name })), body };
  }

  /** In `when 1 [2]`, a number is not being indexed. */
  private startsBranch(node: Node): boolean {
    return this.cursor.peek().followsSpace && (node.kind === 'constant' || node.kind === 'float');
  }

  private assignment(): Node {
    const { cursor } = this;
    const start = cursor.peek();
    const target = OPERATORS.parse(this);
    if (!cursor.atAny(ASSIGNMENTS)) return target;
    const sign = cursor.next();
    if (target.kind !== 'name' && target.kind !== 'index') {
      const hint =
        target.kind === 'method' ? `Write \`["${target.name}"]\` to set a key.` : undefined;
      return cursor.fail(sign, 'Only a name or an index can be assigned to', hint);
    }
    const value = this.expression();
    const operator = sign.text.slice(0, -1) || undefined;
    return { kind: 'assign', span: cursor.spanFrom(start), target, operator, value };
  }

  private pipeInto(value: Node): Node {
    const { cursor } = this;
    if (cursor.at('puts') || cursor.at('print')) {
      const word = cursor.next();
      return { kind: 'print', span: word, word: word.text, value };
    }
    const { text, span } = this.name('a function to pipe into');
    const args = [{ name: null, value }, ...(cursor.at('(') ? this.arguments() : [])];
    return { kind: 'call', span, callee: { kind: 'name', span, text }, args, block: this.block() };
  }

  private method(receiver: Node, isSafe: boolean): Node {
    const { cursor } = this;
    const span = cursor.eatKind('keyword') ?? cursor.expectName("a method's name");
    const hasParentheses = cursor.at('(');
    const args = hasParentheses ? this.arguments() : [];
    const block = this.block();
    return { kind: 'method', span, receiver, name: span.text, args, block, isSafe, hasParentheses };
  }

  private arguments(): Argument[] {
    return this.items(this.cursor.expect('('), ')', () => {
      const name = this.label()?.text ?? null;
      return { name, value: this.expression() };
    });
  }

  /** A word and the colon after it. */
  private label(): Token | undefined {
    const { cursor } = this;
    if (!(cursor.atKind('name') || cursor.atKind('keyword')) || !cursor.at(':', 1))
      return undefined;
    const word = cursor.next();
    cursor.next();
    this.skipLines();
    return word;
  }

  private enclosed(opener: Token, closer: string): Node {
    this.skipLines();
    const node = this.expression();
    this.skipLines();
    this.cursor.close(closer, opener);
    return node;
  }

  private primary(): Node {
    const { cursor } = this;
    const span = cursor.peek();
    const { kind, text } = span;
    if (kind === 'name') return { kind, span: cursor.next(), text };
    if (kind === 'int') return { kind: 'constant', span: cursor.next(), value: BigInt(text) };
    if (kind === 'float') return { kind, span: cursor.next(), value: Number(text) };
    if (kind === 'string') {
      const parts = cursor.next().parts ?? [];
      return {
        kind,
        span,
        parts: parts.map((part) => (typeof part === 'string' ? part : this.embedded(part))),
      };
    }
    const value = CONSTANTS.get(text);
    if (value !== undefined) return { kind: 'constant', span: cursor.next(), value };
    if (cursor.at('(')) return this.enclosed(cursor.next(), ')');
    if (cursor.at('[')) {
      const items = this.items(cursor.next(), ']', () => this.expression());
      return { kind: 'vector', span: cursor.spanFrom(span), items };
    }
    if (cursor.at('{')) {
      const entries = this.items(cursor.next(), '}', () => this.entry());
      return { kind: 'hash', span: cursor.spanFrom(span), entries };
    }
    if (cursor.at('->') || cursor.at('def')) return this.lambda(cursor.next());
    if (cursor.eat(':')) {
      const word = cursor.eatKind('keyword') ?? cursor.expectName();
      return { kind: 'string', span: cursor.spanFrom(span), parts: [word.text] };
    }
    const hint = cursor.at('.') ? 'A chain of calls cannot go on from the line above.' : undefined;
    return this.compound() ?? cursor.expected('a value', hint);
  }

  private entry(): [Node, Node] {
    const word = this.label();
    if (word) return [{ kind: 'string', span: word, parts: [word.text] }, this.expression()];
    const key = this.expression();
    this.cursor.expect(':');
    this.skipLines();
    return [key, this.expression()];
  }

  private lambda(word: Token): Node {
    const { cursor } = this;
    const params = cursor.at('(') || word.text === 'def' ? this.params() : [];
    const opener = word.text === 'def' ? word : (cursor.eat('do') ?? cursor.expect('{'));
    const body = this.bodyToEnd(opener, opener.text === '{' ? '}' : 'end');
    const span = cursor.spanFrom(word);
    return { kind: 'lambda', span, routine: { span, params, body } };
  }
}
