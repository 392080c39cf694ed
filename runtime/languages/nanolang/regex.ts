// POSIX extended regular expressions. A pattern that does not compile gives the handle 0.
import { posixDialect } from '../../values/regex-posix.js';
import { compileRegex, type Regex } from '../../values/regex.js';
import { orElse } from './errors.js';

type Handle = Regex | 0;

export function regexCompile(pattern: string): Handle {
  return orElse<Handle>(() => compileRegex(posixDialect, pattern), 0);
}

export function regexMatch(regex: Handle, text: string): number {
  return regex === 0 ? -1 : Number(regex.find(text) !== null);
}

export function regexFind(regex: Handle, text: string): number {
  return regex === 0 ? -1 : (regex.find(text)?.index ?? -1);
}

export function regexFindAll(regex: Handle, text: string): number[] {
  return regex === 0 ? [] : regex.findAll(text).map(({ index }) => index);
}

/** The whole match, and then the groups up to the first that took no part. */
export function regexGroups(regex: Handle, text: string): string[] {
  const groups: (string | undefined)[] = [...((regex !== 0 && regex.find(text)) || []), undefined];
  return groups.slice(0, groups.indexOf(undefined)) as string[];
}

export function regexReplace(regex: Handle, text: string, replacement: string): string {
  return regex === 0 ? text : regex.replace(text, () => replacement, 1);
}

export function regexReplaceAll(regex: Handle, text: string, replacement: string): string {
  return regex === 0 ? text : regex.replace(text, () => replacement);
}

/** An empty last field is left out. */
export function regexSplit(regex: Handle, text: string): string[] {
  const fields = regex === 0 ? [] : regex.split(text);
  return fields.at(-1) === '' ? fields.slice(0, -1) : fields;
}
