// Wildcards, and the paths that match them.
import { orMarker } from '../values/errors.js';
import { listDirectory, onFiles, pathExists } from './files.js';

export interface GlobOptions {
  /** Whether a wildcard matches a leading dot. In the shell and in C it does not. */
  readonly dotFiles?: boolean;
  /** Whether a `**` segment stands for any number of folders. */
  readonly recursive?: boolean;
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
