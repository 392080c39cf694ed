import { parseIntegerPrefix } from '../../../runtime/values/number-parsing.js';
import { appended } from '../../source/lists.js';
import type { Span } from '../../source/source.js';
import { wordSet } from '../../syntax/scanner.js';
import type { Token } from '../../syntax/token.js';
import type { Handler, MatchArm, Node, Of, Routine } from './ast.js';
import { TypeParser } from './type-parser.js';

const INFIX = wordSet('+ - * / % == != < <= > >= and or');
const PREFIXES = wordSet('- not ! await');
const PAST_OPERANDS = wordSet(') } let return');
const INSIDE_TYPES = wordSet('< > , . ( ) fn ->');

const isCapital = (text: string): boolean => text[0] >= 'A' && text[0] <= 'Z';
const operatorOf = ({ text }: Token): string => (text === '!' ? 'not' : text);

export abstract class ExpressionParser extends TypeParser {
  protected abstract block(form?: Of<'block'>['form']): Node;
  protected abstract statement(): Node;
  protected abstract routine(start: Token, modifiers?: ReadonlySet<string>): Routine;
  /** Parses the expression between the braces of an f-string. */
  protected abstract embedded(range: Span): Node;

  expression(): Node {
    return this.cursor.nested(() => this.chain());
  }

  protected integer(): bigint {
    const { cursor } = this;
    const token = cursor.eatKind('int') ?? cursor.expected('an integer');
    const character = token.parts?.[0] as string | undefined;
    if (character?.length === 1) return BigInt(character.charCodeAt(0));
    if (character !== undefined) {
      cursor.fail(token, 'A character literal holds one byte', 'Strings take double quotes.');
    }
    if (token.text.length <= 18) return BigInt(token.text);
    const value = BigInt(parseIntegerPrefix(token.text).value);
    if (value !== BigInt(token.text)) {
      cursor.faults.warning('overflow', token, `This does not fit in 64 bits, and is ${value}`);
    }
    return value;
  }

  /** Every infix operator has the same precedence, and groups to the left. */
  private chain(): Node {
    const { cursor } = this;
    const start = cursor.peek();
    if (start.kind === 'keyword') {
      if (cursor.eat('if')) return this.branches(start);
      if (cursor.eat('cond')) return this.cond(start);
      if (cursor.eat('match')) return this.match(start);
    }
    for (let left = this.operand(start); ;) {
      const { fixed: operator } = cursor.glance();
      if (operator !== '|>' && !INFIX.has(operator)) return left;
      cursor.index++;
      const right = this.operand();
      const span = cursor.spanFrom(start);
      left =
        operator === '|>'
          ? { kind: 'call', span, callee: right, args: [left] }
          : { kind: 'operator', span, operator, operands: [left, right] };
    }
  }

  private operand(start: Token = this.cursor.peek()): Node {
    const { cursor } = this;
    if (cursor.atAny(PREFIXES)) return this.prefixed(cursor.next());
    for (let value = this.primary(start); ;) {
      const { fixed } = cursor.glance();
      if (fixed === '?') {
        cursor.index++;
        value = { kind: 'propagate', span: cursor.spanFrom(start), value };
      } else if (fixed === '.' || fixed === '::') {
        cursor.index++;
        const name = cursor.eatKind('int') ?? this.word('the name of a field');
        value = { kind: 'member', span: cursor.spanFrom(start), object: value, name };
      } else if (fixed === '[' && !cursor.peek().followsSpace) {
        cursor.fail(cursor.peek(), 'There is no subscript syntax', 'Write `(at items index)`.');
      } else return value;
    }
  }

  private prefixed(prefix: Token): Node {
    const { cursor } = this;
    const operand = cursor.nested(() => this.operand());
    if (prefix.text === 'await') return operand;
    const operator = operatorOf(prefix);
    return { kind: 'operator', span: cursor.spanFrom(prefix), operator, operands: [operand] };
  }

