import { bytesToText } from '../../../runtime/values/bytes.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import { joinSpans, type Source, type Span } from '../../source/source.js';
import { wholeOf, wordSet } from '../../syntax/scanner.js';
import type { Access, Body, Case, Handler, Name, Node, Of } from './ast.js';
import { placesOf, type Statement } from './ast.js';
import { ExpressionParser } from './expression-parser.js';
import { tokenize } from './lexer.js';

const UPDATES = wordSet('+= -= *= /= //= %= **= &= |= ^= <<= >>=');
const JUMPS = wordSet('return raise break continue pass');
const CLAUSES = wordSet('elif else except finally');

export function parse(source: Source, faults: Diagnostics): Body {
  return new Parser(tokenize(wholeOf(source), faults), faults).statements();
}

class Parser extends ExpressionParser {
  /** Up to the end of the block or of the file. */
  statements(): Statement[] {
    const { cursor } = this;
    const body: Statement[] = [];
    while (!cursor.isDone && !cursor.atKind('dedent')) {
      if (cursor.eatKind('newline')) continue;
      const line = cursor.recover(
        () => this.statement(),
        () => cursor.atKind('newline') || cursor.previous.kind === 'newline',
      );
      for (const node of line ?? this.skipBlocks()) body.push(node);
    }
    return body;
  }

  /** A colon, then an indented block or the rest of the line. */
  protected override suite(): Body {
    const { cursor } = this;
    cursor.expect(':');
    if (!cursor.eatKind('newline')) return this.line();
    if (!cursor.atKind('indent')) cursor.expected('an indented block');
    return this.block();
  }

  private block(): Body {
    const { cursor } = this;
    cursor.next();
    const body = cursor.nested(() => this.statements());
    cursor.eatKind('dedent');
    return body;
  }

  /** After a faulty line, its blocks are read only for faults of their own. */
  private skipBlocks(): [] {
    const { cursor } = this;
    for (cursor.eatKind('newline'); cursor.atKind('indent') || cursor.atAny(CLAUSES);) {
      if (cursor.atKind('indent')) this.block();
      else while (!cursor.isDone && cursor.next().kind !== 'newline');
    }
    return [];
  }

  private statement(): Statement[] {
    const { cursor } = this;
    if (cursor.atKind('indent')) {
      this.faults.error('syntax', cursor.peek(), 'This line is indented, but opens no block');
      return [...this.block()];
    }
    const decorators: Node[] = [];
    while (cursor.eat('@')) {
      // The others are ignored, and their arguments need not even be expressions.
      if (/^(security|staticmethod)$/.test(cursor.peek().text)) decorators.push(this.expression());
      while (!cursor.isDone && !cursor.atKind('newline')) cursor.next();
      this.endLine();
    }
    const access = (this.modifier('private') ?? this.modifier('protected')) as Access | undefined;
    if (!cursor.eat('async') && cursor.at('for', 1)) cursor.eatWord('parallel');
    const start = cursor.peek();
    if (cursor.eat('def')) return [this.definition(start, decorators, access)];
    if (cursor.eat('class')) return [this.class(start)];
    if (access)
      return this.line().map((node) => (node.kind === 'assign' ? { ...node, access } : node));
    if (cursor.eat('if')) return [this.branches(start)];
    if (cursor.eat('try')) return [this.attempt(start)];
    if (cursor.eat('with')) return [this.with(start)];
    if (cursor.eat('for')) return [this.for(start)];
    if (cursor.eat('while')) {
      const test = this.expression();
      return [
        {
          kind: 'while',
          span: cursor.spanFrom(start),
          test,
          body: this.suite(),
          otherwise: this.clause('else'),
        },
      ];
    }
    return this.isMatch() ? [this.match(cursor.next())] : this.line();
  }

  /** Takes a word that is special only before a name or `def`. */
  private modifier(word: string): string | undefined {
    const { cursor } = this;
    const isModifier = cursor.atKind('name', 1) || cursor.at('def', 1) || cursor.at('async', 1);
    return isModifier ? cursor.eatWord(word)?.text : undefined;
  }

  private clause(word: string): Body | undefined {
    return this.cursor.eat(word) && this.suite();
  }

