import type { IncomingMessage } from 'node:http';
import type { Steps } from '../values/tasks.js';
import { ask, blockOn, type Service } from './bridge.js';
import { flattenHeaders, type Headers, pairHeaders } from './http-headers.js';
import type { Encoding } from './reader.js';

export interface FetchOptions {
  readonly method?: string;
  /** A later header replaces an earlier one of the same name. */
  readonly headers?: Headers;
  readonly body?: string;
  /** Of both bodies. The URL is always text. */
  readonly encoding?: Encoding;
  /** How many redirects to follow. With none, the default, a redirect is the result. */
  readonly redirects?: number;
  /** The number of bytes at which to stop reading the body. */
  readonly maxSize?: number;
  /** How many milliseconds the server may stay silent. */
  readonly timeout?: number;
}

export interface Fetched {
  readonly status: number;
  readonly reason: string;
  readonly headers: Headers;
  readonly body: string;
  /** Whether the body went on past `maxSize`. */
  readonly truncated: boolean;
  /** Where the last redirect led. */
  readonly url: string;
}

const CLIENT: Service<ReturnType<typeof client>> = { faults: 'network', start: client };

/**
 * Makes a request. Any status is a result. A `network` fault has the system's code (`ECONNREFUSED`,
 * `ENOTFOUND`, `ETIMEDOUT`), or `EURL`, `EREDIRECTS`, or `ECUTOFF` for a reply that ends too soon.
 */
export function* fetchUrlSteps(url: string, options: FetchOptions = {}): Steps<Fetched> {
  const headers = pairHeaders(flattenHeaders(options.headers ?? [], options.encoding ?? 'utf8'));
  const reply = yield* ask(CLIENT, 'follow', url, { ...options, headers });
  return { ...reply, headers: pairHeaders(reply.headers) };
}

export function fetchUrl(url: string, options?: FetchOptions): Fetched {
  return blockOn(fetchUrlSteps(url, options));
}

function client() {
  const failure = (code: string, message: string): Error =>
    Object.assign(new Error(message), { code });

  function parse(address: string, base?: URL): URL {
    const url = URL.canParse(address, base?.href) ? new URL(address, base) : undefined;
    if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
    throw failure('EURL', `not an http or https URL: '${address}'`);
  }

  function send(url: URL, options: FetchOptions): Promise<IncomingMessage> {
    const { method = 'GET', headers = [], body, encoding, timeout } = options;
    const { request } = process.getBuiltinModule(url.protocol === 'https:' ? 'https' : 'http');
    return new Promise((resolve, reject) => {
      let reply: IncomingMessage | undefined;
      // A connection kept from an earlier request may have been closed by now.
      const outgoing = request(url, { method, timeout, agent: false });
      outgoing.on('error', reject);
      outgoing.on('response', (incoming) => resolve((reply = incoming)));
      outgoing.on('timeout', () => (reply ?? outgoing).destroy(failure('ETIMEDOUT', 'timed out')));
      for (const [name, value] of headers) outgoing.setHeader(name, value);
      const bytes = body === undefined ? undefined : Buffer.from(body, encoding);
      if (bytes) outgoing.setHeader('Content-Length', bytes.length);
      outgoing.end(bytes);
    });
  }

  async function receive(reply: IncomingMessage, { maxSize = Infinity, encoding }: FetchOptions) {
    const chunks: Buffer[] = [];
    let size = 0;
    try {
      for await (const chunk of reply) {
        chunks.push(chunk);
        if ((size += chunk.length) > maxSize) break;
      }
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ETIMEDOUT') throw error;
      throw failure('ECUTOFF', 'the connection closed before the reply was complete');
    }
    return {
      status: reply.statusCode as number,
      reason: reply.statusMessage as string,
      headers: reply.rawHeaders,
      body: Buffer.concat(chunks, Math.min(size, maxSize)).toString(encoding),
      truncated: size > maxSize,
    };
  }

  function redirected(options: FetchOptions, status: number, sameOrigin: boolean): FetchOptions {
    const without = (names: RegExp): Headers =>
      (options.headers ?? []).filter(([name]) => !names.test(name));
    // Credentials are meant for the server that the program named.
    if (!sameOrigin) options = { ...options, headers: without(/^host$|auth|cookie|key|token/i) };
    if (status === 303 ? options.method === 'HEAD' : status > 303 || options.method !== 'POST') {
      return options;
    }
    return { ...options, method: 'GET', body: undefined, headers: without(/^content-/i) };
  }

  async function follow(address: string, options: FetchOptions) {
    const { redirects = 0 } = options;
    for (let url = parse(address), hops = 0; ; hops++) {
      const reply = await send(url, options);
      const { statusCode = 0, headers } = reply;
      if (redirects === 0 || !headers.location || ![301, 302, 303, 307, 308].includes(statusCode)) {
        return { ...(await receive(reply, options)), url: url.href };
      }
      reply.destroy();
      if (hops === redirects) throw failure('EREDIRECTS', 'too many redirects');
      const next = parse(headers.location, url);
      options = redirected(options, statusCode, next.origin === url.origin);
      url = next;
    }
  }

  return { follow };
}
