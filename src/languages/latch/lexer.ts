import type { Diagnostics } from '../../source/diagnostics.js';
import type { Span } from '../../source/source.js';
import { anyOf, Scanner, wordSet } from '../../syntax/scanner.js';
import { emitString, escapesOf, keepBackslash, type StringSyntax } from '../../syntax/strings.js';
import type { TokenList } from '../../syntax/token-list.js';

const KEYWORDS = wordSet(`if elif else for in while break continue parallel workers fn return try
  catch finally use or not stop const true false null yield class export import`);

const SYMBOLS = anyOf(
  ':= = += -= *= /= %= + - * / % == != < <= > >= && || ! |> ?? ?. ? -> .. . , : ( ) [ ] { }',
);
const NAME = /[A-Za-z_][\p{Alphabetic}\p{N}_]*/uy;
const SPACE = /[ \t]+|(?:#|\/\/)[^\n]*/y;

const STRINGS: StringSyntax = {
  close: '"',
  embed: '${',
  escape: escapesOf({ n: '\n', t: '\t', '\\': '\\', '"': '"', $: '$' }, keepBackslash),
};

const HINTS: Readonly<Record<string, string | undefined>> = {
  ';': 'Statements need no separator',
  "'": 'Write strings in double quotes',
  '&': "Write '&&'",
  '|': "Write '||', or '|>' for a pipe",
};

export function tokenize(range: Span, faults: Diagnostics): TokenList {
  const scanner = new Scanner(range, faults);
  const { tokens } = scanner;
  return scanner.run(() => {
    const start = scanner.position;
    if (scanner.skip(SPACE) || scanner.takeWord(NAME, KEYWORDS)) return;
    if (scanner.take('float', /\d+\.\d+/y) || scanner.take('int', /\d+/y)) return;
    if (scanner.take('newline', /\n/y)) return;
    if (scanner.eat('"')) return emitString(scanner, start, STRINGS);
    // A pipe goes on from the line before.
    while (scanner.at('|>') && tokens.last?.kind === 'newline') tokens.pop();
    if (!scanner.take('symbol', SYMBOLS)) scanner.reject(HINTS[scanner.peek()]);
  });
}
