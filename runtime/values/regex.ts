// Regular expressions on JavaScript's engine. A dialect translates one syntax into RegExp's.
import { isAscii } from './bytes.js';
import { Fault } from './errors.js';
import { unitsAt } from './text.js';

export interface Translation {
  readonly source: string;
  /** A faster equivalent for ASCII text, where `source` uses Unicode classes. */
  readonly asciiSource?: string;
  /** RegExp's flags, without `g` and `y`. */
  readonly flags: string;
  readonly groupCount: number;
  readonly groupNames?: ReadonlyMap<string, number>;
  /** Gives the match that the dialect prefers, among those that start where this one does. */
  readonly improve?: (match: RegExpExecArray) => RegExpExecArray;
}

/** Throws a Fault for a malformed pattern. */
export type Dialect = (pattern: string, flags: string) => Translation;

const CACHED = 512;
let caches: Map<Dialect, Map<string, Regex>> | undefined;

export class Regex {
  private readonly general: RegExp;
  private readonly ascii: RegExp | undefined;

  constructor(
    readonly pattern: string,
    readonly translation: Translation,
  ) {
    const { source, asciiSource = source, flags } = translation;
    this.general = new RegExp(source, `${flags}g`);
    this.ascii = asciiSource === source ? undefined : new RegExp(asciiSource, `${flags}g`);
  }

  /** The first match at or after `from`. Offsets are in code units. */
  find(text: string, from: number = 0): RegExpExecArray | null {
    const engine = this.engineFor(text);
    engine.lastIndex = from;
    return this.next(engine, text);
  }

  findAll(text: string, limit: number = Infinity): RegExpExecArray[] {
    const engine = this.engineFor(text);
    const matches: RegExpExecArray[] = [];
    engine.lastIndex = 0;
    for (let found; matches.length < limit && (found = this.next(engine, text)) !== null;) {
      matches.push(found);
      if (found[0] === '') engine.lastIndex += unitsAt(text, engine.lastIndex);
    }
    return matches;
  }

  /** What `replacement` gives is literal, and it may use this regex itself. */
  replace(text: string, replacement: (match: RegExpExecArray) => string, limit?: number): string {
    let result = '';
    let done = 0;
    for (const match of this.findAll(text, limit)) {
      result += text.slice(done, match.index) + replacement(match);
      done = match.index + match[0].length;
    }
    return result + text.slice(done);
  }

  /** The text between matches that are not empty. */
  split(text: string): string[] {
    const fields: string[] = [];
    let done = 0;
    for (const match of this.findAll(text)) {
      if (match[0] === '') continue;
      fields.push(text.slice(done, match.index));
      done = match.index + match[0].length;
    }
    fields.push(text.slice(done));
    return fields;
  }

  private next(engine: RegExp, text: string): RegExpExecArray | null {
    const found = engine.exec(text);
    if (found === null || this.translation.improve === undefined) return found;
    const best = this.translation.improve(found);
    engine.lastIndex = best.index + best[0].length;
    return best;
  }

  private engineFor(text: string): RegExp {
    return this.ascii !== undefined && isAscii(text) ? this.ascii : this.general;
  }
}

/** Cached, so that a pattern inside a loop is translated once. */
export function compileRegex(dialect: Dialect, pattern: string, flags: string = ''): Regex {
  let cache = (caches ??= new Map()).get(dialect) as Map<string, Regex> | undefined;
  if (cache === undefined || cache.size === CACHED) caches.set(dialect, (cache = new Map()));
  // Only a key with flags has to be built, and it cannot be mistaken for a bare pattern.
  const key = flags === '' && pattern[0] !== '/' ? pattern : `/${flags}/${pattern}`;
  let regex = cache.get(key);
  if (regex === undefined) cache.set(key, (regex = build(pattern, dialect(pattern, flags))));
  return regex;
}

export function malformedPattern(pattern: string, problem: string): never {
  throw new Fault('value', `invalid regex '${pattern}': ${problem}`, 'regex');
}

/** A character as RegExp source under the `u` flag, inside a class or outside. */
export function literalSource(character: string): string {
  return /^\w$/.test(character) ? character : `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

function build(pattern: string, translation: Translation): Regex {
  try {
    return new Regex(pattern, translation);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    // The engine's message quotes the translation, which the user never wrote.
    const problem = error.message.slice(error.message.lastIndexOf(': ') + 2);
    return malformedPattern(pattern, problem.toLowerCase());
  }
}
