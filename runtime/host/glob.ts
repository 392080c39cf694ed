// Wildcards, and the paths that match them. The libraries follow Bash, and each language here wants
// the dot files, order and spelling of Python, Rust or C.
import { orMarker } from '../values/errors.js';
import { listDirectory, onFiles, pathExists } from './files.js';
import { builtin } from './node.js';

export interface GlobOptions {
  /** Whether a wildcard matches a leading dot. In the shell and in C it does not. */
  readonly dotFiles?: boolean;
  /** Whether a `**` segment stands for any number of folders. */
  readonly recursive?: boolean;
  /** Whether it reads as C's does: with `{a,b}`, a leading `~`, `\` escapes and `[[:alpha:]]`. */
  readonly asInC?: boolean;
}

/** Matches all of `text`: `*` is any run, `?` any character, `[a-z]` and `[!a]` a class. */
export function matchesWildcard(pattern: string, text: string, { classes = true } = {}): boolean {
  const parts = pattern.match(classes ? /\[[!^]?.[^\]]*\]|./gsu : /./gsu) ?? ([] as string[]);
  const characters = [...text];
  // Only the latest star is ever tried again, so that no pattern takes exponential time.
  let [part, index, star, resume] = [0, 0, -1, 0];
  while (index < characters.length) {
    if (parts[part] === '*') [star, resume] = [part++, index];
    else if (part < parts.length && fits(parts[part], characters[index])) {
      part++;
      index++;
    } else if (star >= 0) [part, index] = [star + 1, ++resume];
    else return false;
  }
  return parts.slice(part).every((rest) => rest === '*');
}

function fits(part: string, character: string): boolean {
  if (part.length < 3) return part === '?' || part === character;
  const negated = part.length > 3 && '!^'.includes(part[1]);
  const code = (text: string): number => text.codePointAt(0) as number;
  const ranges = [...part.slice(negated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gsu)];
  const found = ranges.some(
    ([, low, high = low]) => code(low) <= code(character) && code(character) <= code(high),
  );
  return found !== negated;
}

/** The paths that match, spelled as the pattern spells them, in the order of their bytes. */
export function glob(pattern: string, options: GlobOptions = {}): string[] {
  if (!options.asInC) return matchingPaths(pattern, options);
  return alternativesOf(pattern).flatMap((one) => matchingPaths(plainly(one), options));
}

/** Expands the first pair of braces, and then any others. Each alternative is sorted by itself. */
function alternativesOf(pattern: string): string[] {
  const cuts: number[] = [];
  let depth = 0;
  for (const { 0: mark, index } of pattern.matchAll(/\\.|[{,}]/gs)) {
    if (mark === '{' ? depth++ === 0 : mark === ',' && depth === 1) cuts.push(index);
    if (mark !== '}' || depth === 0 || --depth > 0) continue;
    const [before, after] = [pattern.slice(0, cuts[0]), pattern.slice(index + 1)];
    return cuts.flatMap((cut, at) =>
      alternativesOf(before + pattern.slice(cut + 1, cuts[at + 1] ?? index) + after),
    );
  }
  return [pattern];
}

const NAMED_CLASSES: Readonly<Record<string, string>> = {
  alpha: 'A-Za-z',
  alnum: 'A-Za-z0-9',
  digit: '0-9',
  xdigit: '0-9A-Fa-f',
  lower: 'a-z',
  upper: 'A-Z',
  space: ' \t-\r',
  blank: ' \t',
};

/** Spells a pattern of C's with only what `matchesWildcard` knows. */
function plainly(pattern: string): string {
  const literally = (text: string): string => text.replace(/[*?[]/g, '[$&]');
  return pattern.replace(
    /^~(?=\/|$)|\\(.)|\[:(\w+):\]/gs,
    (found, escaped?: string, name?: string) => {
      if (name !== undefined)
        return Object.hasOwn(NAMED_CLASSES, name) ? NAMED_CLASSES[name] : found;
      return literally(escaped ?? builtin('os').homedir());
    },
  );
}

function matchingPaths(pattern: string, options: GlobOptions): string[] {
  const isVisible = (name: string): boolean => !!options.dotFiles || !name.startsWith('.');
  const segments = pattern.split('/');
  let prefixes = [''];
  for (const [index, segment] of segments.entries()) {
    const slash = index < segments.length - 1 ? '/' : '';
    prefixes = prefixes.flatMap((prefix) => {
      if (segment === '**' && options.recursive) {
        const below = descend(prefix, isVisible, namesIn);
        return slash ? [prefix, ...below.filter(isFolder).map((path) => path + slash)] : below;
      }
      if (!/[*?[]/.test(segment)) return [prefix + segment + slash];
      return namesIn(prefix)
        .filter((name) => (segment[0] === '.' || isVisible(name)) && matchesWildcard(segment, name))
        .map((name) => prefix + name + slash);
    });
  }
  return [...new Set(prefixes)]
    .filter(pathExists)
    .map((path) => Buffer.from(path))
    .sort(Buffer.compare)
    .map(String);
}

/** Every file and folder below `folder`, with it as their prefix. Links are not followed. */
export function walk(folder: string): string[] {
  return descend(folder.replace(/(?<=[^/])$/, '/'), () => true, listDirectory);
}

function descend(
  prefix: string,
  wanted: (name: string) => boolean,
  list: (folder: string) => string[],
): string[] {
  return list(prefix)
    .filter(wanted)
    .flatMap((name) => {
      const path = prefix + name;
      return isFolder(path) ? [path, ...descend(`${path}/`, wanted, list)] : [path];
    });
}

/** A link to a folder is not one, as it may lead in a circle. */
function isFolder(path: string): boolean {
  return !!onFiles((fs) => fs.lstatSync(path, { throwIfNoEntry: false }))?.isDirectory();
}

/** A folder that cannot be read holds no matches. */
function namesIn(prefix: string): string[] {
  return orMarker([], () => listDirectory(prefix || '.'));
}