  private definition(start: Span, decorators: Node[], access: Access | undefined): Statement {
    const { cursor } = this;
    const name = this.declaredName();
    const opener = cursor.expect('(');
    const parameters = this.parameters(')');
    cursor.close(')', opener);
    const result = cursor.eat('->') && this.annotation();
    const body = this.suite();
    const routine = { span: cursor.spanFrom(start), ...parameters, result, body };
    return { kind: 'def', span: joinSpans(start, name.span), name, routine, decorators, access };
  }

  private class(start: Span): Statement {
    const { cursor } = this;
    const name = this.declaredName();
    const bases = cursor.at('(') ? cursor.list(cursor.next(), ')', () => this.declaredName()) : [];
    if (bases.length > 1) cursor.fail(bases[1].span, 'A class has one base at most');
    const body = this.suite();
    return { kind: 'class', span: cursor.spanFrom(start), name, base: bases[0], body };
  }

  /** A name, and the type parameters that may follow it. */
  private declaredName(): Name {
    const name = this.name();
    const opener = this.cursor.eat('[');
    if (opener) {
      this.skipBrackets();
      this.cursor.close(']', opener);
    }
    return name;
  }

  private branches(span: Span): Statement {
    const arms = [];
    do arms.push({ test: this.expression(), body: this.suite() });
    while (this.cursor.eat('elif'));
    return { kind: 'if', span, arms, otherwise: this.clause('else') };
  }

  private for(start: Span): Statement {
    const { cursor } = this;
    const target = this.assignable(this.target());
    cursor.expect('in');
    const items = this.expressions();
    return {
      kind: 'for',
      span: cursor.spanFrom(start),
      target,
      items,
      body: this.suite(),
      otherwise: this.clause('else'),
    };
  }

  private with(start: Span): Statement {
    const { cursor } = this;
    const resource = this.expression();
    const target = cursor.eat('as') && this.assignable(this.expression());
    const span = cursor.spanFrom(start);
    const body = cursor.eat(',') ? [cursor.nested(() => this.with(start))] : this.suite();
    return { kind: 'with', span, resource, target, body };
  }

  private attempt(span: Span): Statement {
    const { cursor } = this;
    const body = this.suite();
    const handlers: Handler[] = [];
    for (let word; (word = cursor.eat('except'));) {
      const types = (cursor.at(':') ? [] : placesOf(this.expression())).map((type) =>
        type.kind === 'name'
          ? type.text
          : type.kind === 'attribute'
            ? type.name.text
            : cursor.fail(type.span, 'Expected the name of an exception'),
      );
      const name = cursor.eat('as') && this.name();
      handlers.push({ span: word, types, name, body: this.suite() });
    }
    if (handlers.length === 0 && !cursor.at('finally')) cursor.expected('`except` or `finally`');
    return {
      kind: 'try',
      span,
      body,
      handlers,
      otherwise: this.clause('else'),
      ensure: this.clause('finally'),
    };
  }

  /** `match` is a name too, except on a line that ends in a colon and is no assignment. */
  private isMatch(): boolean {
    const { cursor } = this;
    if (cursor.peek().text !== 'match' || cursor.at('=', 1)) return false;
    let end = 1;
    while (!cursor.atKind('newline', end) && !cursor.atKind('end', end)) end++;
    return cursor.at(':', end - 1);
  }

  private match(span: Span): Statement {
    const { cursor } = this;
    const subject = this.expressions();
    cursor.expect(':');
    cursor.eatKind('newline');
    if (!cursor.eatKind('indent')) cursor.expected('an indented block');
    const cases: Case[] = [];
    while (cursor.eatWord('case')) {
      const patterns = alternativesOf(this.expressions(() => this.operation()));
      cases.push({ patterns, guard: cursor.eat('if') && this.expression(), body: this.suite() });
    }
    if (!cursor.eatKind('dedent')) cursor.expected('`case`');
    return { kind: 'match', span, subject, cases };
  }

  /** Simple statements, with semicolons between them. */
  private line(): Statement[] {
    const { cursor } = this;
    const lists = [this.simple()];
    while (cursor.eat(';') && !cursor.atKind('newline')) lists.push(this.simple());
    this.endLine();
    return lists.flat();
  }

