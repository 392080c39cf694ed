import { type Fault, KoineError, rescueAs } from '../../values/errors.js';

/** An error's `value` is its text, as a program prints it. */
export type Failure = KoineError<string>;

function failure(name: string, message: string, text: string = `${name}: ${message}`): Failure {
  return new KoineError({ name }, message, text);
}

export function fail(name: string, message: string): never {
  throw failure(name, message);
}

/** The library's errors have no type in their text. */
export function refuse(message: string): never {
  throw failure('Error', message, message);
}

/** @param place `FILE:LINE`, which a few errors start with. */
export function failAt(place: string, name: string, message: string): never {
  throw failure(name, message, `[${place}]::${name}: ${message}`);
}

/** An error that is never thrown, and so is spared the cost of a trace. */
export function untraced(name: string, message: string): Failure {
  const error = Object.create(KoineError.prototype) as Failure;
  return Object.assign(error, { type: { name }, name, message, value: `${name}: ${message}` });
}

export function usedEarly(place: string): never {
  return failAt(place, 'ReferenceError', 'variable is referenced before initialization');
}

export function textOfError({ value, name, message }: KoineError): string {
  return typeof value === 'string' ? value : `${name}: ${message}`;
}

export function caught(thrown: unknown): KoineError {
  return rescueAs(thrown, fromFault);
}

function fromFault({ kind, code, message }: Fault): Failure {
  switch (kind) {
    case 'stack':
      return failure('RecursionError', 'maximum recursion depth exceeded');
    case 'memory':
      return failure('MemoryError', message);
    case 'type':
      return failure('TypeError', message);
    case 'foreign':
      return failure(code, message);
    default:
      return failure('Error', message, message);
  }
}
