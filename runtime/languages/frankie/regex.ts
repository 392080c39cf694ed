// Regular expressions in Python's syntax. The text comes first, then a pattern or a compiled regex.
import { pythonDialect, pythonReplacement } from '../../values/regex-python.js';
import { compileRegex, type Regex } from '../../values/regex.js';
import { indexOfUnit } from '../../values/text.js';
import { display } from './display.js';
import { fail, IndexError } from './errors.js';
import { expectBlock, expectString } from './expect.js';
import { bindMethod, type Methods } from './native.js';
import { quoted } from './quoting.js';
import { type Lambda, NativeObject, type Value, type Vector } from './values.js';

export class Pattern extends NativeObject {
  constructor(readonly regex: Regex) {
    super();
  }

  get typeName(): string {
    return 'Pattern';
  }

  equals(other: Value): boolean {
    return other instanceof Pattern && other.regex === this.regex;
  }

  method(name: string): Lambda | undefined {
    return bindMethod(PATTERN_METHODS, this, name);
  }

  toString(): string {
    return `regex(${quoted(this.regex.pattern)})`;
  }
}

const PATTERN_METHODS: Methods<Pattern> = {
  pattern: ['', (self) => self.regex.pattern],
  search: ['string', (self, text) => match(text, self)],
  findall: ['string', (self, text) => matchAll(text, self)],
};

class Match extends NativeObject {
  constructor(
    readonly regex: Regex,
    readonly found: RegExpExecArray,
  ) {
    super();
  }

  get typeName(): string {
    return 'Match';
  }

  /** By number or by name; also what `match[key]` gives. */
  group(key: Value): string | null {
    const index = typeof key === 'string' ? this.regex.translation.groupNames?.get(key) : key;
    const exists = typeof index === 'number' && index in this.found;
    return exists ? (this.found[index] ?? null) : fail(IndexError, 'no such group');
  }

  span(): [number, number] {
    const { input, index, 0: text } = this.found;
    return [indexOfUnit(input, index), indexOfUnit(input, index + text.length)];
  }

  method(name: string): Lambda | undefined {
    return bindMethod(MATCH_METHODS, this, name);
  }

  toString(): string {
    return `<re.Match object; span=(${this.span().join(', ')}), match=${quoted(this.found[0])}>`;
  }
}

const MATCH_METHODS: Methods<Match> = {
  group: ['key?', (self, key = 0) => self.group(key)],
  groups: ['', (self) => self.found.slice(1).map((text) => text ?? null)],
  start: ['', (self) => self.span()[0]],
  end: ['', (self) => self.span()[1]],
  span: ['', (self) => self.span()],
};

export function regexOf(pattern: Value, where: string): Regex {
  if (pattern instanceof Pattern) return pattern.regex;
  return compileRegex(pythonDialect, expectString(pattern, where));
}

export function regex(pattern: Value, flags: Value = ''): Pattern {
  const known = expectString(flags, 'regex').replace(/[^ims]/g, '');
  return new Pattern(compileRegex(pythonDialect, expectString(pattern, 'regex'), known));
}

export function match(string: Value, pattern: Value): Match | null {
  const compiled = regexOf(pattern, 'match');
  const found = compiled.find(expectString(string, 'match'));
  return found && new Match(compiled, found);
}

export function matches(string: Value, pattern: Value): boolean {
  return regexOf(pattern, 'matches').find(expectString(string, 'matches')) !== null;
}

/** The `=~` operator: where the first match starts, or nil. */
export function matchOffset(string: Value, pattern: Value): number | null {
  const found = regexOf(pattern, '=~').find(expectString(string, '=~'));
  return found && indexOfUnit(found.input, found.index);
}

/** Each match; its group if the pattern has one, and a vector of its groups if several. */
export function matchAll(string: Value, pattern: Value): Vector {
  const compiled = regexOf(pattern, 'match_all');
  const { groupCount } = compiled.translation;
  return compiled
    .findAll(expectString(string, 'match_all'))
    .map((found) =>
      groupCount <= 1 ? (found[groupCount] ?? '') : found.slice(1).map((text) => text ?? ''),
    );
}

export function sub(string: Value, pattern: Value, replacement: Value): string {
  return substitute('sub', string, pattern, replacement, 1);
}

/** The replacement may be a block, which is given each matched text. */
export function gsub(string: Value, pattern: Value, replacement: Value = ''): string {
  return substitute('gsub', string, pattern, replacement, Infinity);
}

function substitute(where: string, text: Value, pattern: Value, by: Value, limit: number): string {
  const compiled = regexOf(pattern, where);
  const subject = expectString(text, where);
  if (typeof by !== 'function') {
    return compiled.replace(subject, pythonReplacement(compiled, expectString(by, where)), limit);
  }
  const block = expectBlock(by, 1, where);
  return compiled.replace(subject, (found) => display(block(found[0])), limit);
}
