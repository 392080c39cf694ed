import { bytesFromText } from '../../values/bytes.js';
import {
  type ErrorType,
  type Fault,
  type FaultKind,
  KoineError,
  rescueAs,
} from '../../values/errors.js';
import { entryOf, typeName, type Value } from './values.js';

/** Python's exceptions, each with its base. */
export const EXCEPTIONS: Readonly<Record<string, string>> = {
  BaseException: '',
  Exception: 'BaseException',
  KeyboardInterrupt: 'BaseException',
  ArithmeticError: 'Exception',
  OverflowError: 'ArithmeticError',
  ZeroDivisionError: 'ArithmeticError',
  AssertionError: 'Exception',
  AttributeError: 'Exception',
  EOFError: 'Exception',
  ImportError: 'Exception',
  LookupError: 'Exception',
  IndexError: 'LookupError',
  KeyError: 'LookupError',
  MemoryError: 'Exception',
  NameError: 'Exception',
  OSError: 'Exception',
  IOError: 'OSError',
  ConnectionError: 'IOError',
  FileExistsError: 'IOError',
  FileNotFoundError: 'IOError',
  PermissionError: 'IOError',
  TimeoutError: 'IOError',
  RuntimeError: 'Exception',
  NotImplementedError: 'RuntimeError',
  RecursionError: 'RuntimeError',
  StopIteration: 'Exception',
  TypeError: 'Exception',
  ValueError: 'Exception',
};

const FAULT_TYPES: Partial<Record<FaultKind, string>> = {
  stack: 'RecursionError',
  memory: 'MemoryError',
  type: 'TypeError',
  value: 'ValueError',
  file: 'IOError',
  network: 'ConnectionError',
};

/** A name that is not Python's, such as that of a JavaScript error, derives from `Exception`. */
export function errorType(name: string): ErrorType {
  const base = entryOf(EXCEPTIONS, name) ?? 'Exception';
  return base === '' ? { name } : { name, parent: errorType(base) };
}

export function namesOf(type: ErrorType): string[] {
  return [type.name, ...(type.parent ? namesOf(type.parent) : [])];
}

export function newError(name: string, message: string = ''): KoineError {
  return new KoineError(errorType(name), message);
}

export function fail(name: string, message: string): never {
  throw newError(name, message);
}

export function wrongType(wanted: string, value: Value | undefined): never {
  return fail(
    'TypeError',
    `expected ${wanted}, not ${value === undefined ? 'nothing' : typeName(value)}`,
  );
}

export function caught(thrown: unknown): KoineError {
  return rescueAs(thrown, fromFault);
}

function fromFault({ kind, code, message }: Fault): KoineError {
  const name = kind === 'foreign' ? code : (FAULT_TYPES[kind] ?? 'RuntimeError');
  return newError(
    name,
    kind === 'stack' ? 'maximum recursion depth exceeded' : bytesFromText(message),
  );
}
