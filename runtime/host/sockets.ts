// TCP, UDP, TLS clients and name look-up. Data is byte strings, and timeouts are milliseconds.
// Every operation is steps: a task writes `yield* accept(…)`, and plain code `blockOn(accept(…))`.
import type { Steps } from '../values/tasks.js';
import { ask, type Service } from './bridge.js';
import { addressToBind } from './process.js';
import {
  type Address,
  type Datagram,
  type Endpoint,
  type SocketOperations,
  socketOperations,
} from './sockets-thread.js';

export type { Address, Datagram, Endpoint };

const SOCKETS: Service<SocketOperations> = { faults: 'network', start: socketOperations };

/** With `tls`, the server's certificate must be valid for the host. */
export function connect(to: Address, { tls = false, timeout = Infinity } = {}): Steps<Endpoint> {
  return ask(SOCKETS, 'connect', to, tls, timeout);
}

/** Port 0 takes any free port, which `local` then tells. `KOINE_HOST` overrides the host. */
export function listenTcp({ host, port }: Address, backlog?: number): Steps<Endpoint> {
  return ask(SOCKETS, 'listen', { host: addressToBind(host || undefined), port }, backlog);
}

export function bindUdp({ host, port }: Address): Steps<Endpoint> {
  return ask(SOCKETS, 'bind', { host: addressToBind(host || undefined), port });
}

/** The next connection, or undefined if none comes in time. */
export function accept(listener: Endpoint, timeout = Infinity): Steps<Endpoint | undefined> {
  return ask(SOCKETS, 'accept', listener.id, timeout);
}

/** Ends once the system has all the bytes. A datagram needs `to`. */
export function send(socket: Endpoint, bytes: string, to?: Address): Steps<void> {
  return ask(SOCKETS, 'send', socket.id, bytes, to);
}

/** Up to `most` bytes: none once the peer has closed, and undefined if nothing comes in time. */
export function receive(
  socket: Endpoint,
  most: number,
  timeout = Infinity,
): Steps<Datagram | undefined> {
  return ask(SOCKETS, 'receive', socket.id, most, timeout);
}

/** Whether `receive` or `accept` would return at once, waiting up to `timeout` for that. */
export function isReadable(socket: Endpoint, timeout = 0): Steps<boolean> {
  return ask(SOCKETS, 'ready', socket.id, timeout);
}

/** Wakes whoever waits on the socket. Closing twice is harmless. */
export function closeSocket(socket: Endpoint): Steps<void> {
  return ask(SOCKETS, 'close', socket.id);
}

/** The addresses of a name: of IP version 4 or 6, or by default both. */
export function lookUp(name: string, family: 0 | 4 | 6 = 0): Steps<string[]> {
  return ask(SOCKETS, 'lookUp', name, family);
}
