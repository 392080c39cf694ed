import { describe, expect, test } from 'vitest';
import { folderWith, Script, thrownBy } from '../../../fixtures/host/scripts.js';
import { float } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { display } from './display.js';
import { caught } from './errors.js';
import * as host from './host.js';
import type { NativeObject, Value } from './values.js';

const hash = (fields: Record<string, Value>) => new Table<Value, Value>(Object.entries(fields));
const call = (object: Value, name: string, ...args: Value[]) =>
  (object as NativeObject).method(name)!(...args);

function failure(action: () => unknown) {
  const { name, message } = caught(thrownBy(action));
  return `${name}: ${message}`;
}

describe('files', () => {
  test('reading, writing and moving', () => {
    const folder = folderWith({ a: 'one\r\ntwo\r\n', 'rows.csv': '\ufeffn,t\r\n1,"a\r\nb"\r\n' });
    expect(host.fileLines(`${folder}/a`)).toEqual(['one', 'two']);
    expect(display(host.csvRead(`${folder}/rows.csv`))).toBe('[{n: 1, t: a\r\nb}]');
    host.fileMkdir(`${folder}/d/e`);
    expect(host.fileCopy(`${folder}/a`, `${folder}/d`)).toBe(`${folder}/d`);
    expect(host.dirList(`${folder}/d`)).toEqual(['a', 'e']);
    host.jsonWrite(`${folder}/j`, [1, float(1)]);
    expect(display(host.jsonRead(`${folder}/j`))).toBe('[1, 1.0]');
    expect([host.fileDelete(`${folder}/j`), host.fileDelete(`${folder}/j`)]).toEqual([true, false]);
  });

  test('failures', () => {
    const folder = folderWith();
    const none = `${folder}/no/file`;
    expect(failure(() => host.fileRead(none))).toMatch(/^FileNotFoundError: File not found: '/);
    expect(failure(() => host.fileWrite(none, 1))).toMatch(/^FileNotFoundError: \[Errno 2\]/);
    expect(failure(() => host.fileRead(folder))).toMatch(/^IOError: \[Errno 21\] Is a directory/);
    expect(failure(() => host.jsonRead(none))).toMatch(/^RuntimeError: .* JSON file not found/);
    expect(failure(() => host.dirList(none))).toMatch(/^RuntimeError: .* dir_list failed/);
    expect(failure(() => host.fileRead(1))).toMatch(/^TypeError/);
  });

  test('handles', () => {
    const path = `${folderWith({ f: 'a' })}/f`;
    const file = host.fileOpen(path, 'a');
    call(call(file, 'write', 1), 'write', null);
    expect(failure(() => call(file, 'read'))).toBe('IOError: not readable');
    expect(failure(() => call(file, 'write'))).toBe(
      'TypeError: write() takes 1 argument (0 given)',
    );
    call(file, 'close');
    expect(failure(() => call(file, 'write', ''))).toMatch(/^ValueError/);
    expect(host.fileRead(path)).toBe('a1nil');
    expect(file.method('constructor')).toBeUndefined();
  });
});

describe('databases', () => {
  function open() {
    const db = host.dbOpen();
    expect(call(db, 'exec', 'CREATE TABLE t (a UNIQUE, "order")')).toBe(-1);
    return db;
  }

  test('rows', () => {
    const db = open();
    expect(call(db, 'insert', 't', hash({ a: 1, order: float(2) }))).toBe(1);
    const rows = [hash({ a: 2, order: 'x' }), hash({ order: 'y', a: 3 })];
    expect(call(db, 'insert_many', 't', rows)).toBe(2);
    expect(call(db, 'update', 't', hash({ order: null }), hash({ a: 2 }))).toBe(1);
    expect(display(call(db, 'find_all', 't'))).toBe(
      '[{a: 1, order: 2.0}, {a: 2, order: nil}, {a: 3, order: y}]',
    );
    expect(display(call(db, 'query_one', 'SELECT :n AS n', hash({ n: true })))).toBe('{n: 1}');
    expect(call(db, 'find_one', 't', hash({ a: 9 }))).toBeNull();
    expect(call(db, 'delete', 't', hash({ a: 1 }))).toBe(1);
    expect([call(db, 'count', 't'), call(db, 'count', 't', hash({ a: 3 }))]).toEqual([2, 1]);
    expect(call(db, 'tables')).toEqual(['t']);
    expect(call(db, 'columns', 't')).toHaveLength(2);
  });

  test('names from data stay names, and mistakes are refused', () => {
    const db = open();
    expect(() => call(db, 'delete', 't', hash({ '1 OR a': 1 }))).toThrow('no such column: 1 OR a');
    expect(() => call(db, 'delete', 't', hash({}))).toThrow('at least one condition');
    expect(() => call(db, 'exec', 'SELECT 1; SELECT 2')).toThrow('one statement at a time');
    expect(() => call(db, 'query', 'SELECT ?')).toThrow('uses 1, and there are 0 supplied');
    expect(() => call(db, 'query', 'SELECT ?', [[]])).toThrow("type 'Vector' is not supported");
    expect(failure(() => host.beginTransaction(null))).toMatch(/^AttributeError/);
  });

  test('a failure undoes its own transaction and no more', () => {
    const db = open();
    const insert = (a: number) => call(db, 'insert', 't', hash({ a }));
    call(db, 'transaction', () => {
      insert(1);
      expect(() => call(db, 'transaction', () => [insert(2), insert(1)])).toThrow('UNIQUE');
      return insert(3);
    });
    expect(() => call(db, 'insert_many', 't', [hash({ a: 4 }), hash({ a: 1 })])).toThrow('UNIQUE');
    expect(display(call(db, 'query', 'SELECT a FROM t'))).toBe('[{a: 1}, {a: 3}]');
  });
});

test('a web app serves the HTTP client', async () => {
  const script = new Script(`import * as fk from './languages/frankie/host.js';
    const app = fk.webApp();
    const get = (object, name) => object.method(name)();
    app.method('get')('/hi/:name', (req) => [get(req, 'params'), get(req, 'query')]);
    app.method('post')('/echo', (req) => fk.jsonResponse(get(req, 'json'), 201));
    app.method('get')('/old', () => fk.redirect('/hi/new'));
    app.method('get')('/fail', () => fk.fileRead(null));
    app.method('delete')('/', () => fk.exit(4));
    app.method('after')((req, res) => get(res, 'headers').set('X-Seen', get(req, 'path')));
    app.method('run')(0);`);
  const url = await script.url();
  const greeting = host.httpGet(`${url}/hi/Ann?q=%C3%A9`);
  expect(call(greeting, 'body')).toBe('[{"name": "Ann"}, {"q": "é"}]');
  expect(display(call(greeting, 'headers'))).toContain('X-Seen: /hi/Ann');
  expect(call(host.httpGet(`${url}/fail`), 'status')).toBe(500);
  expect(call(host.httpGet(`${url}/none`), 'ok')).toBe(false);
  expect(call(host.httpGet(`${url}/old`), 'body')).toContain('new');
  expect(display(call(host.httpPost(`${url}/echo`, [float(1)]), 'json'))).toBe('[1.0]');
  expect(call(host.httpPost(`${url}/echo`, '{'), 'body')).toBe('null');
  await script.prints(/"POST \/echo HTTP\/1.1" 201 -/);
  host.httpDelete(url);
  await script.ended;
  expect(script.stderr).toContain('file_read expects a String');
  expect(failure(() => host.httpGet(url))).toBe(
    'RuntimeError: [Frankie] HTTP GET error: Connection refused',
  );
});

test('.env fills in what the environment lacks, and input ends with an error', async () => {
  const source = `import * as fk from './languages/frankie/host.js';
    fk.loadEnvironment();
    console.log(fk.env('WORD'), fk.env('KOINE_HOST'), fk.env('UNSET', 0), fk.inputInt('n? '));
    try { fk.input(); } catch (error) { console.log(error.name); }`;
  const script = new Script(source, folderWith({ '.env': 'WORD="hi"\nKOINE_HOST=other' }));
  script.child.stdin.end(' 12 \n');
  await script.ended;
  expect(script.stdout).toBe('n? hi 127.0.0.1 0 12\nEOFError\n');
});
