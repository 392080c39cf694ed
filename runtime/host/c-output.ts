// Keeps what C prints in order with what the program prints. Each has a buffer of its own.
import { sharedState } from '../values/shared-state.js';
import { addressOf, koffi, standardFunction, standardLibraries } from './c-libraries.js';
import { builtin } from './node.js';
import { flush, isDiscardingOutput } from './output.js';

type Call = (...args: unknown[]) => unknown;

const STDOUT = 1;

export function withOrderedOutput(call: Call): Call {
  const flushC = sharedState('c-flush', flusher);
  const flushing: Call = (...args) => {
    const result = call(...args);
    flushC();
    return result;
  };
  return (...args) => {
    if (isDiscardingOutput()) return silently(flushing, args);
    flush();
    return flushing(...args);
  };
}

function flusher(): () => void {
  const fflush = standardFunction<Call>('fflush', 'int', ['void *']);
  const { load, decode } = koffi();
  // The process's own symbol comes first: an executable has a copy of libc's variable.
  const variable =
    addressOf(load(null), 'stdout') ?? addressOf(standardLibraries()[0], '__stdoutp');
  const stream: unknown = variable === undefined ? null : decode(variable, 'void *');
  return () => void fflush(stream);
}

function silently(call: Call, args: unknown[]): unknown {
  if (process.platform === 'win32') return call(...args);
  const { redirect, original, nowhere } = sharedState('c-silence', () => ({
    redirect: standardFunction<Call>('dup2', 'int', ['int', 'int']),
    original: standardFunction<Call>('dup', 'int', ['int'])(STDOUT),
    nowhere: builtin('fs').openSync('/dev/null', 'w'),
  }));
  redirect(nowhere, STDOUT);
  try {
    return call(...args);
  } finally {
    redirect(original, STDOUT);
  }
}
