// Percent-encoding of byte strings, and query strings of text.
import { bytesFromText, bytesToText } from './bytes.js';

/** Escapes all but letters, digits and `-._~`. In a form, a space is `+`. */
export function percentEncode(bytes: string, style: 'path' | 'form' = 'path'): string {
  return bytes.replace(/[^\w.~-]/g, (byte) => {
    if (byte === ' ' && style === 'form') return '+';
    return `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  });
}

/** A `%` without two hexadecimal digits stands for itself. */
export function percentDecode(bytes: string, style: 'path' | 'form' = 'path'): string {
  const spaced = style === 'form' ? bytes.replaceAll('+', ' ') : bytes;
  return spaced.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
}

export function encodeQuery(pairs: readonly (readonly [string, string])[]): string {
  const encode = (text: string): string => percentEncode(bytesFromText(text), 'form');
  return pairs.map(([name, value]) => `${encode(name)}=${encode(value)}`).join('&');
}

/** A name without `=` has an empty value. */
export function decodeQuery(query: string): [string, string][] {
  const decode = (text: string): string => bytesToText(percentDecode(bytesFromText(text), 'form'));
  return query
    .split('&')
    .filter((field) => field !== '')
    .map((field) => {
      const [name, ...value] = field.split('=');
      return [decode(name), decode(value.join('='))];
    });
}