  private primary(start: Token = this.cursor.peek()): Node {
    const { cursor } = this;
    const { kind, text } = start;
    if (kind === 'name') return this.named(start);
    if (cursor.eat('(')) return this.parenthesised(start);
    if (kind === 'int') {
      const isShort = text.length <= 15 && !start.parts;
      // Adding zero turns -0 into 0.
      if (isShort) return { kind: 'int', span: cursor.pass(), value: Number(text) + 0 };
      return { kind: 'int', span: start, value: this.integer() };
    }
    if (kind === 'float') return { kind: 'float', span: cursor.pass(), value: Number(text) };
    if (kind === 'string') return this.string(cursor.next());
    if (cursor.at('true') || cursor.at('false')) {
      return { kind: 'bool', span: cursor.pass(), value: text === 'true' };
    }
    if (cursor.eat('[')) {
      const items = cursor.list(start, ']', () => this.expression());
      return { kind: 'array', span: cursor.spanFrom(start), items };
    }
    if (cursor.eat('fn')) {
      const routine = this.routine(start);
      return { kind: 'lambda', span: routine.span, routine };
    }
    if (cursor.eat('unsafe')) return this.block('unsafe');
    if (cursor.at('set')) return this.name();
    return this.atFields(0) ? this.record(0) : cursor.expected('an expression');
  }

  private name(): Node {
    const { text } = this.cursor.glance();
    return { kind: 'name', span: this.cursor.pass(), text };
  }

  private string(token: Token): Node {
    const parts = (token.parts ?? []).map((part): Node => {
      if (typeof part !== 'string') return this.embedded(part);
      return {
        kind: 'string',
        span: token,
        value: part.includes('\0') ? part.split('\0')[0] : part,
      };
    });
    return token.text.startsWith('f') ? { kind: 'template', span: token, parts } : parts[0];
  }

  private named(start: Token): Node {
    const { cursor } = this;
    if (start.text === 'perform' && cursor.atKind('name', 1) && cursor.at('.', 2)) {
      return this.perform(cursor.next());
    }
    if (start.text === 'handle' && cursor.at('{', 1)) return this.handle(cursor.next());
    let length = 1;
    while (cursor.at('.', length) && cursor.atKind('name', length + 1)) length += 2;
    const isVariant = isCapital(start.text) && this.atFields(length);
    if (!isVariant && !isCapital(cursor.glance(length - 1).text)) return this.name();
    // In `if mode == Mode.Off {} else {…}` the braces are a block.
    const isEmpty = cursor.at('{', length) && cursor.at('}', length + 1);
    const isRecord = isEmpty ? !cursor.at('else', length + 2) : this.atFields(length);
    return isRecord || this.atTypeArguments(length) ? this.record(length) : this.name();
  }

  protected atFields(offset: number): boolean {
    const { cursor } = this;
    return cursor.at('{', offset) && (cursor.at('..', offset + 1) || cursor.at(':', offset + 2));
  }

  /** Tells `Result<int, E>.Ok {` from `LIMIT < count`. */
  private atTypeArguments(offset: number): boolean {
    const { cursor } = this;
    if (!cursor.at('<', offset)) return false;
    for (let depth = 0; ; offset++) {
      const { kind, text } = cursor.peek(offset);
      if (kind !== 'name' && !INSIDE_TYPES.has(text)) return false;
      if (text === '<') depth++;
      if (text === '>' && --depth === 0) {
        return cursor.at('.', offset + 1) || this.atFields(offset + 1);
      }
    }
  }

  /** @param length How many tokens the dotted name before the fields or the type arguments has. */
  private record(length: number): Node {
    const { cursor } = this;
    const start = cursor.peek();
    const path = Array.from({ length }, () => cursor.next()).filter(({ kind }) => kind === 'name');
    const args = this.typeArguments();
    if (cursor.eat('.')) path.push(cursor.expectName('a variant'));
    let base: Node | undefined;
    const fields = this.braced(() => {
      if (cursor.eat('..')) {
        base = this.expression();
        return [];
      }
      const name = this.word('the name of a field');
      cursor.expect(':');
      return [{ name, value: this.expression() }];
    }).flat();
    return { kind: 'record', span: cursor.spanFrom(start), path, args, base, fields };
  }

