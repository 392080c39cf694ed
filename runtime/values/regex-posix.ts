// POSIX extended regular expressions over byte strings, with GNU's `\w \s \b \< \>` and back
// references. The flag `i` ignores the case of ASCII letters; `m` makes a newline end a line.
import { malformedPattern, type Translation } from './regex.js';

/** An atom is one byte or an anchor, as RegExp source. */
type Term =
  | { readonly kind: 'atom'; readonly source: string; sticky?: RegExp }
  | { readonly kind: 'group'; readonly branches: Branches }
  | { readonly kind: 'repeat'; readonly term: Term; readonly min: number; readonly max: number };
type Branches = readonly (readonly Term[])[];

const CLASSES: Record<string, string> = {
  alpha: 'a-zA-Z',
  digit: '0-9',
  alnum: 'a-zA-Z0-9',
  upper: 'A-Z',
  lower: 'a-z',
  space: ' \\t-\\r',
  blank: ' \\t',
  punct: '!-/:-@\\[-`{-~',
  print: ' -~',
  graph: '!-~',
  cntrl: '\\0-\\x1f\\x7f',
  xdigit: '0-9a-fA-F',
};

const ESCAPES: Record<string, string> = {
  w: '\\w',
  W: '\\W',
  s: '[ \\t-\\r]',
  S: '[^ \\t-\\r]',
  b: '\\b',
  B: '\\B',
  '<': '\\b(?=\\w)',
  '>': '\\b(?<=\\w)',
  '`': '^',
  "'": '$',
};

const MAX_REPEAT = 32767;

export function posixDialect(pattern: string, flags: string): Translation {
  const parser = new Parser(pattern, flags);
  const branches = parser.branches(0);
  const source = sourceOf(branches);
  const translation = { source, flags: '', groupCount: parser.groupCount };
  if (!parser.hasChoices || parser.hasReferences) return translation;
  // RegExp takes the first branch that matches, and POSIX the longest: `a|ab` finds all of "ab".
  const toTheEnd = new RegExp(`(?:${source})$`, 'y');
  const improve = (match: RegExpExecArray): RegExpExecArray => {
    const { input, index } = match;
    let end = index;
    for (const at of endsOf({ kind: 'group', branches }, input, [index])) end = Math.max(end, at);
    if (end === index + match[0].length) return match;
    toTheEnd.lastIndex = index;
    return toTheEnd.exec(input.slice(0, end)) ?? match;
  };
  return { ...translation, improve };
}

function sourceOf(branches: Branches): string {
  const write = (term: Term): string => {
    if (term.kind === 'atom') return term.source;
    if (term.kind === 'group') return `(${sourceOf(term.branches)})`;
    return `(?:${write(term.term)}){${term.min},${term.max === Infinity ? '' : term.max}}`;
  };
  return branches.map((terms) => terms.map(write).join('')).join('|');
}

/** Every place where `term` can end, if it starts at one of `starts`. */
function endsOf(term: Term, text: string, starts: readonly number[]): readonly number[] {
  if (starts.length === 0) return starts;
  if (term.kind === 'atom') {
    const sticky = (term.sticky ??= new RegExp(term.source, 'y'));
    return starts.flatMap((start) => {
      sticky.lastIndex = start;
      return sticky.test(text) ? sticky.lastIndex : [];
    });
  }
  if (term.kind === 'group') {
    const along = (terms: readonly Term[]): readonly number[] =>
      terms.reduce((reached, next) => endsOf(next, text, reached), starts);
    return [...new Set(term.branches.flatMap(along))];
  }
  const ends = new Set<number>();
  for (let count = 0, fresh = starts; fresh.length > 0 && count <= term.max; count++) {
    if (count >= term.min) fresh = fresh.filter((at) => !ends.has(at) && ends.add(at));
    fresh = endsOf(term.term, text, fresh);
  }
  return [...ends];
}

const atom = (source: string): Term => ({ kind: 'atom', source });
const byteSource = (byte: string): string =>
  `\\u${byte.charCodeAt(0).toString(16).padStart(4, '0')}`;

class Parser {
  groupCount = 0;
  hasChoices = false;
  hasReferences = false;
  private at = 0;
  private readonly hasLines: boolean;
  private readonly ignoresCase: boolean;

