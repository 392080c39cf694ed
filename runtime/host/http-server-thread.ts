// The half of the HTTP server that runs on the bridge's thread. It travels there as text.
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Encoding } from './reader.js';

/**
 * A request's number, head and body. The head is one string, which is far cheaper to send than its
 * parts: the method, target, version, peer, then header names and values, each on a line.
 */
export type Arrival = [id: number, head: string, body: string];

export type ServerOperations = {
  listen(host: string, port: number, limit: number, encoding: Encoding): Promise<[number, number]>;
  /** Every request that is waiting, once there is one; none when the server has stopped. */
  take(server: number): Promise<Arrival[]>;
  reply(id: number, status: number, headers: string[], body: string, encoding: Encoding): void;
  replyWithFile(id: number, status: number, headers: string[], path: string): Promise<void>;
  stop(server: number): void;
  /** Stops, and waits for the replies already given to leave. */
  finish(server: number): Promise<void>;
};

interface Site {
  readonly server: Server;
  readonly arrivals: Arrival[];
  wake?: () => void;
}

export function serverOperations(): ServerOperations {
  const { createServer, STATUS_CODES } = process.getBuiltinModule('http');
  const { once } = process.getBuiltinModule('events');
  const PATIENCE_MS = 2000;
  const sites = new Map<number, Site>();
  const unanswered = new Map<number, ServerResponse>();
  let lastId = 0;

  function receive(site: Site, request: IncomingMessage, response: ServerResponse, body: string) {
    if (!site.server.listening) return refuse(response, 503).end();
    const { method, url, httpVersion, socket, rawHeaders } = request;
    const head = `${method}\n${url}\n${httpVersion}\n${socket.remoteAddress ?? ''}\n`;
    unanswered.set(++lastId, response);
    // Requests that arrive in one turn of the loop cross the bridge together.
    if (site.arrivals.push([lastId, head + rawHeaders.join('\n'), body]) === 1) {
      setImmediate(() => site.wake?.());
    }
  }

  function readBody(
    request: IncomingMessage,
    response: ServerResponse,
    limit: number,
    use: (body: Buffer) => void,
  ): void {
    const chunks: Buffer[] = [];
    let size = 0;
    const tooLarge = (): void => {
      refuse(response, 413);
      // A client that is still sending would see a reset in place of the reply.
      const timer = setTimeout(() => response.end(), PATIENCE_MS);
      request.removeAllListeners('data').resume();
      request.on('end', () => response.end(() => clearTimeout(timer)));
    };
    if (Number(request.headers['content-length']) > limit) return tooLarge();
    request.on('data', (chunk) =>
      (size += chunk.length) > limit ? tooLarge() : chunks.push(chunk),
    );
    request.on('end', () => size <= limit && use(Buffer.concat(chunks)));
  }

  function refuse(response: ServerResponse, status: number): ServerResponse {
    const text = `${status} ${STATUS_CODES[status]}`;
    const headers = { 'Content-Type': 'text/plain', 'Content-Length': text.length };
    response.writeHead(status, { ...headers, Connection: 'close' }).write(text);
    return response;
  }

  function claim(id: number): ServerResponse | undefined {
    const response = unanswered.get(id);
    unanswered.delete(id);
    return response;
  }

  function begin(response: ServerResponse, status: number, headers: string[], size: number): void {
    if (status !== 204 && status !== 304) headers.push('Content-Length', String(size));
    response.writeHead(status, headers);
  }

  function stop(id: number): void {
    const site = sites.get(id);
    if (!site?.server.listening) return;
    site.server.close();
    for (const [request] of site.arrivals.splice(0)) {
      refuse(claim(request) as ServerResponse, 503).end();
    }
    site.wake?.();
  }

  return {
    async listen(host, port, limit, encoding) {
      const site: Site = { server: createServer(), arrivals: [] };
      site.server.on('request', (request, response) => {
        const { headers } = request;
        if (!headers['content-length'] && !headers['transfer-encoding']) {
          return receive(site, request, response, '');
        }
        readBody(request, response, limit, (body) =>
          receive(site, request, response, body.toString(encoding)),
        );
      });
      await once(site.server.listen(port, host), 'listening');
      // A connection that could not be accepted is no reason to stop.
      site.server.on('error', () => {});
      sites.set(++lastId, site);
      return [lastId, (site.server.address() as AddressInfo).port];
    },

    async take(id) {
      const site = sites.get(id);
      while (site?.server.listening && site.arrivals.length === 0) {
        await new Promise<void>((resolve) => (site.wake = resolve));
      }
      return site?.arrivals.splice(0) ?? [];
    },

    reply(id, status, headers, body, encoding) {
      const response = claim(id);
      if (!response) return;
      const size = Buffer.byteLength(body, encoding);
      begin(response, status, headers, size);
      // Node writes the head in the encoding of a string body, and the head is a byte string.
      response.end(size === body.length ? body : Buffer.from(body, encoding), 'latin1');
    },

    async replyWithFile(id, status, headers, path) {
      const response = claim(id);
      if (!response) return;
      const { createReadStream, promises } = process.getBuiltinModule('fs');
      const content = createReadStream(path);
      try {
        const [file] = await Promise.all([promises.stat(path), once(content, 'ready')]);
        if (!file.isFile()) throw new Error('not a file');
        begin(response, status, headers, file.size);
        process.getBuiltinModule('stream').pipeline(content, response, () => {});
      } catch {
        content.on('error', () => {}).destroy();
        refuse(response, 404).end();
      }
    },

    stop,

    async finish(id) {
      stop(id);
      const server = sites.get(id)?.server;
      if (!server) return;
      sites.delete(id);
      const countConnections = (): Promise<number> =>
        new Promise((resolve) => server.getConnections((_, count) => resolve(count)));
      const due = Date.now() + PATIENCE_MS;
      while (Date.now() < due && (await countConnections()) > 0) {
        server.closeIdleConnections();
        await new Promise((resolve) => setTimeout(resolve, 2));
      }
      server.closeAllConnections();
    },
  };
}
