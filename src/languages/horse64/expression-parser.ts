import { joinSpans, type Span } from '../../source/source.js';
import type { Cursor } from '../../syntax/cursor.js';
import { type Grammar, Precedence } from '../../syntax/precedence.js';
import type { Token } from '../../syntax/token.js';
import type { Argument, Name, Node, Parameter, Routine } from './ast.js';

const PRECEDENCE = new Precedence([
  { operators: 'or' },
  { operators: 'and' },
  { operators: 'not', form: 'prefix' },
  { operators: '== !=' },
  { operators: '< <= > >=' },
  { operators: '<< >>' },
  { operators: '+ -' },
  { operators: '* / %' },
  { operators: '^^' },
  { operators: '|' },
  { operators: '&' },
  { operators: '- ~', form: 'prefix' },
  { operators: '^' },
]);

const CONSTANTS = new Map([
  ['yes', true],
  ['no', false],
  ['none', null],
]);
const VEC_PARTS = ['x', 'y', 'z', 'w'];

export abstract class ExpressionParser implements Grammar<Node> {
  readonly attributes = new Set<string>();
  /** Where each `(` is whose `)` is followed by `else`. It opens an inline `if`'s branch, not a call. */
  private readonly branches = new Set<number>();

  constructor(readonly cursor: Cursor) {
    const { tokens } = cursor;
    const open: number[] = [];
    for (let index = 0; index < tokens.length; index++) {
      const { fixed } = tokens.lexemeAt(index);
      if (fixed === '(') open.push(tokens.startOf(index));
      const opener = fixed === ')' ? open.pop() : undefined;
      if (opener !== undefined && tokens.lexemeAt(index + 1).fixed === 'else')
        this.branches.add(opener);
    }
  }

  protected abstract routine(start: Span, params: readonly Parameter[]): Routine;

  expression(): Node {
    return this.cursor.nested(() => PRECEDENCE.parse(this));
  }

  binary({ text: operator }: Token, left: Node, right: Node): Node {
    return { kind: 'binary', span: joinSpans(left.span, right.span), operator, left, right };
  }

  unary(operator: Token, operand: Node): Node {
    const span = joinSpans(operator, operand.span);
    if (operator.text === '-' && operand.kind === 'constant' && typeof operand.value === 'number')
      return { kind: 'constant', span, value: 0 - operand.value };
    return { kind: 'unary', span, operator: operator.text, operand };
  }

  operand(): Node {
    const { cursor } = this;
    const start = cursor.peek();
    for (let node = this.primary(); ;) {
      const opener = cursor.peek();
      if (cursor.eat('.')) {
        const name = this.attribute();
        node = { kind: 'member', span: cursor.spanFrom(start), object: node, name };
      } else if (cursor.eat('[')) {
        const key = this.inner();
        cursor.close(']', opener);
        node = { kind: 'index', span: cursor.spanFrom(start), object: node, key };
      } else if (cursor.at('(') && !this.branches.has(opener.start)) {
        const args = this.arguments();
        node = { kind: 'call', span: cursor.spanFrom(start), callee: node, args };
      } else {
        return node;
      }
    }
  }

  protected name(what?: string): Name {
    const token = this.cursor.expectName(what);
    return { text: token.text, span: token };
  }

  /** Names with dots between them. */
  protected path(what: string): Node {
    const first = this.name(what);
    let node: Node = { kind: 'name', ...first };
    while (this.cursor.eat('.')) {
      const name = this.name();
      node = { kind: 'member', span: joinSpans(first.span, name.span), object: node, name };
    }
    return node;
  }

