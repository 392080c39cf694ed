// `tokenize` and `is_complete`, which cut text into the reference's tokens as the program runs.
import { fitsInt64 } from '../../values/number-parsing.js';
import { defineShape, Instance } from '../../values/shape.js';
import { displayFloat } from './display.js';
import { KEYWORDS } from './keywords.js';
import type { Value } from './values.js';

const RESERVED = /* @__PURE__ */ new Set(/* @__PURE__ */ KEYWORDS.split(/\s+/));
const SYMBOL = /\.{1,3}|::?|[-=]>|\?[.[?]?|&&|\|\||(<<|>>|[-+*/%&|^<>=!])=?|[()[\]{},;@~]/y;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', 0: '\0' };

class Token {
  constructor(
    readonly $type: string,
    readonly $text: string,
    readonly $line: number,
  ) {}
}

/** Text that has no tokens. */
class Malformed {}

class Tokenizer {
  readonly tokens: Token[] = [];
  private position = 0;

  constructor(
    private readonly text: string,
    private line: number = 1,
  ) {}

  /** @param isEmbedded Whether to stop after the `}` that closes a `${`. */
  scan(isEmbedded: boolean = false): void {
    for (let depth = 0; this.skipBlanks();) {
      if (isEmbedded && depth === 0 && this.take(/\}/y)) return;
      this.scanToken();
      const { $type } = this.tokens[this.tokens.length - 1];
      depth += Number($type === '{') - Number($type === '}');
    }
    if (isEmbedded) throw new Malformed();
  }

  /** Gives whether any text is left. */
  private skipBlanks(): boolean {
    while (this.take(/([ \t-\r]|\/\/[^\n]*)+/y) || this.skipComment());
    return this.position < this.text.length;
  }

  private skipComment(): boolean {
    if (!this.take(/\/\*/y)) return false;
    for (let depth = 1, mark; depth > 0 && (mark = this.take(/\/\*|\*\/|[^]/y));)
      depth += Number(mark[0] === '/*') - Number(mark[0] === '*/');
    return true;
  }

  private scanToken(): void {
    const { line } = this;
    const add = (type: string, text: string = type): void =>
      void this.tokens.push(new Token(type, text, line));
    let found;
    if ((found = this.take(/#mode\s+(strict|casual)\b/y))) add('#mode', found[1]);
    else if ((found = this.take(/[A-Za-z_]\w*/y)))
      add(RESERVED.has(found[0]) ? found[0] : 'identifier', found[0]);
    else if ((found = this.take(/\d[\d_]*\.\d[\d_]*/y)))
      add('float', displayFloat(Number(found[0].replaceAll('_', ''))));
    else if ((found = this.take(/0x_*[\da-f][\da-f_]*|\d[\d_]*/iy)))
      add('integer', integerText(found[0]));
    else if ((found = this.take(SYMBOL))) add(found[0]);
    else if ((found = this.take(/"""((?:\\[^]|[^\\])*?)"""/y))) this.scanTextBlock(found[1], line);
    else if ((found = this.take(/"(?!"")|'/y))) this.scanString(found[0], line);
    else throw new Malformed();
  }

  /** A `"""` string loses its first line break, a blank last line, and that line's indent. */
  private scanTextBlock(raw: string, line: number): void {
    const indent = /\n([ \t]*)$/.exec(raw)?.[1].length ?? 0;
    const lines = raw
      .replace(/\n[ \t]*$/, '')
      .replace(new RegExp(`\n[ \t]{0,${indent}}`, 'g'), '\n');
    const inner = new Tokenizer(
      `${lines.replace(/^\n/, '')}"""`,
      line + Number(raw.startsWith('\n')),
    );
    inner.scanString('"""', line);
    for (const token of inner.tokens) this.tokens.push(token);
  }

  private scanString(quote: string, line: number): void {
    for (let text = '', hasParts = false; ;) {
      const closes =
        this.text.startsWith(quote, this.position) &&
        (quote.length === 1 || this.position + 3 === this.text.length);
      if (closes) {
        this.position += quote.length;
        return void this.tokens.push(new Token(hasParts ? 'INTERP_END' : 'string', text, line));
      }
      if (quote !== "'" && this.take(/\$\{/y)) {
        this.tokens.push(new Token(hasParts ? 'INTERP_MID' : 'INTERP_START', text, line));
        this.scan(true);
        [text, hasParts] = ['', true];
      } else text += this.character();
    }
  }

  private character(): string {
    const found = this.take(/\\x([\dA-Fa-f]{2})|\\([^x])|[^\\]/y);
    if (found === null) throw new Malformed();
    const [plain, code, escaped] = found;
    return code
      ? String.fromCharCode(Number.parseInt(code, 16))
      : escaped
        ? (ESCAPES[escaped] ?? escaped)
        : plain;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text);
    this.position += found?.[0].length ?? 0;
    if (found?.[0].includes('\n')) this.line += found[0].split('\n').length - 1;
    return found;
  }
}

function integerText(digits: string): string {
  const value = BigInt(digits.replaceAll('_', ''));
  if (!fitsInt64(value)) throw new Malformed();
  return `${value}`;
}

function tokensOf(source: Value): Token[] | null {
  if (typeof source !== 'string') return null;
  const tokenizer = new Tokenizer(source);
  try {
    tokenizer.scan();
    return tokenizer.tokens;
  } catch (thrown) {
    if (thrown instanceof Malformed) return null;
    throw thrown;
  }
}

/** Gives structs of `type`, `text` and `line`, or nil for text that has a fault. */
export function tokenize(source: Value): Value {
  if (!('shape' in Token.prototype))
    defineShape(Token, Instance, 'Token', ['type', 'text', 'line'], { type: 'Struct' });
  return tokensOf(source) as Value;
}

/** Whether source text has no string or bracket left open. */
export function isComplete(source: Value): Value {
  const tokens = tokensOf(source);
  const count = (types: RegExp): number =>
    tokens?.filter(({ $type }) => types.test($type)).length ?? 0;
  return tokens !== null && count(/^[([{]$/) <= count(/^[)\]}]$/);
}
