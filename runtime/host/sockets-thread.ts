// The half of the sockets that runs on the bridge's thread. It travels there as text.
import type { Socket as DatagramSocket } from 'node:dgram';
import type { AddressInfo, Server, Socket } from 'node:net';

export interface Address {
  readonly host: string;
  readonly port: number;
}

/** A connection, a listener or a datagram socket. It is plain data, and safe to copy. */
export interface Endpoint {
  readonly id: number;
  readonly local: Address;
  /** Only a connection has one. */
  readonly peer?: Address;
}

export interface Datagram {
  readonly bytes: string;
  readonly from: Address;
}

export type SocketOperations = {
  connect(to: Address, tls: boolean, timeout: number): Promise<Endpoint>;
  listen(at: Address, backlog?: number): Promise<Endpoint>;
  bind(at: Address): Promise<Endpoint>;
  ready(id: number, timeout: number): Promise<boolean>;
  accept(id: number, timeout: number): Promise<Endpoint | undefined>;
  receive(id: number, most: number, timeout: number): Promise<Datagram | undefined>;
  send(id: number, bytes: string, to?: Address): Promise<void>;
  close(id: number): Promise<void>;
  lookUp(name: string, family: number): Promise<string[]>;
};

interface Entry {
  readonly socket: Socket | Server | DatagramSocket;
  /** What has come and not been taken: connections for a listener, else data. */
  readonly arrived: (Socket | Datagram)[];
  readonly waiting: Set<() => void>;
  ended?: boolean;
  error?: Error;
}

