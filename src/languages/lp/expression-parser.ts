import { bytesFromText } from '../../../runtime/values/bytes.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import { joinSpans, type Span, textOf } from '../../source/source.js';
import { Cursor } from '../../syntax/cursor.js';
import { type Grammar, Precedence } from '../../syntax/precedence.js';
import { Scanner, wordSet } from '../../syntax/scanner.js';
import { scanString } from '../../syntax/strings.js';
import type { TokenList } from '../../syntax/token-list.js';
import type { StringPart, Token } from '../../syntax/token.js';
import type { Annotation, Argument, Body, Clause, Name, Node, Of, Param, Routine } from './ast.js';
import { F_STRING, tokenize } from './lexer.js';

const LOGIC = new Precedence([
  { operators: 'or' },
  { operators: 'and' },
  { operators: 'not', form: 'prefix' },
]);

const ARITHMETIC = new Precedence([
  { operators: '|' },
  { operators: '^' },
  { operators: '&' },
  { operators: '<< >>' },
  { operators: '+ -' },
  { operators: '* / // %' },
  { operators: '- + ~ await', form: 'prefix' },
  { operators: '**', form: 'right' },
]);

const COMPARISONS = wordSet('< <= > >= == != in is');
const ENDS_LIST = wordSet(') ] } = : ; in');
const ELEMENT_TYPES = wordSet('int i64 i32 i8 float f64 f32 str bool');
const CONSTANTS: Readonly<Record<string, boolean | null | undefined>> = {
  True: true,
  true: true,
  False: false,
  false: false,
  None: null,
  none: null,
  '...': null,
};

export class ExpressionParser {
  protected readonly cursor: Cursor;
  private readonly logic: Grammar<Node>;
  private readonly arithmetic: Grammar<Node>;

  constructor(
    tokens: TokenList,
    protected readonly faults: Diagnostics,
  ) {
    const cursor = (this.cursor = new Cursor(tokens, faults));
    this.logic = {
      cursor,
      operand: () => this.comparison(),
      binary: ({ text }, left, right) => ({
        kind: 'logical',
        span: joinSpans(left.span, right.span),
        operator: text as 'and' | 'or',
        left,
        right,
      }),
      unary: (word, operand) => ({ kind: 'not', span: cursor.spanFrom(word), operand }),
    };
    this.arithmetic = {
      cursor,
      operand: () => this.postfix(),
      binary: ({ text: operator }, left, right) => ({
        kind: 'binary',
        span: joinSpans(left.span, right.span),
        operator,
        left,
        right,
      }),
      unary: (sign, operand) =>
        sign.text === 'await'
          ? operand
          : { kind: 'unary', span: cursor.spanFrom(sign), operator: sign.text, operand },
    };
  }

  /** The block of a lambda, which only a parser of statements can read. */
  protected suite(): Body {
    return this.cursor.expected('an expression');
  }

  protected expression(): Node {
    const { cursor } = this;
    return cursor.nested((): Node => {
      if (cursor.at('lambda')) return this.lambda();
      const then = LOGIC.parse(this.logic);
      if (!cursor.eat('if')) return then;
      const test = LOGIC.parse(this.logic);
      cursor.expect('else');
      const otherwise = this.expression();
      return { kind: 'conditional', span: cursor.spanFrom(then.span), test, then, otherwise };
    });
  }

  /** One item, or several with commas, which make a tuple. */
  protected expressions(item: () => Node = () => this.expression()): Node {
    const { cursor } = this;
    const items = [this.starred(item)];
    if (!cursor.at(',')) return items[0];
    while (cursor.eat(',') && !cursor.atAny(ENDS_LIST) && !cursor.atKind('newline'))
      items.push(this.starred(item));
    return { kind: 'collection', span: cursor.spanFrom(items[0].span), form: 'tuple', items };
  }

  /** What binds tighter than a comparison. */
  protected operation(): Node {
    return ARITHMETIC.parse(this.arithmetic);
  }

  /** What `for` assigns to. It stops before `in`. */
  protected target(): Node {
    return this.expressions(() => this.postfix());
  }

  protected name(what?: string): Name {
    const token = this.cursor.expectName(what);
    return { text: token.text, span: token };
  }

  protected annotation(): Annotation {
    const { cursor } = this;
    let name =
      cursor.eat('None') || cursor.eat('none') || cursor.eatKind('string')
        ? ''
        : this.name('a type').text;
    while (cursor.eat('.')) name = this.name().text;
    const dimensions: (Node | undefined)[] = [];
    for (let opener; (opener = cursor.eat('['));) {
      if (ELEMENT_TYPES.has(name)) dimensions.push(cursor.at(']') ? undefined : this.expression());
      else this.skipBrackets();
      cursor.close(']', opener);
    }
    if (!cursor.eat('|')) return { name, dimensions };
    cursor.nested(() => this.annotation());
    return { name: '', dimensions: [] };
  }

