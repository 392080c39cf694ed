// The `req` and `res` that a handler is given.
import { checkHeader, headerValue } from '../../host/http-headers.js';
import type { HttpRequest } from '../../host/http-server.js';
import { type JsonStyle, writeJson } from '../../values/json-writer.js';
import { Instance } from '../../values/shape.js';
import { Table } from '../../values/table.js';
import { display, displayNumber, entriesOf } from './display.js';
import { refuse } from './errors.js';
import { objectOf } from './indexing.js';
import { nativeClass, stringArgument } from './natives.js';
import { BigNum, Class, type Fields, Native, type NativeClass, numberOf } from './values.js';
import type { Value } from './values.js';

const REQUEST_FIELDS = ['method', 'path', 'url', 'query', 'body', 'headers', 'params'];
const TEXT = 'text/plain; charset=utf-8';

const JSON_STYLE: JsonStyle = {
  float: (value) => (Number.isFinite(value) ? displayNumber(value) : 'null'),
  convert(value) {
    if (value instanceof BigNum) return value.value;
    const hasFields = value instanceof Instance && !(value instanceof Class);
    return hasFields ? new Table(entriesOf(value)) : display(value as Value);
  },
};

export function requestOf(request: HttpRequest, params: Fields): Fields {
  const { method, path, query, body } = request;
  const headers: Fields = new Table();
  for (const [name, value] of request.headers) headers.set(name.toLowerCase(), value);
  return objectOf(REQUEST_FIELDS, [method, path, path, query, body, headers, params]);
}

export class Response extends Native {
  private code = 200;
  private readonly headers: [string, string][] = [];

  constructor(private readonly request: HttpRequest) {
    super();
  }

  get type(): NativeClass {
    return RESPONSE;
  }

  get isSent(): boolean {
    return this.request.status !== undefined;
  }

  status(code: Value): this {
    this.code = Math.trunc(numberOf(code) ?? refuse('status() expects a number as its argument'));
    return this;
  }

  setHeader(name: Value, value: Value): this {
    const header: [string, string] = [stringArgument(name, 'setHeader'), display(value)];
    checkHeader(...header);
    this.headers.push(header);
    return this;
  }

  /** @param contentType It gives way to one that the handler has set. */
  send(body: string, contentType: string = TEXT): null {
    const { code: status, headers } = this;
    if (!headerValue(headers, 'Content-Type')) headers.push(['Content-Type', contentType]);
    this.request.reply({ status, headers, body });
    return null;
  }

  redirect(url: Value): null {
    return this.setHeader('Location', stringArgument(url, 'redirect')).status(302).send('');
  }
}

const RESPONSE: NativeClass = /* @__PURE__ */ nativeClass<Response>('Response', {
  send: [2, (response, body) => response.send(display(body))],
  json: [2, (response, value) => response.send(writeJson(value, JSON_STYLE), 'application/json')],
  status: [2, (response, code) => response.status(code)],
  redirect: [2, (response, url) => response.redirect(url)],
  setHeader: [3, (response, name, value) => response.setHeader(name, value)],
});
