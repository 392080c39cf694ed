// What the compiler and the runtime must agree on about calls.
import type { Mismatch, Signature } from '../../values/functions.js';

/** The parameters of each built-in method that has any. */
const METHOD_PARAMS: Readonly<Record<string, string>> = {
  add: 'item',
  add_at: 'index, item',
  alike: 'other',
  append: 'item',
  del: 'item',
  ends: 'part',
  endswith: 'part',
  find: 'item',
  glyph_sub: 'from, to?',
  has: 'item',
  join: 'separator',
  ltrim: 'chars?',
  pop_at: 'index',
  rep: 'count',
  replace: 'old, new',
  rfind: 'item',
  rtrim: 'chars?',
  sort: 'by?',
  split: 'separator',
  starts: 'part',
  startswith: 'part',
  sub: 'from, to?',
  trim: 'chars?',
  value: 'index',
};

export function paramsOfMethod(name: string): string {
  return Object.hasOwn(METHOD_PARAMS, name) ? METHOD_PARAMS[name] : '';
}

export function describeMismatch({ name, params }: Signature, mismatch: Mismatch): string {
  switch (mismatch.fault) {
    case 'too-many': {
      const own = params.filter((param) => param !== 'self');
      return `${name} was given too many arguments: it takes ${own.join(', ') || 'none'}`;
    }
    case 'missing':
      return `${name} needs an argument for '${mismatch.name}'`;
    case 'repeated':
      return `${name} was given '${mismatch.name}' twice`;
    case 'unknown':
      return `${name} has no parameter '${mismatch.name}'`;
  }
}
