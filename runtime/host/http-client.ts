import type { IncomingMessage } from 'node:http';
import type { Steps } from '../values/tasks.js';
import { ask, blockOn, type Service, tell } from './bridge.js';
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
  /** How many milliseconds the server may stay silent. */
  readonly timeout?: number;
}

interface ReplyHead {
  readonly status: number;
  readonly reason: string;
  readonly headers: Headers;
  /** Where the last redirect led. */
  readonly url: string;
}

export interface Fetched extends ReplyHead {
  readonly body: string;
}

/** A reply whose body arrives no faster than it is read. */
export interface OpenReply extends ReplyHead {
  /** The next stretch of the body, as a byte string; empty at the end. */
  read(): Steps<string>;
  close(): void;
}

const CLIENT: Service<ReturnType<typeof client>> = { faults: 'network', start: client };

/**
 * Makes a request. Any status is a result. A `network` fault has the system's code (`ECONNREFUSED`,
 * `ENOTFOUND`, `ETIMEDOUT`), or `EURL`, `EREDIRECTS`, or `ECUTOFF` for a reply that ends too soon.
 */
export function* fetchUrlSteps(url: string, options: FetchOptions = {}): Steps<Fetched> {
  const reply = yield* ask(CLIENT, 'fetch', url, withByteHeaders(options));
  return { ...reply, headers: pairHeaders(reply.headers) };
}

/** As `fetchUrlSteps`, but it waits only for the headers. */
export function* openUrlSteps(url: string, options: FetchOptions = {}): Steps<OpenReply> {
  const { id, ...reply } = yield* ask(CLIENT, 'open', url, withByteHeaders(options));
  return {
    ...reply,
    headers: pairHeaders(reply.headers),
    read: () => ask(CLIENT, 'read', id),
    close: () => tell(CLIENT, 'close', id),
  };
}

export function fetchUrl(url: string, options?: FetchOptions): Fetched {
  return blockOn(fetchUrlSteps(url, options));
}

function withByteHeaders(options: FetchOptions): FetchOptions {
  const headers = pairHeaders(flattenHeaders(options.headers ?? [], options.encoding ?? 'utf8'));
  return { ...options, headers };
}

function client() {
  const READ_AHEAD = 1 << 18;
  const bodies = new Map<number, ReturnType<typeof bodyOf>>();
  let lastId = 0;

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
      // A connection kept from an earlier request may have been closed by now.
      const outgoing = request(url, { method, timeout, agent: false });
      const giveUp = (): unknown => outgoing.destroy(failure('ETIMEDOUT', 'timed out'));
      outgoing.on('error', reject).on('timeout', giveUp);
      outgoing.on('response', (reply) => {
        // From here on, silence counts only while the body is waited for.
        outgoing.off('timeout', giveUp);
        resolve(reply);
      });
      for (const [name, value] of headers) outgoing.setHeader(name, value);
      const bytes = body === undefined ? undefined : Buffer.from(body, encoding);
      if (bytes) outgoing.setHeader('Content-Length', bytes.length);
      outgoing.end(bytes);
    });
  }

  /** Not the stream's own iterator, which drops what has arrived when the connection breaks. */
  function bodyOf(reply: IncomingMessage, timeout: number | undefined) {
    const chunks: Buffer[] = [];
    const readers: (() => void)[] = [];
    let size = 0;
    let end: Error | 'complete' | undefined;
    const wake = (): void => readers.splice(0).forEach((reader) => reader());

    function close(reason: Error | 'complete' = 'complete'): void {
      end ??= reason;
      reply.destroy();
      wake();
    }

    /** Empty at the end. */
    async function read(): Promise<Buffer> {
      const timer = timeout && setTimeout(() => close(failure('ETIMEDOUT', 'timed out')), timeout);
      while (size === 0 && !end) await new Promise<void>((resolve) => readers.push(resolve));
      clearTimeout(timer);
      if (size === 0 && end !== 'complete') throw end;
      size = 0;
      reply.resume();
      return Buffer.concat(chunks.splice(0));
    }

    reply.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      if ((size += chunk.length) >= READ_AHEAD) reply.pause();
      wake();
    });
    reply.on('end', close);
    reply.on('error', () =>
      close(failure('ECUTOFF', 'the connection closed before the reply was complete')),
    );
    return { read, close };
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
        const head = { status: statusCode, reason: reply.statusMessage as string, url: url.href };
        return { ...head, headers: reply.rawHeaders, body: bodyOf(reply, options.timeout) };
      }
      reply.destroy();
      if (hops === redirects) throw failure('EREDIRECTS', 'too many redirects');
      const next = parse(headers.location, url);
      options = redirected(options, statusCode, next.origin === url.origin);
      url = next;
    }
  }

  return {
    async fetch(address: string, options: FetchOptions) {
      const { body, ...head } = await follow(address, options);
      const parts: Buffer[] = [];
      for (let part; (part = await body.read()).length > 0;) parts.push(part);
      return { ...head, body: Buffer.concat(parts).toString(options.encoding) };
    },
    async open(address: string, options: FetchOptions) {
      const { body, ...head } = await follow(address, options);
      bodies.set(++lastId, body);
      return { ...head, id: lastId };
    },
    read: async (id: number) => (await bodies.get(id)?.read())?.toString('latin1') ?? '',
    close(id: number) {
      bodies.get(id)?.close();
      bodies.delete(id);
    },
  };
}
