import { bytesFromText } from './bytes.js';
import { retraced } from './descent.js';
import { type Json, JsonError, type JsonProblem, MAX_JSON_DEPTH } from './json.js';
import { fitsInt64, integerFromDigits } from './number-parsing.js';
import { float } from './numbers.js';
import { emptyLayout, Row } from './row.js';
import { Table } from './table.js';
import { positionOf, withoutBom } from './text.js';

export interface JsonSyntax {
  /**
   * A number with a point or an exponent is a tagged float. One without is an integer of any size
   * (`exact`, the default) or of up to 64 bits and a float beyond (`int64`). `onlyInt64` refuses
   * one beyond. With `double`, every number is a raw double.
   */
  readonly numbers?: 'exact' | 'int64' | 'onlyInt64' | 'double';
  /** Reads `-0` as a float rather than the integer 0. */
  readonly negativeZero?: boolean;
  /** Takes `NaN`, `Infinity` and `-Infinity`. */
  readonly nonFinite?: boolean;
  /** Refuses a number too large for a double. */
  readonly onlyFinite?: boolean;
  /** Takes comments, trailing commas and single quotes. */
  readonly lenient?: boolean;
  /** Takes raw line breaks and other control characters inside strings. */
  readonly controlCharacters?: boolean;
  /** Stops after the first value, whatever follows it. */
  readonly ignoreRest?: boolean;
  /** The text and the strings are byte strings: `\u` escapes give UTF-8. */
  readonly byteStrings?: boolean;
  /** Which value a repeated key keeps; the default is the last. */
  readonly repeatedKeys?: 'first' | 'last' | 'refused';
}

const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const SLASH = 0x2f;
const ZERO = 0x30;
const COLON = 0x3a;
const OPEN_LIST = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_LIST = 0x5d;
const LOWER_E = 0x65;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
const END = -1;

const ESCAPED = '"\\/bfnrt';
const UNESCAPED = '"\\/\b\f\n\r\t';
const UNICODE_ESCAPE = /\\u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})|\\u([\da-f]{4})/iy;

/** Throws a JsonError for text that is not JSON. */
export function readJson(text: string, syntax: JsonSyntax = {}): Json {
  try {
    return new Reader(withoutBom(text), syntax).document();
  } catch (thrown) {
    throw retraced(thrown);
  }
}

class Reader {
  private at = 0;
  /** The items of the lists and objects that are open, so that each gets an array of its own size. */
  private readonly stack: Json[] = [];
  private height = 0;

  constructor(
    private readonly text: string,
    private readonly syntax: JsonSyntax,
  ) {}

  document(): Json {
    const value = this.value(0);
    if (!this.syntax.ignoreRest && this.peek() !== END) this.fail('text after the value');
    return value;
  }

  private value(depth: number): Json {
    const code = this.peek();
    if (code === QUOTE) return this.string(code);
    if (isDigit(code) || code === MINUS) return this.number();
    if (code === OPEN_OBJECT || code === OPEN_LIST) {
      if (depth === MAX_JSON_DEPTH) this.fail('nesting too deep');
      this.at++;
      return code === OPEN_OBJECT ? this.object(depth + 1) : this.list(depth + 1);
    }
    return code === APOSTROPHE && this.syntax.lenient ? this.string(code) : this.literal();
  }

  private list(depth: number): Json[] {
    if (this.take(CLOSE_LIST)) return [];
    const start = this.height;
    do {
      const item = this.value(depth);
      this.stack[this.height++] = item;
    } while (this.continues(CLOSE_LIST));
    return this.itemsFrom(start);
  }

  private object(depth: number): Table<string, Json> {
    if (this.take(CLOSE_OBJECT)) return new Table();
    const { stack } = this;
    const start = this.height;
    for (let layout = emptyLayout(); ;) {
      const key = this.key(layout.likely?.last);
      const longer = layout.with(key);
      if (longer === undefined) {
        const entries = layout.keys.map((name, at) => [name, stack[start + at]] as const);
        this.height = start;
        return this.dictionary(new Table(entries), key, depth);
      }
      const value = this.member(depth);
      stack[this.height++] = value;
      layout = longer;
      if (!this.continues(CLOSE_OBJECT)) return new Row(layout, this.itemsFrom(start));
    }
  }

  /** The rest of an object that has a repeated key, or too many to share with others. */
  private dictionary(table: Table<string, Json>, key: string, depth: number): Table<string, Json> {
    const { repeatedKeys } = this.syntax;
    for (; ; key = this.key()) {
      if (repeatedKeys === 'refused' && table.has(key)) this.fail('repeated key');
      const value = this.member(depth);
      if (repeatedKeys !== 'first' || !table.has(key)) table.set(key, value);
      if (!this.continues(CLOSE_OBJECT)) return table;
    }
  }

  /** What follows a key. */
  private member(depth: number): Json {
    if (!this.take(COLON)) this.fail("expected ':'");
    return this.value(depth);
  }

  private itemsFrom(start: number): Json[] {
    const items = this.stack.slice(start, this.height);
    this.height = start;
    return items;
  }

  /** Reads what follows an item, and says whether another comes. */
  private continues(closer: number): boolean {
    if (this.take(COMMA)) {
      if (this.peek() !== closer) return true;
      if (!this.syntax.lenient) this.fail('trailing comma');
    }
    if (this.take(closer)) return false;
    return this.fail(closer === CLOSE_LIST ? "expected ',' or ']'" : "expected ',' or '}'");
  }

