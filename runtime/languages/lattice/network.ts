// The modules `net` and `http`. A socket is an Int.
import { fetchUrlSteps } from '../../host/http-client.js';
import * as sockets from '../../host/sockets.js';
import type { Endpoint } from '../../host/sockets.js';
import type { Steps } from '../../values/tasks.js';
import { asInt, asString, asText, intOr } from './arguments.js';
import { display } from './display.js';
import { caught, fail } from './errors.js';
import { isMap, mapFrom, newMap, unit, type Value } from './values.js';

interface Socket {
  readonly endpoint: Endpoint;
  timeout: number;
}

const READ_SIZE = 8192;
const HTTP_TIMEOUT = 30_000;
const open = /* @__PURE__ */ new Map<Value, Socket>();

/** Puts the builtin's name before the message of a failure. */
function* named<Result>(name: string, steps: Steps<Result>): Steps<Result> {
  try {
    return yield* steps;
  } catch (thrown) {
    return fail(`${name}: ${caught(thrown).message}`);
  }
}

function register(endpoint: Endpoint): Value {
  open.set(endpoint.id, { endpoint, timeout: Infinity });
  return endpoint.id;
}

const socketOf = (handle: Value, name: string): Socket =>
  open.get(handle) ?? fail(`${name}: not a tracked socket`);
const addressOf = (host: Value, port: Value, name: string): sockets.Address => ({
  host: asText(host, name),
  port: asInt(port, name),
});

export function* tcpListenSteps(host: Value, port: Value): Steps<Value> {
  return register(
    yield* named('tcp_listen', sockets.listenTcp(addressOf(host, port, 'tcp_listen'))),
  );
}

export function* tcpConnectSteps(host: Value, port: Value): Steps<Value> {
  return register(
    yield* named('tcp_connect', sockets.connect(addressOf(host, port, 'tcp_connect'))),
  );
}

export function* tlsConnectSteps(host: Value, port: Value): Steps<Value> {
  return register(
    yield* named(
      'tls_connect',
      sockets.connect(addressOf(host, port, 'tls_connect'), { tls: true }),
    ),
  );
}

export function* tcpAcceptSteps(handle: Value): Steps<Value> {
  const { endpoint, timeout } = socketOf(handle, 'tcp_accept');
  return register(
    (yield* named('tcp_accept', sockets.accept(endpoint, timeout))) ??
      fail('tcp_accept: timed out'),
  );
}

function* receive(handle: Value, most: number, name: string): Steps<string> {
  const { endpoint, timeout } = socketOf(handle, name);
  return (
    (yield* named(name, sockets.receive(endpoint, most, timeout)))?.bytes ??
    fail(`${name}: timed out`)
  );
}

export const tcpReadSteps = (handle: Value): Steps<Value> => receive(handle, READ_SIZE, 'tcp_read');

/** Fewer bytes come only if the peer closes first. */
export function* tcpReadBytesSteps(handle: Value, given: Value): Steps<Value> {
  const count = asInt(given, 'tcp_read_bytes');
  let bytes = '';
  while (bytes.length < count) {
    const more = yield* receive(handle, count - bytes.length, 'tcp_read_bytes');
    if (more === '') break;
    bytes += more;
  }
  return bytes;
}

export function* tcpWriteSteps(handle: Value, bytes: Value): Steps<Value> {
  yield* named(
    'tcp_write',
    sockets.send(socketOf(handle, 'tcp_write').endpoint, asString(bytes, 'tcp_write')),
  );
  return true;
}

export function* tcpCloseSteps(handle: Value): Steps<Value> {
  const socket = open.get(handle);
  open.delete(handle);
  if (socket) yield* sockets.closeSocket(socket.endpoint);
  return unit;
}

export function tcpPeerAddr(handle: Value): Value {
  const { peer } = socketOf(handle, 'tcp_peer_addr').endpoint;
  return peer ? `${peer.host}:${peer.port}` : fail('tcp_peer_addr: not connected');
}

export function tcpSetTimeout(handle: Value, seconds: Value): Value {
  socketOf(handle, 'tcp_set_timeout').timeout =
    asInt(seconds, 'tcp_set_timeout') * 1000 || Infinity;
  return true;
}

export const tlsAvailable = (): Value => true;
export {
  tcpCloseSteps as tlsCloseSteps,
  tcpReadBytesSteps as tlsReadBytesSteps,
  tcpReadSteps as tlsReadSteps,
  tcpWriteSteps as tlsWriteSteps,
};

/** @param options A body, or a Map with any of `body`, `headers` and `timeout`. */
function* request(name: string, method: Value, url: Value, options: Value = null): Steps<Value> {
  const option = (key: string): Value | undefined =>
    isMap(options) ? options.get(key) : undefined;
  const [body, headers] = [option('body') ?? options, option('headers')];
  const steps = fetchUrlSteps(asText(url, name), {
    method: asString(method, name),
    headers: isMap(headers)
      ? headers.entries().map(([header, value]) => [header, display(value)])
      : [],
    body: typeof body === 'string' ? body : undefined,
    encoding: 'latin1',
    timeout: intOr(option('timeout'), HTTP_TIMEOUT),
  });
  const response = yield* named(name, steps);
  const lowered = response.headers.map(([header, value]) => [header.toLowerCase(), value] as const);
  return mapFrom({ status: response.status, body: response.body, headers: newMap(lowered) });
}

export const httpGetSteps = (url: Value): Steps<Value> => request('http_get', 'GET', url);
export const httpPostSteps = (url: Value, options?: Value): Steps<Value> =>
  request('http_post', 'POST', url, options);
export const httpRequestSteps = (method: Value, url: Value, options?: Value): Steps<Value> =>
  request('http_request', method, url, options);
