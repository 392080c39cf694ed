import type { Diagnostics } from '../../source/diagnostics.js';
import type { Source } from '../../source/source.js';
import { Cursor } from '../../syntax/cursor.js';
import { wordSet } from '../../syntax/scanner.js';
import type { Token } from '../../syntax/token.js';
import type { Arm, ClassBody, Expression, File, Initialiser, Of, Statement } from './ast.js';
import { ExpressionParser } from './expression-parser.js';
import { tokenize } from './lexer.js';

const STATEMENT_WORDS = wordSet(`import class fn var local const if for while do switch try return
  break continue`);

/** What other languages write, and what ZayneScript wants instead. */
const FOREIGN_HABITS: ReadonlyMap<string, string> = new Map([
  ['let', 'Write `var` at the top level, and `local` in a function or a block.'],
  ['function', 'Write `fn`.'],
  ['throw', 'A program can only catch the errors of the runtime.'],
]);

/** @param isEntry Whether it was typed into the REPL, where the last `;` may be left out. */
export function parse(source: Source, faults: Diagnostics, isEntry: boolean = false): File {
  const parser = new Parser(new Cursor(tokenize(source, faults), faults), isEntry);
  parser.survey.decompiles = source.text.includes('decompile');
  return { source, body: parser.statements(false), survey: parser.survey };
}

class Parser extends ExpressionParser {
  constructor(
    cursor: Cursor,
    private readonly isEntry: boolean,
  ) {
    super(cursor);
  }

  statements(isBraced: boolean): Statement[] {
    const { cursor } = this;
    const isEnd = (): boolean => cursor.isDone || (isBraced && cursor.at('}'));
    const body: Statement[] = [];
    while (!isEnd()) {
      const statement = cursor.recover(this.statement, endOfStatement(cursor));
      if (statement) body.push(statement);
    }
    return body;
  }

  protected braced(): Statement[] {
    const opener = this.cursor.expect('{');
    const body = this.statements(true);
    this.cursor.close('}', opener);
    return body;
  }

  private readonly statement = (): Statement =>
    this.cursor.nested(() => {
      const { cursor } = this;
      if (cursor.at('{')) return this.block();
      if (cursor.atAny(STATEMENT_WORDS)) return this.afterWord(cursor.next());
      const start = cursor.peek();
      if (
        FOREIGN_HABITS.has(start.text) &&
        cursor.atKind('name', 1) &&
        !cursor.peek(1).startsLine
      ) {
        cursor.fail(start, `ZayneScript has no \`${start.text}\``, FOREIGN_HABITS.get(start.text));
      }
      const value = cursor.at(';') ? undefined : this.expression();
      const span = cursor.spanFrom(start);
      while (cursor.at(';')) cursor.next();
      return value ? { kind: 'expression', span, value } : { kind: 'block', span: start, body: [] };
    });

  private afterWord(word: Token): Statement {
    const { cursor } = this;
    switch (word.text) {
      case 'import':
        return this.importation(word);
      case 'class':
        return this.classDeclaration(word);
      case 'fn': {
        const [name, routine] = [this.name(), this.routine(word)];
        return { kind: 'fn', span: routine.span, name, routine };
      }
      case 'if':
        return this.branches(word);
      case 'for':
      case 'while': {
        const head = this.loopHead(word.text === 'for');
        const body = this.statement();
        return { kind: 'loop', span: cursor.spanFrom(word), ...head, body };
      }
      case 'do': {
        const body = this.statement();
        cursor.expect('while');
        const test = this.parenthesised();
        return { kind: 'loop', span: cursor.spanFrom(word), test, testsLast: true, body };
      }
      case 'switch': {
        const choices = this.cases(this.parenthesised(), ':', this.statement);
        return { kind: 'switch', span: cursor.spanFrom(word), choices };
      }
      case 'try':
        return this.attempt(word);
      case 'return': {
        const value = cursor.at(';') ? undefined : this.expression();
        return { kind: 'return', span: this.end(word), value };
      }
      case 'break':
      case 'continue':
        return { kind: word.text, span: this.end(word) };
      default:
        return this.declaration(word);
    }
  }

  /** Takes the `;`, and gives the statement's span. */
  private end(start: Token): Statement['span'] {
    if (!(this.isEntry && this.cursor.isDone)) this.cursor.expect(';');
    return this.cursor.spanFrom(start);
  }

  private block(): Statement {
    const start = this.cursor.peek();
    const body = this.braced();
    return { kind: 'block', span: this.cursor.spanFrom(start), body };
  }

  private importation(word: Token): Statement {
    const { cursor } = this;
    const names = cursor.at('{') ? this.list(cursor.next(), '}', this.name) : undefined;
    if (names) cursor.expect('from');
    const token = cursor.eatKind('string') ?? cursor.expected('the name of a module, in quotes');
    const path = { text: token.parts?.[0] as string, span: token };
    return { kind: 'import', span: this.end(word), path, names };
  }

