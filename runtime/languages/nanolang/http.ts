// The `http_server` module: routes by method and exact path, and then a folder of static files.
import { type HttpRequest, type HttpServer, listen, type Reply } from '../../host/http-server.js';
import { flush, write } from '../../host/output.js';
import { staticReply } from '../../host/static-files.js';
import { errorNumber } from '../../host/system-errors.js';
import { reportError } from '../../host/trace.js';
import { bytesToText } from '../../values/bytes.js';
import { Fault } from '../../values/errors.js';
import type { Int } from '../../values/integer.js';
import { fail } from './errors.js';

class Response {
  status = 200;
  readonly headers: [string, string][] = [];
  body = '';
}

type Handler = (request: HttpRequest, response: Response) => unknown;

class Server {
  readonly routes: { readonly method: string; readonly path: string; readonly handler: Handler }[] =
    [];
  folder: string | undefined;
  listener: HttpServer | undefined;

  constructor(readonly port: number) {}

  answer(request: HttpRequest): Reply {
    const response = new Response();
    const route = this.routes.find(
      ({ method, path }) => method === request.method && path === request.path,
    );
    if (route) {
      route.handler(request, response);
      return response;
    }
    response.status = 404;
    httpResponseSendText(response, '404 Not Found');
    return (this.folder !== undefined && staticReply(this.folder, request.path)) || response;
  }
}

export const httpServerCreate = (port: Int): Server => new Server(Number(port));

export function httpServerSetStatic(server: Server, folder: string): null {
  server.folder = bytesToText(folder);
  return null;
}

export function httpServerAddRoute(
  server: Server,
  method: string,
  path: string,
  handler: unknown,
): number {
  if (typeof handler !== 'function') fail('The handler of a route must be a function');
  return server.routes.push({ method, path, handler: handler as Handler }) - 1;
}

/** Serves until the server is stopped. If the port cannot be had, it gives libuv's code. */
export function httpServerStart(server: Server): number {
  try {
    server.listener = listen({ port: server.port, encoding: 'latin1' });
  } catch (thrown) {
    if (!(thrown instanceof Fault) || thrown.kind === 'unavailable') throw thrown;
    return -(errorNumber(thrown.code) || 1);
  }
  const { listener } = server;
  write(`HTTP server listening on http://${listener.host}:${listener.port}\n`);
  flush();
  listener.serve(
    (request) => server.answer(request),
    (thrown) => reportError(thrown),
  );
  return 0;
}

export function httpServerStop({ listener }: Server): null {
  if (listener?.isOpen) listener.close();
  return null;
}

export const httpServerFree = httpServerStop;
export const httpRequestMethod = (request: HttpRequest): string => request.method;
export const httpRequestPath = (request: HttpRequest): string => request.path;
export const httpRequestQuery = (request: HttpRequest): string => request.query;
export const httpRequestBody = (request: HttpRequest): string => request.body;

/** The reason that is sent is the standard one for the status. */
export function httpResponseStatus(response: Response, status: Int): null {
  response.status = Number(status);
  return null;
}

export function httpResponseHeader(response: Response, name: string, value: string): null {
  response.headers.push([name, value]);
  return null;
}

function send(response: Response, type: string, body: string): null {
  response.body = body;
  const hasType = response.headers.some(([name]) => name.toLowerCase() === 'content-type');
  return hasType ? null : httpResponseHeader(response, 'Content-Type', type);
}

export function httpResponseSendJson(response: Response, json: string): null {
  return send(response, 'application/json', json);
}

export function httpResponseSendHtml(response: Response, html: string): null {
  return send(response, 'text/html; charset=utf-8', html);
}

export function httpResponseSendText(response: Response, text: string): null {
  return send(response, 'text/plain; charset=utf-8', text);
}
