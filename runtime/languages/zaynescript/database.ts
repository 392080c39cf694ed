// core:sqlite
import { type Bindings, Database, type SqlValue, type Statement } from '../../host/sqlite.js';
import { Fault } from '../../values/errors.js';
import { float, WholeFloat } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { display } from './display.js';
import { refuse } from './errors.js';
import { objectOf } from './indexing.js';
import { nativeClass, stringArgument, VARIADIC } from './natives.js';
import { type Fields, isInt32, Native, type NativeClass, truthy, type Value } from './values.js';

const OUTCOME_FIELDS = ['changes', 'lastInsertRowid'];
const COLUMN_FIELDS = ['name', 'column', 'table', 'database', 'type'] as const;

class Connection extends Native {
  constructor(readonly database: Database) {
    super();
  }

  get type(): NativeClass {
    return DATABASE;
  }

  exec(sql: Value): null {
    inSqlite('exec', () => this.open().execute(stringArgument(sql, 'exec')));
    return null;
  }

  prepare(sql: Value): Query {
    const compile = (): Statement => this.open().prepare(stringArgument(sql, 'prepare'));
    return new Query(this.database, inSqlite('prepare_v2', compile));
  }

  close(): null {
    this.database.close();
    return null;
  }

  private open(): Database {
    return this.database.isOpen ? this.database : refuse('Database is closed');
  }
}

class Query extends Native {
  /** The latest, which a call without arguments uses again. */
  private bindings: Bindings = [];
  private isBound = false;
  private plucks = false;
  private isFinalized = false;

  constructor(
    private readonly database: Database,
    private readonly statement: Statement,
  ) {
    super();
  }

  get type(): NativeClass {
    return STATEMENT;
  }

  run(args: Value[]): Fields {
    const { changes, lastRowId } = inSqlite('step', () => this.statement.run(this.take(args)));
    return objectOf(OUTCOME_FIELDS, [changes, Number(lastRowId)]);
  }

  get(args: Value[]): Value {
    const row = inSqlite('step', () => this.statement.first(this.take(args)));
    return row === undefined ? null : this.shape(row);
  }

  all(args: Value[]): Value[] {
    return inSqlite('step', () => this.statement.all(this.take(args))).map((row) =>
      this.shape(row),
    );
  }

  bind(args: Value[]): this {
    this.take(args);
    this.isBound = true;
    return this;
  }

  pluck(isOn: Value = true): this {
    this.check();
    this.plucks = truthy(isOn);
    return this;
  }

  columns(): Value[] {
    this.check();
    return this.statement.describeColumns().map((column) =>
      objectOf(
        COLUMN_FIELDS,
        COLUMN_FIELDS.map((field) => column[field]),
      ),
    );
  }

  finalize(): null {
    this.isFinalized = true;
    return null;
  }

  private check(): void {
    if (this.isFinalized || !this.database.isOpen) refuse('Statement is finalized or invalid');
  }

  private take(args: Value[]): Bindings {
    this.check();
    if (args.length === 0) return this.bindings;
    if (this.isBound) refuse('Statement already has bound parameters');
    const [named] = args;
    return (this.bindings =
      args.length === 1 && named instanceof Table
        ? this.statement.named((name) => toSql((named as Fields).get(name) ?? null))
        : args.map(toSql));
  }

  private shape(row: SqlValue[]): Value {
    return this.plucks ? fromSql(row[0]) : objectOf(this.statement.columns, row.map(fromSql));
  }
}

/** Words a failure after the C function that would have reported it. */
function inSqlite<Result>(operation: string, action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    if (!(thrown instanceof Fault && thrown.kind === 'database')) throw thrown;
    return refuse(`sqlite3_${operation}: ${thrown.message}`);
  }
}

function toSql(value: Value): Bindings[number] {
  if (typeof value === 'number') return isInt32(value) ? value : float(value);
  if (typeof value === 'bigint') return float(Number(value));
  const isPlain = value === null || typeof value === 'boolean' || value instanceof WholeFloat;
  return isPlain ? value : display(value);
}

function fromSql(value: SqlValue): Value {
  if (typeof value === 'bigint') return Number(value);
  return value instanceof Uint8Array ? null : value;
}

function connect(path: Value = ':memory:'): Connection {
  return new Connection(inSqlite('open', () => new Database(stringArgument(path, 'Database'))));
}

export const DATABASE: NativeClass = /* @__PURE__ */ nativeClass<Connection>(
  'Database',
  {
    exec: [2, (connection, sql) => connection.exec(sql)],
    prepare: [2, (connection, sql) => connection.prepare(sql)],
    close: [1, (connection) => connection.close()],
  },
  connect,
);

export const STATEMENT: NativeClass = /* @__PURE__ */ nativeClass<Query>('Statement', {
  run: [VARIADIC, (query, ...args) => query.run(args)],
  get: [VARIADIC, (query, ...args) => query.get(args)],
  all: [VARIADIC, (query, ...args) => query.all(args)],
  bind: [VARIADIC, (query, ...args) => query.bind(args)],
  pluck: [VARIADIC, (query, isOn) => query.pluck(isOn)],
  columns: [1, (query) => query.columns()],
  finalize: [1, (query) => query.finalize()],
});