  /** Passes over type arguments, up to the bracket that closes them. */
  protected skipBrackets(): void {
    const { cursor } = this;
    for (let depth = 0; !cursor.isDone && (depth > 0 || !cursor.at(']')); cursor.next()) {
      depth += Number(cursor.at('[')) - Number(cursor.at(']'));
    }
  }

  protected parameters(closer: ')' | ':'): Pick<Routine, 'params' | 'rest'> {
    const { cursor } = this;
    const params: Param[] = [];
    let rest: Name | undefined;
    while (!cursor.at(closer) && !cursor.isDone) {
      if (cursor.at('**')) cursor.fail(cursor.peek(), '`**` parameters are not supported');
      if (rest) cursor.fail(cursor.peek(), 'Parameters after `*` are not supported');
      const isRest = cursor.eat('*');
      // What follows a bare `*` is passed by name, as any parameter may be.
      if (isRest && cursor.eat(',')) continue;
      const name = this.name('a parameter');
      const annotation = closer === ')' && cursor.eat(':') ? this.annotation() : undefined;
      if (params.some((param) => param.name.text === name.text))
        cursor.fail(name.span, `There is already a parameter \`${name.text}\``);
      if (isRest) rest = name;
      else params.push({ name, annotation, default: cursor.eat('=') && this.expression() });
      if (!cursor.eat(',')) break;
    }
    return { params, rest };
  }

  private starred(item: () => Node = () => this.expression()): Node {
    const star = this.cursor.eat('*');
    const value = item();
    return star ? { kind: 'starred', span: this.cursor.spanFrom(star), value } : value;
  }

  private lambda(): Node {
    const { cursor } = this;
    const word = cursor.next();
    const parameters = this.parameters(':');
    const isBlock = cursor.atKind('newline', 1);
    if (!isBlock) cursor.expect(':');
    const value = isBlock ? undefined : this.expression();
    const body: Body = value
      ? [{ kind: 'jump', span: value.span, word: 'return', value }]
      : this.suite();
    const span = joinSpans(word, body.at(-1)?.span ?? word);
    return { kind: 'lambda', span, routine: { span, ...parameters, body } };
  }

  private comparison(): Node {
    const { cursor } = this;
    const operands = [this.operation()];
    const operators: string[] = [];
    while (cursor.atAny(COMPARISONS) || (cursor.at('not') && cursor.at('in', 1))) {
      const { text } = cursor.next();
      const second = text === 'not' ? cursor.next() : text === 'is' ? cursor.eat('not') : undefined;
      operators.push(second ? `${text} ${second.text}` : text);
      operands.push(this.operation());
    }
    if (operators.length === 0) return operands[0];
    return { kind: 'comparison', span: cursor.spanFrom(operands[0].span), operands, operators };
  }

  private postfix(): Node {
    const { cursor } = this;
    const start = cursor.peek();
    let node = this.atom();
    for (;;) {
      if (cursor.at('(')) {
        const args = cursor.list(cursor.next(), ')', () => this.argument());
        node = { kind: 'call', span: cursor.spanFrom(start), callee: node, args };
      } else if (cursor.at('[')) {
        node = this.subscript(start, node);
      } else if (cursor.eat('.')) {
        const word = cursor.eatKind('keyword') ?? cursor.expectName();
        node = {
          kind: 'attribute',
          span: cursor.spanFrom(start),
          object: node,
          name: { text: word.text, span: word },
        };
      } else {
        return node;
      }
    }
  }

  private argument(): Argument {
    const { cursor } = this;
    if (cursor.at('**')) cursor.fail(cursor.peek(), '`**` arguments are not supported');
    const name = cursor.atKind('name') && cursor.at('=', 1) ? cursor.next().text : null;
    if (name !== null) cursor.next();
    const value = this.starred();
    return {
      name,
      value: cursor.at('for') ? this.comprehension(value.span, 'generator', value) : value,
    };
  }

  private subscript(start: Span, target: Node): Node {
    const { cursor } = this;
    const opener = cursor.next();
    const bounds = [cursor.at(':') ? undefined : this.expressions()];
    while (bounds.length < 3 && cursor.eat(':'))
      bounds.push(cursor.at(':') || cursor.at(']') ? undefined : this.expression());
    cursor.close(']', opener);
    const [span, key] = [cursor.spanFrom(start), bounds[0]];
    return key && bounds.length === 1
      ? { kind: 'index', span, target, key }
      : { kind: 'slice', span, target, bounds };
  }

  private atom(): Node {
    const { cursor } = this;
    const span = cursor.peek();
    const { kind, text } = span;
    if (kind === 'string') return this.strings();
    if (cursor.eatKind('name')) return { kind: 'name', span, text };
    if (cursor.eatKind('float'))
      return { kind: 'float', span, value: Number(text.replaceAll('_', '')) };
    if (cursor.eatKind('int')) return integerOf(span);
    if (cursor.at('(') || cursor.at('[') || cursor.at('{')) return this.display(cursor.next());
    if (cursor.at('yield'))
      cursor.fail(span, '`yield` is not supported', 'Build a list and return it.');
    const value = CONSTANTS[text];
    if (value === undefined) return cursor.expected('an expression');
    return { kind: 'constant', span: cursor.next(), value };
  }

