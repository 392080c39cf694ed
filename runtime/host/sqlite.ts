// SQLite over better-sqlite3, made to behave as the C library does. A failure is a `database`
// fault with SQLite's own text and code.
import type Driver from 'better-sqlite3';
import { Fault } from '../values/errors.js';
import { type Int, narrow } from '../values/integer.js';
import { float, type Numeric, WholeFloat } from '../values/numbers.js';
import { loadPackage } from './packages.js';
import { compileLeniently, parametersOf, splitStatements } from './sql-text.js';

export { quoteName, splitStatements } from './sql-text.js';

/** Numbers are tagged: INTEGER and REAL stay apart in both directions. Strings are text. */
export type SqlValue = null | Numeric | string | Uint8Array;

/** By position. A boolean binds as 1 or 0, a missing value as NULL; extra ones are ignored. */
export type Bindings = readonly (SqlValue | boolean | undefined)[];

export interface Outcome {
  readonly changes: number;
  readonly lastRowId: Int;
}

const CACHED_STATEMENTS = 256;
const SCHEMA_VERBS = ['CREATE', 'ALTER', 'DROP', 'ROLLBACK', 'ATTACH', 'DETACH'];

/** Grows whenever a schema may have changed, and with it what `SELECT *` gives. */
let schemaVersion = 0;

export class Database {
  private readonly connection: Driver.Database;
  private readonly statements = new Map<string, Statement>();
  private cachedAt = schemaVersion;

  /** Foreign keys are off unless asked for, as in stock SQLite. */
  constructor(
    readonly path: string,
    { foreignKeys = false } = {},
  ) {
    const Connection = loadPackage<typeof Driver>('better-sqlite3', 'better-sqlite3@12', 'SQLite');
    try {
      this.connection = new Connection(path);
    } catch (error) {
      // The driver looks for the folder itself, before SQLite can.
      if (!(error instanceof TypeError)) throw toFault(error);
      throw new Fault('database', 'unable to open database file', 'SQLITE_CANTOPEN');
    }
    this.connection.defaultSafeIntegers(true).unsafeMode(true);
    this.execute(`PRAGMA foreign_keys = ${foreignKeys}`);
  }

  get isOpen(): boolean {
    return this.connection.open;
  }

  get inTransaction(): boolean {
    return this.connection.inTransaction;
  }

  /** Compiles the first statement of `sql`. Statements hold no bindings, so they can be shared. */
  prepare(sql: string): Statement {
    if (this.cachedAt !== schemaVersion || this.statements.size > CACHED_STATEMENTS) {
      this.statements.clear();
      this.cachedAt = schemaVersion;
    }
    let statement = this.statements.get(sql);
    if (statement === undefined) {
      statement = this.compile(sql);
      // Many a pragma does its work while it is compiled.
      if (statement.verb !== 'PRAGMA') this.statements.set(sql, statement);
    }
    return statement;
  }

  /** Runs every statement of a script, up to the first that fails. */
  execute(script: string): void {
    for (const { text } of splitStatements(script)) this.prepare(text).run();
  }

  lastRowId(): Int {
    return this.prepare('SELECT last_insert_rowid()').all()[0][0] as Int;
  }

  /** The rows changed by the latest INSERT, UPDATE or DELETE. */
  changes(): number {
    return this.prepare('SELECT changes()').all()[0][0] as number;
  }

  /** Rolls back a transaction that is still open. Closing twice is harmless. */
  close(): void {
    this.statements.clear();
    this.connection.close();
  }

  private compile(sql: string): Statement {
    const [first, ...others] = splitStatements(sql);
    // In C, text with no statement compiles to nothing, and running that does nothing.
    const { text, verb } = first ?? { text: 'PRAGMA no_statement', verb: '' };
    try {
      const compiled = compileLeniently(text, (attempt) => this.connection.prepare(attempt));
      return new Statement(compiled, verb, parametersOf(text), others.length > 0);
    } catch (error) {
      throw toFault(error);
    }
  }
}

export class Statement {
  private readonly hasNames: boolean;
  private readonly changesSchema: boolean;
  private names: readonly string[] = [];
  private namedAt = -1;

  /**
   * @param verb The first word, in capitals.
   * @param parameters For each, its name with the prefix (`:a`, `?2`), or null for a plain `?`.
   * @param hasTail Whether further statements followed this one in the text.
   */
  constructor(
    private readonly compiled: Driver.Statement,
    readonly verb: string,
    readonly parameters: readonly (string | null)[],
    readonly hasTail: boolean,
  ) {
    this.hasNames = parameters.some((name) => name !== null);
    this.changesSchema = SCHEMA_VERBS.includes(verb);
    if (compiled.reader) compiled.raw(true);
  }

