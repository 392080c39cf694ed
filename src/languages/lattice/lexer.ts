import { KEYWORDS } from '../../../runtime/languages/lattice/keywords.js';
import { bytesFromText } from '../../../runtime/values/bytes.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import type { Span } from '../../source/source.js';
import { anyOf, Scanner, wordSet } from '../../syntax/scanner.js';
import { emitString, escapesOf, scanString, type StringSyntax } from '../../syntax/strings.js';
import type { TokenList } from '../../syntax/token-list.js';
import type { StringPart } from '../../syntax/token.js';

const RESERVED = wordSet(KEYWORDS);

const SYMBOLS = anyOf(
  '( ) [ ] { } , ; : :: . .. ... -> => ? ?. ?[ ?? @ ~ ! = == != < > <= >= && || ' +
    '+ - * / % & | ^ << >> += -= *= /= %= &= |= ^= <<= >>=',
);

const escape = escapesOf({ n: '\n', t: '\t', r: '\r', 0: '\0' }, (character, scanner) => {
  if (character !== 'x') return bytesFromText(character);
  const start = scanner.position - 2;
  const code = scanner.matchHex(/[\da-f]{2}/iy);
  if (code !== undefined) return String.fromCharCode(code);
  scanner.faults.error('syntax', scanner.spanFrom(start), '`\\x` needs two hexadecimal digits');
  return '';
});

const PLAIN: StringSyntax = { close: "'", escape, plain: bytesFromText };
const INTERPOLATING: StringSyntax = { ...PLAIN, close: '"', embed: '${', innerQuotes: `"'` };

export function tokenize(range: Span, faults: Diagnostics): TokenList {
  const scanner = new Scanner(range, faults);
  return scanner.run(() => {
    const start = scanner.position;
    if (scanner.skip(/[ \t\n]+|\/\/.*/y) || scanner.skipBlockComment(true)) return;
    if (scanner.takeWord(/[A-Za-z_]\w*/y, RESERVED) || takeNumber(scanner)) return;
    if (scanner.take('symbol', SYMBOLS) || scanner.take('symbol', /#mode\b/y)) return;
    if (scanner.eat('"""')) scanner.emit('string', start, scanTextBlock(scanner, start));
    else if (scanner.eat('"')) emitString(scanner, start, INTERPOLATING);
    else if (scanner.eat("'")) emitString(scanner, start, PLAIN);
    else scanner.reject(scanner.at('#') ? 'A comment starts with `//`.' : undefined);
  });
}

function takeNumber(scanner: Scanner): boolean {
  // In `pair.0.1` the digits are two fields.
  const isField = scanner.tokens.last?.text === '.';
  return (
    (!isField && scanner.take('float', /\d[\d_]*\.\d[\d_]*/y)) ||
    scanner.take('int', /0[xX][\da-fA-F][\da-fA-F_]*|\d[\d_]*/y)
  );
}

/** A `"""` string loses its first line break, a blank last line, and that line's indent. */
function scanTextBlock(scanner: Scanner, start: number): StringPart[] {
  const end = scanner.text.indexOf('"""', scanner.position);
  const raw = scanner.text.slice(scanner.position, Math.max(end, 0));
  const lastLine = raw.slice(raw.lastIndexOf('\n') + 1);
  const endsBlank = raw.includes('\n') && /^[ \t]*$/.test(lastLine);
  const indent = new RegExp(`\n[ \t]{0,${endsBlank ? lastLine.length : 0}}`, 'g');
  const parts = scanString(scanner, start, {
    ...INTERPOLATING,
    close: '"""',
    plain: (text) => bytesFromText(text.replace(indent, '\n')),
  });
  const trim = (at: number, pattern: RegExp): void => {
    const part = parts[at];
    if (typeof part === 'string') parts[at] = part.replace(pattern, '');
  };
  if (raw.startsWith('\n')) trim(0, /^\n/);
  if (endsBlank) trim(parts.length - 1, /\n$/);
  return parts;
}
