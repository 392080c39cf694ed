import type { Callable } from '../../values/functions.js';
import type { Numeric } from '../../values/numbers.js';
import type { Table } from '../../values/table.js';

export type Value = null | boolean | Numeric | string | Vector | Hash | Lambda | NativeObject;

export type Vector = Value[];
export type Hash = Table<Value, Value>;
export interface Lambda extends Callable<Value> {
  (...args: Value[]): Value;
}

/** A value that the library makes: a range, a date, a database, a response. */
export abstract class NativeObject {
  abstract readonly typeName: string;

  /** The method of this name, with the object bound. */
  abstract method(name: string): Lambda | undefined;

  /** The form that `puts` prints. */
  abstract toString(): string;
}
