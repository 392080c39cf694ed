// The parser's view of the tokens: their places, and the names that several of them spell.
import { Cursor } from '../syntax/cursor.js';
import { TokenList } from '../syntax/token-list.js';
import type { Token } from '../syntax/token.js';
import type { Loc } from './ast.js';
import type { Code, SyntaxFaults } from './errors.js';

const NAME_PART = /^[\w./-]+$/;

export class Tokens extends Cursor {
  /** Every declared name, and every start of one that ends between two tokens. */
  private readonly declared = new Map<string, 'whole' | 'start'>();
  private readonly places = new Map<number, Loc>();

  constructor(
    tokens: TokenList,
    override readonly faults: SyntaxFaults,
  ) {
    super(TokenList.of(withoutBracketedNewlines(tokens.toArray())), faults);
    let [offset, line, col] = [0, 1, 1];
    for (const token of this.tokens.toArray()) {
      for (const character of token.source.text.slice(offset, token.start)) {
        [line, col] = character === '\n' ? [line + 1, 1] : [line, col + 1];
      }
      offset = token.start;
      this.places.set(offset, { line, col });
    }
  }

  locOf(token: Token): Loc {
    return this.places.get(token.start) as Loc;
  }

  /** An identifier, which may hold `.`, `/` and `-`. */
  name(what: string): string {
    const name = this.spellings().at(-1);
    if (name === undefined) return this.expectName(what).text;
    this.index += name.tokens;
    return name.text;
  }

  /** A name that expressions may use from here on. */
  declaration(what: string): string {
    for (const { text } of this.spellings()) {
      if (!this.declared.has(text)) this.declared.set(text, 'start');
    }
    const name = this.name(what);
    this.declared.set(name, 'whole');
    return name;
  }

  /** In an expression, `a-b` and `a.b` are one name only if that name has been declared. */
  eatVariable(): string | undefined {
    const variable = this.spellings((text) => this.declared.has(text)).findLast(
      ({ text }) => this.declared.get(text) === 'whole',
    );
    if (variable === undefined) return this.eatKind('name')?.text;
    this.index += variable.tokens;
    return variable.text;
  }

  string(what: string): string {
    return (this.eatKind('string') ?? this.expected(what)).parts?.join('') ?? '';
  }

  /** Takes the `>` of a type. In `xs:list<int>=[]`, it leaves the `=` that came with it. */
  closeAngle(): void {
    if (!this.at('>=')) return void this.expect('>');
    this.tokens.respell(this.index, '=');
  }

  /** Nothing that the grammar has can start with the next token. */
  unexpected(what: string): never {
    return this.faults.as('E_PARSE_UNEXPECTED_TOKEN', () => super.expected(what));
  }

  override expected(what: string, hint?: string): never {
    return this.faults.as('E_PARSE_EXPECTED_TOKEN', () => super.expected(what, hint));
  }

  override close(text: string, opener: Token, code: Code = 'E_PARSE_EXPECTED_TOKEN'): Token {
    return this.faults.as(code, () => super.close(text, opener));
  }

  /** The identifiers that start here, from the shortest, for as long as they are `wanted`. */
  private spellings(wanted = (_: string): boolean => true): { text: string; tokens: number }[] {
    const spellings = [];
    if (this.atKind('name')) spellings.push({ text: this.peek().text, tokens: 1 });
    else if (!this.atKind('keyword')) return [];
    for (let { text } = this.peek(), tokens = 1; ;) {
      const part = this.peek(tokens++);
      if (part.followsSpace || part.startsLine || !NAME_PART.test(part.text)) return spellings;
      text += part.text;
      if (!wanted(text)) return spellings;
      spellings.push({ text, tokens });
    }
  }
}

/** Only in the braces of a block, whose line starts with its keyword, does a line break count. */
function withoutBracketedNewlines(tokens: readonly Token[]): Token[] {
  let brackets = 0;
  let isBlockHead = false;
  let isAtStart = true;
  return tokens.filter(({ kind, text }) => {
    if (isAtStart) isBlockHead = /^(agent|service|task|schema)$/.test(text);
    if (text === '(' || text === '[' || (text === '{' && !isBlockHead)) brackets++;
    else if (/^[)\]}]$/.test(text) && brackets > 0) brackets--;
    isAtStart = brackets === 0 && (kind === 'newline' || text === ';' || text === '{');
    return brackets === 0 || kind !== 'newline';
  });
}
