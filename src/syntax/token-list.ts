// The tokens of a file, packed. A parser keeps few of them, and an object for each would be a fifth
// of all the memory that a compilation takes.
import { enlarged } from '../source/lists.js';
import type { Source } from '../source/source.js';
import type { StringPart, Token, TokenKind } from './token.js';

/** What all the tokens of one spelling have in common. */
export interface Lexeme extends Pick<Token, 'kind' | 'text' | 'parts'> {
  /** The text of a symbol or a keyword, and '' for any other. */
  readonly fixed: string;
  readonly number: number;
}

export const FOLLOWS_SPACE = 1;
export const STARTS_LINE = 2;
const FLAG_BITS = 2;

/** A token's numbers: its start, its end, and its lexeme together with its flags. */
const WIDTH = 3;

export class TokenList {
  length = 0;
  private numbers: Int32Array;
  private readonly lexemes: Lexeme[] = [];
  private readonly spellings = new Map<string, Lexeme>();

  /** @param expected About how many tokens there will be. */
  constructor(
    readonly source: Source,
    expected: number,
  ) {
    this.numbers = new Int32Array(WIDTH * (Math.ceil(expected) + 2));
  }

  static of(tokens: readonly Token[]): TokenList {
    const list = new TokenList(tokens[0].source, tokens.length);
    for (const { kind, text, parts, start, end, followsSpace, startsLine } of tokens) {
      const flags = (followsSpace ? FOLLOWS_SPACE : 0) | (startsLine ? STARTS_LINE : 0);
      list.push(list.lexeme(kind, text, parts), start, end, flags);
    }
    return list;
  }

  get last(): Lexeme | undefined {
    return this.length === 0 ? undefined : this.lexemeAt(this.length - 1);
  }

  lexeme(kind: TokenKind, text: string, parts?: readonly StringPart[]): Lexeme {
    const known = parts ? undefined : this.spellings.get(text);
    if (known?.kind === kind) return known;
    const fixed = kind === 'symbol' || kind === 'keyword' ? text : '';
    const lexeme = { kind, text, parts, fixed, number: this.lexemes.length };
    this.lexemes.push(lexeme);
    if (!parts) this.spellings.set(text, lexeme);
    return lexeme;
  }

  push(lexeme: Lexeme, start: number, end: number, flags: number): void {
    const at = this.length++ * WIDTH;
    if (at === this.numbers.length) this.numbers = enlarged(this.numbers);
    this.numbers[at] = start;
    this.numbers[at + 1] = end;
    this.numbers[at + 2] = (lexeme.number << FLAG_BITS) | flags;
  }

  pop(): void {
    this.length--;
  }

  /** Makes a token another symbol. */
  respell(index: number, text: string): void {
    const at = index * WIDTH + 2;
    const flags = this.numbers[at] & (FOLLOWS_SPACE | STARTS_LINE);
    this.numbers[at] = (this.lexeme('symbol', text).number << FLAG_BITS) | flags;
  }

  lexemeAt(index: number): Lexeme {
    return this.lexemes[this.numbers[index * WIDTH + 2] >> FLAG_BITS];
  }

  startOf(index: number): number {
    return this.numbers[index * WIDTH];
  }

  endOf(index: number): number {
    return this.numbers[index * WIDTH + 1];
  }

  /** A new object each time, so tokens are told apart by their `start`. */
  at(index: number): Token {
    const { kind, text, parts } = this.lexemeAt(index);
    const flags = this.numbers[index * WIDTH + 2];
    return {
      source: this.source,
      start: this.startOf(index),
      end: this.endOf(index),
      kind,
      text,
      followsSpace: (flags & FOLLOWS_SPACE) !== 0,
      startsLine: (flags & STARTS_LINE) !== 0,
      parts,
    };
  }

  toArray(): Token[] {
    return Array.from({ length: this.length }, (_, index) => this.at(index));
  }
}
