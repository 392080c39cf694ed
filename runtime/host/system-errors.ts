// The operating system's errors, as faults that a language can word in its own way.
import { Fault, type FaultKind } from '../values/errors.js';
import { builtin } from './node.js';

/** What C's `strerror` says. Node has other words, and the languages' messages quote C's. */
const REASONS: Readonly<Record<string, string>> = {
  EACCES: 'Permission denied',
  EADDRINUSE: 'Address already in use',
  EADDRNOTAVAIL: 'Cannot assign requested address',
  EAGAIN: 'Resource temporarily unavailable',
  EAI_AGAIN: 'Temporary failure in name resolution',
  EBADF: 'Bad file descriptor',
  EBUSY: 'Device or resource busy',
  ECONNREFUSED: 'Connection refused',
  ECONNRESET: 'Connection reset by peer',
  EEXIST: 'File exists',
  EHOSTUNREACH: 'No route to host',
  EINVAL: 'Invalid argument',
  EIO: 'Input/output error',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  EMFILE: 'Too many open files',
  ENAMETOOLONG: 'File name too long',
  ENETUNREACH: 'Network is unreachable',
  ENOENT: 'No such file or directory',
  ENOSPC: 'No space left on device',
  ENOTCONN: 'Transport endpoint is not connected',
  ENOTDIR: 'Not a directory',
  ENOTEMPTY: 'Directory not empty',
  ENOTFOUND: 'Name or service not known',
  EPERM: 'Operation not permitted',
  EPIPE: 'Broken pipe',
  EROFS: 'Read-only file system',
  ESPIPE: 'Illegal seek',
  ETIMEDOUT: 'Connection timed out',
  EXDEV: 'Invalid cross-device link',
};

/** The text for a code such as `ENOENT`, if it is a well-known one. */
function reasonFor(code: string): string | undefined {
  return Object.hasOwn(REASONS, code) ? REASONS[code] : undefined;
}

/** The value of C's `errno` for a code, or 0. */
export function errorNumber(code: string): number {
  return (builtin('os').constants.errno as Record<string, number>)[code] ?? 0;
}

/** A fault for an error from Node. Its message is the bare reason, with no path or address. */
export function systemFault(kind: FaultKind, error: { code?: string; message?: string }): Fault {
  // Node refuses a path with a NUL, or a port out of range, before the system sees it.
  const code = /^ERR_(INVALID_ARG|OUT_OF_RANGE|SOCKET_BAD_PORT)/.test(error.code ?? '')
    ? 'EINVAL'
    : (error.code ?? '').replace(/^ERR_FS_(?=E)/, '');
  return new Fault(kind, reasonFor(code) ?? (error.message || code), code);
}

/** Runs `action`, turning the errors of Node's own functions into faults. */
export function withFaults<Result>(kind: FaultKind, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (error instanceof Fault || typeof code !== 'string') throw error;
    throw systemFault(kind, error as Error);
  }
}
