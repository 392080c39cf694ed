import type { Mismatch, Signature } from '../../values/functions.js';

/** Words a call that does not fit, for the compiler's warning and the program's TypeError alike. */
export function describeMismatch(signature: Signature, count: number, mismatch: Mismatch): string {
  const { name, params, required } = signature;
  switch (mismatch.fault) {
    case 'unknown':
      return `${name}() has no parameter '${mismatch.name}'`;
    case 'repeated':
      return `${name}() got two values for '${mismatch.name}'`;
    case 'missing':
      return `${name}() is missing the argument '${mismatch.name}'`;
    case 'too-many': {
      const most = `${required < params.length ? 'at most ' : ''}${params.length}`;
      return `${name}() takes ${most} argument${params.length === 1 ? '' : 's'}, not ${count}`;
    }
  }
}
