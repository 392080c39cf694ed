import { type FetchOptions, fetchUrlSteps } from '../../../host/http-client.js';
import { bytesFromText, isAscii } from '../../../values/bytes.js';
import { Table } from '../../../values/table.js';
import { block, type Steps } from '../../../values/tasks.js';
import { fail, HTTPError } from '../errors.js';
import { expectText } from '../expect.js';
import { type Dict, dictOf, Reply, type Value } from '../values.js';
import { reasonOf } from './system-errors.js';

const MAX_REDIRECTS = 10;
const PATIENCE_MS = 30_000;

export function httpGetSteps(url: Value): Steps<Reply> {
  return request('http.get', expectText(url), {});
}

export function httpGet(url: Value): Reply {
  return block(httpGetSteps(url));
}

export function httpPostSteps(url: Value, body: Value): Steps<Reply> {
  const headers = [['content-type', 'application/json']] as const;
  return request('http.post', expectText(url), { method: 'POST', headers, body: expectText(body) });
}

export function httpPost(url: Value, body: Value): Reply {
  return block(httpPostSteps(url, body));
}

function* request(name: string, url: string, options: FetchOptions): Steps<Reply> {
  try {
    const { status, body, headers } = yield* fetchUrlSteps(url, {
      ...options,
      headers: [['accept', '*/*'], ...(options.headers ?? [])],
      redirects: MAX_REDIRECTS,
      timeout: PATIENCE_MS,
    });
    // A header need not be UTF-8, as every string must.
    const named: Dict = new Table(
      headers.map(([header, value]) => [header.toLowerCase(), isAscii(value) ? value : '']),
    );
    return new Reply('response', dictOf({ status, body: bytesFromText(body), headers: named }));
  } catch (thrown) {
    return fail(HTTPError, `${name}("${bytesFromText(url)}"): ${reasonOf(thrown)}`);
  }
}
