// Frankie's statements. Expressions are in expression-parser.ts, which comes back here for bodies.
import type { Diagnostics } from '../../source/diagnostics.js';
import type { Source, Span } from '../../source/source.js';
import { Cursor } from '../../syntax/cursor.js';
import { wholeOf, wordSet } from '../../syntax/scanner.js';
import type { Token } from '../../syntax/token.js';
import type { Arm, Name, Node, Of, Rescue } from './ast.js';
import { ExpressionParser } from './expression-parser.js';
import { tokenize } from './lexer.js';

const CLOSERS = wordSet('end else elsif when rescue ensure }');
const DO_CLOSERS = new Set([...CLOSERS, 'while']);
const JUMPS = wordSet('return next break raise');
const BRANCH_WORDS = wordSet('then else elsif');

export function parse(source: Source, faults: Diagnostics): Node[] {
  return new Parser(new Cursor(tokenize(wholeOf(source), faults), faults)).program();
}

class Parser extends ExpressionParser {
  private rescueDepth = 0;

  program(): Node[] {
    const { cursor } = this;
    const body = this.body();
    while (!cursor.isDone) {
      const stray = cursor.next();
      cursor.faults.error('syntax', stray, `This \`${stray.text}\` belongs to nothing`);
      body.push(...this.body());
    }
    return body;
  }

  protected embedded(range: Span): Node {
    const { faults } = this.cursor;
    const parser = new Parser(new Cursor(tokenize(range, faults), faults));
    parser.skipLines();
    if (parser.cursor.isDone) parser.cursor.fail(range, 'There is nothing between `#{` and `}`');
    const node = parser.expression();
    parser.skipLines();
    return parser.cursor.isDone ? node : parser.cursor.expected('`}`');
  }

  protected body(closers: ReadonlySet<string> = CLOSERS): Node[] {
    const { cursor } = this;
    const body: Node[] = [];
    for (this.skipLines(); !cursor.isDone && !cursor.atAny(closers); this.skipLines()) {
      const statement = this.toLineEnd(() => cursor.nested(() => this.statement()));
      if (statement) body.push(statement);
    }
    return body;
  }

  protected compound(): Node | undefined {
    const { cursor } = this;
    if (cursor.at('if') || cursor.at('unless')) return this.conditional(cursor.next());
    if (cursor.at('case')) return this.selection(cursor.next());
    if (cursor.at('begin')) return this.begin(cursor.next());
    return cursor.at('puts') || cursor.at('print') ? this.print(cursor.next()) : undefined;
  }

  private toLineEnd<Result>(parse: () => Result): Result | undefined {
    return this.cursor.recover(parse, () => this.cursor.atKind('newline') || this.cursor.at('end'));
  }

  /** A fault in the first line of a block should not hide those in its body, nor strand its `end`. */
  private header(parse: () => Node = () => this.expression()): Node {
    const span = this.cursor.peek();
    return this.toLineEnd(parse) ?? { kind: 'constant', span, value: null };
  }

  private statement(): Node {
    const { cursor } = this;
    if (cursor.at('def') && !cursor.at('(', 1)) return this.definition(cursor.next());
    if (cursor.at('record')) return this.record(cursor.next());
    if (cursor.at('while') || cursor.at('until')) return this.loop(cursor.next());
    if (cursor.at('do')) return this.doLoop(cursor.next());
    if (cursor.at('for')) return this.forLoop(cursor.next());
    const start = cursor.peek();
    const statement = this.simple();
    const word = cursor.eat('if') ?? cursor.eat('unless');
    if (word === undefined) return statement;
    const test = negatedIf(word.text === 'unless', this.expression());
    return { kind: 'guarded', span: cursor.spanFrom(start), test, statement };
  }

  private simple(): Node {
    const { cursor } = this;
    const start = cursor.peek();
    if (cursor.atAny(JUMPS)) {
      const word = cursor.next().text as Of<'jump'>['word'];
      const value = this.hasValue() ? this.expression() : undefined;
      return { kind: 'jump', span: cursor.spanFrom(start), word, value };
    }
    if (cursor.eat('require')) {
      const path = this.expression();
      return { kind: 'require', span: cursor.spanFrom(start), path };
    }
    if (start.kind !== 'name') return this.expression();
    const isBare = !cursor.at('=', 1) && !cursor.at('(', 1) && !cursor.at('.', 1);
    if (start.text === 'retry' && this.rescueDepth > 0 && isBare) {
      return { kind: 'jump', span: cursor.next(), word: 'retry' };
    }
    if (start.text === 'p' && this.isCommand()) return this.print(cursor.next());
    if (start.text === 'describe' && this.isCommand()) return this.describe(cursor.next());
    if (cursor.at('do', 1)) {
      const callee: Node = { kind: 'name', span: cursor.next(), text: start.text };
      return { kind: 'call', span: start, callee, args: [], block: this.block() };
    }
    return this.unpacking() ?? this.expression();
  }

  /** Whether an argument follows this name, as in `p [1]` and `p -1` but not `p[1]` or `p - 1`. */
  private isCommand(): boolean {
    const [next, after] = [this.cursor.peek(1), this.cursor.peek(2)];
    if (!next.followsSpace || !this.startsValue(next)) return false;
    if (next.text === 'if' || next.text === 'unless') return this.isInlineConditional(1);
    return next.text !== '-' || !after.followsSpace;
  }

  private hasValue(): boolean {
    const { cursor } = this;
    if (cursor.at('if') || cursor.at('unless')) return this.isInlineConditional(0);
    return this.startsValue(cursor.peek());
  }

