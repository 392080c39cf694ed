import { bytesFromText } from '../../../runtime/values/bytes.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import type { Source } from '../../source/source.js';
import { anyOf, type Habits, Scanner, wholeOf, wordSet } from '../../syntax/scanner.js';
import { emitString, escapesOf } from '../../syntax/strings.js';
import type { TokenList } from '../../syntax/token-list.js';

const KEYWORDS = wordSet(`and any as await base break const continue defer do else elseif enum
  extend finally for from func if ignore import in later new no none not or protect repeat rescue
  return struct throw type var while with yes`);

const SYMBOLS = anyOf(
  '+ - * / % ^ ^^ & | ~ << >> < <= > >= == != = += -= *= /= %= &= |= ^= ^^= <<= >>= -> . , : ( ) [ ] { }',
);
/** Any character past ASCII may be in a name, but those that only look like punctuation. */
const NAME = /(?!\d)(?:\w|[^\0-\x7f\p{Z}\u200B\u2060\uFEFF“”„‘’‚–—−])+/uy;
const SPACE = /[ \t\n]+|#.*/y;
const NUMBER = /0x[\da-fA-F]+|\d+(?:\.\d+)?/y;
const QUOTE = /b?["']/y;
const ESCAPES = { n: '\n', r: '\r', t: '\t', 0: '\0', '\\': '\\', '"': '"', "'": "'" };

const FOREIGN_HABITS: Habits = [
  [/&&/y, 'Write `and`.'],
  [/\|\|/y, 'Write `or`.'],
  [/!(?!=)/y, 'Write `not`.'],
  [/;/y, 'Statements need nothing between them.'],
  [/\*\*/y, 'Write `^`.'],
  [/\+\+/y, 'Write `+= 1`.'],
  [/\/\//y, 'A comment starts with `#`. For whole division, use `math.floor`.'],
  [/\?/y, 'Write `if test (a) else (b)`.'],
];

export function tokenize(source: Source, faults: Diagnostics): TokenList {
  const scanner = new Scanner(wholeOf(source), faults);
  return scanner.run(() => {
    const start = scanner.position;
    if (scanner.skip(SPACE)) return;
    const quote = scanner.match(QUOTE);
    if (quote !== undefined) {
      const encode = quote.length > 1 ? bytesFromText : (text: string): string => text;
      const escape = escapesOf(ESCAPES, (letter) => codeEscape(scanner, letter, encode));
      const syntax = { close: quote.slice(-1), escape, plain: encode };
      return emitString(scanner, start, syntax);
    }
    if (scanner.takeWord(NAME, KEYWORDS)) return;
    if (scanner.take('float', NUMBER)) return refuseSuffix(scanner, start);
    if (scanner.rejectHabit('Horse64', FOREIGN_HABITS)) return;
    if (!scanner.take('symbol', SYMBOLS)) scanner.reject();
  });
}

function refuseSuffix(scanner: Scanner, start: number): void {
  if (!scanner.skip(/\w+/y)) return;
  const hint = 'A number looks like `12`, `1.5` or `0xff`.';
  scanner.faults.error('syntax', scanner.spanFrom(start), 'This is not a number', hint);
}

function codeEscape(scanner: Scanner, letter: string, encode: (text: string) => string): string {
  const start = scanner.position - letter.length - 1;
  const pattern = letter === 'x' ? /[\da-f]{2}/iy : letter === 'u' ? /[\da-f]{4,8}/iy : undefined;
  const code = (pattern && scanner.matchHex(pattern)) ?? NaN;
  if (letter === 'x' && code >= 0) return String.fromCharCode(code);
  if (code < 0xd800 || (code > 0xdfff && code <= 0x10ffff))
    return encode(String.fromCodePoint(code));
  const message = code >= 0 ? 'No character has this code' : 'This is not an escape';
  const hint = 'The escapes are \\n \\r \\t \\0 \\\\ \\" \\\' \\xHH, and \\u with 4 to 8 digits.';
  scanner.faults.error('syntax', scanner.spanFrom(start), message, hint);
  return '';
}
