// Frankie's values on their way into SQLite and out of it.
import type { Bindings, SqlValue, Statement } from '../../host/sqlite.js';
import { WholeFloat } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { typeName } from './display.js';
import { DatabaseError, fail } from './errors.js';
import { expectVector } from './expect.js';
import type { Hash, Value } from './values.js';

/** `params` is a vector for `?`, a hash for `:name`, or nil. */
export function bindingsFor(statement: Statement, params: Value): Bindings {
  const { parameters } = statement;
  const values =
    params instanceof Table
      ? parameters.map((parameter, index) => namedValue(params, parameter, index))
      : expectVector(params ?? [], 'a query');
  if (values.length !== parameters.length) {
    const counts = `uses ${parameters.length}, and there are ${values.length} supplied`;
    fail(DatabaseError, `Incorrect number of bindings supplied. The current statement ${counts}.`);
  }
  const index = values.findIndex(isUnbindable);
  if (index < 0) return values as Bindings;
  const problem = `type '${typeName(values[index])}' is not supported`;
  return fail(DatabaseError, `Error binding parameter ${index + 1}: ${problem}`);
}

function isUnbindable(value: Value): boolean {
  if (typeof value === 'object') return value !== null && !(value instanceof WholeFloat);
  return typeof value === 'function';
}

function namedValue(params: Hash, parameter: string | null, index: number): Value {
  if (parameter === null) {
    fail(DatabaseError, `Binding ${index + 1} has no name, but you supplied a hash.`);
  }
  const value = params.get(parameter.slice(1));
  if (value !== undefined) return value;
  return fail(DatabaseError, `You did not supply a value for binding parameter ${parameter}.`);
}

/** Of two columns with one name, the first counts. A BLOB is a vector of bytes. */
export function toHash({ columns }: Statement, row: SqlValue[]): Hash {
  const hash: Hash = new Table();
  for (let index = 0; index < row.length; index++) {
    const cell = row[index];
    if (!hash.has(columns[index])) {
      hash.set(columns[index], cell instanceof Uint8Array ? [...cell] : cell);
    }
  }
  return hash;
}
