// One error class and one matching rule, under every language's rescue, catch, with and defer.

export interface ErrorType {
  readonly name: string;
  readonly parent?: ErrorType;
}

export class KoineError<Value = unknown> extends Error {
  /**
   * @param value What a handler binds, in a language where that is more than the message.
   */
  constructor(
    readonly type: ErrorType,
    message: string,
    public value?: Value,
  ) {
    super(message);
    this.name = type.name;
  }
}

/** A failure in shared code. Each language words it and gives it one of its own types. */
export class Fault extends Error {
  /**
   * @param code The system's or the library's own code, such as `ENOENT` or `SQLITE_CONSTRAINT`.
   */
  constructor(
    readonly kind: FaultKind,
    message: string,
    readonly code: string = '',
  ) {
    super(message);
  }
}

export type FaultKind =
  | 'stack' // recursion too deep
  | 'memory' // a string, list or integer too large
  | 'type' // a value of the wrong type reached the library
  | 'value' // text that does not parse, or an argument out of range
  | 'file'
  | 'network'
  | 'process'
  | 'database'
  | 'deadlock'
  | 'unavailable' // a host service or a package that is not there
  | 'foreign'; // raised by JavaScript or another language; `code` is its type

/** Ends the program. It runs every `ensure` on its way out, and no handler sees it. */
export class Exit {
  constructor(readonly status: number) {}
}

export function isErrorOf(error: KoineError, type: ErrorType): boolean {
  for (let own: ErrorType | undefined = error.type; own; own = own.parent) {
    if (own === type) return true;
  }
  return false;
}

/** What a handler sees of anything thrown: the language's own error. `Exit` flies on. */
export function rescueAs(thrown: unknown, convert: (fault: Fault) => KoineError): KoineError {
  if (thrown instanceof KoineError) return thrown;
  if (thrown instanceof Exit) throw thrown;
  const error = convert(toFault(thrown));
  // The trace belongs to the place that failed, not to the handler.
  error.cause = thrown;
  return error;
}

/** Runs `action`, and hands a fault to `recover`. Anything else that is thrown flies on. */
export function catchFault<Result>(
  action: () => Result,
  recover: (fault: Fault) => Result,
): Result {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof Fault) return recover(thrown);
    throw thrown;
  }
}

/** For a library call that answers a fault with a marker, such as false or -1, and never raises. */
export function orMarker<Result>(marker: Result, action: () => Result): Result {
  return catchFault(action, () => marker);
}

/** The error at the end of a chain of causes, which has the trace of the place that failed. */
export function originOf(thrown: unknown): Error | undefined {
  return thrown instanceof Error ? (originOf(thrown.cause) ?? thrown) : undefined;
}

export function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof RangeError && thrown.message.includes('call stack');
}

function toFault(thrown: unknown): Fault {
  if (thrown instanceof Fault) return thrown;
  if (!(thrown instanceof Error)) return new Fault('foreign', String(thrown), 'Error');
  if (isStackOverflow(thrown)) return new Fault('stack', 'stack overflow');
  if (thrown instanceof RangeError) {
    if (/length|too big|size/.test(thrown.message)) return new Fault('memory', 'value too large');
    return new Fault('value', 'argument out of range');
  }
  if (thrown instanceof TypeError) return new Fault('type', 'a value of the wrong type was used');
  return new Fault('foreign', thrown.message, thrown.name);
}
