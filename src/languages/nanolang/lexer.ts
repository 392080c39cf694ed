import { bytesFromText } from '../../../runtime/values/bytes.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import type { Span } from '../../source/source.js';
import { anyOf, Scanner, wordSet } from '../../syntax/scanner.js';
import { escapesOf, scanString, type StringSyntax } from '../../syntax/strings.js';
import type { Token } from '../../syntax/token.js';

/** The names of types, and words such as `from` and `handle`, are special only where they fit. */
const KEYWORDS = wordSet(`pub import extern fn let mut set if else cond while for in return break
  continue assert shadow requires ensures struct enum union match unsafe await true false and or not`);

const BLANK = /(?:[ \t\n\v\f]+|(?:#|\/\/)[^\n]*)/y;
const SYMBOLS = anyOf('( ) { } [ ] , : :: . .. -> => = == != ! < <= > >= + - * / % ? | |>');
const CONTROLS = { a: '\x07', b: '\b', e: '\x1b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

const HINTS: Readonly<Record<string, string>> = {
  ';': 'Statements need no semicolons.',
  '&': 'Write `and`. There are no bit operators.',
};

const escape = escapesOf(CONTROLS, (character, scanner) => {
  const byte = (digits: string, radix: number): string =>
    String.fromCharCode(parseInt(digits, radix) & 255);
  if (/[0-7]/.test(character)) return byte(character + scanner.match(/[0-7]{0,2}/y), 8);
  const hex = character === 'x' && scanner.match(/[\da-f]{1,2}/iy);
  if (hex) return byte(hex, 16);
  const point = character === 'u' && scanner.match(/[\da-f]{4}/iy);
  return bytesFromText(point ? String.fromCharCode(parseInt(point, 16)) : character);
});

const PLAIN: StringSyntax = { close: '"', escape, plain: bytesFromText };
const FORMATTED: StringSyntax = { ...PLAIN, embed: '{', innerQuotes: '"' };
const CHARACTER: StringSyntax = { ...PLAIN, close: "'", isSingleLine: true };

/** A character literal is an `int` token whose one part is its text. */
export function scan(range: Span, faults: Diagnostics): Token[] {
  const scanner = new Scanner(range, faults);
  return scanner.run(() => {
    if (scanner.skip(BLANK) || scanner.skipBlockComment(false)) return;
    const start = scanner.position;
    if (scanner.eat('"')) return scanner.emit('string', start, scanString(scanner, start, PLAIN));
    if (scanner.eat('f"')) {
      return scanner.emit('string', start, scanString(scanner, start, FORMATTED));
    }
    if (scanner.eat("'")) return scanner.emit('int', start, scanString(scanner, start, CHARACTER));
    // In `pair.0.1` the digits are two indexes.
    const isIndex = scanner.tokens.at(-1)?.text === '.';
    const isTaken =
      scanner.take('keyword', /par-let\b/y) ||
      scanner.takeWord(/[A-Za-z_]\w*/y, KEYWORDS) ||
      (!isIndex && scanner.take('float', /-?\d+\.\d+/y)) ||
      scanner.take('int', /-?\d+/y) ||
      scanner.take('symbol', SYMBOLS);
    if (!isTaken) scanner.reject(HINTS[scanner.peek()]);
  });
}
