import type { Diagnostics } from '../source/diagnostics.js';
import type { Source, Span } from '../source/source.js';
import { FOLLOWS_SPACE, STARTS_LINE, TokenList } from './token-list.js';
import type { StringPart, TokenKind } from './token.js';

/** What word processors and web pages put in place of plain punctuation. */
const LOOKALIKES: readonly (readonly [RegExp, string, string])[] = [
  [/[“”„]/, 'a curly quote', 'a straight quote (")'],
  [/[‘’‚]/, 'a curly quote', "a straight quote (')"],
  [/[\u00A0\u202F\u2007]/, 'a non-breaking space', 'an ordinary space'],
  [/[\u2000-\u200A\u3000]/, 'a typographic space', 'an ordinary space'],
  [/[\u200B\u2060\uFEFF]/, 'an invisible character', 'nothing'],
  [/[–—−]/, 'a typographic dash', 'a minus sign (-)'],
  [/\r/, 'a carriage return with no line feed', 'a line feed'],
];

const LINE_FEED = 10;
const SPACE = 32;
const IS_PUNCTUATION = Array.from({ length: 128 }, (_, code) =>
  '()[]{},'.includes(String.fromCharCode(code)),
);

/** What other languages write, and a hint that says what this one wants instead. */
export type Habits = readonly (readonly [pattern: RegExp, hint: string])[];

/** A sticky pattern for the longest of some operators, given with spaces between them. */
export function anyOf(symbols: string): RegExp {
  const longestFirst = symbols.split(' ').sort((a, b) => b.length - a.length);
  return new RegExp(longestFirst.map((symbol) => symbol.replace(/\W/g, '\\$&')).join('|'), 'y');
}

export function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

/** Walks over text and collects tokens. Every pattern given to it must be sticky. */
export class Scanner {
  readonly source: Source;
  /** The file up to the end of the range, so that offsets are the file's own. */
  readonly text: string;
  readonly tokens: TokenList;
  position: number;
  private lastEnd: number;
  private isAfterNewline = true;

  /** @param range A whole file, or an expression embedded in a string. */
  constructor(
    range: Span,
    readonly faults: Diagnostics,
  ) {
    this.source = range.source;
    this.tokens = new TokenList(range.source, (range.end - range.start) / 2.5);
    this.text = range.source.text.slice(0, range.end);
    this.position = this.lastEnd = range.start;
    if (range.start === 0) this.match(/#!.*/y);
  }

  get isDone(): boolean {
    return this.position >= this.text.length;
  }

  /** The code unit ahead, or '' past the end. */
  peek(offset: number = 0): string {
    return this.text.charAt(this.position + offset);
  }

  /** Takes one code point. */
  next(): string {
    const width = (this.text.codePointAt(this.position) ?? 0) > 0xffff ? 2 : 1;
    const character = this.text.slice(this.position, this.position + width);
    this.position += character.length;
    return character;
  }

  at(text: string): boolean {
    return this.text.startsWith(text, this.position);
  }

  eat(text: string): boolean {
    if (!this.at(text)) return false;
    this.position += text.length;
    return true;
  }

  /** Takes what `pattern` matches here. */
  match(pattern: RegExp): string | undefined {
    const start = this.position;
    return this.skip(pattern) ? this.text.slice(start, this.position) : undefined;
  }

  skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    if (!pattern.test(this.text)) return false;
    this.position = pattern.lastIndex;
    return true;
  }

  /** Takes the hexadecimal digits that `pattern` matches here, and gives their value. */
  matchHex(pattern: RegExp): number | undefined {
    const digits = this.match(pattern);
    return digits === undefined ? undefined : parseInt(digits, 16);
  }

  spanFrom(start: number): Span {
    return this.source.span(start, this.position);
  }

  /** Adds the token that runs from `start` to here. */
  emit(kind: TokenKind, start: number, parts?: readonly StringPart[]): void {
    this.add(kind, this.text.slice(start, this.position), start, parts);
  }

  /** Takes a token of this kind if `pattern` matches here. */
  take(kind: TokenKind, pattern: RegExp): boolean {
    const start = this.position;
    if (!this.skip(pattern)) return false;
    this.emit(kind, start);
    return true;
  }

  /** Takes a name or a keyword if `pattern` matches here. */
  takeWord(pattern: RegExp, keywords: ReadonlySet<string>): boolean {
    const start = this.position;
    const word = this.match(pattern);
    if (word !== undefined) this.add(keywords.has(word) ? 'keyword' : 'name', word, start);
    return word !== undefined;
  }

  /** Skips a comment between `/*` and its closer, if one starts here. */
  skipBlockComment(nests: boolean): boolean {
    const start = this.position;
    if (!this.eat('/*')) return false;
    for (let depth = 1; depth > 0;) {
      if (this.isDone) {
        this.faults.unfinished(this.source.span(start, start + 2), 'This comment is never closed');
        break;
      }
      if (this.eat('*/')) depth--;
      else if (nests && this.eat('/*')) depth++;
      else this.position++;
    }
    return true;
  }

  /** Reports and skips one of these habits, if one starts here. */
  rejectHabit(language: string, habits: Habits): boolean {
    const start = this.position;
    const habit = habits.find(([pattern]) => this.skip(pattern));
    if (habit === undefined) return false;
    const message = `${language} has no \`${this.text.slice(start, this.position)}\``;
    this.faults.error('syntax', this.spanFrom(start), message, habit[1]);
    return true;
  }

  /** Reports and skips a character that starts no token. */
  reject(hint?: string): void {
    const start = this.position;
    const character = this.next();
    const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
    const [, cause, cure] = LOOKALIKES.find(([pattern]) => pattern.test(character)) ?? [];
    const shown = /\p{C}/u.test(character) ? `U+${code}` : `\`${character}\``;
    const message = cause ? `This is ${cause} (U+${code})` : `Unexpected character ${shown}`;
    this.faults.error(
      'syntax',
      this.spanFrom(start),
      message,
      cure ? `Replace it with ${cure}.` : hint,
    );
  }

  /**
   * Calls `step`, which must move on, until the text is used up, and gives the tokens. Spaces,
   * brackets and commas are half of a program and the same everywhere, so `step` is spared them.
   */
  run(step: () => void): TokenList {
    const { text } = this;
    while (this.position < text.length) {
      const code = text.charCodeAt(this.position);
      if (code === SPACE) this.position++;
      else if (code < 128 && IS_PUNCTUATION[code])
        this.add('symbol', text[this.position], this.position++);
      else step();
    }
    this.emit('end', this.position);
    return this.tokens;
  }

  private add(kind: TokenKind, text: string, start: number, parts?: readonly StringPart[]): void {
    const { tokens, lastEnd } = this;
    let startsLine = this.isAfterNewline;
    for (let at = lastEnd; at < start && !startsLine; at++) {
      startsLine = this.text.charCodeAt(at) === LINE_FEED;
    }
    const flags = (start > lastEnd ? FOLLOWS_SPACE : 0) | (startsLine ? STARTS_LINE : 0);
    tokens.push(tokens.lexeme(kind, text, parts), start, this.position, flags);
    this.lastEnd = this.position;
    this.isAfterNewline = kind === 'newline';
  }
}

/** The range of a whole file. */
export function wholeOf(source: Source): Span {
  return source.span(0, source.text.length);
}
