import type { Diagnostics } from '../../source/diagnostics.js';
import { joinSpans, type Source } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import { Cursor } from '../../syntax/cursor.js';
import { wholeOf, wordSet } from '../../syntax/scanner.js';
import type { Token } from '../../syntax/token.js';
import type { Arm, Block, Param, Routine, Statement } from './ast.js';
import { ExpressionParser } from './expression-parser.js';
import { tokenize } from './lexer.js';

const TYPES = wordSet('int float bool string list dict process file any');
const ASSIGNMENTS = wordSet('= += -= *= /= %=');
const UNSUPPORTED = wordSet('class import export yield');

export function parse(source: Source, faults: Diagnostics): Block {
  const span = wholeOf(source);
  const parser = new Parser(new Cursor(tokenize(span, faults), faults));
  return { span: source.span(0), statements: parser.statements(false) };
}

class Parser extends ExpressionParser {
  /** The name of every variable assigned so far. */
  private readonly assigned: string[] = [];

  statements(isInBlock: boolean): Statement[] {
    const { cursor } = this;
    const statements: Statement[] = [];
    this.skipNewlines();
    while (!cursor.isDone && !(isInBlock && cursor.at('}'))) {
      const statement = cursor.recover(() => this.statement(), cursor.endOfLineInBraces());
      if (statement) statements.push(statement);
      this.skipNewlines();
    }
    return statements;
  }

  protected routine(start: Token): Routine {
    const { cursor } = this;
    const params = cursor.list(cursor.expect('('), ')', (): Param => {
      const name = this.name('a parameter name');
      const type = cursor.eat(':') && this.type();
      return { name, type, default: cursor.eat('=') && this.expression() };
    });
    const result = cursor.eat('->') && this.type();
    const body = this.block();
    return { span: cursor.spanFrom(start), params, result, body };
  }

  private block(): Block {
    const { cursor } = this;
    this.skipNewlines();
    const opener = cursor.expect('{');
    const statements = cursor.nested(() => this.statements(true));
    return { span: joinSpans(opener, cursor.close('}', opener)), statements };
  }

  private statement(): Statement {
    const { cursor } = this;
    const start = cursor.peek();
    if (cursor.atKind('name') && (cursor.at(':=', 1) || cursor.at(':', 1))) {
      return this.declaration(start, ':=');
    }
    if (cursor.eat('const')) return this.declaration(start, '=');
    if (cursor.eat('if')) return this.branches(start);
    if (cursor.eat('for') || cursor.eat('parallel')) return this.loop(start);
    if (cursor.eat('try')) return this.attempt(start);
    if (cursor.eat('while')) return { kind: 'while', ...this.arm(), span: cursor.spanFrom(start) };
    if (cursor.eat('break')) return { kind: 'jump', span: start, word: 'break' };
    if (cursor.eat('continue')) return { kind: 'jump', span: start, word: 'continue' };
    if (cursor.eat('stop')) {
      return { kind: 'stop', value: this.expression(), span: cursor.spanFrom(start) };
    }
    if (cursor.eat('return')) {
      const isBare = cursor.atKind('newline') || cursor.at('}') || cursor.isDone;
      const value = isBare ? undefined : this.expression();
      return { kind: 'return', span: cursor.spanFrom(start), value };
    }
    if (cursor.eat('use')) return this.use(start);
    if (!cursor.at('(', 1) && cursor.eat('fn')) {
      const name = this.name('a function name');
      const routine = this.routine(start);
      return { kind: 'function', span: routine.span, name, routine };
    }
    if (cursor.atAny(UNSUPPORTED)) {
      const hint = /port$/.test(start.text) ? `Load another file with 'use "file.lt"'` : undefined;
      cursor.fail(start, `'${start.text}' is not supported`, hint);
    }
    return this.assignmentOrExpression();
  }

  private declaration(start: Token, sign: string): Statement {
    const { cursor } = this;
    const name = this.name();
    const type = cursor.eat(':') && this.type();
    cursor.expect(sign);
    const value = this.expression();
    const isConstant = sign === '=';
    return { kind: 'declare', span: cursor.spanFrom(start), name, type, value, isConstant };
  }

  private assignmentOrExpression(): Statement {
    const { cursor } = this;
    const start = cursor.peek();
    const target = this.expression();
    if (!cursor.atAny(ASSIGNMENTS)) {
      return { kind: 'expression', span: cursor.spanFrom(start), value: target };
    }
    const isPlace = target.kind === 'name' || target.kind === 'index';
    if (!isPlace && (target.kind !== 'field' || target.isSafe)) {
      return cursor.fail(target.span, 'Only a variable, an item or a field can be assigned');
    }
    if (target.kind === 'name') this.assigned.push(target.text);
    const operator = cursor.next().text.slice(0, -1) || undefined;
    const value = this.expression();
    return { kind: 'assign', span: cursor.spanFrom(start), target, operator, value };
  }

  private type(): string {
    const { cursor } = this;
    const token = cursor.expectName('a type');
    if (TYPES.has(token.text)) return token.text;
    const hint = didYouMean(token.text, TYPES) ?? `The types are ${[...TYPES].join(', ')}`;
    return cursor.fail(token, `Unknown type '${token.text}'`, hint);
  }

  private arm(): Arm<Block> {
    return { test: this.expression(), body: this.block() };
  }

  private branches(start: Token): Statement {
    const { cursor } = this;
    const arms = [this.arm()];
    let otherwise: Block | undefined;
    while (otherwise === undefined) {
      const word = this.eatAfterNewlines('elif') ?? this.eatAfterNewlines('else');
      if (word === undefined) break;
      if (word.text === 'elif' || cursor.eat('if')) arms.push(this.arm());
      else otherwise = this.block();
    }
    return { kind: 'if', span: cursor.spanFrom(start), arms, otherwise };
  }

  private loop(start: Token): Statement {
    const { cursor } = this;
    const name = this.name();
    cursor.expect('in');
    const items = this.expression();
    if (start.text === 'for') {
      return { kind: 'for', name, items, body: this.block(), span: cursor.spanFrom(start) };
    }
    const workers = cursor.eat('workers') && cursor.expect('=') && this.expression();
    const before = this.assigned.length;
    const body = this.block();
    const assigned = new Set(this.assigned.slice(before));
    return { kind: 'parallel', span: cursor.spanFrom(start), name, items, workers, body, assigned };
  }

  private attempt(start: Token): Statement {
    const { cursor } = this;
    const body = this.block();
    const handler = this.eatAfterNewlines('catch') && {
      name: this.name('a name for the error'),
      body: this.block(),
    };
    const cleanup = this.eatAfterNewlines('finally') && this.block();
    if (!handler && !cleanup) {
      this.skipNewlines();
      cursor.expected('`catch`');
    }
    return { kind: 'try', span: cursor.spanFrom(start), body, handler, cleanup };
  }

  private use(start: Token): Statement {
    const { cursor } = this;
    const token = cursor.eatKind('string') ?? cursor.expected('a path in quotes');
    const [path, ...rest] = token.parts ?? [];
    if (typeof path !== 'string' || rest.length > 0) {
      return cursor.fail(token, "The path of 'use' must be plain text");
    }
    return { kind: 'use', span: cursor.spanFrom(start), path };
  }

  private eatAfterNewlines(word: string): Token | undefined {
    const { cursor } = this;
    let ahead = 0;
    while (cursor.atKind('newline', ahead)) ahead++;
    if (!cursor.at(word, ahead)) return undefined;
    this.skipNewlines();
    return cursor.next();
  }
}
