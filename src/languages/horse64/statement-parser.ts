import type { Span } from '../../source/source.js';
import { wordSet } from '../../syntax/scanner.js';
import type * as ast from './ast.js';
import type { Block, Later, Name, Node, Statement } from './ast.js';
import { ExpressionParser } from './expression-parser.js';

const ASSIGNMENTS = wordSet('= += -= *= /= %= &= |= ^= ^^= <<= >>=');
const DECLARATIONS = wordSet('import type enum extend');
/** The words that start a statement and no expression. */
const STATEMENTS = wordSet('var const while for break continue do with return throw await');

export class StatementParser extends ExpressionParser {
  /** Whether the function being read has shown itself to be a later function. */
  private isLater = false;

  protected routine(start: Span, params: readonly ast.Parameter[]): ast.Routine {
    const outer = this.isLater;
    this.isLater = false;
    try {
      const body = this.block();
      return { span: this.cursor.spanFrom(start), params, body, isLater: this.isLater };
    } finally {
      this.isLater = outer;
    }
  }

  /** @param takesAnyValue Whether an expression that is no call may stand alone, as in the REPL. */
  protected statement(takesAnyValue: boolean = false): Statement {
    const { cursor } = this;
    const start = cursor.peek();
    if (cursor.at('var') || cursor.at('const')) return this.variables();
    if (cursor.at('func') && cursor.atKind('name', 1)) return this.functionDeclaration();
    if (cursor.at('if') && !(takesAnyValue && this.atInlineIf())) return this.conditional();
    if (cursor.atAny(DECLARATIONS))
      cursor.fail(start, `\`${start.text}\` belongs at the top level of a file`);
    if (!cursor.atAny(STATEMENTS)) return this.callOrAssignment(takesAnyValue);
    const word = cursor.next().text;
    switch (word) {
      case 'while':
        return { kind: 'while', span: start, test: this.expression(), body: this.block() };
      case 'for': {
        const name = this.name();
        cursor.expect('in');
        return { kind: 'for', span: start, name, items: this.expression(), body: this.block() };
      }
      case 'do':
        return this.attempt(start);
      case 'with': {
        const resources = this.separated(() => this.resource());
        return { kind: 'with', span: start, resources, body: this.block() };
      }
      case 'await':
        return { kind: 'await', span: start, names: this.separated(() => this.name()) };
      case 'return':
      case 'throw': {
        if (word === 'return' && cursor.eat('later')) this.isLater = true;
        const value = this.atValue() ? this.expression() : undefined;
        if (cursor.at('later')) {
          const hint = 'Assign the result and `await` it first.';
          cursor.fail(cursor.peek(), `A later call cannot be part of a \`${word}\``, hint);
        }
        return { kind: word, span: cursor.spanFrom(start), value };
      }
      default:
        return { kind: 'jump', span: start, word };
    }
  }

  protected variables(): ast.Variables {
    const { cursor } = this;
    const start = cursor.next();
    const names = this.separated(() => {
      const name = this.name();
      this.skipMarks();
      return name;
    });
    const values = cursor.eat('=') ? this.values(start, names.length) : [];
    const [span, isConstant] = [cursor.spanFrom(start), start.text === 'const'];
    const later = values.length > 0 ? this.later() : undefined;
    return { kind: 'var', span, isConstant, names, values, later };
  }

  protected functionDeclaration(): ast.FunctionDeclaration {
    const start = this.cursor.next();
    const path = this.path('the name of a function');
    const [owner, name] = path.kind === 'member' ? [path.object, path.name] : [undefined, path];
    this.skipMarks();
    const params = this.parameters();
    this.skipMarks();
    const routine = this.routine(start, params);
    return { kind: 'func', span: routine.span, owner, name: name as Name, routine };
  }

  /** What may follow a declared name, and changes nothing. */
  protected skipMarks(): void {
    const { cursor } = this;
    while (cursor.eat('protect') ?? (!cursor.peek().startsLine && cursor.eatWord('deprecated')));
  }

  private block(): Block {
    const { cursor } = this;
    const opener = cursor.expect('{');
    const statements: Statement[] = [];
    cursor.nested(() => {
      while (!cursor.at('}') && !cursor.isDone) {
        const statement = cursor.recover(() => this.statement(), this.nextStatement());
        if (statement) statements.push(statement);
      }
    });
    cursor.close('}', opener);
    return { span: cursor.spanFrom(opener), statements };
  }

