// What the JSON reader and writer share. Objects are Tables, so keys keep their order.
import { Fault } from './errors.js';
import type { Numeric } from './numbers.js';
import type { Table } from './table.js';

export type Json = null | boolean | Numeric | string | Json[] | Table<string, Json>;

/** Far above real documents, and well within the default stack. */
export const MAX_JSON_DEPTH = 2000;

export type JsonProblem =
  | 'expected a value'
  | 'expected a key'
  | "expected ':'"
  | "expected ',' or ']'"
  | "expected ',' or '}'"
  | 'repeated key'
  | 'trailing comma'
  | 'misspelt literal'
  | 'malformed number'
  | 'integer out of range'
  | 'malformed escape'
  | 'control character in a string'
  | 'unclosed string'
  | 'unclosed comment'
  | 'text after the value'
  | 'nesting too deep';

export interface JsonPlace {
  /** In code units, after any byte order mark. */
  readonly offset: number;
  /** Both from 1. */
  readonly line: number;
  readonly column: number;
  /** Whether the text ran out here. */
  readonly atEnd: boolean;
}

/** Text that is not JSON, in parts that a language can word its own way. */
export class JsonError extends Fault {
  constructor(
    readonly problem: JsonProblem,
    readonly place: JsonPlace,
  ) {
    super('value', `${problem} at line ${place.line} column ${place.column}`);
  }
}
