import { Fault } from '../values/errors.js';
import type { Encoding } from './reader.js';

/** In the order and the spelling of the message. */
export type Headers = readonly (readonly [name: string, value: string])[];

/** Refuses a header that would break out of its line. The value may be a secret: it is not shown. */
export function checkHeader(name: string, value: string): void {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) {
    throw new Fault('value', `${JSON.stringify(name)} is not a valid header name`, 'EHEADER');
  }
  if (/[^\t -~\x80-\uffff]/.test(value)) {
    const message = `the value of the header ${name} has a line break or a control character`;
    throw new Fault('value', message, 'EHEADER');
  }
}

/** The last value of a header, in whatever case it is spelled. */
export function headerValue(headers: Headers, name: string): string | undefined {
  const wanted = name.toLowerCase();
  return headers.findLast(([other]) => other.toLowerCase() === wanted)?.[1];
}

/** Checks headers, and gives them as Node sends them: names and byte strings, turn about. */
export function flattenHeaders(headers: Headers, encoding: Encoding): string[] {
  const flat: string[] = [];
  for (const [name, value] of headers) {
    checkHeader(name, value);
    flat.push(name, /[^ -~]/.test(value) ? Buffer.from(value, encoding).toString('latin1') : value);
  }
  return flat;
}

export function pairHeaders(flat: readonly string[]): Headers {
  return Array.from({ length: flat.length >> 1 }, (_, pair) => [
    flat[pair * 2],
    flat[pair * 2 + 1],
  ]);
}
