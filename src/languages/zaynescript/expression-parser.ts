import { joinSpans, type Span } from '../../source/source.js';
import type { Cursor } from '../../syntax/cursor.js';
import { type Grammar, Precedence } from '../../syntax/precedence.js';
import { wordSet } from '../../syntax/scanner.js';
import type { Token } from '../../syntax/token.js';
import type { Element, Expression, Name, Routine, Statement, Switch, Target } from './ast.js';
import { memberName, Survey } from './ast.js';

const levels = (...all: string[]): { operators: string }[] =>
  all.map((operators) => ({ operators }));

const ASSIGNMENTS = new Precedence(levels('&= |= ^=', '<<= >>=', '+= -=', '*= /= %=', '='));
const OPERATORS = new Precedence([
  ...levels('&& ||', '& | ^', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'),
  { operators: '+ - ! ++ -- await', form: 'prefix' },
]);
const STEPS = wordSet('++ --');
const CONSTANTS: Readonly<Record<string, boolean | null>> = {
  true: true,
  false: false,
  null: null,
};

export abstract class ExpressionParser {
  readonly survey = new Survey();
  /** Those of the class that is being parsed. */
  protected fields = new Set<string>();
  private readonly operators: Grammar<Expression>;
  private readonly assignments: Grammar<Expression>;

  constructor(protected readonly cursor: Cursor) {
    this.operators = {
      cursor,
      operand: () => this.postfix(),
      unary: (operator, operand) => this.unary(operator, operand),
      binary,
    };
    this.assignments = {
      ...this.operators,
      operand: () => this.choice(),
      binary: ({ text }, left, value) => {
        const [span, operator] = [joinSpans(left.span, value.span), text.slice(0, -1) || undefined];
        return { kind: 'assign', span, target: this.target(left), operator, value };
      },
    };
  }

  protected abstract braced(): Statement[];

  protected readonly expression = (): Expression =>
    this.cursor.nested(() => ASSIGNMENTS.parse(this.assignments));

  protected readonly name = (): Name => {
    const token = this.cursor.expectName();
    return { text: token.text, span: token };
  };

  protected parenthesised(): Expression {
    const opener = this.cursor.expect('(');
    const value = this.expression();
    this.cursor.close(')', opener);
    return value;
  }

  protected routine(start: Span): Routine {
    const { cursor } = this;
    const params = this.list(cursor.expect('('), ')', this.name);
    const isAsync = cursor.eat('async') !== undefined;
    const body = this.braced();
    return { span: cursor.spanFrom(start), params, isAsync, body };
  }

  /** Items with commas between them, and none after the last. */
  protected list<Item>(opener: Token, closer: string, item: () => Item): Item[] {
    const { cursor } = this;
    const items = cursor.list(opener, closer, item);
    const last = cursor.peek(-2);
    if (last.kind === 'symbol' && last.text === ',') {
      cursor.faults.error('syntax', last, 'A list cannot end with a comma', 'Remove the comma.');
    }
    return items;
  }

  /** The braces of either kind of switch. */
  protected cases<Body>(subject: Expression, arrow: string, body: () => Body): Switch<Body> {
    const { cursor } = this;
    const opener = cursor.expect('{');
    const cases: Switch<Body>['cases'][number][] = [];
    let otherwise: Body | undefined;
    while (!cursor.at('}') && !cursor.isDone) {
      const word = cursor.eat('case') ?? cursor.eat('default');
      if (word === undefined) return cursor.expected('`case` or `default`');
      if (word.text === 'default' && otherwise) cursor.fail(word, 'This switch has two defaults');
      const values = word.text === 'case' ? [this.expression()] : [];
      while (values.length > 0 && cursor.eat(',')) values.push(this.expression());
      cursor.expect(arrow);
      if (values.length > 0) cases.push({ values, body: body() });
      else otherwise = body();
    }
    cursor.close('}', opener);
    return { subject, cases, otherwise };
  }

  /** `c ? a : b` and `a if (c) else b`. */
  private choice(): Expression {
    const { cursor } = this;
    const arms: { start: Span; test: Expression; then: Expression }[] = [];
    let last = this.selection();
    for (; cursor.at('?') || cursor.at('if'); last = this.selection()) {
      if (cursor.next().text === '?') {
        arms.push({ start: last.span, test: last, then: this.expression() });
        cursor.expect(':');
      } else {
        arms.push({ start: last.span, test: this.parenthesised(), then: last });
        cursor.expect('else', 'If this `if` starts a statement, put a `;` before it.');
      }
    }
    return arms.reduceRight<Expression>((otherwise, { start, test, then }) => {
      return { kind: 'choice', span: cursor.spanFrom(start), test, then, otherwise };
    }, last);
  }

  private selection(): Expression {
    const { cursor } = this;
    let value = OPERATORS.parse(this.operators);
    while (cursor.at('switch') && cursor.at('{', 1)) {
      cursor.next();
      const choices = this.cases(value, '=>', this.expression);
      value = { kind: 'select', span: cursor.spanFrom(value.span), choices };
    }
    return value;
  }

  private unary(token: Token, operand: Expression): Expression {
    const span = joinSpans(token, operand.span);
    if (STEPS.has(token.text)) return this.step(span, token, operand, false);
    if (token.text === 'await' && operand.kind !== 'call') {
      this.cursor.faults.error('syntax', operand.span, '`await` must be followed by a call');
    }
    return { kind: 'unary', span, operator: token.text, operand };
  }

  private step(span: Span, { text }: Token, operand: Expression, isPostfix: boolean): Expression {
    const by = text === '++' ? 1 : -1;
    return { kind: 'step', span, target: this.target(operand), by, isPostfix };
  }

  private target(node: Expression): Target {
    const { survey, cursor } = this;
    if (node.kind === 'name') {
      survey.assigned.add(node.text);
    } else if (node.kind === 'index') {
      const [{ object }, name] = [node, memberName(node)];
      if (name !== undefined)
        (object.kind === 'this' ? this.fields : survey.assignedMembers).add(name);
      else if (object.kind === 'name') survey.indexed.add(object.text);
    } else {
      const hint = node.kind === 'assign' ? 'Assignments chain only as `a = (b = 1)`.' : undefined;
      return cursor.fail(node.span, 'Only a variable, a field or an item can be assigned', hint);
    }
    return node;
  }

  private postfix(): Expression {
    const { cursor } = this;
    const start = cursor.peek();
    let value = cursor.eat('new') ? this.construction(start) : this.atom();
    for (;;) {
      const opener = cursor.eat('.') ?? cursor.eat('[') ?? cursor.eat('(');
      if (opener === undefined) break;
      if (opener.text === '(') {
        const args = this.list(opener, ')', this.expression);
        if (value.kind === 'index' && (memberName(value) ?? 'init') === 'init') {
          this.survey.callsInit = true;
        }
        value = { kind: 'call', span: cursor.spanFrom(start), callee: value, args };
      } else {
        const key = this.key(opener);
        value = { kind: 'index', span: cursor.spanFrom(start), object: value, key };
      }
    }
    if (!cursor.atAny(STEPS)) return value;
    const operator = cursor.next();
    return this.step(cursor.spanFrom(start), operator, value, true);
  }

  private key(opener: Token): Expression {
    if (opener.text === '.') {
      const { span, text } = this.name();
      return { kind: 'constant', span, value: text };
    }
    const key = this.expression();
    this.cursor.close(']', opener);
    return key;
  }

  private construction(start: Token): Expression {
    const { cursor } = this;
    const type = this.atom();
    const hint = cursor.at('.') ? 'A member needs parentheses: `new (m.C)()`.' : undefined;
    const args = this.list(cursor.expect('(', hint), ')', this.expression);
    return { kind: 'new', span: cursor.spanFrom(start), type, args };
  }

  private atom(): Expression {
    const { cursor } = this;
    if (cursor.at('(')) return this.parenthesised();
    const span = cursor.peek();
    if (cursor.eat('fn')) {
      const routine = this.routine(span);
      return { kind: 'function', span: routine.span, routine };
    }
    if (cursor.eat('[')) {
      const elements = this.list(span, ']', () => this.spread() ?? { value: this.expression() });
      return { kind: 'array', span: cursor.spanFrom(span), elements };
    }
    if (cursor.eat('{')) {
      const elements = this.list(span, '}', () => this.spread() ?? this.entry());
      return { kind: 'object', span: cursor.spanFrom(span), elements };
    }
    const value = simpleAtom(span) ?? cursor.expected('an expression');
    cursor.next();
    return value;
  }

  private spread(): Element | undefined {
    return this.cursor.eat('...') && { value: this.expression(), isSpread: true };
  }

  private entry(): Element {
    const { cursor } = this;
    if (cursor.atKind('string'))
      cursor.expected('a name', 'Set such a key with `object[key] = …`.');
    const { text, span } = this.name();
    return {
      name: text,
      value: cursor.eat(':') ? this.expression() : { kind: 'name', span, text },
    };
  }
}

function binary({ text }: Token, left: Expression, right: Expression): Expression {
  const span = joinSpans(left.span, right.span);
  if (text !== '&&' && text !== '||') return { kind: 'binary', span, operator: text, left, right };
  return { kind: 'logical', span, operator: text === '&&' ? 'and' : 'or', left, right };
}

function simpleAtom(span: Token): Expression | undefined {
  const { kind, text, parts } = span;
  if (kind === 'name') return { kind, span, text };
  if (kind === 'string') return { kind: 'constant', span, value: parts?.[0] as string };
  if (kind === 'int' || kind === 'float') {
    const digits = text.replace(/n$/i, '');
    return {
      kind: 'number',
      span,
      text: digits,
      isFloat: kind === 'float',
      isBig: digits !== text,
    };
  }
  if (text === 'this') return { kind: 'this', span };
  return Object.hasOwn(CONSTANTS, text)
    ? { kind: 'constant', span, value: CONSTANTS[text] }
    : undefined;
}
