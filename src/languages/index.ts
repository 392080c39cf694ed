// The list of languages: the only code outside their own folders that names them.
import type { Language } from '../program/front-end.js';

export const LANGUAGES: readonly Language[] = [
  {
    name: 'frankie',
    title: 'Frankie',
    extension: '.fk',
    load: async () => (await import('./frankie/index.js')).frontEnd,
  },
  {
    name: 'horse64',
    title: 'Horse64',
    extension: '.h64',
    load: async () => (await import('./horse64/index.js')).frontEnd,
  },
  {
    name: 'lattice',
    title: 'Lattice',
    extension: '.lat',
    load: async () => (await import('./lattice/index.js')).frontEnd,
  },
  {
    name: 'latch',
    title: 'Latch',
    extension: '.lt',
    load: async () => (await import('./latch/index.js')).frontEnd,
  },
  {
    name: 'zaynescript',
    title: 'ZayneScript',
    extension: '.zs',
    load: async () => (await import('./zaynescript/index.js')).frontEnd,
  },
  {
    name: 'nanolang',
    title: 'NanoLang',
    extension: '.nano',
    hasCompilerFlags: true,
    load: async () => (await import('./nanolang/index.js')).frontEnd,
  },
  {
    name: 'lp',
    title: 'LP',
    extension: '.lp',
    hasCompilerFlags: true,
    load: async () => (await import('./lp/index.js')).frontEnd,
  },
];

/** The language of a new project, and of `koine test` with no file. */
export const DEFAULT_LANGUAGE = LANGUAGES[0];

export function languageNamed(name: string): Language | undefined {
  return LANGUAGES.find((language) => language.name === name.toLowerCase());
}

export function languageOfFile(path: string): Language | undefined {
  return LANGUAGES.find(({ extension }) => path.endsWith(extension));
}