  private endLine(): void {
    const { cursor } = this;
    // The block of a lambda has taken the end of the line with it.
    if (cursor.previous.kind !== 'dedent' && !cursor.eatKind('newline'))
      cursor.expected('the end of the line');
  }

  private simple(): Statement | Statement[] {
    const { cursor } = this;
    const start = cursor.peek();
    if (cursor.eat('import')) return this.separated(() => this.import());
    if (cursor.eat('from')) return this.importFrom();
    if (cursor.eat('del'))
      return {
        kind: 'delete',
        span: start,
        targets: placesOf(this.assignable(this.expressions())),
      };
    if (cursor.eat('global') || cursor.eat('nonlocal')) {
      return {
        kind: 'outer',
        span: start,
        word: start.text as Of<'outer'>['word'],
        names: this.separated(() => this.name()),
      };
    }
    if (cursor.eat('assert')) {
      const [test, message] = [this.expression(), cursor.eat(',') && this.expression()];
      return { kind: 'assert', span: cursor.spanFrom(start), test, message };
    }
    if (!cursor.atAny(JUMPS)) return this.assignment();
    const word = cursor.next().text as Of<'jump'>['word'];
    const hasValue =
      (word === 'return' || word === 'raise') && !cursor.atKind('newline') && !cursor.at(';');
    const value = hasValue ? this.expressions() : undefined;
    if (word === 'raise' && cursor.eat('from')) this.expression();
    return { kind: 'jump', span: cursor.spanFrom(start), word, value };
  }

  private assignment(): Statement {
    const { cursor } = this;
    const start = cursor.peek();
    const isConst = this.modifier('const') !== undefined;
    const sides = [this.expressions()];
    const isOver = (): boolean => cursor.previous.kind === 'dedent';
    if (!isOver() && cursor.atAny(UPDATES)) {
      const [target, operator] = [this.assignable(sides[0]), cursor.next().text.slice(0, -1)];
      if (target.kind === 'collection' || target.kind === 'starred')
        cursor.fail(target.span, `\`${operator}=\` takes one target`);
      const value = this.expressions();
      return { kind: 'update', span: cursor.spanFrom(start), target, operator, value };
    }
    const annotation = cursor.eat(':') && this.annotation();
    if (isConst && !cursor.at('=')) cursor.expect('=');
    while (!isOver() && cursor.eat('=')) sides.push(this.expressions());
    const span = cursor.spanFrom(start);
    if (sides.length === 1 && !annotation) return { kind: 'expression', span, value: sides[0] };
    const value = sides.length > 1 ? sides.pop() : undefined;
    return {
      kind: 'assign',
      span,
      targets: sides.map((side) => this.assignable(side)),
      value,
      annotation,
      isConst,
    };
  }

  private assignable(target: Node): Node {
    const wrong = placesOf(target).find(({ kind }) => !/^(name|attribute|index|slice)$/.test(kind));
    return wrong ? this.cursor.fail(wrong.span, 'This cannot be assigned to') : target;
  }

  private import(): Of<'import'> {
    const { cursor } = this;
    const quoted = cursor.eatKind('string');
    const start = quoted ?? cursor.peek();
    let text = quoted ? bytesToText(quoted.parts?.join('') ?? '') : this.name('a module').text;
    while (!quoted && cursor.eat('.')) text += `.${this.name().text}`;
    const span = cursor.spanFrom(start);
    return {
      kind: 'import',
      span,
      module: { text, span },
      isQuoted: !!quoted,
      alias: cursor.eat('as') && this.name(),
    };
  }

  private importFrom(): Statement {
    const { cursor } = this;
    const node = this.import();
    cursor.expect('import');
    const member = (): { name: Name; alias: Name } => {
      const star = cursor.eat('*');
      const name = star ? { text: '*', span: star } : this.name();
      return { name, alias: cursor.eat('as') ? this.name() : name };
    };
    return {
      ...node,
      members: cursor.at('(') ? cursor.list(cursor.next(), ')', member) : this.separated(member),
    };
  }

  private separated<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.cursor.eat(',')) items.push(item());
    return items;
  }
}

function alternativesOf(pattern: Node): Node[] {
  const isChoice = pattern.kind === 'binary' && pattern.operator === '|';
  return isChoice ? [...alternativesOf(pattern.left), pattern.right] : [pattern];
}
