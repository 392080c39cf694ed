import type { Source } from '../source/source.js';
import { anyOf, Scanner, wholeOf, wordSet } from '../syntax/scanner.js';
import { escapesOf, scanString } from '../syntax/strings.js';
import type { TokenList } from '../syntax/token-list.js';
import type { SyntaxFaults } from './errors.js';

const KEYWORDS = wordSet(`agent service task schema uses input output returns doc let call as when
  on assert else emit include true false null and or not`);

const SYMBOLS = anyOf('= : , ; -> { } [ ] ( ) . == != < <= > >= + - * /');
/** A backslash at the end of a line joins the next one to it. */
const SPACE = /[ \t]+|#[^\n]*|\\[ \t]*\n/y;
const ESCAPES = { n: '\n', t: '\t', r: '\r', '"': '"', '\\': '\\' };

/** Names come in parts: the parser joins those that `.`, `/` and `-` connect. */
export function tokenize(source: Source, faults: SyntaxFaults): TokenList {
  const scanner = new Scanner(wholeOf(source), faults);
  const escape = escapesOf(ESCAPES, (letter) => {
    const code = letter === 'u' ? scanner.matchHex(/[\da-f]{4}/iy) : undefined;
    if (code !== undefined) return String.fromCharCode(code);
    const span = scanner.spanFrom(scanner.position - letter.length - 1);
    const hint = 'The escapes are \\n, \\t, \\r, \\", \\\\ and \\uXXXX.';
    faults.as('E_LEX_INVALID_CHAR', () => faults.error('syntax', span, 'Unknown escape', hint));
    return letter;
  });
  const syntax = { close: '"', isSingleLine: true, escape };
  return scanner.run(() => {
    const start = scanner.position;
    if (scanner.skip(SPACE) || scanner.takeWord(/[A-Za-z_]\w*/y, KEYWORDS)) return;
    if (scanner.take('float', /\d+(?:\.\d+(?:e[-+]?\d+)?|e[-+]?\d+)/iy)) return;
    if (scanner.take('int', /\d+/y) || scanner.take('newline', /\n/y)) return;
    if (scanner.take('symbol', SYMBOLS)) return;
    if (!scanner.eat('"')) return scanner.reject();
    const parts = faults.as('E_LEX_UNTERMINATED_STRING', () => scanString(scanner, start, syntax));
    scanner.emit('string', start, parts);
  });
}
