import { type ErrorType, type Fault, KoineError, rescueAs } from '../../values/errors.js';

export const RuntimeError: ErrorType = { name: 'RuntimeError' };
export const RecursionError: ErrorType = { name: 'RecursionError', parent: RuntimeError };
export const IOError: ErrorType = { name: 'IOError' };
export const FileNotFoundError: ErrorType = { name: 'FileNotFoundError', parent: IOError };
export const ZeroDivisionError: ErrorType = { name: 'ZeroDivisionError' };
export const TypeError: ErrorType = { name: 'TypeError' };
export const ValueError: ErrorType = { name: 'ValueError' };
export const IndexError: ErrorType = { name: 'IndexError' };
export const KeyError: ErrorType = { name: 'KeyError' };
export const NameError: ErrorType = { name: 'NameError' };
export const AttributeError: ErrorType = { name: 'AttributeError' };
// Only a clause that catches everything matches these.
export const OverflowError: ErrorType = { name: 'OverflowError' };
export const DatabaseError: ErrorType = { name: 'DatabaseError' };
export const EOFError: ErrorType = { name: 'EOFError' };

const NAMED_TYPES = [
  AttributeError,
  FileNotFoundError,
  IndexError,
  IOError,
  KeyError,
  NameError,
  OverflowError,
  RecursionError,
  RuntimeError,
  TypeError,
  ValueError,
  ZeroDivisionError,
];

export function typeNamed(name: string): ErrorType | undefined {
  return NAMED_TYPES.find((type) => type.name === name);
}

export function fail(type: ErrorType, message: string): never {
  throw new KoineError(type, message);
}

/** The library's own RuntimeErrors, which all carry the same prefix. */
export function refuse(message: string): never {
  return fail(RuntimeError, `[Frankie] ${message}`);
}

export function caught(thrown: unknown): KoineError {
  return rescueAs(thrown, fromFault);
}

function fromFault({ kind, code, message }: Fault): KoineError {
  switch (kind) {
    case 'stack':
      return new KoineError(RecursionError, 'maximum recursion depth exceeded');
    case 'memory':
      return new KoineError(OverflowError, message);
    case 'type':
      return new KoineError(TypeError, message);
    case 'value':
      return new KoineError(ValueError, message);
    case 'file':
      return new KoineError(code === 'ENOENT' ? FileNotFoundError : IOError, message);
    case 'database':
      return new KoineError(DatabaseError, message);
    case 'foreign':
      return new KoineError({ name: code, parent: RuntimeError }, message);
    default:
      return new KoineError(RuntimeError, message);
  }
}
