import { bytesFromText } from '../../../runtime/values/bytes.js';
import type { Diagnostics } from '../../source/diagnostics.js';
import type { Span } from '../../source/source.js';
import { anyOf, Scanner, wordSet } from '../../syntax/scanner.js';
import { emitString, escapesOf, octalEscape, type StringSyntax } from '../../syntax/strings.js';
import type { TokenList } from '../../syntax/token-list.js';

const KEYWORDS =
  wordSet(`def class if elif else while for in break continue pass return global nonlocal
  import from as with try except finally raise lambda and or not is async await yield del assert
  True False None true false none`);

const SYMBOLS = anyOf(
  '+ - * / // % ** & | ^ ~ << >> += -= *= /= //= %= **= &= |= ^= <<= >>= = == != < <= > >= -> @ . ... , : ; ( ) [ ] { }',
);
const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_]*/uy;
const SPACE = /[ \t\f]+|#[^\n]*|\\\n/y;
const BLANK_LINES = /(?:[ \t\f]*(?:#[^\n]*)?(?:\n|$))*/y;
const FLOAT =
  /(?:\d[\d_]*\.(?![a-df-zA-DF-Z_])[\d_]*|\.\d[\d_]*)(?:[eE][-+]?\d+)?|\d[\d_]*[eE][-+]?\d+/y;
const INT = /0[xX](?:_?[\da-fA-F])+|0[oO](?:_?[0-7])+|0[bB](?:_?[01])+|\d[\d_]*/y;
const QUOTE = /(?:[fb]r?|r[fb]?)?(?:"""|'''|"|')/iy;
const TAB_WIDTH = 4;

const HINTS: Readonly<Record<string, string>> = {
  '!': 'Write `not`.',
  '?': 'Write `a if test else b`.',
};

export const F_STRING: StringSyntax = {
  embed: '{',
  innerQuotes: `"'`,
  doublesBraces: true,
  plain: bytesFromText,
};

const CONTROLS = { n: '\n', t: '\t', r: '\r', a: '\x07', b: '\b', f: '\f', v: '\v' };
const ESCAPES = { ...CONTROLS, '\\': '\\', '"': '"', "'": "'", '\n': '' };
const CODE_DIGITS: Readonly<Record<string, RegExp | undefined>> = {
  x: /[\da-f]{2}/iy,
  u: /[\da-f]{4}/iy,
  U: /00(?:0[\da-f]|10)[\da-f]{4}/iy,
};

const escape = escapesOf(ESCAPES, (letter, scanner) => {
  const octal = octalEscape(letter, scanner);
  if (octal !== undefined) return octal;
  const digits = CODE_DIGITS[letter];
  const code = digits && scanner.matchHex(digits);
  if (code === undefined) return `\\${bytesFromText(letter)}`;
  const character = String.fromCodePoint(code);
  return letter === 'x' ? character : bytesFromText(character);
});

/** @param isEmbedded Whether it is an expression inside an f-string, where lines mean nothing. */
export function tokenize(range: Span, faults: Diagnostics, isEmbedded: boolean = false): TokenList {
  const scanner = new Scanner(range, faults);
  const indents = [0];
  let brackets = isEmbedded ? 1 : 0;
  if (!isEmbedded) startLine(scanner, indents);
  while (!scanner.isDone) {
    if (scanner.skip(SPACE) || (brackets > 0 && scanner.eat('\n'))) continue;
    if (scanner.take('newline', /\n/y)) {
      startLine(scanner, indents);
    } else if (takeString(scanner) || scanner.takeWord(NAME, KEYWORDS)) {
      continue;
    } else if (scanner.take('float', FLOAT) || scanner.take('int', INT)) {
      continue;
    } else if (scanner.take('symbol', SYMBOLS)) {
      const last = scanner.peek(-1);
      if ('([{'.includes(last)) brackets++;
      else if (')]}'.includes(last) && brackets > 0) brackets--;
    } else {
      scanner.reject(HINTS[scanner.peek()]);
    }
  }
  // While a bracket is open the text is unfinished, which the parser sees by meeting its end.
  if (brackets === 0) {
    if (scanner.tokens.last?.kind !== 'newline') scanner.emit('newline', scanner.position);
    while (indents.pop()) scanner.emit('dedent', scanner.position);
  }
  scanner.emit('end', scanner.position);
  return scanner.tokens;
}

/** Goes to the next line that holds code, and marks the blocks that it opens or closes. */
function startLine(scanner: Scanner, indents: number[]): void {
  scanner.skip(BLANK_LINES);
  if (scanner.isDone) return;
  const start = scanner.position;
  const width = (scanner.match(/[ \t]*/y) ?? '').replaceAll('\t', ' '.repeat(TAB_WIDTH)).length;
  const innermost = (): number => indents[indents.length - 1];
  if (width > innermost()) {
    indents.push(width);
    return scanner.emit('indent', start);
  }
  while (width < innermost()) {
    indents.pop();
    scanner.emit('dedent', scanner.position);
  }
  if (width === innermost()) return;
  scanner.faults.error(
    'syntax',
    scanner.spanFrom(start),
    'This indentation matches no enclosing block',
  );
}

function takeString(scanner: Scanner): boolean {
  const start = scanner.position;
  const opener = scanner.match(QUOTE)?.toLowerCase();
  if (opener === undefined) return false;
  const close = opener.replace(/^\w+/, '');
  const syntax: StringSyntax = {
    ...(opener.includes('f') && F_STRING),
    close,
    isSingleLine: close.length === 1,
    plain: bytesFromText,
    escape: opener.includes('r') ? () => `\\${bytesFromText(scanner.next())}` : escape,
  };
  emitString(scanner, start, syntax);
  return true;
}
