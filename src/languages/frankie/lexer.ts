import type { Diagnostics } from '../../source/diagnostics.js';
import type { Span } from '../../source/source.js';
import { anyOf, type Habits, Scanner, wordSet } from '../../syntax/scanner.js';
import { emitString, escapesOf, keepBackslash, scanString } from '../../syntax/strings.js';
import type { TokenList } from '../../syntax/token-list.js';

const KEYWORDS = wordSet(`def end if elsif else unless then while until for in do return next break
  case when begin rescue ensure raise require record and or not true false nil puts print`);

const SYMBOLS = anyOf(
  '+ - * / // % ** += -= *= /= //= %= **= = == != < <= > >= =~ | |> -> .. ... . &. , : ( ) [ ] { }',
);
const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_]*(?:[?!](?!=[^=~]))?/uy;
const SPACE = /[ \t]+|#.*/y;
const QUOTE = /"""|'''|"|'/y;
const HEREDOC = /<<~?[\p{L}_][\p{L}\p{N}_]*/uy;
const EMBEDS = { embed: '#{', innerQuotes: `"'` };

const escape = escapesOf(
  { n: '\n', t: '\t', r: '\r', '\\': '\\', '"': '"', "'": "'" },
  keepBackslash,
);

const FOREIGN_HABITS: Habits = [
  [/&&/y, 'Write `and`.'],
  [/\|\|(?=[ =])/y, 'Write `or`.'],
  [/!(?!=)/y, 'Write `not`.'],
  [/;/y, 'Put each statement on a line of its own.'],
  [/\?/y, 'Write `if test then a else b end`.'],
];

export function tokenize(range: Span, faults: Diagnostics): TokenList {
  const scanner = new Scanner(range, faults);
  /** Where the text goes on after the heredocs that this line opened. */
  let afterHeredocs: number | undefined;
  return scanner.run(() => {
    const start = scanner.position;
    if (scanner.skip(SPACE) || scanner.takeWord(NAME, KEYWORDS)) return;
    if (scanner.take('float', /\d+\.\d+/y) || scanner.take('int', /\d+/y)) return;
    if (scanner.take('newline', /\n/y)) {
      scanner.position = afterHeredocs ?? scanner.position;
      afterHeredocs = undefined;
      return;
    }
    const close = scanner.match(QUOTE);
    if (close !== undefined) {
      const syntax = { close, escape, ...(close.startsWith('"') && EMBEDS) };
      return emitString(scanner, start, syntax);
    }
    if (scanner.skip(HEREDOC)) {
      afterHeredocs = scanHeredoc(scanner, start, afterHeredocs);
      return;
    }
    // `do || … end` is a block with no parameters.
    const isBlockStart = /^(do|\{)$/.test(scanner.tokens.last?.text ?? '');
    if (!isBlockStart && scanner.rejectHabit('Frankie', FOREIGN_HABITS)) return;
    if (!scanner.take('symbol', SYMBOLS)) scanner.reject();
  });
}

/** Reads the lines of the heredoc whose opener was just passed, and gives where they end. */
function scanHeredoc(scanner: Scanner, start: number, from: number | undefined): number {
  const { text, source, faults } = scanner;
  const opener = text.slice(start, scanner.position);
  const tag = opener.replace(/^<<~?/, '');
  const bodyStart = from ?? (text.indexOf('\n', start) + 1 || text.length);
  const closer = new RegExp(`^[ \\t]*${tag}[ \\t]*$\\n?`, 'gm');
  closer.lastIndex = bodyStart;
  const found = closer.exec(text);
  if (!found) {
    faults.unfinished(
      scanner.spanFrom(start),
      'This heredoc is never closed',
      `End it with \`${tag}\`.`,
    );
  }
  const bodyEnd = found?.index ?? text.length;
  const lines = text.slice(bodyStart, bodyEnd).split('\n');
  const indents = lines.filter((line) => line.trim()).map((line) => line.search(/[^ \t]/));
  const indent = opener[2] === '~' ? indents.reduce((a, b) => Math.min(a, b), indents[0] ?? 0) : 0;

  const body = new Scanner(source.span(bodyStart, bodyEnd), faults);
  body.skip(new RegExp(`[ \\t]{0,${indent}}`, 'y'));
  const margin = new RegExp(`\\n[ \\t]{0,${indent}}`, 'g');
  const plain = (run: string): string => run.replace(margin, '\n');
  scanner.emit('string', start, scanString(body, bodyStart, { ...EMBEDS, plain }));
  return found ? closer.lastIndex : text.length;
}
