import { wordSet } from '../syntax/scanner.js';
import type { Declaration, Loc, Param, Statement, Trigger, TypeRef } from './ast.js';
import type { OplError } from './errors.js';
import { ExpressionParser } from './expression-parser.js';

const BLOCKS = wordSet('agent service task schema');

export class Parser extends ExpressionParser {
  /** Found here, where keys have places. The tree cannot even hold a repeated argument. */
  readonly repeatedKeys: OplError[] = [];
  readonly repeatedArguments: OplError[] = [];
  /** Where the statement being read will stand in the tree. */
  private path = '';

  statements(list: string = '/nodes'): Statement[] {
    const { cursor } = this;
    const statements: Statement[] = [];
    const isAtEnd = (): boolean => cursor.isDone || (list !== '/nodes' && cursor.at('}'));
    const isAtBreak = (): boolean => cursor.atKind('newline') || cursor.at(';');
    for (;;) {
      while (isAtBreak()) cursor.next();
      if (isAtEnd()) return statements;
      const read = (): void => {
        this.path = `${list}/${statements.length}`;
        for (const statement of this.line()) statements.push(statement);
        if (!isAtBreak() && !isAtEnd()) cursor.unexpected('the end of the statement');
      };
      cursor.recover(read, cursor.endOfLineInBraces());
    }
  }

  protected noteRepeatedKey(key: string, loc: Loc, isArgument: boolean): void {
    const list = isArgument ? this.repeatedArguments : this.repeatedKeys;
    list.push({ code: 'E_DUPLICATE_KEY', msg: `Duplicate key: ${key}`, loc, path: this.path });
  }

  /** `uses a, b` stands for two declarations. */
  private line(): Statement[] {
    const { cursor } = this;
    const loc = cursor.locOf(cursor.peek());
    if (!cursor.eat('uses')) return [this.statement(loc)];
    return this.separated(() => {
      const value = { ref: cursor.name('a tool') };
      return { kind: 'decl', declType: 'uses', value, loc };
    });
  }

  private statement(loc: Loc): Statement {
    const { cursor } = this;
    if (cursor.atAny(BLOCKS)) return this.block(loc);
    if (cursor.eat('include')) return { kind: 'include', path: cursor.string('a path'), loc };
    if (cursor.eat('assert')) {
      const cond = this.expression();
      const message = cursor.eat('else') ? cursor.string('a message') : null;
      return { kind: 'assert', cond, message, loc };
    }
    const declaration = this.declaration();
    if (declaration) return { kind: 'decl', ...declaration, loc };
    const trigger = this.trigger();
    if (trigger) return { kind: 'rule', ...trigger, actions: this.actions(), loc };
    return this.action('a statement');
  }

  private block(loc: Loc): Statement {
    const { cursor } = this;
    const blockType = cursor.next().text;
    const name = cursor.name(`a name for the ${blockType}`);
    const opener = cursor.expect('{');
    const body = cursor.nested(() => this.statements(`${this.path}/body`));
    cursor.close('}', opener, 'E_PARSE_UNTERMINATED_BLOCK');
    return { kind: 'block', blockType, name, loc, body };
  }

  private declaration(): Declaration | undefined {
    const { cursor } = this;
    if (cursor.eat('doc')) return { declType: 'doc', value: cursor.string('a string') };
    if (cursor.eat('returns')) return { declType: 'returns', value: this.type() };
    const declType = (['input', 'output'] as const).find((word) => cursor.eat(word));
    return declType && { declType, value: this.separated(() => this.param()) };
  }

  private param(): Param {
    const { cursor } = this;
    const loc = cursor.locOf(cursor.peek());
    const name = cursor.declaration('a name');
    cursor.expect(':');
    const type = this.type();
    return { name, type, default: cursor.eat('=') ? this.expression() : null, loc };
  }

  private type(): TypeRef {
    const { cursor } = this;
    const t = cursor.name('a type');
    if (!cursor.eat('<')) return { t };
    const args = cursor.nested(() => this.separated(() => this.type()));
    cursor.closeAngle();
    return { t, args };
  }

  private trigger(): Trigger | undefined {
    const { cursor } = this;
    if (cursor.eat('when')) return { ruleType: 'when', cond: this.expression() };
    if (!cursor.eat('on')) return undefined;
    const ref = cursor.name('an event');
    return { ruleType: 'on', event: { ref, args: cursor.at('(') ? this.arguments() : [] } };
  }

  /** A rule with no actions is for the validator to refuse. */
  private actions(): Statement[] {
    const { cursor, path } = this;
    cursor.expect('->');
    if (cursor.atKind('newline') || cursor.at(';') || cursor.at('}') || cursor.isDone) return [];
    return this.separated((index) => {
      this.path = `${path}/actions/${index}`;
      return this.action('`call`, `emit` or `let`');
    });
  }

  private action(expected: string): Statement {
    const { cursor } = this;
    const loc = cursor.locOf(cursor.peek());
    if (cursor.eat('let')) {
      const name = cursor.declaration('a name');
      cursor.expect('=');
      return { kind: 'let', name, expr: this.expression(), loc };
    }
    if (cursor.eat('emit')) {
      const name = cursor.name('a name');
      cursor.expect(':');
      return { kind: 'emit', name, expr: this.expression(), loc };
    }
    if (!cursor.eat('call')) return cursor.unexpected(expected);
    const ref = cursor.name('a tool');
    const entries = cursor.at('{') ? this.entries(true) : [];
    const args = Object.fromEntries(entries.map(({ k, v }) => [k, v]));
    const alias = cursor.eat('as') ? cursor.declaration('a name') : null;
    return { kind: 'call', ref, args, as: alias, loc };
  }

  private separated<Item>(item: (index: number) => Item): Item[] {
    const items: Item[] = [];
    do items.push(item(items.length));
    while (this.cursor.eat(','));
    return items;
  }
}
