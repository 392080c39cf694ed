// `db_open` and its methods.
import { Database, quoteName, type Statement } from '../../host/sqlite.js';
import type { Int } from '../../values/integer.js';
import { Table } from '../../values/table.js';
import { bindingsFor, toHash } from './database-rows.js';
import { display, typeName } from './display.js';
import { AttributeError, DatabaseError, fail } from './errors.js';
import { expectBlock, expectHash, expectString, expectVector } from './expect.js';
import { hashKey } from './keys.js';
import { bindMethod, type Methods } from './native.js';
import { quoted } from './quoting.js';
import { type Hash, type Lambda, NativeObject, type Value, type Vector } from './values.js';

/** A `transaction` block that is running. One inside a transaction is a savepoint. */
interface Block {
  readonly nested: boolean;
  aborted: boolean;
}

const COUNTED_VERBS = ['INSERT', 'UPDATE', 'DELETE', 'REPLACE'];

export function dbOpen(path: Value = ':memory:'): NativeObject {
  return new Connection(new Database(expectString(path, 'db_open'), { foreignKeys: true }));
}

export function beginTransaction(db: Value): null {
  expectConnection(db).enter();
  return null;
}

export function abortTransaction(db: Value): null {
  const block = expectConnection(db).blocks.at(-1);
  if (block) block.aborted = true;
  return null;
}

/** Commits the innermost `transaction` block, or rolls it back if it was aborted. */
export function endTransaction(db: Value): null {
  expectConnection(db).leave();
  return null;
}

function expectConnection(db: Value): Connection {
  if (db instanceof Connection) return db;
  return fail(AttributeError, `${typeName(db)} has no method 'transaction'`);
}

function atomically<Result>(db: Connection, body: () => Result): Result {
  beginTransaction(db);
  try {
    return body();
  } catch (error) {
    abortTransaction(db);
    throw error;
  } finally {
    endTransaction(db);
  }
}

class Connection extends NativeObject {
  readonly typeName = 'Database';
  readonly blocks: Block[] = [];
  /** A loop of inserts would otherwise spend more time on its SQL than in SQLite. */
  private lastInsert: { table: Value; columns: Vector; sql: string } | undefined;

  constructor(private readonly database: Database) {
    super();
  }

  method(name: string): Lambda | undefined {
    return bindMethod(DATABASE_METHODS, this, name);
  }

  toString(): string {
    return `DB(${quoted(this.database.path)})`;
  }

  /** The number of rows changed, or -1 for a statement of another kind. */
  exec(sql: string, params: Value = null): number {
    const statement = this.prepare(sql);
    const { changes } = statement.run(bindingsFor(statement, params));
    return COUNTED_VERBS.includes(statement.verb) ? changes : -1;
  }

  query(sql: string, params: Value = null): Hash[] {
    const statement = this.prepare(sql);
    return statement.all(bindingsFor(statement, params)).map((row) => toHash(statement, row));
  }

  queryOne(sql: string, params: Value = null): Hash | null {
    const statement = this.prepare(sql);
    const row = statement.first(bindingsFor(statement, params));
    return row ? toHash(statement, row) : null;
  }

  /** The first cell of the first row. */
  scalar(sql: string, params: Value = null): Value {
    return (this.queryOne(sql, params) as Hash).values()[0];
  }

  insert(table: Value, row: Hash): Int {
    const statement = this.prepare(this.insertion(table, row.keys()));
    return statement.run(bindingsFor(statement, row.values())).lastRowId;
  }

  /** All the rows or none. The first row names the columns, and the others may order them freely. */
  insertMany(table: Value, rows: Hash[]): number {
    if (rows.length === 0) return 0;
    const columns = rows[0].keys();
    const sql = this.insertion(table, columns);
    atomically(this, () => {
      for (const [index, row] of rows.entries()) {
        const values = columns.map((column) => row.get(hashKey(column)));
        if (row.size !== columns.length || values.includes(undefined)) {
          fail(DatabaseError, `insert_many: row ${index} does not have the columns of row 0`);
        }
        this.exec(sql, values as Vector);
      }
    });
    return rows.length;
  }

  control(sql: string): null {
    this.prepare(sql).run();
    return null;
  }

  enter(): void {
    const nested = this.database.inTransaction;
    this.control(nested ? 'SAVEPOINT block' : 'BEGIN');
    this.blocks.push({ nested, aborted: false });
  }

