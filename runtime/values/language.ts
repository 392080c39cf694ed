import type { KoineError } from './errors.js';
import type { Callable } from './functions.js';
import type { Outline } from './outline.js';

/** Converts the values inside one of a language's own objects. */
export interface Converter<Value> {
  toJs(value: Value, outline?: Outline): unknown;
  fromJs(value: unknown, outline?: Outline): Value;
}

/** What shared code needs to know of a language. Its runtime exports one, as `language`. */
export interface Language {
  /** The language's own error for anything thrown; see `rescueAs`. */
  caught(thrown: unknown): KoineError;
  /** Whether strings, and so messages, hold one byte in each code unit. */
  readonly hasByteStrings?: boolean;
  /** Whether the compiler adds a call of `main`. Traces leave it out. */
  readonly callsMain?: boolean;
  /** Runs before the top level of a main program. */
  start?(): void;
  /** The first lines of an uncaught error's report. By default, its type and message. */
  headline?(error: KoineError): string;
  /** The exit status after an uncaught error. By default, 1. */
  statusOf?(error: KoineError): number;
}

/**
 * How a language's values differ from the shared ones, for crossing to and from JavaScript. Its
 * runtime exports one, as `interop`. A hook gives `undefined` to leave a value to the shared rules.
 */
export interface Interop<Value = unknown> {
  readonly language: Language;
  readonly hasRawFloats?: boolean;
  /** Whether integers have 64 bits, so that a larger BigInt is refused. */
  readonly wraps?: boolean;
  /** Whether the language has promise values, which its hooks convert. */
  readonly hasPromises?: boolean;
  /** Whether JavaScript should get a promise from this function, where no outline says. */
  isLater?(callee: Callable<Value>): boolean;
  toJs?(value: Value, convert: Converter<Value>, outline: Outline): unknown;
  fromJs?(value: unknown, convert: Converter<Value>, outline: Outline): Value | undefined;
  /** The canonical table key for a value. */
  keyOf?(key: Value): unknown;
}
