import { framesOf } from '../../host/trace.js';
import { bytesFromText } from '../../values/bytes.js';
import { type ErrorType, type Fault, KoineError, rescueAs } from '../../values/errors.js';
import { Deadlock, type Steps } from '../../values/tasks.js';
import { type Dictionary, mapFrom, newMap } from './values.js';

/** Lattice has one kind of error. */
const LatticeError: ErrorType = { name: 'LatticeError' };

export function fail(message: string): never {
  throw new KoineError(LatticeError, message);
}

export function caught(thrown: unknown): KoineError {
  return rescueAs(thrown, (fault) => new KoineError(LatticeError, bytesFromText(wordingOf(fault))));
}

function wordingOf(fault: Fault): string {
  if (fault.kind === 'stack') return 'stack overflow (too many nested calls)';
  if (!(fault instanceof Deadlock)) return fault.message;
  const places = fault.waiting.flatMap((error) => framesOf(error).slice(0, 1));
  const lines = new Set(places.map(({ path, line }) => `${path}:${line}`));
  return `${fault.message}, at ${[...lines].join(', ')}`;
}

/** Runs `action`, and puts `prefix` before the message of any error. */
export function prefixing<Result>(prefix: string, action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    return fail(prefix + caught(thrown).message);
  }
}

export function* prefixingSteps<Result>(prefix: string, steps: Steps<Result>): Steps<Result> {
  try {
    return yield* steps;
  } catch (thrown) {
    return fail(prefix + caught(thrown).message);
  }
}

/** What `catch` binds, where only the message is read. */
export function errorWithMessage({ message }: KoineError): Dictionary {
  const map = newMap();
  map.set('message', message);
  return map;
}

export function errorWithTrace(error: KoineError): Dictionary {
  const frames = framesOf(error);
  const stack = frames.map(({ name, line, column }) => {
    // The call of `main` stands at the start of the file, even if a function does too.
    const owner = name === undefined || (line === 1 && column === 1) ? '<script>' : name;
    return `${owner}${owner.startsWith('<') ? '' : '()'} at line ${line}`;
  });
  return mapFrom({
    message: error.message,
    line: frames[0]?.line ?? 0,
    stack: stack.map(bytesFromText),
  });
}