  private declaration(word: Token): Statement {
    const { cursor } = this;
    const variables: Of<'declare'>['variables'][number][] = [];
    do variables.push({ name: this.name(), value: cursor.eat('=') && this.expression() });
    while (cursor.eat(','));
    return { kind: 'declare', span: this.end(word), word: word.text, variables };
  }

  private classDeclaration(word: Token): Statement {
    const { cursor } = this;
    const name = this.name();
    const base = cursor.at('(') ? this.parenthesised() : undefined;
    const body: ClassBody = { methods: [], statics: [], fields: (this.fields = new Set()) };
    const opener = cursor.expect('{');
    while (!cursor.at('}') && !cursor.isDone) this.member(body);
    cursor.close('}', opener);
    this.fields = new Set();
    this.checkMembers(body);
    return { kind: 'class', span: cursor.spanFrom(word), name, base, ...body };
  }

  private member({ methods, statics }: ClassBody): void {
    const { cursor } = this;
    const isStatic = cursor.eat('static') !== undefined;
    const word = cursor.eat('fn');
    if (!word && !isStatic) cursor.expected('`fn` or `static`', 'Fields are set in `init`.');
    const name = this.name();
    if (word === undefined) {
      cursor.expect('=');
      statics.push({ name, value: this.expression() });
      cursor.expect(';');
      return;
    }
    const routine = this.routine(word);
    if (isStatic) {
      statics.push({ name, value: { kind: 'function', span: routine.span, routine, name } });
    } else {
      methods.push({ name, routine });
      this.survey.methods.add(name.text);
    }
  }

  /** Methods and statics share one set of names. */
  private checkMembers({ methods, statics }: ClassBody): void {
    const names = [...methods, ...statics].map(({ name }) => name);
    const seen = new Set<string>();
    for (const { text, span } of names.sort((a, b) => a.span.start - b.span.start)) {
      if (seen.has(text))
        this.cursor.faults.error('duplicate', span, `This class already has \`${text}\``);
      seen.add(text);
    }
  }

  private branches(word: Token): Statement {
    const { cursor } = this;
    const arms: Arm[] = [];
    let otherwise: Statement | undefined;
    for (let start: Token | undefined = word; start;) {
      const opener = cursor.expect('(');
      const head = this.condition();
      cursor.close(')', opener);
      arms.push({ ...head, body: this.statement(), span: cursor.spanFrom(start) });
      if (!cursor.eat('else')) break;
      start = cursor.eat('if');
      if (!start) otherwise = this.statement();
    }
    return { kind: 'if', span: cursor.spanFrom(word), arms, otherwise };
  }

  private loopHead(isFor: boolean): Pick<Of<'loop'>, 'init' | 'test' | 'update'> {
    const { cursor } = this;
    const opener = cursor.expect('(');
    const head = isFor ? this.forCondition() : this.condition();
    const mayUpdate = isFor ? cursor.expect(';') : head.init && cursor.eat(';');
    const update = mayUpdate && !cursor.at(')') ? this.expression() : undefined;
    cursor.close(')', opener);
    return { ...head, update };
  }

  private forCondition(): { init?: Initialiser; test?: Expression } {
    const { cursor } = this;
    if (['var', 'local', 'const'].some((word) => cursor.at(word))) {
      cursor.expected('an expression', 'A loop declares its variable as `i := 0`.');
    }
    const init = cursor.at(';') ? undefined : this.initialiser();
    cursor.expect(';');
    return { init, test: cursor.at(';') ? undefined : this.expression() };
  }

  private condition(): { init?: Initialiser; test: Expression } {
    const first = this.initialiser();
    if (!first.name && !this.cursor.at(';')) return { test: first.value };
    this.cursor.expect(';');
    return { init: first, test: this.expression() };
  }

  private initialiser(): Initialiser {
    if (!this.cursor.at(':=', 1)) return { value: this.expression() };
    const name = this.name();
    this.cursor.next();
    return { name, value: this.expression() };
  }

  private attempt(word: Token): Statement {
    const { cursor } = this;
    const body = this.block();
    cursor.expect('catch');
    const opener = cursor.expect('(');
    const name = this.name();
    cursor.close(')', opener);
    const handler = this.braced();
    return { kind: 'try', span: cursor.spanFrom(word), body, name, handler };
  }
}

/** Gives a test of whether the cursor has passed the statement that it is now at. */
function endOfStatement(cursor: Cursor): () => boolean {
  const start = cursor.peek();
  const columnOf = (token: Token): number => token.source.position(token.start).column;
  return cursor.pastOwnBraces(() => {
    const next = cursor.peek();
    return cursor.at('}') || (next.startsLine && columnOf(next) <= columnOf(start));
  });
}
