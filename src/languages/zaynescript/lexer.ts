import type { Diagnostics } from '../../source/diagnostics.js';
import type { Source } from '../../source/source.js';
import { anyOf, Scanner, wholeOf, wordSet } from '../../syntax/scanner.js';
import { emitString, escapesOf } from '../../syntax/strings.js';
import type { TokenList } from '../../syntax/token-list.js';

const KEYWORDS = wordSet(`async await break case catch class const continue default do else enum
  false fn for from if import local new null return static switch this true try var while`);

const SYMBOLS = anyOf(
  '+ - * / % << >> & | ^ += -= *= /= %= <<= >>= &= |= ^= ++ -- = := => == != < <= > >= ! && || ' +
    '? : ; , . ... ( ) [ ] { }',
);
const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_]*/uy;
const SPACE = /[ \t\n]+|\/\/.*/y;
const FLOAT = /\d+(?:\.\d*(?:[eE][+-]?\d+)?|[eE][+-]?\d+)[nN]?/y;
const INT = /\d+[nN]?/y;

const escape = escapesOf({ n: '\n', t: '\t', r: '\r', b: '\b', e: '\x1b' }, (other) => other);

export function tokenize(source: Source, faults: Diagnostics): TokenList {
  const scanner = new Scanner(wholeOf(source), faults);
  return scanner.run(() => {
    const start = scanner.position;
    if (scanner.skip(SPACE) || scanner.skipBlockComment(false)) return;
    if (scanner.takeWord(NAME, KEYWORDS)) return;
    if (scanner.take('float', FLOAT) || scanner.take('int', INT)) return;
    const close = scanner.match(/["'`]/y);
    if (close) emitString(scanner, start, { close, escape });
    else if (!scanner.take('symbol', SYMBOLS)) scanner.reject();
  });
}
