// `regex`: a small dialect with no groups, alternatives or counts.
import { compileRegex, type Regex, type Translation } from '../../../values/regex.js';

const ATOM = /(\[\^?[^\]]*\]?|\\.|.)([*+?]?)/gs;
const CLASSES: Readonly<Record<string, string>> = {
  '.': '[^]',
  '\\d': '\\d',
  '\\D': '\\D',
  '\\w': '\\w',
  '\\W': '\\W',
  // JavaScript's own would take the byte 0xA0.
  '\\s': '[ \\t-\\r]',
  '\\S': '[^ \\t-\\r]',
};

const byte = (character: string): string =>
  `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;

function translate(pattern: string): Translation {
  const source = pattern.replace(ATOM, (_, atom: string, repeat: string) => {
    if (atom === '^' || atom === '$') return repeat === '' ? atom : `(?:${atom})${repeat}`;
    return (atom[0] === '[' ? classSource(atom) : (CLASSES[atom] ?? byte(atom.slice(-1)))) + repeat;
  });
  return { source, flags: '', groupCount: 0 };
}

function classSource(atom: string): string {
  const opener = atom[1] === '^' ? '[^' : '[';
  const members = atom.slice(opener.length).replace(/\]$/, '');
  const source = members.replace(/(.)(?:-(.))?/gs, (_, low: string, high: string = low) =>
    low <= high ? `${byte(low)}-${byte(high)}` : '',
  );
  return `${opener}${source}]`;
}

const compiled = (pattern: string): Regex => compileRegex(translate, pattern);

export { regexMatch as regexSearch };

export const regexIsMatch = (pattern: string, text: string): boolean =>
  compiled(pattern).find(text) !== null;
export const regexMatchStart = (pattern: string, text: string): number =>
  compiled(pattern).find(text)?.index ?? -1;
export const regexSplit = (pattern: string, text: string): string[] =>
  compiled(pattern).split(text);
export const regexEscape = (text: string): string => text.replace(/[.*+?^$[\](){}|\\]/g, '\\$&');

export function regexMatch(pattern: string, text: string): string {
  return compiled(pattern).find(text)?.[0] ?? '';
}

export function regexMatchEnd(pattern: string, text: string): number {
  const found = compiled(pattern).find(text);
  return found ? found.index + found[0].length : -1;
}

export function regexCount(pattern: string, text: string): number {
  return compiled(pattern)
    .findAll(text)
    .filter(([found]) => found !== '').length;
}

export function regexReplace(pattern: string, text: string, replacement: string): string {
  return regexSplit(pattern, text).join(replacement);
}

export function regexReplaceFirst(pattern: string, text: string, replacement: string): string {
  const found = compiled(pattern)
    .findAll(text)
    .find(([part]) => part !== '');
  return found
    ? text.slice(0, found.index) + replacement + text.slice(found.index + found[0].length)
    : text;
}
