// The expressions that hold blocks: branches, closures, tasks and the phase forms.
import type { Token } from '../../syntax/token.js';
import type { Declared, MatchArm, Node, Of, Param, Retagging, Routine, SelectArm } from './ast.js';
import { ExpressionParser } from './expression-parser.js';
import { parsePattern } from './pattern-parser.js';

export abstract class FormParser extends ExpressionParser {
  /** The blocks that were written after `spawn`. Only directly inside `scope` are they tasks. */
  private readonly spawned = new Set<Node>();

  protected abstract block(): Of<'block'>;

  protected form(): Node | undefined {
    const { cursor } = this;
    if (cursor.at('{')) return this.block();
    if (cursor.at('|')) return this.closure();
    const start = cursor.next();
    const node = start.kind === 'keyword' ? this.keywordForm(start) : undefined;
    if (node === undefined && start.kind !== 'end') cursor.index--;
    return node;
  }

  override operand(): Node {
    const { cursor } = this;
    const isSelect = cursor.at('{', 1) && this.startsSelectArm(2);
    const start = isSelect ? cursor.eatWord('select') : undefined;
    return start ? this.select(start) : super.operand();
  }

  private keywordForm(start: Token): Node | undefined {
    const { cursor } = this;
    switch (start.text) {
      case 'if':
        return this.branches(start);
      case 'match': {
        const subject = this.expression();
        const arms = this.arms(() => this.matchArm());
        return { kind: 'match', span: cursor.spanFrom(start), subject, arms };
      }
      case 'try': {
        const body = this.block();
        cursor.expect('catch');
        const [error, handler] = [this.declared('a name for the error'), this.block()];
        return { kind: 'try', span: cursor.spanFrom(start), body, error, handler };
      }
      case 'scope':
        return this.scope(start);
      case 'spawn': {
        const body = this.block();
        this.spawned.add(body);
        return body;
      }
      case 'forge':
        return { kind: 'retag', span: start, action: 'freeze', target: this.block() };
      case 'freeze':
      case 'thaw':
      case 'sublimate':
        return this.retag(start, start.text);
      case 'anneal':
        return {
          kind: 'anneal',
          span: start,
          target: this.parenthesised(),
          transform: this.closure(),
        };
      case 'crystallize':
      case 'borrow': {
        const phase = start.text === 'borrow' ? 'fluid' : 'crystal';
        const target = this.parenthesised();
        if (target.kind !== 'name') cursor.fail(target.span, `\`${start.text}\` takes a variable`);
        return { kind: 'during', span: start, phase, target, body: this.block() };
      }
      default:
        return undefined;
    }
  }

  private closure(): Node {
    const { cursor } = this;
    const opener = cursor.expect('|');
    const params: Param[] = [];
    let rest: Declared | undefined;
    cursor.list(opener, '|', () => {
      if (rest) cursor.fail(rest.span, 'A `...` parameter must come last');
      if (cursor.eat('...')) return (rest = this.declared());
      const name = this.declared('a parameter');
      if (cursor.at(':')) cursor.fail(cursor.peek(), "A closure's parameters have no types");
      return params.push({ name, default: cursor.eat('=') && this.expression('|') });
    });
    const body = this.expression();
    const span = cursor.spanFrom(opener);
    return { kind: 'closure', span, routine: { span, name: '<closure>', params, rest, body } };
  }

  private branches(start: Token): Node {
    const { cursor } = this;
    const arms: { test: Node; body: Node }[] = [];
    let otherwise: Node | undefined;
    do {
      arms.push({ test: this.expression(), body: this.block() });
      if (!cursor.eat('else')) break;
      if (!cursor.at('if')) otherwise = this.block();
    } while (!otherwise && cursor.eat('if'));
    return { kind: 'if', span: cursor.spanFrom(start), arms, otherwise };
  }

  /** Items between braces, with or without commas. */
  protected arms<Arm>(arm: () => Arm): Arm[] {
    const { cursor } = this;
    const opener = cursor.expect('{');
    const arms: Arm[] = [];
    while (!cursor.at('}') && !cursor.isDone) {
      arms.push(arm());
      if (!cursor.eat(',')) cursor.eat(';');
    }
    cursor.close('}', opener);
    return arms;
  }

  private matchArm(): MatchArm {
    const { cursor } = this;
    const word = cursor.atKind('name') ? cursor.peek().text : undefined;
    const isName = cursor.at('=>', 1) || cursor.at('if', 1);
    const phase = (word === 'fluid' || word === 'crystal') && !isName ? word : undefined;
    if (phase) cursor.next();
    const pattern = parsePattern(this);
    const guard = cursor.eat('if') && this.expression();
    cursor.expect('=>');
    return { phase, pattern, guard, body: cursor.at('{') ? this.block() : this.expression() };
  }

  private scope(start: Token): Node {
    const statements = this.block().body;
    const tasks = statements
      .filter((node) => this.spawned.has(node))
      .map((body): Routine => ({ span: body.span, name: '<spawn>', params: [], body }));
    const body = statements.filter((node) => !this.spawned.has(node));
    return { kind: 'scope', span: this.cursor.spanFrom(start), body, tasks };
  }

  private startsSelectArm(offset: number): boolean {
    const { cursor } = this;
    const { text } = cursor.peek(offset);
    return text === 'default' || text === 'timeout' || cursor.at('from', offset + 1);
  }

  private select(start: Token): Node {
    const { cursor } = this;
    const arms: SelectArm[] = [];
    let timeout: Of<'select'>['timeout'];
    let otherwise: Node | undefined;
    const body = (): Node => (cursor.expect('=>'), this.block());
    this.arms(() => {
      if (cursor.at('from', 1)) {
        const name = this.declared();
        cursor.next();
        arms.push({ name, channel: this.expression(), body: body() });
      } else if (cursor.eatWord('timeout')) timeout = { delay: this.parenthesised(), body: body() };
      else if (cursor.eatWord('default')) otherwise = body();
      else cursor.expected('`NAME from CHANNEL`, `timeout(…)` or `default`');
    });
    return { kind: 'select', span: cursor.spanFrom(start), arms, timeout, otherwise };
  }

  private retag(start: Token, action: Retagging): Node {
    const { cursor } = this;
    const target = this.parenthesised();
    const clause = (word: string, opener: string): Token | undefined =>
      action === 'freeze' && cursor.at(opener, 1) ? cursor.eatWord(word) : undefined;
    const contract = cursor.eatWord('where') && this.expression();
    const except =
      clause('except', '[') && cursor.list(cursor.next(), ']', () => this.expression());
    return { kind: 'retag', span: cursor.spanFrom(start), action, target, contract, except };
  }
}
