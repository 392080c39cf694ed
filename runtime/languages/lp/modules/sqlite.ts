import { writeError } from '../../../host/output.js';
import { type Bindings, Database, type SqlValue, type Statement } from '../../../host/sqlite.js';
import { bytesFromArray, bytesFromText, bytesToText } from '../../../values/bytes.js';
import { Fault } from '../../../values/errors.js';
import { isNumeric } from '../../../values/numbers.js';
import { Table } from '../../../values/table.js';
import { toStr } from '../display.js';
import { iterable } from '../iteration.js';
import { type Dict, NativeObject, type Value } from '../values.js';

class Connection extends NativeObject {
  readonly typeName = 'sqlite_db';

  constructor(readonly database: Database) {
    super();
  }

  override leave(): void {
    this.database.close();
  }
}

export function sqliteConnect(path: string): Value {
  return reported(null, () => new Connection(new Database(path)));
}

export function sqliteClose(connection: Value): null {
  if (connection instanceof Connection) connection.leave();
  return null;
}

export function sqliteExecute(connection: Value, sql: string, params: Value = null): boolean {
  return reported(false, () => {
    prepare(connection, sql).run(bindingsOf(params));
    return true;
  });
}

export function sqliteQuery(connection: Value, sql: string, params: Value = null): Dict[] | null {
  return reported(null, () => {
    const statement = prepare(connection, sql);
    const rows = statement.all(bindingsOf(params));
    const columns = statement.columns.map(bytesFromText);
    return rows.map(
      (row) => new Table(row.map((cell, at) => [columns[at], fromSql(cell)] as const)),
    );
  });
}

function prepare(connection: Value, sql: string): Statement {
  if (connection instanceof Connection) return connection.database.prepare(sql);
  throw new Fault('database', 'there is no connection');
}

function bindingsOf(params: Value): Bindings {
  return iterable(params ?? []).map((value) =>
    value === null || typeof value === 'boolean' || isNumeric(value)
      ? value
      : bytesToText(toStr(value)),
  );
}

function fromSql(cell: SqlValue): Value {
  if (typeof cell === 'string') return bytesFromText(cell);
  return cell instanceof Uint8Array ? bytesFromArray(cell) : cell;
}

function reported<Result>(marker: Result, action: () => Result): Result {
  try {
    return action();
  } catch (fault) {
    if (!(fault instanceof Fault) || fault.kind === 'unavailable') throw fault;
    writeError(`SQLite Error: ${fault.message}\n`);
    return marker;
  }
}
