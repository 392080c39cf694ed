// SQLite's C interface: integer handles, raw result codes, and statements that are stepped.
import { writeError } from '../../host/output.js';
import { Database, resultCode, type SqlValue, type Statement } from '../../host/sqlite.js';
import { bytesFromArray, bytesFromText, bytesToText } from '../../values/bytes.js';
import { Fault } from '../../values/errors.js';
import { formatGeneral } from '../../values/float-text.js';
import { type Int, truncateSaturating } from '../../values/integer.js';
import { float, isFloat, isInt, isNumeric, type Numeric, toDouble } from '../../values/numbers.js';
import { Handles } from './handles.js';
import { bstrToCstr, stringToFloat, stringToInt } from './strings.js';

const OK = 0;
const ERROR = 1;
const MISUSE = 21;
const RANGE = 25;
const ROW = 100;
const DONE = 101;
const NO_ERROR = 'not an error';

interface Connection {
  readonly database: Database;
  message: string;
}

interface Query {
  readonly connection: Connection;
  readonly statement: Statement;
  readonly bindings: SqlValue[];
  /** All that it gives, from its first step until it is done or reset. */
  rows: SqlValue[][] | undefined;
  position: number;
  /** Of the latest step, if that failed. */
  code: number;
}

const connections = /* @__PURE__ */ new Handles<Connection>();
const queries = /* @__PURE__ */ new Handles<Query>();

/** Gives the result code, and keeps the message. With a `preface`, a failure is also printed. */
function attempt(
  connection: Pick<Connection, 'message'>,
  action: () => void,
  preface?: string,
): number {
  try {
    action();
    connection.message = NO_ERROR;
    return OK;
  } catch (thrown) {
    if (!(thrown instanceof Fault) || thrown.kind !== 'database') throw thrown;
    connection.message = thrown.message;
    if (preface) writeError(`${preface}: ${thrown.message}\n`);
    return resultCode(thrown);
  }
}

export function sqlite3Version(): string {
  const database = new Database(':memory:');
  const [[version]] = database.prepare('SELECT sqlite_version()').all();
  database.close();
  return version as string;
}

export function sqlite3VersionNumber(): number {
  return sqlite3Version()
    .split('.')
    .reduce((number, part) => number * 1000 + Number(part), 0);
}

export function sqlite3Open(path: string): number {
  let handle = 0;
  const open = (): void => {
    handle = connections.add({ database: new Database(bytesToText(path)), message: NO_ERROR });
  };
  attempt({ message: NO_ERROR }, open, 'Cannot open database');
  return handle;
}

export function sqlite3Close(handle: Int): number {
  const connection = connections.remove(handle);
  connection?.database.close();
  return connection ? OK : ERROR;
}

export function sqlite3Errmsg(handle: Int): string {
  return bytesFromText(connections.get(handle)?.message ?? 'Invalid database handle');
}

export function sqlite3Exec(handle: Int, sql: string): number {
  const connection = connections.get(handle);
  if (connection === undefined) return ERROR;
  return attempt(connection, () => connection.database.execute(bytesToText(sql)), 'SQL error');
}

export const sqlite3BeginTransaction = (handle: Int): number => sqlite3Exec(handle, 'BEGIN');
export const sqlite3Commit = (handle: Int): number => sqlite3Exec(handle, 'COMMIT');
export const sqlite3Rollback = (handle: Int): number => sqlite3Exec(handle, 'ROLLBACK');
export const sqlite3LastInsertRowid = (handle: Int): Int =>
  connections.get(handle)?.database.lastRowId() ?? 0;
export const sqlite3Changes = (handle: Int): number =>
  connections.get(handle)?.database.changes() ?? 0;

export function sqlite3Prepare(handle: Int, sql: string): number {
  const connection = connections.get(handle);
  if (connection === undefined) return 0;
  let query = 0;
  const prepare = (): void => {
    const statement = connection.database.prepare(bytesToText(sql));
    const bindings = statement.parameters.map((): SqlValue => null);
    query = queries.add({
      connection,
      statement,
      bindings,
      rows: undefined,
      position: 0,
      code: OK,
    });
  };
  attempt(connection, prepare, 'Failed to prepare statement');
  return query;
}

export function sqlite3Step(handle: Int): number {
  const query = queries.get(handle);
  if (query === undefined) return ERROR;
  if (query.rows === undefined) {
    query.position = -1;
    query.code = attempt(
      query.connection,
      () => (query.rows = query.statement.all(query.bindings)),
    );
  }
  if (query.rows === undefined) return query.code;
  if (++query.position < query.rows.length) return ROW;
  query.rows = undefined;
  return DONE;
}

export function sqlite3Reset(handle: Int): number {
  const query = queries.get(handle);
  if (query === undefined) return ERROR;
  const { code } = query;
  query.rows = undefined;
  query.code = OK;
  return code;
}

export function sqlite3Finalize(handle: Int): number {
  return queries.remove(handle)?.code ?? ERROR;
}

function bind(handle: Int, index: Int, value: SqlValue): number {
  const query = queries.get(handle);
  if (query === undefined) return ERROR;
  if (query.rows !== undefined) return MISUSE;
  if (index < 1 || index > query.bindings.length) {
    query.connection.message = 'column index out of range';
    return RANGE;
  }
  query.bindings[(index as number) - 1] = value;
  return OK;
}

export const sqlite3BindInt = bind;
export const sqlite3BindNull = (handle: Int, index: Int): number => bind(handle, index, null);

export function sqlite3BindDouble(handle: Int, index: Int, value: number): number {
  return bind(handle, index, float(value));
}

export function sqlite3BindText(handle: Int, index: Int, value: string): number {
  return bind(handle, index, bytesToText(value));
}

export function sqlite3ColumnCount(handle: Int): number {
  return queries.get(handle)?.statement.columns.length ?? 0;
}

export function sqlite3ColumnName(handle: Int, index: Int): string {
  return bytesFromText(queries.get(handle)?.statement.columns[Number(index)] ?? '');
}

function cell(handle: Int, index: Int): SqlValue {
  const query = queries.get(handle);
  return query?.rows?.[query.position][Number(index)] ?? null;
}

/** INTEGER, FLOAT, TEXT, BLOB and NULL, from 1. */
export function sqlite3ColumnType(handle: Int, index: Int): number {
  const value = cell(handle, index);
  return isInt(value) ? 1 : isFloat(value) ? 2 : typeof value === 'string' ? 3 : value ? 4 : 5;
}

export function sqlite3ColumnText(handle: Int, index: Int): string {
  const value = cell(handle, index);
  if (value === null) return '';
  if (typeof value === 'string') return bstrToCstr(bytesFromText(value));
  if (value instanceof Uint8Array) return bstrToCstr(bytesFromArray(value));
  // SQLite writes a float with a point, also before an exponent.
  return isInt(value)
    ? String(value)
    : formatGeneral(toDouble(value as Numeric), 15).replace(/^-?\d+(?=e|$)/, '$&.0');
}

export function sqlite3ColumnDouble(handle: Int, index: Int): number {
  const value = cell(handle, index);
  return isNumeric(value) ? toDouble(value) : stringToFloat(sqlite3ColumnText(handle, index));
}

export function sqlite3ColumnInt(handle: Int, index: Int): Int {
  const value = cell(handle, index);
  if (!isNumeric(value)) return stringToInt(sqlite3ColumnText(handle, index));
  return isFloat(value) ? truncateSaturating(toDouble(value)) : (value as Int);
}