export function socketOperations(): SocketOperations {
  const net = process.getBuiltinModule('net');
  const { once } = process.getBuiltinModule('events');
  /** A connection stops reading when this many chunks wait, and further datagrams are dropped. */
  const BACKLOG = 1024;
  const entries = new Map<number, Entry>();
  let lastId = 0;

  const failure = (code: string): Error => Object.assign(new Error(code), { code });
  const wake = (entry: Entry): void => entry.waiting.forEach((waiter) => waiter());

  function find(id: number): Entry {
    const entry = entries.get(id);
    if (!entry) throw failure('EBADF');
    return entry;
  }

  function register(socket: Entry['socket'], peer?: Address): Endpoint {
    const entry: Entry = { socket, arrived: [], waiting: new Set() };
    const on = <Event extends unknown[]>(name: string, note: (...event: Event) => unknown) =>
      (socket as Socket).on(name, (...event: unknown[]) => {
        note(...(event as Event));
        wake(entry);
      });
    on('error', (error: Error) => (entry.error = error));
    on('end', () => (entry.ended = true));
    on('close', () => (entry.ended = true));
    on('connection', (client: Socket) => entry.arrived.push(client.on('error', () => {})));
    on('data', (chunk: Buffer) => {
      const count = entry.arrived.push({ bytes: chunk.toString('latin1'), from: peer as Address });
      if (count >= BACKLOG) (socket as Socket).pause();
    });
    on('message', (chunk: Buffer, { address: host, port }: AddressInfo) => {
      if (entry.arrived.length >= BACKLOG) return;
      entry.arrived.push({ bytes: chunk.toString('latin1'), from: { host, port } });
    });
    entries.set(++lastId, entry);
    const { address: host = '', port = 0 } = socket.address() as Partial<AddressInfo>;
    return { id: lastId, local: { host, port }, peer };
  }

  function registerConnection(socket: Socket): Endpoint {
    const peer = { host: socket.remoteAddress ?? '', port: socket.remotePort ?? 0 };
    const endpoint = register(socket.setNoDelay(), peer);
    if (socket.destroyed || socket.readableEnded) find(endpoint.id).ended = true;
    return endpoint;
  }

  /** Gives what `take` makes of the entry once it has news, or undefined if time runs out. */
  function whenReady<Result>(id: number, timeout: number, take: (entry: Entry) => Result) {
    const entry = find(id);
    return new Promise<Result | undefined>((resolve, reject) => {
      const stop = (): void => {
        clearTimeout(timer);
        entry.waiting.delete(check);
      };
      const check = (): void => {
        if (entry.arrived.length === 0 && !entry.ended && !entry.error) return;
        stop();
        try {
          resolve(take(entry));
        } catch (error) {
          reject(error);
        }
      };
      const giveUp = (): void => resolve(void stop());
      const timer = timeout < 2 ** 31 ? setTimeout(giveUp, timeout) : undefined;
      entry.waiting.add(check);
      check();
    });
  }

  function takeData({ socket, arrived, error }: Entry, most: number): Datagram {
    if (arrived.length === 0 && error) throw error;
    const chunks = arrived as Datagram[];
    const first = chunks.shift() ?? { bytes: '', from: { host: '', port: 0 } };
    let { bytes } = first;
    // A stream has no boundaries; what does not fit of a datagram is lost.
    if (socket instanceof net.Socket) {
      while (bytes.length < most && chunks.length > 0) bytes += chunks.shift()?.bytes;
      if (bytes.length > most) chunks.unshift({ ...first, bytes: bytes.slice(most) });
      socket.resume();
    }
    return { ...first, bytes: bytes.slice(0, most) };
  }

  return {
    async connect({ host, port }, tls, timeout) {
      const options = { host, port, allowHalfOpen: true };
      const servername = net.isIP(host) ? undefined : host;
      const socket = tls
        ? process.getBuiltinModule('tls').connect({ ...options, servername })
        : net.connect(options);
      if (timeout < 2 ** 31) socket.setTimeout(timeout, () => socket.destroy(failure('ETIMEDOUT')));
      await once(socket, tls ? 'secureConnect' : 'connect');
      return registerConnection(socket.setTimeout(0));
    },

    async listen({ host, port }, backlog) {
      const server = net.createServer({ allowHalfOpen: true });
      await once(server.listen({ host, port, backlog }), 'listening');
      return register(server);
    },

    async bind({ host, port }) {
      const type = net.isIPv6(host) ? 'udp6' : 'udp4';
      const socket = process.getBuiltinModule('dgram').createSocket(type);
      try {
        await once(socket.bind(port, host), 'listening');
      } catch (error) {
        socket.close();
        throw error;
      }
      return register(socket);
    },

    ready: async (id, timeout) => (await whenReady(id, timeout, () => true)) ?? false,

    accept(id, timeout) {
      if (!(find(id).socket instanceof net.Server)) throw failure('EINVAL');
      return whenReady(id, timeout, ({ arrived, error }) => {
        if (arrived.length === 0) throw error ?? failure('EBADF');
        return registerConnection(arrived.shift() as Socket);
      });
    },

    receive(id, most, timeout) {
      if (find(id).socket instanceof net.Server) throw failure('ENOTCONN');
      return whenReady(id, timeout, (entry) => takeData(entry, most));
    },

    send(id, bytes, to) {
      const { socket } = find(id);
      const data = Buffer.from(bytes, 'latin1');
      return new Promise((resolve, reject) => {
        const done = (error?: Error | null): void => (error ? reject(error) : resolve());
        if (socket instanceof net.Socket) {
          if (socket.writable) socket.write(data, done);
          else done(failure('EPIPE'));
        } else if (socket instanceof net.Server || !to) done(failure('ENOTCONN'));
        else socket.send(data, to.port, to.host, done);
      });
    },

    async close(id) {
      const entry = entries.get(id);
      if (!entry) return;
      entries.delete(id);
      const { socket, arrived } = entry;
      for (const item of arrived.splice(0)) if (item instanceof net.Socket) item.destroy();
      if (socket instanceof net.Socket) socket.destroySoon();
      else socket.close();
      entry.ended = true;
      wake(entry);
    },

    async lookUp(name, family) {
      const { lookup } = process.getBuiltinModule('dns').promises;
      return (await lookup(name, { family, all: true })).map(({ address }) => address);
    },
  };
}
