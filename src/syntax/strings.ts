import type { Scanner } from './scanner.js';
import type { StringPart } from './token.js';

export interface StringSyntax {
  /** What ends the string. Without one, it runs to the end of the scanner's range. */
  readonly close?: string;
  readonly isSingleLine?: boolean;
  /** Reads what follows a backslash, and gives its meaning. Without it, a backslash is plain. */
  readonly escape?: (scanner: Scanner) => string;
  /** What opens an embedded expression, which the matching `}` closes. */
  readonly embed?: string;
  /** The quotes whose strings may hold braces inside an embedded expression. */
  readonly innerQuotes?: string;
  /** Whether `{{` and `}}` stand for one brace. */
  readonly doublesBraces?: boolean;
  /** Converts plain text but not escapes: a language of byte strings encodes it here. */
  readonly plain?: (text: string) => string;
}

/** An `escape` for one-letter escapes. `other` says what any other letter means. */
export function escapesOf(
  meanings: Readonly<Record<string, string>>,
  other: (character: string, scanner: Scanner) => string,
): (scanner: Scanner) => string {
  return (scanner) => {
    const character = scanner.next();
    return Object.hasOwn(meanings, character) ? meanings[character] : other(character, scanner);
  };
}

export const keepBackslash = (character: string): string => `\\${character}`;

/** The byte of an escape of up to three octal digits, if `first` is one and so starts it. */
export function octalEscape(first: string, scanner: Scanner): string | undefined {
  if (!/[0-7]/.test(first)) return undefined;
  return String.fromCharCode(parseInt(first + scanner.match(/[0-7]{0,2}/y), 8) & 255);
}

/** Like `scanString`, and adds the token. */
export function emitString(scanner: Scanner, start: number, syntax: StringSyntax): void {
  scanner.emit('string', start, scanString(scanner, start, syntax));
}

/** Reads a string whose opening quote, at `start`, the scanner has just passed. */
export function scanString(scanner: Scanner, start: number, syntax: StringSyntax): StringPart[] {
  const { close, escape, embed, plain } = syntax;
  const opening = scanner.spanFrom(start);
  const parts: StringPart[] = [];
  let text = '';
  let runStart = scanner.position;
  const endRun = (skip: number): void => {
    const run = scanner.text.slice(runStart, scanner.position);
    text += plain ? plain(run) : run;
    scanner.position += skip;
  };
  for (;;) {
    if (scanner.isDone || (syntax.isSingleLine && scanner.at('\n'))) {
      const message = 'This string is never closed';
      if (syntax.isSingleLine) scanner.faults.error('syntax', opening, message);
      else if (close !== undefined) scanner.faults.unfinished(opening, message);
      endRun(0);
      break;
    } else if (close !== undefined && scanner.at(close)) {
      endRun(close.length);
      break;
    } else if (escape && scanner.at('\\')) {
      endRun(1);
      text += escape(scanner);
    } else if (syntax.doublesBraces && (scanner.at('{{') || scanner.at('}}'))) {
      scanner.position++;
      endRun(1);
    } else if (embed !== undefined && scanner.at(embed)) {
      endRun(embed.length);
      if (text !== '') parts.push(text);
      text = '';
      const inside = scanner.position;
      skipToClosingBrace(scanner, syntax.innerQuotes ?? '');
      parts.push(scanner.spanFrom(inside));
      scanner.eat('}');
    } else {
      scanner.position++;
      continue;
    }
    runStart = scanner.position;
  }
  if (text !== '' || parts.length === 0) parts.push(text);
  return parts;
}

function skipToClosingBrace(scanner: Scanner, quotes: string): void {
  const open = ['}'];
  while (!scanner.isDone) {
    const character = scanner.peek();
    const closer = open[open.length - 1];
    if (character === closer) {
      open.pop();
      if (open.length === 0) return;
    } else if (closer === '}') {
      if (character === '{') open.push('}');
      else if (quotes.includes(character)) open.push(character);
    } else if (character === '\\') {
      scanner.next();
    } else if (closer === '"' && (scanner.at('#{') || scanner.at('${'))) {
      scanner.next();
      open.push('}');
    }
    if (character === '\\' && closer === '}') scanner.next();
    scanner.next();
  }
}