  /** Tells `return if a then b else c end` from `return if a`. */
  private isInlineConditional(offset: number): boolean {
    for (let at = offset; ; at++) {
      const { kind, text } = this.cursor.peek(at);
      if (kind === 'newline' || kind === 'end') return false;
      if (kind === 'keyword' && BRANCH_WORDS.has(text)) return true;
    }
  }

  private print(word: Token): Node {
    const value = this.startsValue(this.cursor.peek()) ? this.printed() : undefined;
    return { kind: 'print', span: this.cursor.spanFrom(word), word: word.text, value };
  }

  private printed(): Node | undefined {
    const { cursor } = this;
    if (!cursor.at('(') || !cursor.at(')', 1)) return this.expression();
    cursor.next();
    cursor.next();
    return undefined;
  }

  private describe(word: Token): Node {
    const title = this.expression();
    const opener = this.cursor.expect('do');
    return { kind: 'describe', span: word, title, body: this.bodyToEnd(opener) };
  }

  private unpacking(): Node | undefined {
    const { cursor } = this;
    let last = 0;
    while (cursor.at(',', last + 1) && cursor.atKind('name', last + 2)) last += 2;
    if (last === 0 || !cursor.at('=', last + 1)) return undefined;
    const start = cursor.peek();
    const names: Name[] = [];
    do names.push(this.name());
    while (cursor.eat(','));
    cursor.expect('=');
    const values = this.separated();
    const span = cursor.spanFrom(start);
    const value: Node = values.length === 1 ? values[0] : { kind: 'vector', span, items: values };
    return { kind: 'unpack', span, names, value };
  }

  private separated(): Node[] {
    const values = [this.expression()];
    while (this.cursor.eat(',')) {
      this.skipLines();
      values.push(this.expression());
    }
    return values;
  }

  private definition(word: Token): Node {
    const { cursor } = this;
    const name = this.toLineEnd(() => this.name("the function's name")) ?? { text: '', span: word };
    const hasParentheses = cursor.at('(');
    const params = (hasParentheses && this.toLineEnd(() => this.params())) || [];
    const body = this.bodyToEnd(word);
    const span = cursor.spanFrom(word);
    return { kind: 'def', span, name, routine: { span, params, body }, hasParentheses };
  }

  private record(word: Token): Node {
    const name = this.name("the record's name");
    const fields = this.items(this.cursor.expect('('), ')', () => this.name('a field'));
    this.refuseRepeats(fields);
    return { kind: 'record', span: this.cursor.spanFrom(word), name, fields };
  }

  private conditional(word: Token): Node {
    const arms: Arm[] = [];
    do {
      const test = negatedIf(word.text === 'unless' && arms.length === 0, this.header());
      this.cursor.eat('then');
      arms.push({ tests: [test], body: this.body() });
    } while (this.cursor.eat('elsif'));
    return { kind: 'if', span: word, arms, otherwise: this.otherwise(word) };
  }

  private selection(word: Token): Node {
    const { cursor } = this;
    const subject = this.startsValue(cursor.peek()) ? this.header() : undefined;
    const arms: Arm[] = [];
    for (this.skipLines(); cursor.eat('when');) {
      const tests = this.toLineEnd(() => this.separated()) ?? [];
      cursor.eat('then');
      arms.push({ tests, body: this.body() });
    }
    const otherwise = this.otherwise(word);
    if (subject === undefined) return { kind: 'if', span: word, arms, otherwise };
    return { kind: 'case', span: word, subject, arms, otherwise };
  }

  private otherwise(opener: Token): Node[] | undefined {
    const body = this.cursor.eat('else') && this.body();
    this.cursor.close('end', opener);
    return body;
  }

  private loop(word: Token): Node {
    const test = negatedIf(word.text === 'until', this.header());
    this.cursor.eat('do');
    return { kind: 'while', span: word, test, body: this.bodyToEnd(word), testsLast: false };
  }

  private doLoop(word: Token): Node {
    const body = this.body(DO_CLOSERS);
    this.cursor.close('while', word);
    return { kind: 'while', span: word, test: this.expression(), body, testsLast: true };
  }

  private forLoop(word: Token): Node {
    let name: Name = { text: '', span: word };
    const items = this.header(() => {
      name = this.name();
      this.cursor.expect('in');
      return this.expression();
    });
    this.cursor.eat('do');
    return { kind: 'for', span: word, name, items, body: this.bodyToEnd(word) };
  }

  private begin(word: Token): Node {
    const { cursor } = this;
    const body = this.body();
    const rescues: Rescue[] = [];
    while (cursor.at('rescue')) rescues.push(this.rescue(cursor.next()));
    const ensure = cursor.eat('ensure') && this.body();
    cursor.close('end', word);
    return { kind: 'begin', span: word, body, rescues, ensure };
  }

  private rescue(span: Token): Rescue {
    const { cursor } = this;
    const isType = cursor.atKind('name') && /^\p{Lu}/u.test(cursor.peek().text);
    const type = isType ? cursor.next().text : undefined;
    const name = cursor.atKind('name') && cursor.atKind('newline', 1) ? this.name() : undefined;
    this.rescueDepth++;
    const body = this.body();
    this.rescueDepth--;
    return { span, type, name, body };
  }
}

function negatedIf(negates: boolean, test: Node): Node {
  return negates ? { kind: 'not', span: test.span, operand: test } : test;
}
