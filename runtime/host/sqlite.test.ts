import { expect, test } from 'vitest';
import { folderWith, thrownBy } from '../../fixtures/host/scripts.js';
import type { Fault } from '../values/errors.js';
import { float } from '../values/numbers.js';
import { Database, quoteName, resultCode } from './sqlite.js';

function open(script = '') {
  const db = new Database(':memory:');
  db.execute(script);
  return db;
}

test('integers and floats stay exact and apart', () => {
  const echo = open().prepare('SELECT ?1, typeof(?1)');
  const values = [1, float(1), 0.5, 2n ** 63n - 1n, -(2n ** 53n) - 1n, null, 'é'];
  expect(values.map((value) => echo.first([value])?.[0])).toEqual(values);
  expect([echo.first([true]), echo.first([float(2)])?.[1]]).toEqual([[1, 'integer'], 'real']);
  expect(() => echo.first([2n ** 63n])).toThrow('too large');
});

test('parameters are numbered as SQLite numbers them', () => {
  const statement = open().prepare("SELECT :a, ?, '?' /* ? */, @__proto__, :a, ?5 -- :b");
  expect(statement.parameters).toEqual([':a', null, '@__proto__', null, '?5']);
  expect(statement.all([1, 2, 3])).toEqual([[1, 2, '?', 3, 1, null]]);
  expect(statement.all(statement.named((name) => name))[0][3]).toBe('__proto__');
});

test('scripts split around triggers, strings and comments', () => {
  const db = open(`CREATE TABLE t(a); CREATE TABLE log(a);; -- one; two
    CREATE TRIGGER r AFTER INSERT ON t BEGIN
      INSERT INTO log VALUES (CASE WHEN 1 THEN ';' END); SELECT CASE WHEN 1 THEN 2 END;
    END;
    INSERT INTO t VALUES ('it''s;')`);
  expect(db.prepare('SELECT * FROM t, log').all()).toEqual([["it's;", ';']]);
  expect(db.prepare('SELECT 1; nonsense').hasTail).toBe(true);
  expect(db.prepare('-- nothing').all()).toEqual([]);
});

test('a double-quoted word that names no column is a string, but a quoted name never is', () => {
  const db = open(`CREATE TABLE t(name); INSERT INTO t("name") VALUES ("name"), ("it's")`);
  expect(db.prepare('SELECT "name" FROM t WHERE "name" = "it\'s"').all()).toEqual([["it's"]]);
  const both = 'SELECT "name", (SELECT "name" FROM t WHERE rowid = 2)';
  expect(db.prepare(both).all()).toEqual([['name', "it's"]]);
  expect(() => db.prepare(`SELECT ${quoteName('a`b')} FROM t`)).toThrow('no such column: a`b');
});

test('columns follow the schema', () => {
  const db = open('CREATE TABLE t(a); INSERT INTO t VALUES (1)');
  const all = db.prepare('SELECT * FROM t');
  expect(all.columns).toEqual(['a']);
  db.execute('ALTER TABLE t RENAME a TO b');
  expect([all.all(), all.columns]).toEqual([[[1]], ['b']]);
});

test("failures have SQLite's text and code", () => {
  const db = open('CREATE TABLE t(a UNIQUE); INSERT INTO t VALUES (1)');
  const fault = thrownBy(() => db.execute('INSERT INTO t VALUES (1)')) as Fault;
  expect([fault.message, resultCode(fault)]).toEqual(['UNIQUE constraint failed: t.a', 19]);
  expect(() => new Database(`${folderWith()}/no/file`)).toThrow('unable to open database file');
  db.close();
  expect(() => db.execute('SELECT 1')).toThrow('the database is closed');
});
