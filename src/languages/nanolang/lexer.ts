import { bytesFromText } from '../../../runtime/values/bytes.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import type { Span } from '../../source/source.js';
import { anyOf, Scanner, wordSet } from '../../syntax/scanner.js';
import { escapesOf, scanString, type StringSyntax } from '../../syntax/strings.js';
import { emitString } from '../../syntax/strings.js';
import { octalEscape } from '../../syntax/strings.js';
import type { TokenList } from '../../syntax/token-list.js';

/** The names of types, and words such as `from` and `handle`, are special only where they fit. */
const KEYWORDS = wordSet(`pub import extern fn let mut set if else cond while for in return break
  continue assert shadow requires ensures struct enum union match unsafe await true false and or not
  par-let`);

const WORD = /par-let\b|(?!f")[A-Za-z_]\w*/y;
const FLOAT = /-?\d+\.\d+/y;
const INT = /-?\d+/y;
const SPACE = /(?:[ \t\n\v\f]+|(?:#|\/\/)[^\n]*)/y;
const SYMBOLS = anyOf('( ) { } [ ] , : :: . .. -> => = == != ! < <= > >= + - * / % ? | |>');
const CONTROLS = { a: '\x07', b: '\b', e: '\x1b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

const HINTS: Readonly<Record<string, string>> = {
  ';': 'Statements need no semicolons.',
  '&': 'Write `and`. There are no bit operators.',
};

const escape = escapesOf(CONTROLS, (character, scanner) => {
  const octal = octalEscape(character, scanner);
  if (octal !== undefined) return octal;
  const byte = character === 'x' ? scanner.matchHex(/[\da-f]{1,2}/iy) : undefined;
  if (byte !== undefined) return String.fromCharCode(byte);
  const point = character === 'u' ? scanner.matchHex(/[\da-f]{4}/iy) : undefined;
  return bytesFromText(point === undefined ? character : String.fromCharCode(point));
});

const PLAIN: StringSyntax = { close: '"', escape, plain: bytesFromText };
const FORMATTED: StringSyntax = { ...PLAIN, embed: '{', innerQuotes: '"' };
const CHARACTER: StringSyntax = { ...PLAIN, close: "'", isSingleLine: true };

/** A character literal is an `int` token whose one part is its text. */
export function tokenize(range: Span, faults: Diagnostics): TokenList {
  const scanner = new Scanner(range, faults);
  return scanner.run(() => {
    if (scanner.takeWord(WORD, KEYWORDS) || scanner.skip(SPACE)) return;
    const start = scanner.position;
    if (scanner.eat('"')) return emitString(scanner, start, PLAIN);
    if (scanner.eat('f"')) return emitString(scanner, start, FORMATTED);
    if (scanner.eat("'")) return scanner.emit('int', start, scanString(scanner, start, CHARACTER));
    // In `pair.0.1` the digits are two indexes.
    const isIndex = scanner.tokens.last?.fixed === '.';
    const isTaken =
      scanner.skipBlockComment(false) ||
      (!isIndex && scanner.take('float', FLOAT)) ||
      scanner.take('int', INT) ||
      scanner.take('symbol', SYMBOLS);
    if (!isTaken) scanner.reject(HINTS[scanner.peek()]);
  });
}
