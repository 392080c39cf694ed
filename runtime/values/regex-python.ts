// The syntax of Python's `re`, with the flags `a`, `i`, `m`, `s` and `x`.
import { literalSource, malformedPattern, type Regex, type Translation } from './regex.js';

type Classes = Record<string, string>;

const ASCII: Classes = { d: '0-9', w: 'a-zA-Z0-9_', s: ' \\t-\\r\\x1c-\\x1f' };
const UNICODE: Classes = { d: '\\p{Nd}', w: '\\p{L}\\p{N}_', s: '\\p{White_Space}\\x1c-\\x1f' };

const CONTROL_LETTERS = 'abfnrtv';
const CONTROLS = '\x07\b\f\n\r\t\v';

export function pythonDialect(pattern: string, flags: string): Translation {
  const inline = /^(?:\(\?[aimsux]+\))*/.exec(pattern)?.[0] ?? '';
  const all = flags + inline;
  const ascii = new Translator(pattern, inline.length, all, ASCII);
  const asciiSource = ascii.run();
  const classes = all.includes('a') ? ASCII : UNICODE;
  return {
    source: new Translator(pattern, inline.length, all, classes).run(),
    asciiSource,
    flags: all.includes('i') ? 'iu' : 'u',
    groupCount: ascii.groupCount,
    groupNames: ascii.groupNames,
  };
}

/** A replacement in which `\1` and `\g<name>` are groups, `\n` is a newline and `$` is plain. */
export function pythonReplacement(regex: Regex, text: string): (match: RegExpExecArray) => string {
  if (!text.includes('\\')) return () => text;
  const { groupCount, groupNames } = regex.translation;
  const parts = text.split(/(\\(?:g<\w+>|0[0-7]{0,2}|[0-3][0-7]{2}|\d\d?|.))/s).map((part, at) => {
    if (at % 2 === 0) return part;
    const body = part.slice(1);
    if (/^(0|\d{3})/.test(body)) return String.fromCharCode(parseInt(body, 8));
    const name = /^(?:g<)?(\d+|(?<=<)\w+)>?$/.exec(body)?.[1];
    if (name !== undefined) {
      const group = groupNames?.get(name) ?? Number(name);
      if (group <= groupCount) return group;
      return malformedPattern(regex.pattern, `invalid group reference ${name}`);
    }
    if (body === '\\') return body;
    if (CONTROL_LETTERS.includes(body)) return CONTROLS[CONTROL_LETTERS.indexOf(body)];
    return /[a-z]/i.test(body) ? malformedPattern(regex.pattern, `bad escape ${part}`) : part;
  });
  return (match) =>
    parts.reduce<string>(
      (result, part) => result + (typeof part === 'string' ? part : (match[part] ?? '')),
      '',
    );
}

class Translator {
  groupCount = 0;
  readonly groupNames = new Map<string, number>();
  /** For each open group, what ends it and the flags to restore then. */
  private readonly open: { closer: string; flags: string }[] = [];

  constructor(
    private readonly pattern: string,
    private at: number,
    private flags: string,
    private readonly classes: Classes,
  ) {}

  run(): string {
    let source = '';
    while (this.at < this.pattern.length) source += this.term();
    return source;
  }

