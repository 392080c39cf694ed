// The extension `sqlite`. A connection is an Int.
import { type Bindings, Database, type SqlValue } from '../../host/sqlite.js';
import { bytesFromText, bytesToText } from '../../values/bytes.js';
import { isNumeric } from '../../values/numbers.js';
import { asText } from './arguments.js';
import { fail, prefixing } from './errors.js';
import { type Dictionary, mapFrom, newMap, type Value } from './values.js';

const connections: (Database | undefined)[] = [];

const find = (handle: Value): Database | undefined =>
  typeof handle === 'number' ? connections[handle] : undefined;

function using(name: string, handle: Value, action: (database: Database) => Value): Value {
  return prefixing(`sqlite.${name}: `, () =>
    action(find(handle) ?? fail('invalid connection handle')),
  );
}

function bindingsOf(params: Value | undefined): Bindings {
  return (Array.isArray(params) ? params : []).map((value) => {
    if (typeof value === 'string') return bytesToText(value);
    return isNumeric(value) || typeof value === 'boolean' ? value : null;
  });
}

function columnValue(value: SqlValue): Value {
  if (typeof value === 'string') return bytesFromText(value);
  return value instanceof Uint8Array ? null : value;
}

function open(path: Value): Value {
  const free = connections.indexOf(undefined);
  const handle = free < 0 ? connections.length : free;
  connections[handle] = prefixing('sqlite.open: ', () => new Database(asText(path, 'open')));
  return handle;
}

function close(handle: Value): Value {
  using('close', handle, (database) => (database.close(), null));
  connections[handle as number] = undefined;
  return null;
}

function query(handle: Value, sql: Value, params?: Value): Value {
  return using('query', handle, (database) => {
    const statement = database.prepare(asText(sql, 'query'));
    const rows = statement.all(bindingsOf(params));
    const names = statement.columns.map(bytesFromText);
    return rows.map((row) => newMap(row.map((value, at) => [names[at], columnValue(value)])));
  });
}

function exec(handle: Value, sql: Value, params?: Value): Value {
  return using('exec', handle, (database) => {
    const text = asText(sql, 'exec');
    if (Array.isArray(params) && params.length > 0)
      return database.prepare(text).run(bindingsOf(params)).changes;
    database.execute(text);
    return database.changes();
  });
}

export function sqliteExtension(): Dictionary {
  return mapFrom({
    open,
    close,
    query,
    exec,
    last_insert_rowid: (handle) =>
      using('last_insert_rowid', handle, (database) => database.lastRowId()),
    status: (handle) => (find(handle) ? 'ok' : 'closed'),
  });
}