  /** Whatever stands between brackets of any kind. */
  private display(opener: Token): Node {
    const { cursor } = this;
    const [closer, form] =
      opener.text === '('
        ? [')', 'tuple' as const]
        : opener.text === '['
          ? [']', 'list' as const]
          : ['}', 'set' as const];
    const keys: Node[] = [];
    const items: Node[] = [];
    while (!cursor.at(closer) && !cursor.isDone) {
      let item = this.starred();
      if (form === 'set' && (items.length === 0 ? cursor.at(':') : keys.length > 0)) {
        keys.push(item);
        cursor.expect(':');
        item = this.expression();
      }
      const isComprehension = items.length === 0 && cursor.at('for');
      if (isComprehension)
        item = this.comprehension(
          opener,
          keys[0] ? 'dict' : form === 'tuple' ? 'generator' : form,
          item,
          keys[0],
        );
      if (isComprehension || (form === 'tuple' && items.length === 0 && !cursor.at(','))) {
        cursor.close(closer, opener);
        return item;
      }
      items.push(item);
      if (!cursor.eat(',')) break;
    }
    cursor.close(closer, opener);
    const span = cursor.spanFrom(opener);
    if (form !== 'set' || keys.length < items.length)
      return { kind: 'collection', span, form, items };
    return { kind: 'dict', span, entries: keys.map((key, at) => [key, items[at]]) };
  }

  private comprehension(
    start: Span,
    form: Of<'comprehension'>['form'],
    item: Node,
    key?: Node,
  ): Node {
    const { cursor } = this;
    const clauses: Clause[] = [];
    while (cursor.eat('for')) {
      const target = this.target();
      cursor.expect('in');
      const items = LOGIC.parse(this.logic);
      const tests: Node[] = [];
      while (cursor.eat('if')) tests.push(LOGIC.parse(this.logic));
      clauses.push({ target, items, tests });
    }
    return { kind: 'comprehension', span: cursor.spanFrom(start), form, key, item, clauses };
  }

  /** Strings that stand side by side are one. */
  private strings(): Node {
    const { cursor } = this;
    const start = cursor.peek();
    const parts: (readonly StringPart[])[] = [];
    while (cursor.atKind('string')) parts.push(cursor.next().parts ?? []);
    return this.template(cursor.spanFrom(start), parts.flat());
  }

  private template(span: Span, parts: readonly StringPart[]): Node {
    if (parts.every((part) => typeof part === 'string'))
      return { kind: 'constant', span, value: parts.join('') };
    const nodeOf = (part: StringPart): Node[] =>
      typeof part === 'string' ? [{ kind: 'constant', span, value: part }] : this.field(part);
    return { kind: 'template', span, parts: parts.flatMap(nodeOf) };
  }

  /** `value=!r:spec`, where all but the value may be left out. */
  private field(span: Span): Node[] {
    const { source, start } = span;
    const text = textOf(span);
    const end = endOfFieldValue(text);
    const [options, conversion = ''] = /^(?:!([rsa]))?:?/.exec(text.slice(end)) ?? [''];
    const code = text.slice(0, end).replace(/=\s*$/, '');
    const inner = new ExpressionParser(
      tokenize(source.span(start, start + code.length), this.faults, true),
      this.faults,
    );
    const value = inner.expressions();
    if (!inner.cursor.isDone) inner.cursor.expected('`}`');
    const rest = source.span(start + end + options.length, span.end);
    const spec =
      rest.start < rest.end
        ? this.template(rest, scanString(new Scanner(rest, this.faults), rest.start, F_STRING))
        : undefined;
    const field: Node = { kind: 'field', span, value, isRepr: /[ra]/.test(conversion), spec };
    return code.length < end
      ? [{ kind: 'constant', span, value: bytesFromText(text.slice(0, end)) }, field]
      : [field];
  }
}

/** A decimal too large for 64 bits is a float. In other bases it gives the bits. */
function integerOf(span: Token): Node {
  const value = BigInt(span.text.replaceAll('_', ''));
  const fits = value < (/^0[xob]/i.test(span.text) ? 2n ** 64n : 2n ** 63n);
  return fits
    ? { kind: 'constant', span, value: BigInt.asIntN(64, value) }
    : { kind: 'float', span, value: Number(value) };
}

function endOfFieldValue(text: string): number {
  let depth = 0;
  for (const { 0: mark, index } of text.matchAll(
    /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[()[\]{}:]|!(?=[rsa])/g,
  )) {
    if (depth === 0 && (mark === ':' || mark === '!')) return index;
    depth += Number('([{'.includes(mark)) - Number(')]}'.includes(mark));
  }
  return text.length;
}
