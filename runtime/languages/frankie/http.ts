// The HTTP client.
import { type Fetched, fetchUrl } from '../../host/http-client.js';
import { catchFault } from '../../values/errors.js';
import { Table } from '../../values/table.js';
import { textLength } from '../../values/text.js';
import { dumpJson, parseJson } from './data.js';
import { display, isCollection } from './display.js';
import { refuse } from './errors.js';
import { expectHash, expectString } from './expect.js';
import { bindMethod, type Methods } from './native.js';
import { type Hash, type Lambda, NativeObject, type Value } from './values.js';

const TIMEOUT_MS = 30_000;
const MOST_REDIRECTS = 10;

export function httpGet(url: Value, headers: Value = null): NativeObject {
  return request('GET', url, null, headers);
}

export function httpPost(url: Value, data: Value = null, headers: Value = null): NativeObject {
  return request('POST', url, data, headers);
}

export function httpPut(url: Value, data: Value = null, headers: Value = null): NativeObject {
  return request('PUT', url, data, headers);
}

export function httpDelete(url: Value, headers: Value = null): NativeObject {
  return request('DELETE', url, null, headers);
}

export function headersOf(hash: Hash): [string, string][] {
  return hash.entries().map(([name, value]) => [display(name), display(value)]);
}

function request(method: string, url: Value, data: Value, given: Value): NativeObject {
  const where = `http_${method.toLowerCase()}`;
  const address = expectString(url, where);
  const headers: [string, string][] = [
    ['User-Agent', 'Frankie/1.3'],
    ['Accept', 'application/json, */*'],
  ];
  const isJson = isCollection(data);
  const body = data === null ? undefined : isJson ? dumpJson(data) : display(data);
  if (data !== null) headers.push(['Content-Type', isJson ? 'application/json' : 'text/plain']);
  if (given !== null) headers.push(...headersOf(expectHash(given, where)));
  const limits = { timeout: TIMEOUT_MS, redirects: MOST_REDIRECTS };
  return catchFault(
    () => new HttpResponse(fetchUrl(address, { method, headers, body, ...limits })),
    (fault) => refuse(`HTTP ${method} error: ${fault.message}`),
  );
}

class HttpResponse extends NativeObject {
  readonly typeName = 'HTTPResponse';
  readonly status: number;
  readonly body: string;
  readonly headers: Hash;

  constructor({ status, body, headers }: Fetched) {
    super();
    [this.status, this.body, this.headers] = [status, body, new Table<Value, Value>(headers)];
  }

  method(name: string): Lambda | undefined {
    return bindMethod(RESPONSE_METHODS, this, name);
  }

  toString(): string {
    return `HTTPResponse(${this.status}, ${textLength(this.body)} bytes)`;
  }
}

const RESPONSE_METHODS: Methods<HttpResponse> = {
  status: ['', ({ status }) => status],
  body: ['', ({ body }) => body],
  headers: ['', ({ headers }) => headers],
  json: ['', ({ body }) => parseJson(body)],
  ok: ['', ({ status }) => status >= 200 && status < 300],
};
