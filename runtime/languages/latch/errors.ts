// An error's message is its reason, and its value is its hint.
import { bytesFromText } from '../../values/bytes.js';
import { type ErrorType, type Fault, KoineError, rescueAs } from '../../values/errors.js';
import { traceIfUnguarded } from './guards.js';
import type { Complaint } from './messages.js';

const RuntimeError: ErrorType = { name: 'RuntimeError' };
const SemanticError: ErrorType = { name: 'SemanticError' };
export const IOError: ErrorType = { name: 'IOError' };
export const HTTPError: ErrorType = { name: 'HTTPError' };
export const AIError: ErrorType = { name: 'AIError' };

export function fail(type: ErrorType, reason: string, hint?: string): never {
  throw traceIfUnguarded(() => new KoineError(type, reason, hint));
}

export function refuse(reason: string, hint?: string): never {
  return fail(RuntimeError, reason, hint);
}

export function complain({ reason, hint }: Complaint): never {
  return fail(SemanticError, reason, hint);
}

export function mismatch(expected: string, found: string): never {
  return refuse(`Type mismatch: expected ${expected}, found ${found}`);
}

export function missingKey(key: string): never {
  return refuse(`Key '${key}' not found in dict`);
}

export function caught(thrown: unknown): KoineError {
  return rescueAs(thrown, fromFault);
}

function fromFault({ kind, code, message }: Fault): KoineError {
  if (kind === 'stack') {
    return new KoineError(
      RuntimeError,
      'Stack overflow',
      'Check that the recursion comes to an end',
    );
  }
  const reason = kind === 'foreign' ? `${code}: ${message}` : message;
  return new KoineError(RuntimeError, bytesFromText(reason));
}

/** The text that `catch` binds. The report of an uncaught error also names its file. */
export function describeError({ type, message, value: hint }: KoineError, file?: string): string {
  const heading = `[latch] ${type.name.slice(0, -'Error'.length)} Error`;
  const text = `${heading}\n${file ? `  file: ${file}\n` : ''}  reason: ${message}`;
  return hint ? `${text}\n  hint: ${hint}` : text.replace(/(?<![ \t-\r])[ \t-\r]+$/, '');
}