  /** A key that is the `likely` one is neither allocated nor hashed. */
  private key(likely: string = ''): string {
    const quote = this.peek();
    if (quote !== QUOTE && !(quote === APOSTROPHE && this.syntax.lenient)) {
      this.fail('expected a key');
    }
    const start = this.at + 1;
    for (let index = 0; index < likely.length; index++) {
      const code = this.codeAt(start + index);
      const isPlain = code >= 0x20 && code !== quote && code !== BACKSLASH;
      if (!isPlain || code !== likely.charCodeAt(index)) return this.string(quote);
    }
    if (this.codeAt(start + likely.length) !== quote) return this.string(quote);
    this.at = start + likely.length + 1;
    return likely;
  }

  private string(quote: number): string {
    const opening = this.at++;
    let result = '';
    for (;;) {
      const end = this.plainEnd(this.at, quote);
      const code = this.codeAt(end);
      result += this.text.slice(this.at, end);
      this.at = end;
      if (code === quote) break;
      if (code === BACKSLASH && end + 1 < this.text.length) result += this.escape();
      else if (code === END || code === BACKSLASH) this.fail('unclosed string', opening, true);
      else if (this.syntax.controlCharacters) result += this.text[this.at++];
      else this.fail('control character in a string');
    }
    this.at++;
    return result;
  }

  /** The end of a run of characters that stand for themselves. */
  private plainEnd(at: number, quote: number): number {
    const { text } = this;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === quote || code === BACKSLASH || code < 0x20) break;
    }
    return at;
  }

  private escape(): string {
    const letter = this.text[this.at + 1];
    const simple = ESCAPED.indexOf(letter);
    if (simple >= 0 || (letter === "'" && this.syntax.lenient)) {
      this.at += 2;
      return simple >= 0 ? UNESCAPED[simple] : letter;
    }
    UNICODE_ESCAPE.lastIndex = this.at;
    const found = letter === 'u' ? UNICODE_ESCAPE.exec(this.text) : null;
    if (found === null) return this.fail('malformed escape');
    this.at += found[0].length;
    const [, high, low, single] = found;
    const character = single ? unit(single) : unit(high) + unit(low);
    return this.syntax.byteStrings ? bytesFromText(character) : character;
  }

  private number(): Json {
    const start = this.at;
    const isNegative = this.codeAt(start) === MINUS;
    if (isNegative && this.syntax.nonFinite && this.takeWord('-Infinity')) return -Infinity;
    if (isNegative) this.at++;
    let mantissa = 0;
    if (this.codeAt(this.at) === ZERO) this.at++;
    else mantissa = this.digits(0);
    const wholeEnd = this.at;
    let divisor = 1;
    if (this.codeAt(this.at) === POINT) {
      this.at++;
      mantissa = this.digits(mantissa);
      for (let place = wholeEnd + 1; place < this.at; place++) divisor *= 10;
    }
    const hasExponent = (this.codeAt(this.at) | 0x20) === LOWER_E;
    if (hasExponent) {
      const sign = this.codeAt(++this.at);
      if (sign === PLUS || sign === MINUS) this.at++;
      this.digits(0);
    }
    // With so few digits both operands are exact, and one division rounds correctly.
    const isShort = !hasExponent && this.at - start <= 15;
    const signed = isNegative ? -mantissa : mantissa;
    const value = isShort ? signed / divisor : Number(this.text.slice(start, this.at));
    const { numbers, negativeZero } = this.syntax;
    if (this.syntax.onlyFinite && !Number.isFinite(value)) this.fail('malformed number');
    if (numbers === 'double') return value;
    if (this.at !== wholeEnd || (negativeZero && Object.is(value, -0))) return float(value);
    if (isShort) return signed + 0;
    const integer = integerFromDigits(this.text.slice(start, this.at));
    if (numbers === 'onlyInt64' && !fitsInt64(integer)) this.fail('integer out of range');
    return numbers === 'int64' && !fitsInt64(integer) ? float(value) : integer;
  }

  /** Reads one digit or more, as further digits of `value`. */
  private digits(value: number): number {
    let { at } = this;
    for (let code; isDigit((code = this.codeAt(at))); at++) value = value * 10 + (code - ZERO);
    if (at === this.at) this.fail('malformed number');
    this.at = at;
    return value;
  }

  private literal(): Json {
    if (this.takeWord('true')) return true;
    if (this.takeWord('false')) return false;
    if (this.takeWord('null')) return null;
    if (this.syntax.nonFinite && this.takeWord('NaN')) return NaN;
    if (this.syntax.nonFinite && this.takeWord('Infinity')) return Infinity;
    const isMisspelt = /[tfn]/.test(this.text.charAt(this.at));
    return this.fail(isMisspelt ? 'misspelt literal' : 'expected a value');
  }

  private takeWord(word: string): boolean {
    if (!this.text.startsWith(word, this.at)) return false;
    this.at += word.length;
    return true;
  }

  private take(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  /** Skips blanks, and gives the code of what follows. */
  private peek(): number {
    for (;;) {
      const code = this.codeAt(this.at);
      if (code > SLASH) return code;
      if (code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09) this.at++;
      else if (code !== SLASH || !this.syntax.lenient || !this.skipComment()) return code;
    }
  }

  private skipComment(): boolean {
    const isLine = this.takeWord('//');
    if (!isLine && !this.takeWord('/*')) return false;
    const end = this.text.indexOf(isLine ? '\n' : '*/', this.at);
    if (end < 0 && !isLine) this.fail('unclosed comment', this.at - 2, true);
    this.at = end < 0 ? this.text.length : end + (isLine ? 1 : 2);
    return true;
  }

  private codeAt(at: number): number {
    return at < this.text.length ? this.text.charCodeAt(at) : END;
  }

  private fail(problem: JsonProblem, offset = this.at, atEnd = offset >= this.text.length): never {
    throw new JsonError(problem, { offset, atEnd, ...positionOf(this.text, offset) });
  }
}

function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}

function unit(hex: string): string {
  return String.fromCharCode(parseInt(hex, 16));
}
