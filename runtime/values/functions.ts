// Function values. Each is a plain JavaScript function that takes and gives tagged values, with
// `undefined` for an argument left to its default. The caller checks the count.
import type { Steps } from './tasks.js';

export interface Signature<Data = unknown> {
  readonly name: string;
  readonly params: readonly string[];
  /** How many of `params` have no default. */
  readonly required: number;
  /** Whether further arguments are gathered into a list. */
  readonly rest?: boolean;
  /** Whatever else the language says about the function. */
  readonly data?: Data;
}

export interface Callable<Value = unknown, Data = unknown> {
  (...args: Value[]): Value;
  /** The compiler leaves it out where it proved that every call fits. */
  signature?: Signature<Data>;
  /** The coroutine behind a function that can suspend. */
  steps?: (...args: Value[]) => Steps<Value>;
}

export function withSignature<Value>(body: Callable<Value>, signature: Signature): Callable<Value> {
  body.signature = signature;
  return body;
}

/** Reads parameters written as `needed, optional?, ...rest`. */
export function parseSignature(name: string, text: string): Signature {
  const all = text === '' ? [] : text.split(', ');
  const fixed = all.filter((param) => !param.startsWith('...'));
  const required = fixed.filter((param) => !param.endsWith('?')).length;
  return {
    name,
    params: fixed.map((param) => param.replace('?', '')),
    required,
    rest: fixed.length < all.length,
  };
}

/** Whether `value` is a function that can be called with `count` arguments. */
export function accepts<Value>(value: unknown, count: number): value is Callable<Value> {
  if (typeof value !== 'function') return false;
  const signature = (value as Callable).signature;
  if (signature === undefined) return true;
  return count >= signature.required && (count <= signature.params.length || !!signature.rest);
}

/** How many parameters a function declares. */
export function arityOf<Value>(callee: Callable<Value>): number {
  return callee.signature?.params.length ?? callee.length;
}

export type Mismatch =
  | { readonly fault: 'too-many' }
  | { readonly fault: 'unknown' | 'repeated' | 'missing'; readonly name: string };

/** Puts arguments in the order of the parameters. `names` is null for one passed by position. */
export function arrange<Value>(
  signature: Signature,
  args: readonly Value[],
  names: readonly (string | null)[],
): Value[] | Mismatch {
  const { params, required, rest } = signature;
  const arranged = args.filter((_, index) => names[index] == null);
  if (arranged.length > params.length && !rest) return { fault: 'too-many' };
  for (const [index, name] of names.entries()) {
    if (name === null) continue;
    const position = params.indexOf(name);
    if (position < 0) return { fault: 'unknown', name };
    if (arranged[position] !== undefined) return { fault: 'repeated', name };
    arranged[position] = args[index];
  }
  const name = params.find((_, index) => index < required && arranged[index] === undefined);
  return name === undefined ? arranged : { fault: 'missing', name };
}

/**
 * A function that passes its arguments through `prepare` and on to `callee`, and can still
 * suspend: the way to bind a receiver or to place named arguments.
 */
export function forward<Value>(
  callee: Callable<Value>,
  prepare: (args: Value[]) => Value[],
): Callable<Value> {
  const forwarded: Callable<Value> = (...args) => callee(...prepare(args));
  const steps = callee.steps;
  if (steps) forwarded.steps = (...args) => steps(...prepare(args));
  return forwarded;
}

/** A method with its receiver filled in. */
export function bindReceiver<Value>(method: Callable<Value>, receiver: Value): Callable<Value> {
  const bound = forward(method, (args) => [receiver, ...args]);
  const { signature } = method;
  if (signature === undefined) return bound;
  const required = Math.max(0, signature.required - 1);
  return withSignature(bound, { ...signature, params: signature.params.slice(1), required });
}
