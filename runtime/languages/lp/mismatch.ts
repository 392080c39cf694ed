import type { Mismatch, Signature } from '../../values/functions.js';

/** Why a call does not fit. The compiler says the same of calls that it can see. */
export function describeMismatch(
  { name, params }: Signature,
  count: number,
  mismatch: Mismatch,
): string {
  switch (mismatch.fault) {
    case 'too-many':
      return `${name}() takes ${params.length} argument${params.length === 1 ? '' : 's'}, not ${count}`;
    case 'missing':
      return `${name}() is missing the argument '${mismatch.name}'`;
    case 'repeated':
      return `${name}() got two values for the argument '${mismatch.name}'`;
    case 'unknown':
      return `${name}() has no parameter '${mismatch.name}'`;
  }
}

/** The parameters of the built-in methods that take arguments by name. */
export const METHOD_KEYWORDS: Readonly<Record<string, readonly string[]>> = {
  sort: ['key', 'reverse'],
  split: ['sep', 'maxsplit'],
  rsplit: ['sep', 'maxsplit'],
};