  leave(): void {
    const block = this.blocks.pop();
    // The body may have ended the transaction itself, and so may a failure in it.
    if (!block || !this.database.inTransaction) return;
    if (block.nested) {
      if (block.aborted) this.control('ROLLBACK TO block');
      this.control('RELEASE block');
      return;
    }
    try {
      if (!block.aborted) this.control('COMMIT');
    } finally {
      // A commit that fails, on a deferred constraint, leaves the transaction open.
      if (this.database.inTransaction) this.control('ROLLBACK');
    }
  }

  close(): null {
    try {
      if (this.database.inTransaction) this.control('COMMIT');
    } finally {
      this.database.close();
    }
    return null;
  }

  private prepare(sql: string): Statement {
    if (!this.database.isOpen) fail(DatabaseError, 'Cannot operate on a closed database.');
    const statement = this.database.prepare(sql);
    if (statement.hasTail) fail(DatabaseError, 'You can only execute one statement at a time.');
    return statement;
  }

  private insertion(table: Value, columns: Vector): string {
    const last = this.lastInsert;
    if (last?.table === table && last.columns.length === columns.length) {
      if (columns.every((column, index) => column === last.columns[index])) return last.sql;
    }
    const values = `(${columns.map(name).join(', ')}) VALUES (${columns.map(() => '?').join(', ')})`;
    const sql = `INSERT INTO ${name(table)} ${columns.length > 0 ? values : 'DEFAULT VALUES'}`;
    this.lastInsert = { table, columns, sql };
    return sql;
  }
}

function name(value: Value): string {
  return quoteName(display(value));
}

function equations(hash: Hash, separator: string): string {
  return hash
    .keys()
    .map((column) => `${name(column)} = ?`)
    .join(separator);
}

function selection(what: string, table: Value, where: Value, method: string): [string, Vector] {
  const conditions = expectHash(where ?? new Table(), method);
  const filter = conditions.size > 0 ? ` WHERE ${equations(conditions, ' AND ')}` : '';
  return [`SELECT ${what} FROM ${name(table)}${filter}`, conditions.values()];
}

/** An empty hash is more likely a mistake than a wish to change every row. */
function change(db: Connection, method: string, sql: string, values: Vector, where: Value): number {
  const conditions = expectHash(where, method);
  if (conditions.size === 0) fail(DatabaseError, `${method} needs at least one condition`);
  const filter = equations(conditions, ' AND ');
  return db.exec(`${sql} WHERE ${filter}`, [...values, ...conditions.values()]);
}

function update(db: Connection, table: Value, data: Value, where: Value): number {
  const row = expectHash(data, 'update');
  const sql = `UPDATE ${name(table)} SET ${equations(row, ', ')}`;
  return change(db, 'update', sql, row.values(), where);
}

function insertMany(db: Connection, table: Value, rows: Value): number {
  const hashes = expectVector(rows, 'insert_many').map((row) => expectHash(row, 'insert_many'));
  return db.insertMany(table, hashes);
}

function tables(db: Connection): Vector {
  const rows = db.query("SELECT name FROM sqlite_master WHERE type = 'table' ORDER BY name");
  return rows.map((row) => row.values()[0]);
}

const DATABASE_METHODS: Methods<Connection> = {
  exec: ['sql, params?', (db, sql, params) => db.exec(expectString(sql, 'exec'), params)],
  query: ['sql, params?', (db, sql, params) => db.query(expectString(sql, 'query'), params)],
  query_one: [
    'sql, params?',
    (db, sql, params) => db.queryOne(expectString(sql, 'query_one'), params),
  ],
  insert: ['table, data', (db, table, data) => db.insert(table, expectHash(data, 'insert'))],
  insert_many: ['table, rows', insertMany],
  find_all: ['table', (db, table) => db.query(`SELECT * FROM ${name(table)}`)],
  find: ['table, where', (db, table, where) => db.query(...selection('*', table, where, 'find'))],
  find_one: [
    'table, where',
    (db, table, where) => db.queryOne(...selection('*', table, where, 'find_one')),
  ],
  count: [
    'table, where?',
    (db, table, where) => db.scalar(...selection('COUNT(*)', table, where, 'count')),
  ],
  update: ['table, data, where', update],
  delete: [
    'table, where',
    (db, table, where) => change(db, 'delete', `DELETE FROM ${name(table)}`, [], where),
  ],
  last_id: ['', (db) => db.scalar('SELECT last_insert_rowid()')],
  tables: ['', tables],
  columns: ['table', (db, table) => db.query(`PRAGMA table_info(${name(table)})`)],
  transaction: ['block', (db, block) => atomically(db, expectBlock(block, 0, 'transaction'))],
  begin: ['', (db) => db.control('BEGIN')],
  commit: ['', (db) => db.control('COMMIT')],
  rollback: ['', (db) => db.control('ROLLBACK')],
  close: ['', (db) => db.close()],
};