  private term(): string {
    if (this.flags.includes('x') && this.take(/\s+|#.*/y)) return '';
    if (this.take(/\(\?#[^)]*\)/y)) return '';
    const repeat = this.take(/(?:[*+?]|\{(?:\d+|\d*,\d*)\})([?+]?)/y);
    if (repeat?.[1] === '+') this.fail('possessive repeats are not supported');
    if (repeat) return repeat[0].replace('{,', '{0,');
    const character = this.next();
    switch (character) {
      case '\\':
        return this.escape();
      case '[':
        return this.set();
      case '(':
        return this.group();
      case ')': {
        const { closer, flags } = this.open.pop() ?? this.fail('unbalanced parenthesis');
        this.flags = flags;
        return closer;
      }
      case '|':
        return '|';
      // JavaScript's own anchors and dot know four line ends; Python's know only \n.
      case '.':
        return this.flags.includes('s') ? '[^]' : '[^\\n]';
      case '^':
        return this.flags.includes('m') ? '(?<=^|\\n)' : '^';
      case '$':
        return this.flags.includes('m') ? '(?=\\n|$)' : '(?=\\n?$)';
      default:
        return literalSource(character);
    }
  }

  private group(): string {
    const reference = this.take(/\?P=(\w+)\)/y)?.[1];
    if (reference !== undefined) {
      return `(?:\\${this.groupNames.get(reference) ?? this.fail(`unknown group ${reference}`)})`;
    }
    const look = this.take(/\?<?[=!]/y);
    this.open.push({ closer: look ? '))' : ')', flags: this.flags });
    // RegExp repeats a lookaround only inside a group.
    if (look) return `(?:(${look[0]}`;
    const scoped = this.take(/\?([imsx]*)(?:-([imsx]+))?:/y);
    if (scoped) {
      const [, on, off = ''] = scoped;
      const flags = [...(this.flags + on)].filter((flag) => !off.includes(flag)).join('');
      if (flags.includes('i') !== this.flags.includes('i')) {
        this.fail('ignoring case in only part of a pattern is not supported');
      }
      this.flags = flags;
      return '(?:';
    }
    const name = this.take(/\?P?<([\p{L}_][\p{L}\p{N}_]*)>/uy)?.[1];
    const other = name === undefined ? this.take(/\?.?/y) : null;
    if (other) this.fail(`the group (${other[0]} is not supported here`);
    this.groupCount++;
    if (name !== undefined) this.groupNames.set(name, this.groupCount);
    return '(';
  }

  private escape(): string {
    const named = this.take(/[dws]/iy)?.[0];
    if (named) return `[${named in this.classes ? '' : '^'}${this.classes[named.toLowerCase()]}]`;
    const anchor = this.take(/[AZzbB]/y)?.[0];
    if (anchor === 'b' || anchor === 'B') return this.boundary(anchor);
    if (anchor) return anchor === 'A' ? '^' : '$';
    const group = this.take(/(?![0-7]{3})[1-9]\d?/y)?.[0];
    return group ? `(?:\\${group})` : literalSource(this.escapedCharacter());
  }

  private boundary(letter: string): string {
    if (this.classes === ASCII) return `\\${letter}`;
    const word = `[${this.classes.w}]`;
    return `(?${letter === 'b' ? ':' : '!'}(?<=${word})(?!${word})|(?<!${word})(?=${word}))`;
  }

  private escapedCharacter(): string {
    const hex = this.take(/x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}/y);
    if (hex) return String.fromCodePoint(parseInt(hex[0].slice(1), 16));
    const octal = this.take(/[0-7]{1,3}/y);
    if (octal) return String.fromCharCode(parseInt(octal[0], 8));
    const character = this.next();
    if (CONTROL_LETTERS.includes(character)) return CONTROLS[CONTROL_LETTERS.indexOf(character)];
    return /[a-z\d]/i.test(character) ? this.fail(`bad escape \\${character}`) : character;
  }

  private set(): string {
    const isNegated = this.take(/\^/y) !== null;
    let members = '';
    // RegExp cannot put one negated class inside another, so \D, \W and \S stand beside the rest.
    const complements: string[] = [];
    do {
      const named = this.take(/\\([dws])/iy)?.[1];
      if (named === undefined) {
        members += this.member();
        if (this.take(/-(?!\])/y)) members += `-${this.member()}`;
      } else if (named in this.classes) members += this.classes[named];
      else complements.push(this.classes[named.toLowerCase()]);
    } while (!this.take(/\]/y));
    if (complements.length === 0) return `[${isNegated ? '^' : ''}${members}]`;
    const lookaheads = complements.map((set) => `(?=[${set}])`).join('');
    const outside = `${lookaheads}[^${members}]`;
    return isNegated ? `(?:${outside})` : `(?:(?!${outside})[^])`;
  }

  private member(): string {
    if (this.at === this.pattern.length) this.fail('unterminated character set');
    const character = this.next();
    return literalSource(character === '\\' ? this.escapedCharacter() : character);
  }

  private next(): string {
    return this.take(/./suy)?.[0] ?? this.fail('bad escape (end of pattern)');
  }

  private take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const found = token.exec(this.pattern);
    if (found !== null) this.at = token.lastIndex;
    return found;
  }

  private fail(problem: string): never {
    return malformedPattern(this.pattern, problem);
  }
}
