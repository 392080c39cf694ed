// The requests that a web app's handlers take, and the responses they give.
import { checkHeader, headerValue } from '../../host/http-headers.js';
import type { HttpRequest, Reply } from '../../host/http-server.js';
import { KoineError } from '../../values/errors.js';
import { Table } from '../../values/table.js';
import { anyToI } from './conversion.js';
import { dumpJson, parseJson, urlDecode } from './data.js';
import { display, isCollection } from './display.js';
import { expectHash } from './expect.js';
import { headersOf } from './http.js';
import { bindMethod, type Methods } from './native.js';
import { type Hash, type Lambda, NativeObject, type Value } from './values.js';

const TEXT = 'text/plain; charset=utf-8';

export class WebRequest extends NativeObject {
  readonly typeName = 'Request';
  // Made when first asked for, and kept, so that a filter can add to them.
  query: Hash | undefined;
  headers: Hash | undefined;

  constructor(
    readonly source: HttpRequest,
    readonly params: Hash,
  ) {
    super();
  }

  method(name: string): Lambda | undefined {
    return bindMethod(REQUEST_METHODS, this, name);
  }

  toString(): string {
    return `<FrankieRequest ${this.source.method} ${this.source.path}>`;
  }
}

const REQUEST_METHODS: Methods<WebRequest> = {
  method: ['', ({ source }) => source.method],
  path: ['', ({ source }) => source.path],
  params: ['', ({ params }) => params],
  query: ['', (request) => (request.query ??= urlDecode(request.source.query))],
  headers: ['', (request) => (request.headers ??= new Table<Value, Value>(request.source.headers))],
  body: ['', ({ source }) => source.body],
  json: ['', ({ source }) => jsonOrNil(source.body)],
  form: ['', ({ source }) => urlDecode(source.body)],
};

function jsonOrNil(text: string): Value {
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof KoineError) return null;
    throw error;
  }
}

export class WebResponse extends NativeObject {
  readonly typeName = 'Response';
  readonly body: string;
  readonly status: number;
  readonly headers: Hash;

  constructor(
    body: Value,
    status: Value,
    headers: Value,
    readonly contentType: string,
  ) {
    super();
    this.body = display(body ?? '');
    this.status = Number(anyToI(status));
    this.headers = expectHash(headers ?? new Table(), 'a response');
  }

  method(name: string): Lambda | undefined {
    return bindMethod(RESPONSE_METHODS, this, name);
  }

  toString(): string {
    return `<FrankieResponse ${this.status}>`;
  }

  toReply(): Reply {
    const headers = this.headers.size === 0 ? [] : headersOf(this.headers);
    for (const [name, value] of headers) checkHeader(name, value);
    if (headerValue(headers, 'Content-Type') === undefined) {
      headers.unshift(['Content-Type', this.contentType]);
    }
    return { status: this.status, headers, body: this.body };
  }
}

const RESPONSE_METHODS: Methods<WebResponse> = {
  status: ['', ({ status }) => status],
  body: ['', ({ body }) => body],
  headers: ['', ({ headers }) => headers],
  content_type: ['', ({ contentType }) => contentType],
};

/** What a handler's result stands for. */
export function toResponse(result: Value): WebResponse {
  if (result instanceof WebResponse) return result;
  return isCollection(result) ? jsonResponse(result) : response(result);
}

export function response(
  body: Value = '',
  status: Value = 200,
  headers: Value = null,
): WebResponse {
  return new WebResponse(body, status, headers, TEXT);
}

export function htmlResponse(
  body: Value = '',
  status: Value = 200,
  headers: Value = null,
): WebResponse {
  return new WebResponse(body, status, headers, 'text/html; charset=utf-8');
}

export function jsonResponse(data: Value, status: Value = 200, headers: Value = null): WebResponse {
  const body = dumpJson(data, { asciiOnly: false });
  return new WebResponse(body, status, headers, 'application/json; charset=utf-8');
}

export function redirect(location: Value, status: Value = 302): WebResponse {
  return new WebResponse('', status, new Table([['Location', location]]), 'text/plain');
}

export function halt(status: Value = 500, body: Value = ''): WebResponse {
  return response(body, status);
}
