import type { Span } from '../source/source.js';

export type TokenKind =
  | 'name'
  | 'keyword'
  | 'symbol'
  | 'int'
  | 'float'
  | 'string'
  | 'newline'
  | 'indent'
  | 'dedent'
  | 'end';

/** Literal text, or the place of an embedded expression for the parser to read. */
export type StringPart = string | Span;

export interface Token extends Span {
  readonly kind: TokenKind;
  /** As written. */
  readonly text: string;
  readonly followsSpace: boolean;
  readonly startsLine: boolean;
  /** The content of a string, with its escapes read. */
  readonly parts?: readonly StringPart[];
}
