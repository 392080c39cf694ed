import { builtin } from './node.js';

/** The hash of a byte string, in hexadecimal. */
export function hexDigest(algorithm: string, bytes: string): string {
  return builtin('crypto').createHash(algorithm).update(bytes, 'latin1').digest('hex');
}