  /** The names of the result's columns. Read them after the rows, which settle what `*` means. */
  get columns(): readonly string[] {
    if (this.namedAt !== schemaVersion) {
      this.names = this.describeColumns().map(({ name }) => name);
      this.namedAt = schemaVersion;
    }
    return this.names;
  }

  /** The name, origin and declared type of each column. */
  describeColumns(): Driver.ColumnDefinition[] {
    try {
      return this.compiled.reader ? this.compiled.columns() : [];
    } catch (error) {
      throw toFault(error);
    }
  }

  /** Bindings by name. `lookUp` is given each name without its prefix. */
  named(lookUp: (name: string) => Bindings[number]): Bindings {
    return this.parameters.map((name) => (name === null ? null : lookUp(name.slice(1))));
  }

  /** Runs a statement of any kind, and ignores its rows. */
  run(bindings: Bindings = []): Outcome {
    if (this.changesSchema) schemaVersion++;
    try {
      const { changes, lastInsertRowid } = this.compiled.run(...this.bind(bindings));
      return { changes, lastRowId: narrow(lastInsertRowid as bigint) };
    } catch (error) {
      throw toFault(error);
    }
  }

  /** Runs a statement of any kind, and gives its rows. */
  all(bindings: Bindings = []): SqlValue[][] {
    return this.read(bindings, (args) => this.compiled.all(...args));
  }

  first(bindings: Bindings = []): SqlValue[] | undefined {
    return this.read(bindings, (args) => [this.compiled.get(...args)].filter(Boolean))[0];
  }

  private read(bindings: Bindings, fetch: (args: unknown[]) => unknown[]): SqlValue[][] {
    if (!this.compiled.reader) {
      this.run(bindings);
      return [];
    }
    let rows: SqlValue[][];
    try {
      rows = fetch(this.bind(bindings)) as SqlValue[][];
    } catch (error) {
      throw toFault(error);
    }
    // Another process may have changed the table.
    if (rows.length > 0 && rows[0].length !== this.names.length) this.namedAt = -1;
    for (const row of rows) {
      for (let index = 0; index < row.length; index++) {
        const cell = row[index];
        if (typeof cell === 'bigint') row[index] = narrow(cell);
        else if (typeof cell === 'number') row[index] = float(cell);
      }
    }
    return rows;
  }

  /** The driver takes plain parameters in a row, and all the others in one object. */
  private bind(bindings: Bindings): unknown[] {
    const { parameters } = this;
    if (!this.hasNames) return parameters.map((_, index) => toDriver(bindings[index]));
    const plain: unknown[] = [];
    const named: Record<string, unknown> = Object.create(null);
    for (const [index, name] of parameters.entries()) {
      if (name === null) plain.push(toDriver(bindings[index]));
      else named[name.slice(1)] = toDriver(bindings[index]);
    }
    return [plain, named];
  }
}

/** The driver binds every number as REAL, and only a BigInt as INTEGER. */
function toDriver(value: Bindings[number]): unknown {
  if (typeof value === 'number') return Number.isInteger(value) ? BigInt(value) : value;
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return BigInt(value);
  if (typeof value === 'bigint' && value !== BigInt.asIntN(64, value)) {
    throw new Fault('database', 'integer too large for SQLite', 'SQLITE_RANGE');
  }
  return value instanceof WholeFloat ? value.value : (value ?? null);
}

function toFault(error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code?.startsWith('SQLITE_')) return new Fault('database', message, code);
  if (/connection is not open/.test(message)) {
    return new Fault('database', 'the database is closed', 'SQLITE_MISUSE');
  }
  return error;
}

/** C's primary result code for a fault: 19 for `SQLITE_CONSTRAINT_UNIQUE`. */
export function resultCode(fault: Fault): number {
  const names = `OK ERROR INTERNAL PERM ABORT BUSY LOCKED NOMEM READONLY INTERRUPT IOERR CORRUPT
    NOTFOUND FULL CANTOPEN PROTOCOL EMPTY SCHEMA TOOBIG CONSTRAINT MISMATCH MISUSE NOLFS AUTH FORMAT
    RANGE NOTADB`.split(/\s+/);
  return Math.max(1, names.indexOf(fault.code.split('_')[1]));
}
