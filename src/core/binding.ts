import type { Span } from '../source/source.js';
import { ANY, type Kinds } from './types.js';

/** A variable. Core refers to the object; the renamer spells it, once. */
export class Binding {
  /** Where the pass at work keeps what it knows of the variable, which spares it a lookup. */
  note: object | undefined = undefined;

  /**
   * @param span Where the user named it. One without a span is the compiler's own.
   * @param kinds What the language's own checker guarantees of its values. It is trusted.
   */
  constructor(
    readonly name: string,
    readonly span?: Span,
    readonly kinds: Kinds = ANY,
  ) {}
}

/** The target of a `Break` or a `Continue`. */
export class Label {
  constructor(readonly name: string = 'loop') {}
}