  private parenthesised(opener: Token): Node {
    const { cursor } = this;
    if (cursor.atAny(INFIX) || cursor.at('not') || cursor.at('!')) {
      const operator = operatorOf(cursor.next());
      const operands = this.operands(opener);
      return { kind: 'operator', span: cursor.spanFrom(opener), operator, operands };
    }
    if (cursor.eat(')')) return { kind: 'tuple', span: cursor.spanFrom(opener), items: [] };
    const first = cursor.at('assert') ? cursor.nested(() => this.statement()) : this.expression();
    if (cursor.eat(',')) {
      const items = [first].concat(cursor.list(opener, ')', () => this.expression()));
      return { kind: 'tuple', span: cursor.spanFrom(opener), items };
    }
    const args = this.operands(opener);
    if (args.length === 0 && !isPath(first)) return first;
    return { kind: 'call', span: cursor.spanFrom(opener), callee: first, args };
  }

  private operands(opener: Token): Node[] {
    const { cursor } = this;
    let operands: Node[] | undefined;
    while (!cursor.atAny(PAST_OPERANDS) && !cursor.isDone)
      operands = appended(operands, this.expression());
    cursor.close(')', opener);
    return operands ?? [];
  }

  private branches(start: Token): Node {
    const { cursor } = this;
    let arms: { test: Node; body: Node }[] | undefined;
    let otherwise: Node | undefined;
    for (;;) {
      arms = appended(arms, { test: this.expression(), body: this.block() });
      if (!cursor.eat('else')) break;
      if (cursor.eat('if')) continue;
      otherwise = this.block();
      break;
    }
    return { kind: 'if', span: cursor.spanFrom(start), arms, otherwise };
  }

  private cond(start: Token): Node {
    const { cursor } = this;
    const arms: { test: Node; body: Node }[] = [];
    for (;;) {
      const opener = cursor.expect('(', 'A `cond` ends with `(else value)`.');
      const test = cursor.eat('else') ? undefined : this.expression();
      const body = this.expression();
      cursor.close(')', opener);
      if (test) arms.push({ test, body });
      else return { kind: 'if', span: cursor.spanFrom(start), arms, otherwise: body, isCond: true };
    }
  }

  private match(start: Token): Node {
    const subject = this.expression();
    const arms = this.braced(() => this.matchArm());
    return { kind: 'match', span: this.cursor.spanFrom(start), subject, arms };
  }

  private matchArm(): MatchArm {
    const { cursor } = this;
    const patterns: Node[] = [];
    let binding: Token | undefined;
    if (!cursor.eatWord('_')) {
      do {
        patterns.push(cursor.atKind('name') ? this.variantName() : this.primary());
        const opener = cursor.eat('(');
        if (opener) [binding] = cursor.list(opener, ')', () => cursor.expectName());
      } while (cursor.eat('|'));
    }
    const guard = cursor.eat('if') && this.expression();
    this.arrow();
    return { patterns, binding, guard, body: this.statement() };
  }

  private variantName(): Node {
    let name = this.cursor.next();
    while (this.cursor.eat('.')) name = this.cursor.expectName('a variant');
    return { kind: 'name', span: name, text: name.text };
  }

  private perform(start: Token): Node {
    const { cursor } = this;
    const effect = cursor.next();
    cursor.expect('.');
    const operation = this.word('an operation');
    const opener = cursor.eat('(');
    let value: Node | undefined;
    if (opener) [value] = this.operands(opener);
    else if (!cursor.at('}') && !cursor.at(')')) value = cursor.nested(() => this.operand());
    return { kind: 'perform', span: cursor.spanFrom(start), effect, operation, value };
  }

  private handle(start: Token): Node {
    const { cursor } = this;
    const body = this.block();
    if (!cursor.eatWord('with')) cursor.expected('`with`');
    const handlers = this.braced((): Handler => {
      let operation = this.word('an operation');
      if (cursor.eat('.')) operation = this.word('an operation');
      const opener = cursor.eat('(');
      const param = cursor.eatKind('name');
      if (opener) cursor.close(')', opener);
      this.arrow();
      return { operation, param, body: this.statement() };
    });
    return { kind: 'handle', span: cursor.spanFrom(start), body, handlers };
  }
}

/** A name, or names joined by dots. */
function isPath(node: Node): boolean {
  while (node.kind === 'member') node = node.object;
  return node.kind === 'name';
}
