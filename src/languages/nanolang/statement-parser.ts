import { fitted } from '../../source/lists.js';
import { joinSpans, type Span } from '../../source/source.js';
import { Cursor } from '../../syntax/cursor.js';
import { wordSet } from '../../syntax/scanner.js';
import type { Token } from '../../syntax/token.js';
import type { Node, Of, Routine } from './ast.js';
import { ExpressionParser } from './expression-parser.js';
import { tokenize } from './lexer.js';

const STATEMENT_WORDS = wordSet('let set if while for return assert }');

export class StatementParser extends ExpressionParser {
  protected block(form?: Of<'block'>['form']): Node {
    const { cursor } = this;
    const opener = cursor.expect('{');
    const body: Node[] = [];
    while (!cursor.at('}') && !cursor.isDone) {
      const canResume = cursor.pastOwnBraces(() => cursor.atAny(STATEMENT_WORDS));
      const statement = cursor.recover(() => this.statement(), canResume);
      if (statement) body.push(statement);
    }
    cursor.close('}', opener);
    return { kind: 'block', span: cursor.spanFrom(opener), body: fitted(body), form };
  }

  protected statement(): Node {
    return this.cursor.nested(() => this.anyStatement());
  }

  /** From the parameters on. */
  protected routine(start: Token, modifiers: ReadonlySet<string> = new Set()): Routine {
    const { cursor } = this;
    const params = cursor.list(cursor.expect('('), ')', () => this.field());
    this.arrow('Every function states its result. Write `-> void` if it has none.');
    const result = this.type();
    const requires: Node[] = [];
    const ensures: Node[] = [];
    while (cursor.at('requires') || cursor.at('ensures')) {
      (cursor.next().text === 'requires' ? requires : ensures).push(this.expression());
    }
    const body = modifiers.has('extern') ? undefined : this.block();
    const isPure = modifiers.has('pure');
    return { span: cursor.spanFrom(start), params, result, requires, ensures, isPure, body };
  }

  protected embedded(range: Span): Node {
    const { faults } = this.cursor;
    const cursor = new Cursor(tokenize(range, faults), faults);
    if (cursor.isDone) cursor.fail(range, 'These braces hold no expression');
    const value = new StatementParser(cursor).expression();
    return cursor.isDone ? value : cursor.expected('`}`');
  }

  protected functionNamed(start: Token, modifiers?: ReadonlySet<string>): Node {
    const name = this.cursor.eat('set') ?? this.cursor.expectName('the name of the function');
    const routine = this.routine(start, modifiers);
    return { kind: 'function', span: routine.span, name, routine, isPublic: modifiers?.has('pub') };
  }

  private anyStatement(): Node {
    const { cursor } = this;
    const start = cursor.peek();
    if (cursor.at('(')) return this.expression();
    if (cursor.eat('let')) return this.let(start);
    if (cursor.eat('set')) return this.set(start);
    if (cursor.eat('for')) return cursor.at('(') ? this.threePartFor(start) : this.for(start);
    if (cursor.eat('par-let')) return this.parallelLet(start);
    if (cursor.eat('while')) {
      const [test, body] = [this.expression(), this.block()];
      return { kind: 'while', span: cursor.spanFrom(start), test, body };
    }
    if (cursor.eat('return')) {
      const value = cursor.at('}') || cursor.at(',') ? undefined : this.expression();
      return { kind: 'return', span: cursor.spanFrom(start), value };
    }
    if (cursor.eat('break') ?? cursor.eat('continue')) {
      return { kind: 'jump', span: start, word: start.text };
    }
    if (cursor.eat('assert')) {
      const test = this.expression();
      return { kind: 'assert', span: cursor.spanFrom(start), test };
    }
    if (cursor.eatWord('print') ?? cursor.eatWord('println')) {
      const callee: Node = { kind: 'name', span: start, text: start.text };
      const args = [this.expression()];
      return { kind: 'call', span: cursor.spanFrom(start), callee, args };
    }
    if (cursor.at('fn') && !cursor.at('(', 1)) return this.functionNamed(cursor.next());
    if (cursor.at('{', 1) && cursor.eatWord('par')) return this.block('par');
    if (cursor.at('{') && !this.atFields(0)) return this.block();
    if (start.kind === 'name' && cursor.at('=', 1)) {
      cursor.fail(cursor.peek(1), '`=` does not assign', `Write \`set ${start.text} value\`.`);
    }
    return this.expression();
  }

  private let(start: Token, isMutable: boolean = false): Node {
    const { cursor } = this;
    if (cursor.eat('mut')) isMutable = true;
    const opener = cursor.eat('(');
    if (opener) {
      const names = cursor.list(opener, ')', () => cursor.expectName());
      cursor.expect('=');
      const value = this.expression();
      return { kind: 'unpack', span: cursor.spanFrom(start), names, isMutable, value };
    }
    const name = cursor.expectName();
    const type = cursor.eat(':') && this.type();
    cursor.expect('=', 'Every variable starts with a value.');
    const value = this.expression();
    return { kind: 'let', span: cursor.spanFrom(start), name, isMutable, type, value };
  }

  private set(start: Token): Node {
    const { cursor } = this;
    const name = cursor.expectName('the name of a variable');
    if (cursor.at('.')) {
      const hint = `Make a changed copy: \`set ${name.text} { ..${name.text}, field: value }\`.`;
      cursor.fail(joinSpans(name, cursor.peek(1)), 'Fields cannot be assigned', hint);
    }
    const value = this.expression();
    return { kind: 'set', span: cursor.spanFrom(start), name, value };
  }

  private for(start: Token): Node {
    const { cursor } = this;
    const name = cursor.expectName();
    cursor.expect('in');
    const [items, body] = [this.expression(), this.block()];
    return { kind: 'for', span: cursor.spanFrom(start), name, items, body };
  }

  /** `for (let i: int = 0) (< i n) (set i (+ i 1)) { … }` */
  private threePartFor(first: Token): Node {
    const { cursor } = this;
    const enclosed = (parse: () => Node): Node => {
      const opener = cursor.expect('(');
      const node = parse();
      cursor.close(')', opener);
      return node;
    };
    const start = enclosed(() => this.let(cursor.expect('let'), true));
    const test = this.expression();
    const update = enclosed(() => this.set(cursor.expect('set')));
    const body = this.block();
    return { kind: 'while', span: cursor.spanFrom(first), start, test, update, body };
  }

  private parallelLet(start: Token): Node {
    const { cursor } = this;
    const body: Node[] = [];
    while (!cursor.eat('in')) {
      body.push(this.let(cursor.peek()));
      cursor.eat(',');
    }
    body.push(this.expression());
    return { kind: 'block', span: cursor.spanFrom(start), body, form: 'par' };
  }
}
