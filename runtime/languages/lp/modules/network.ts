// `socket` and `http`. Each call that can wait is steps, so that other threads go on meanwhile.
import { fetchUrlSteps } from '../../../host/http-client.js';
import { builtin } from '../../../host/node.js';
import * as sockets from '../../../host/sockets.js';
import type { Address, Endpoint } from '../../../host/sockets.js';
import { Fault } from '../../../values/errors.js';
import type { Steps } from '../../../values/tasks.js';

export { socketRecv as socketRecvfrom };

interface Socket {
  readonly isDatagram: boolean;
  /** The host makes one as the socket is bound or connected. */
  endpoint?: Endpoint;
  /** Where a connected datagram socket sends. */
  peer?: Address;
  isNonBlocking?: boolean;
}

const MAX_REDIRECTS = 20;
const ANY_ADDRESS: Address = { host: '0.0.0.0', port: 0 };

let open: Map<number, Socket> | undefined;
/** Handles start after those of the standard streams. */
let lastHandle = 2;

function register(socket: Socket): number {
  (open ??= new Map()).set(++lastHandle, socket);
  return lastHandle;
}

function using<Result>(
  handle: number,
  marker: Result,
  action: (socket: Socket) => Steps<Result>,
): Steps<Result> {
  return stepsOrMarker(marker, () => action(open?.get(handle) ?? unusable()));
}

function unusable(): never {
  throw new Fault('network', 'the socket is not open');
}

const endpointOf = (socket: Socket): Endpoint => socket.endpoint ?? unusable();
const patienceOf = (socket: Socket): number => (socket.isNonBlocking ? 0 : Infinity);

/** Sockets speak IPv4, so `localhost` must not come to mean `::1`. */
function* resolve(name: string, port: number): Steps<Address> {
  const [host] = name === '' ? [ANY_ADDRESS.host] : yield* sockets.lookUp(name, 4);
  return { host, port };
}

export function socketCreate(type: string = 'tcp'): number {
  return register({ isDatagram: type.toLowerCase() === 'udp' });
}

export function socketConnect(handle: number, host: string, port: number): Steps<number> {
  return using(handle, -1, function* (socket) {
    const address = yield* resolve(host, port);
    if (socket.isDatagram) socket.peer = address;
    else socket.endpoint = yield* sockets.connect(address);
    return 0;
  });
}

/** Node cannot bind without listening, so a port that is taken shows here. */
export function socketBind(handle: number, host: string, port: number): Steps<number> {
  return using(handle, -1, function* (socket) {
    if (socket.endpoint) return -1;
    const address = yield* resolve(host, port);
    socket.endpoint = yield* socket.isDatagram
      ? sockets.bindUdp(address)
      : sockets.listenTcp(address);
    return 0;
  });
}

export function socketListen(handle: number): number {
  const socket = open?.get(handle);
  return socket?.endpoint && !socket.endpoint.peer && !socket.isDatagram ? 0 : -1;
}

export function socketAccept(handle: number): Steps<number> {
  return using(handle, -1, function* (socket) {
    const endpoint = yield* sockets.accept(endpointOf(socket), patienceOf(socket));
    return endpoint ? register({ isDatagram: false, endpoint }) : -1;
  });
}

export function socketSend(handle: number, bytes: string): Steps<number> {
  return using(handle, -1, (socket) => send(socket, bytes, socket.peer));
}

export function socketSendto(
  handle: number,
  bytes: string,
  host: string,
  port: number,
): Steps<number> {
  return using(handle, -1, function* (socket) {
    return yield* send(socket, bytes, yield* resolve(host, port));
  });
}

function* send(socket: Socket, bytes: string, to: Address | undefined): Steps<number> {
  if (socket.isDatagram && to) {
    // What only talks to this machine need not be reachable from others.
    const local = to.host.startsWith('127.') ? { host: '127.0.0.1', port: 0 } : ANY_ADDRESS;
    socket.endpoint ??= yield* sockets.bindUdp(local);
  }
  yield* sockets.send(endpointOf(socket), bytes, to);
  return bytes.length;
}

export function socketRecv(handle: number, most: number = 4096): Steps<string> {
  return using(handle, '', function* (socket) {
    return (yield* sockets.receive(endpointOf(socket), most, patienceOf(socket)))?.bytes ?? '';
  });
}

export function socketClose(handle: number): Steps<null> {
  return using(handle, null, function* (socket) {
    open?.delete(handle);
    yield* sockets.closeSocket(endpointOf(socket));
    return null;
  });
}

export function socketSetNonblocking(handle: number, isEnabled: boolean = true): null {
  const socket = open?.get(handle);
  if (socket) socket.isNonBlocking = isEnabled;
  return null;
}

export function socketSelectRead(handle: number, milliseconds: number): Steps<boolean> {
  return using(handle, false, (socket) =>
    sockets.isReadable(endpointOf(socket), Math.max(0, milliseconds)),
  );
}

/** The host buffers what is sent, so a socket that can send at all is ready to. */
export function socketSelectWrite(handle: number): boolean {
  const socket = open?.get(handle);
  return socket !== undefined && (socket.isDatagram || socket.endpoint?.peer !== undefined);
}

export function socketGetHostByName(name: string): Steps<string> {
  return stepsOrMarker(ANY_ADDRESS.host, function* () {
    return (yield* resolve(name, 0)).host;
  });
}

/** Read from the list of interfaces: nothing is sent. */
export function socketGetLocalIp(): string {
  const addresses = Object.values(builtin('os').networkInterfaces()).flatMap((list) => list ?? []);
  return (
    addresses.find(({ family, internal }) => family === 'IPv4' && !internal)?.address ?? '127.0.0.1'
  );
}

function request(method: string, url: string, body?: string): Steps<string> {
  const headers: [string, string][] =
    body === undefined ? [] : [['Content-Type', 'application/x-www-form-urlencoded']];
  return stepsOrMarker('', function* () {
    const options = {
      method,
      headers,
      body,
      encoding: 'latin1',
      redirects: MAX_REDIRECTS,
    } as const;
    return (yield* fetchUrlSteps(url, options)).body;
  });
}

export const httpGet = (url: string): Steps<string> => request('GET', url);
export const httpDelete = (url: string): Steps<string> => request('DELETE', url);
export const httpPost = (url: string, body: string = ''): Steps<string> =>
  request('POST', url, body);
export const httpPut = (url: string, body: string = ''): Steps<string> => request('PUT', url, body);
export const httpPatch = (url: string, body: string = ''): Steps<string> =>
  request('PATCH', url, body);

/** As `orMarker`, for a call that waits. */
function* stepsOrMarker<Result>(marker: Result, steps: () => Steps<Result>): Steps<Result> {
  try {
    return yield* steps();
  } catch (thrown) {
    if (thrown instanceof Fault) return marker;
    throw thrown;
  }
}
