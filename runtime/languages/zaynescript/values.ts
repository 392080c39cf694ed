// A number is a plain double: an Int if it is whole and fits 32 bits, and otherwise a Number. The
// few whole Numbers in that range, such as `5.0`, are boxed. A BigInt is always a BigInt.
import { KoineError } from '../../values/errors.js';
import type { Callable } from '../../values/functions.js';
import { WholeFloat } from '../../values/numbers.js';
import { Instance } from '../../values/shape.js';
import { Table } from '../../values/table.js';

export type Value = null | boolean | number | bigint | string | object;

/** What a signature says beyond its parameters. */
export interface FunctionData {
  readonly isNative?: boolean;
  /** For a constructor: whether its class has an `init`. */
  readonly hasInit?: boolean;
  /** For `decompile`. */
  readonly source?: string;
}

export type Routine = Callable<Value, FunctionData>;
export type Fields = Table<string, Value>;

/** The name of every function expression. It is a keyword, so no declaration has it. */
export const ANONYMOUS = 'fn';

/** The slots that a class has before its statics. */
export const CLASS_SLOTS = { base: '<base>', construct: '<new>', layout: '<layout>' } as const;

export class BigNum {
  constructor(readonly value: number) {}
}

/** A user's class is an object whose fields are its statics, so that inference follows it. */
export class Class extends Instance<{ readonly name: string }> {}

/** An object of the library. A program may still give it fields. */
export abstract class Native {
  fields: Fields | undefined;

  abstract get type(): NativeClass;

  /** Its printed form, if that is not an instance's. */
  describe?(show: (value: Value) => string): string;
}

export class NativeClass {
  readonly statics: Fields = new Table();

  constructor(
    readonly name: string,
    readonly construct: Routine,
    readonly methods: ReadonlyMap<string, Routine>,
  ) {}
}

export function isInt32(value: number): boolean {
  return (value | 0) === value;
}

/** The double in an Int or a Number. */
export function numberOf(value: Value | undefined): number | undefined {
  if (typeof value === 'number') return value;
  return value instanceof WholeFloat ? value.value : undefined;
}

export function isClass(value: Value): value is Class | NativeClass {
  return value instanceof Class || value instanceof NativeClass;
}

export function isNativeFunction({ signature }: Routine): boolean {
  return signature === undefined || signature.data?.isNative === true;
}

export function typeName(value: Value): string {
  switch (typeof value) {
    case 'number':
      return isInt32(value) ? 'Int' : 'Number';
    case 'bigint':
      return 'BigInt';
    case 'string':
      return 'String';
    case 'boolean':
      return 'Bool';
    case 'function':
      return isNativeFunction(value as Routine) ? 'Native Function' : 'Function';
  }
  if (Array.isArray(value)) return 'Array';
  if (value instanceof Table) return 'Object';
  if (value instanceof WholeFloat) return 'Number';
  if (value instanceof BigNum) return 'BigNum';
  if (value instanceof KoineError) return 'Error';
  if (isClass(value)) return 'Class';
  if (value instanceof Instance) return value.shape.name;
  return value instanceof Native ? value.type.name : 'Null';
}

export function truthy(value: Value): boolean {
  if (typeof value === 'boolean') return value;
  if (typeof value !== 'object') return value !== 0 && value !== '' && value !== 0n;
  if (value === null || value instanceof KoineError) return false;
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof Table) return value.size > 0;
  return !(value instanceof WholeFloat || value instanceof BigNum) || value.value !== 0;
}