  /** A test for where to go on after a fault: past the brackets of the statement that starts here. */
  private nextStatement(): () => boolean {
    const { cursor } = this;
    return cursor.pastOwnBraces(() => {
      const starts = cursor.atAny(STATEMENTS) || cursor.at('if') || cursor.at('func');
      return cursor.at('}') || (starts && cursor.peek().startsLine);
    });
  }

  /** Whether a `return` or a `throw` has a value. */
  private atValue(): boolean {
    const { cursor } = this;
    if (cursor.at('if')) return !cursor.peek().startsLine || this.atInlineIf();
    if (cursor.at('func')) return !cursor.peek().startsLine || !cursor.atKind('name', 1);
    return !cursor.isDone && !cursor.at('}') && !cursor.atAny(STATEMENTS);
  }

  private callOrAssignment(takesAnyValue: boolean): Statement {
    const { cursor } = this;
    const start = cursor.peek();
    const targets = this.separated(() => this.expression());
    if (targets.length === 1 && !cursor.atAny(ASSIGNMENTS)) {
      const [value] = targets;
      if (value.kind !== 'call' && !takesAnyValue && !cursor.at('later')) {
        if (cursor.isDone) cursor.expected('a call or an assignment');
        cursor.fail(value.span, 'This value is not used', 'A statement must call or assign.');
      }
      return { kind: 'expression', span: value.span, value, later: this.later() };
    }
    if (!cursor.atAny(ASSIGNMENTS)) cursor.expected('`=`');
    const operator = cursor.next().text.slice(0, -1) || undefined;
    const values = this.values(start, targets.length);
    const span = cursor.spanFrom(start);
    return { kind: 'assign', span, targets, operator, values, later: this.later() };
  }

  private values(start: Span, count: number): Node[] {
    const values = this.separated(() => this.expression());
    if (values.length === count) return values;
    const message = `The left side has ${count} and the right side ${values.length}`;
    return this.cursor.fail(this.cursor.spanFrom(start), message, 'Give each name one value.');
  }

  private later(): Later | undefined {
    const { cursor } = this;
    const start = cursor.eat('later');
    if (start === undefined) return undefined;
    cursor.eatWord('parallel');
    const word = cursor.eat(':') ?? cursor.eat('repeat') ?? cursor.eat('ignore');
    if (word === undefined) cursor.expected('`:`, `repeat` or `ignore` after `later`');
    if (word?.text !== 'ignore') this.isLater = true;
    else if (!cursor.peek().startsLine) cursor.eatWord('parallel');
    return { form: word?.text as Later['form'], span: cursor.spanFrom(start) };
  }

  private conditional(): Statement {
    const { cursor } = this;
    const span = cursor.next();
    const arms = [{ test: this.expression(), body: this.block() }];
    while (cursor.eat('elseif')) arms.push({ test: this.expression(), body: this.block() });
    if (!cursor.eat('else')) return { kind: 'if', span, arms };
    if (cursor.at('if')) cursor.fail(cursor.peek(), 'Horse64 has no `else if`', 'Write `elseif`.');
    return { kind: 'if', span, arms, otherwise: this.block() };
  }

  private attempt(span: Span): Statement {
    const { cursor } = this;
    const body = this.block();
    const rescues: ast.Rescue[] = [];
    while (cursor.eat('rescue')) {
      const catches: ast.Catch[] = [];
      do {
        const start = cursor.peek();
        const type = cursor.eat('any') ? undefined : this.path('an error type or `any`');
        catches.push({ span: start, type, label: cursor.eat('as') && this.name() });
      } while (cursor.eat(',') && !cursor.at('{'));
      rescues.push({ catches, body: this.block() });
    }
    return { kind: 'do', span, body, rescues, ensure: cursor.eat('finally') && this.block() };
  }

  private resource(): ast.Resource {
    const { cursor } = this;
    const [value, later] = [this.expression(), cursor.eat('later')];
    this.isLater ||= later !== undefined;
    cursor.expect('as');
    return { value, later, name: this.name() };
  }
}