  constructor(
    private readonly pattern: string,
    flags: string,
  ) {
    this.hasLines = flags.includes('m');
    this.ignoresCase = flags.includes('i');
  }

  branches(depth: number): Branches {
    const branches: Term[][] = [[]];
    // With no group open, `)` is an ordinary character.
    while (depth > 0 ? !this.take(/\)/y) : this.at < this.pattern.length) {
      if (this.take(/\|/y)) branches.push([]);
      else branches[branches.length - 1].push(this.repeated(this.term(depth)));
    }
    this.hasChoices ||= branches.length > 1;
    return branches;
  }

  private repeated(term: Term): Term {
    const sign = this.take(/[*+?]|\{(\d*)(,(\d*))?\}|\{/y);
    if (!sign) return term;
    const [text, low, comma, high] = sign;
    if (text === '{' || text === '{}') this.fail('invalid content of {}');
    const min = low === undefined ? Number(text === '+') : Number(low);
    const max = text === '?' ? 1 : low && !comma ? min : high ? Number(high) : Infinity;
    if (min > max || min > MAX_REPEAT) this.fail('invalid content of {}');
    this.hasChoices ||= term.kind === 'group';
    return this.repeated({ kind: 'repeat', term, min, max });
  }

  private term(depth: number): Term {
    const byte = this.pattern[this.at++] ?? this.fail('unmatched (');
    if ('*+?{'.includes(byte)) this.fail('nothing to repeat');
    switch (byte) {
      case '(':
        this.groupCount++;
        return { kind: 'group', branches: this.branches(depth + 1) };
      case '[':
        return this.set();
      case '.':
        return atom(this.hasLines ? '[^\\n]' : '[^]');
      case '^':
        return atom(this.hasLines ? '(?<=^|\\n)' : '^');
      case '$':
        return atom(this.hasLines ? '(?=\\n|$)' : '$');
      case '\\':
        return this.escape();
      default:
        return this.literal(byte);
    }
  }

  private escape(): Term {
    const byte = this.pattern[this.at++] ?? this.fail('trailing backslash');
    if (byte in ESCAPES) return atom(ESCAPES[byte]);
    if (byte < '1' || byte > '9') return this.literal(byte);
    if (Number(byte) > this.groupCount) this.fail('invalid back reference');
    this.hasReferences = true;
    return atom(`(?:\\${byte})`);
  }

  private literal(byte: string): Term {
    return atom(this.ignoresCase ? `[${this.inBothCases(byteSource(byte))}]` : byteSource(byte));
  }

  /** A backslash is plain here, and so is a `]` that comes first. */
  private set(): Term {
    const isNegated = this.take(/\^/y) !== null;
    let members = '';
    do members += this.member();
    while (!this.take(/\]/y));
    if (this.ignoresCase) members = this.inBothCases(members);
    return atom(isNegated ? `[^${members}${this.hasLines ? '\\n' : ''}]` : `[${members}]`);
  }

  private member(): string {
    const name = this.take(/\[:(\w*):\]/y)?.[1];
    if (name !== undefined) {
      return Object.hasOwn(CLASSES, name) ? CLASSES[name] : this.fail(`unknown class ${name}`);
    }
    const byte = (): string => {
      const found = this.take(/\[([.=])([^])\1\]|[^]/y) ?? this.fail('unmatched [');
      return byteSource(found[2] ?? found[0]);
    };
    const low = byte();
    if (!this.take(/-(?!\])/y)) return low;
    const high = byte();
    return low <= high ? `${low}-${high}` : this.fail('invalid range end');
  }

  /** RegExp's own `i` would also pair the bytes above 127, as if they were Latin-1 letters. */
  private inBothCases(members: string): string {
    const set = new RegExp(`[${members}]`);
    const others = 'abcdefghijklmnopqrstuvwxyz'.split('').flatMap((lower) => {
      const pair = lower + lower.toUpperCase();
      return set.test(pair) ? pair : [];
    });
    return members + others.join('');
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.pattern);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private fail(problem: string): never {
    return malformedPattern(this.pattern, problem);
  }
}
