// NanoLang cannot catch an error, so each of these ends the program, or else one shadow test.
import { bytesFromText } from '../../values/bytes.js';
import { type ErrorType, Fault, KoineError, rescueAs } from '../../values/errors.js';

export const RuntimeError: ErrorType = { name: 'RuntimeError' };
export const ContractViolation: ErrorType = { name: 'ContractViolation' };
/** The reference aborts on these. */
export const BoundsError: ErrorType = { name: 'BoundsError' };
export const Unavailable: ErrorType = { name: 'Unavailable' };

export function fail(message: string, type: ErrorType = RuntimeError): never {
  throw new KoineError(type, message);
}

export function violate(message: string): never {
  return fail(message, ContractViolation);
}

export function caught(thrown: unknown): KoineError {
  return rescueAs(thrown, ({ kind, code, message }) => {
    if (kind === 'stack')
      return new KoineError(RuntimeError, 'Stack overflow: the recursion is too deep');
    const type =
      kind === 'foreign' ? { name: code } : kind === 'unavailable' ? Unavailable : RuntimeError;
    return new KoineError(type, bytesFromText(message));
  });
}

/** The library reports a failure by its result. A service that is missing is still an error. */
export function orElse<Result>(action: () => Result, otherwise: Result): Result {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof Fault && thrown.kind !== 'unavailable') return otherwise;
    throw thrown;
  }
}

/** 0 if the action succeeds, and -1 if not. */
export function statusOfAction(action: () => unknown): number {
  return orElse(() => (action(), 0), -1);
}

export function sdlFail(reason: string): never {
  return fail(`SDL: ${reason}`, Unavailable);
}