  protected separated<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.cursor.eat(',')) items.push(item());
    return items;
  }

  protected parameters(): Parameter[] {
    const { cursor } = this;
    if (!cursor.at('(')) return [];
    return cursor.list(cursor.next(), ')', () => ({
      name: this.name('the name of a parameter'),
      default: cursor.eat('=') && this.inner(),
    }));
  }

  protected number(): number {
    const token = this.cursor.eatKind('float') ?? this.cursor.expected('a number');
    const value = Number(token.text);
    return Number.isFinite(value) ? value : this.cursor.fail(token, 'This number is too large');
  }

  /** Whether the `if` that comes next has branches in parentheses, rather than blocks. */
  protected atInlineIf(): boolean {
    const { cursor } = this;
    for (let offset = 1, depth = 0; depth >= 0 && !cursor.atKind('end', offset); offset++) {
      const token = cursor.peek(offset);
      if (depth === 0 && this.branches.has(token.start)) return true;
      if (depth === 0 && offset > 1 && token.text === '{') return false;
      if (/^[([{]$/.test(token.text)) depth++;
      if (/^[)\]}]$/.test(token.text)) depth--;
    }
    return false;
  }

  /** An expression inside brackets. */
  private inner(): Node {
    const node = this.expression();
    if (!this.cursor.at('later')) return node;
    const hint = 'Give its result a name first: `var result = f() later:`, then `await result`.';
    return this.cursor.fail(
      this.cursor.peek(),
      'A later call cannot be inside an expression',
      hint,
    );
  }

  private attribute(): Name {
    const { cursor } = this;
    const token = cursor.eatKind('keyword') ?? cursor.expectName('the name of an attribute');
    this.attributes.add(token.text);
    return { text: token.text, span: token };
  }

  private arguments(): Argument[] {
    const { cursor } = this;
    return cursor.list(cursor.expect('('), ')', () => {
      const name = cursor.atKind('name') && cursor.at('=', 1) ? cursor.next().text : null;
      if (name !== null) cursor.next();
      return { name, value: this.inner() };
    });
  }

  private primary(): Node {
    const { cursor } = this;
    const span = cursor.peek();
    if (span.kind === 'name') return { kind: 'name', ...this.name() };
    if (span.kind === 'float') return { kind: 'constant', span, value: this.number() };
    if (span.kind === 'string') return this.string();
    const constant = CONSTANTS.get(span.text);
    if (constant !== undefined) return { kind: 'constant', span: cursor.next(), value: constant };
    if (cursor.at('(')) return this.parenthesised();
    if (cursor.eat('[')) return cursor.at(':', 1) ? this.vec(span) : this.list(span);
    if (cursor.eat('{')) return this.setOrMap(span);
    if (cursor.eat('if')) return this.choice(span);
    if (cursor.eat('base')) {
      cursor.expect('.');
      const name = this.attribute();
      return { kind: 'base', span: cursor.spanFrom(span), name };
    }
    if (cursor.eat('new')) {
      const [type, args] = [this.path('the name of a type'), this.arguments()];
      return { kind: 'new', span: cursor.spanFrom(span), type, args };
    }
    if (!cursor.eat('func')) return cursor.expected('a value');
    const isBare = cursor.atKind('name');
    const params = isBare ? this.separated(() => ({ name: this.name() })) : this.parameters();
    const routine = this.routine(span, params);
    return { kind: 'closure', span: routine.span, routine };
  }

  private parenthesised(): Node {
    const opener = this.cursor.expect('(', 'An inline `if` reads `if test (a) else (b)`.');
    const node = this.inner();
    this.cursor.close(')', opener);
    return node;
  }

  /** Literals that follow each other are one. */
  private string(): Node {
    const { cursor } = this;
    const first = cursor.peek();
    const isBytes = first.text.startsWith('b');
    let value = '';
    while (cursor.atKind('string')) {
      const token = cursor.next();
      if (token.text.startsWith('b') !== isBytes)
        cursor.fail(token, 'A str and bytes cannot be joined into one literal');
      value += token.parts?.[0];
    }
    const span = cursor.spanFrom(first);
    return isBytes ? { kind: 'bytes', span, value } : { kind: 'constant', span, value };
  }

  private list(opener: Token): Node {
    const items = this.cursor.list(opener, ']', () => this.inner());
    return { kind: 'list', span: this.cursor.spanFrom(opener), items };
  }

  private vec(opener: Token): Node {
    const { cursor } = this;
    let count = 0;
    const items = cursor.list(opener, ']', () => {
      const part = VEC_PARTS[count++] ?? cursor.fail(cursor.peek(), 'A vec has at most four parts');
      const { text } = cursor.peek();
      if (text !== part && text !== String(count)) cursor.expected(`\`${part}\` or \`${count}\``);
      cursor.next();
      cursor.expect(':');
      return this.inner();
    });
    const span = cursor.spanFrom(opener);
    if (count < 2) cursor.fail(span, 'A vec has at least two parts');
    return { kind: 'vec', span, items };
  }

  private setOrMap(opener: Token): Node {
    const { cursor } = this;
    if (cursor.eat('->')) {
      cursor.close('}', opener);
      return { kind: 'map', span: cursor.spanFrom(opener), items: [] };
    }
    let isMap: boolean | undefined;
    const entries = cursor.list(opener, '}', () => {
      const key = this.inner();
      isMap ??= cursor.at('->') || cursor.at(':');
      if (isMap) cursor.expect('->', 'A map reads `{key -> value}`.');
      return isMap ? [key, this.inner()] : [key];
    });
    return { kind: isMap ? 'map' : 'set', span: cursor.spanFrom(opener), items: entries.flat() };
  }

  private choice(start: Span): Node {
    const { cursor } = this;
    const [test, then] = [this.expression(), this.parenthesised()];
    cursor.expect('else');
    const otherwise = cursor.at('if') ? cursor.nested(() => this.primary()) : this.parenthesised();
    return { kind: 'choice', span: cursor.spanFrom(start), test, then, otherwise };
  }
}
