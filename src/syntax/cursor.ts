import { Abandoned, type Diagnostics } from '../source/diagnostics.js';
import { MAX_NESTING } from '../source/limits.js';
import { fitted } from '../source/lists.js';
import { lineOf, type Span } from '../source/source.js';
import type { Lexeme, TokenList } from './token-list.js';
import type { Token, TokenKind } from './token.js';

const NAMES: Partial<Record<TokenKind, string>> = {
  string: 'a string',
  newline: 'the end of the line',
  indent: 'an indented line',
  dedent: 'the end of the block',
  end: 'the end of the file',
};

/** Counts across cursors, since an expression embedded in a string has a cursor of its own. */
let depth = 0;

/** A parser's place among tokens. The last token, of kind `end`, is never passed. */
export class Cursor {
  index = 0;

  constructor(
    readonly tokens: TokenList,
    readonly faults: Diagnostics,
  ) {}

  get isDone(): boolean {
    return this.index >= this.tokens.length - 1;
  }

  get previous(): Token {
    return this.tokens.at(Math.max(0, this.index - 1));
  }

  peek(offset: number = 0): Token {
    return this.tokens.at(Math.min(this.index + offset, this.tokens.length - 1));
  }

  /** Like `peek`, and cheaper, for a token whose place does not matter. */
  glance(offset: number = 0): Lexeme {
    return this.tokens.lexemeAt(Math.min(this.index + offset, this.tokens.length - 1));
  }

  next(): Token {
    return this.isDone ? this.peek() : this.tokens.at(this.index++);
  }

  /** Takes the next token, and gives only its place. */
  pass(): Span {
    const { tokens, index } = this;
    if (!this.isDone) this.index++;
    return tokens.source.span(tokens.startOf(index), tokens.endOf(index));
  }

  /** Whether this symbol or keyword comes next, or `offset` tokens on. */
  at(text: string, offset: number = 0): boolean {
    return this.glance(offset).fixed === text;
  }

  atKind(kind: TokenKind, offset: number = 0): boolean {
    return this.glance(offset).kind === kind;
  }

  /** Whether the next token is one of these symbols or keywords. */
  atAny(texts: ReadonlySet<string>): boolean {
    const { fixed } = this.glance();
    return fixed !== '' && texts.has(fixed);
  }

  eat(text: string): Token | undefined {
    return this.at(text) ? this.next() : undefined;
  }

  eatKind(kind: TokenKind): Token | undefined {
    return this.atKind(kind) ? this.next() : undefined;
  }

  /** Takes a word that is special here but reserved nowhere. */
  eatWord(text: string): Token | undefined {
    return this.atKind('name') && this.glance().text === text ? this.next() : undefined;
  }

  expect(text: string, hint?: string): Token {
    return this.eat(text) ?? this.expected(`\`${text}\``, hint);
  }

  expectName(what: string = 'a name'): Token {
    const reserved = this.atKind('keyword') ? `\`${this.peek().text}\` is reserved.` : undefined;
    return this.eatKind('name') ?? this.expected(what, reserved);
  }

  /** Takes what closes `opener`. If the file ends first, the opener is what is pointed at. */
  close(text: string, opener: Token): Token {
    if (this.isDone) {
      const message = `This \`${opener.text}\` is never closed`;
      this.faults.unfinished(opener, message, `Add \`${text}\`.`);
      throw new Abandoned();
    }
    if (this.at(text)) return this.next();
    return this.expect(text, `The \`${opener.text}\` on line ${lineOf(opener)} is still open.`);
  }

  /** Items with commas between them, up to and including the closer. A last comma is allowed. */
  list<Item>(opener: Token, closer: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.at(closer) && !this.isDone) {
      items.push(item());
      if (!this.eat(',')) break;
    }
    this.close(closer, opener);
    return fitted(items);
  }

  /** From `start` to the last token taken. */
  spanFrom(start: Span): Span {
    return start.source.span(start.start, this.tokens.endOf(Math.max(0, this.index - 1)));
  }

  expected(what: string, hint?: string): never {
    const token = this.peek();
    const message = `Expected ${what}, but found ${NAMES[token.kind] ?? `\`${token.text}\``}`;
    if (!this.isDone) return this.fail(token, message, hint);
    const { source, text, start, end, kind } = this.previous;
    const place = source.span(kind === 'newline' && text !== '' ? start : end);
    this.faults.unfinished(place, message, hint);
    throw new Abandoned();
  }

  fail(span: Span, message: string, hint?: string): never {
    this.faults.error('syntax', span, message, hint);
    throw new Abandoned();
  }

  /** Wraps every rule that can recurse, so that nesting has a limit. */
  nested<Result>(parse: () => Result): Result {
    if (depth >= MAX_NESTING) {
      const message = `This is nested more than ${MAX_NESTING} levels deep`;
      this.faults.error('too-deep', this.peek(), message, 'Give the inner parts names.');
      throw new Abandoned(true);
    }
    depth++;
    try {
      return parse();
    } finally {
      depth--;
    }
  }

  /** Runs `parse`. After a fault it skips to where `canResume` holds, so that more can be found. */
  recover<Result>(parse: () => Result, canResume: () => boolean): Result | undefined {
    const start = this.index;
    try {
      return parse();
    } catch (thrown) {
      if (!(thrown instanceof Abandoned) || thrown.wholly) throw thrown;
      if (this.index === start) this.next();
      while (!this.isDone && !canResume()) this.next();
      return undefined;
    }
  }

  /** A `canResume` for the statement that starts here: `test` holds, outside its own braces. */
  pastOwnBraces(test: () => boolean): () => boolean {
    let seen = this.index;
    let open = 0;
    return () => {
      for (; seen < this.index; seen++) {
        const { text } = this.tokens.lexemeAt(seen);
        open += text === '{' ? 1 : text === '}' ? -1 : 0;
      }
      return open <= 0 && test();
    };
  }

  /** The same where line breaks are tokens: it holds at the end of a line or of the block. */
  endOfLineInBraces(): () => boolean {
    return this.pastOwnBraces(() => this.atKind('newline') || this.at('}'));
  }
}
