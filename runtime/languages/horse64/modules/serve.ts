// `net.serve`.
import { type HttpRequest, type HttpServer, listenSteps } from '../../../host/http-server.js';
import type { Reply } from '../../../host/http-server.js';
import { contentTypeOf, staticReply } from '../../../host/static-files.js';
import { reportError } from '../../../host/trace.js';
import { bytesFromText, bytesToText } from '../../../values/bytes.js';
import { decodeQuery } from '../../../values/percent-encoding.js';
import { callSuspending, type Steps } from '../../../values/tasks.js';
import { callableLater, native, nativeLater } from '../calls.js';
import { fail, ValueError } from '../errors.js';
import { expectStr, expectWhole, refuse } from '../expect.js';
import { itemsOf } from '../indexing.js';
import { Bytes, mapOf, NativeObject, type Value } from '../values.js';
import { uri } from './paths.js';
import { about } from './streams.js';

interface Route {
  readonly place: string;
  /** Its groups are what the wildcards stand for. */
  readonly pattern: RegExp;
  readonly methods: readonly string[];
  answer(request: HttpRequest, parts: string[]): Steps<Reply | void> | Reply;
}

const READING = ['get', 'head'];

function withType(type: string, reply: Omit<Reply, 'headers'>): Reply {
  return { ...reply, headers: [['Content-Type', type]] };
}

const refusal = (status: number, reason: string): Reply =>
  withType('text/plain', { status, body: `${status} ${reason}` });

const bodyOf = (content: Value): string =>
  content instanceof Bytes ? content.data : bytesFromText(expectStr(content));

const placeOf = (mapTo: Value): string => `/${expectStr(mapTo)}`.replace(/\/+/g, '/');

/** `*` is one part of a path and `**` the rest. A place that ends in `/` has all that is below. */
function patternOf(place: string): RegExp {
  const wildcards: Record<string, string> = { '*': '([^/]*)', '**': '(.*)' };
  const parts = place
    .replace(/\/$/, '')
    .split('/')
    .map((part) => (/^\*\*?$/.test(part) ? wildcards[part] : part.replace(/\W/g, '\\$&')));
  return new RegExp(`^${parts.join('/')}${place.endsWith('/') ? '(?:/.*)?' : ''}$`, 's');
}

/** A reply written out whole: a status line if any, headers, an empty line and the body. */
function parseReply(bytes: string): Reply {
  const [head, ...rest] = bytes.split(/((?:^|\r?\n)\r?\n)/);
  const lines = head.split(/\r?\n/);
  const status = Number(/^HTTP\/1\.[01] (\d{3})/.exec(lines[0])?.[1] ?? 200);
  const headers = lines.flatMap((line): [string, string][] => {
    const found = /^([^:\s]+):\s*(.*)$/.exec(line);
    return found ? [[found[1], found[2]]] : [];
  });
  return { status, headers, body: rest.slice(1).join('') };
}

function guessType(content: Value): string {
  if (typeof content !== 'string') return 'application/octet-stream';
  return `text/${/<[^]*>/.test(content.slice(0, 100)) ? 'html' : 'plain'}; charset=utf-8`;
}

function* callEndpoint(handler: Value, request: HttpRequest, parts: string[]): Steps<Reply | void> {
  let reply: Reply | undefined;
  const replying = (name: string, params: string, make: (...args: Value[]) => Reply): Value =>
    native(name, params, (...args) => {
      reply = make(...args);
      return null;
    });
  // The first of a repeated option counts.
  const optionsOf = (query: string): Value =>
    mapOf(
      decodeQuery(query)
        .filter(([key], at, all) => all.findIndex(([other]) => other === key) === at)
        .flat(),
    );
  const context = new NativeObject('Request', {
    path: uri.unencode_path(request.path),
    method: request.method.toLowerCase(),
    path_options: optionsOf(request.query),
    form_options: request.method === 'POST' ? optionsOf(bytesToText(request.body)) : null,
    reply_content: replying('reply_content', 'reply, content_type?', (content, type) =>
      withType(expectStr(type ?? guessType(content)), { status: 200, body: bodyOf(content) }),
    ),
    reply_file: replying('reply_file', 'reply, content_type?', (path, type) => {
      const file = expectStr(path);
      return withType(expectStr(type ?? contentTypeOf(file)), { status: 200, file });
    }),
    reply_request: replying('reply_request', 'reply', (whole) => parseReply(bodyOf(whole))),
  });
  yield* callSuspending(callableLater(handler, parts.length + 1), context, ...parts);
  return reply;
}

function http(directory: Value = null, port: Value = 8080): NativeObject {
  /** The latest first. */
  let routes: Route[] = [];
  let server: HttpServer | undefined;
  let isStopped = false;

  function add(mapTo: Value, methods: readonly string[], answer: Route['answer']): null {
    const place = placeOf(mapTo);
    routes.unshift({ place, pattern: patternOf(place), methods, answer });
    return null;
  }

  function addFolder(path: Value, mapTo: Value = '/'): null {
    const [folder, place] = [expectStr(path), placeOf(mapTo)];
    if (!place.endsWith('/')) fail(ValueError, 'the place of a directory must end with /');
    const below = ({ path }: HttpRequest): string =>
      path
        .split('/')
        .slice(place.split('/').length - 1)
        .join('/');
    return add(
      place,
      READING,
      (request) => staticReply(folder, below(request)) ?? refusal(404, 'Not Found'),
    );
  }

  function addEndpoint(
    handler: Value,
    mapTo: Value = '/',
    more: Value = null,
    only: Value = null,
  ): null {
    if (typeof handler !== 'function') refuse('a func', handler);
    const methods = only === null ? [...READING, ...itemsOf(more ?? [])] : itemsOf(only);
    const names = methods.map((method) => expectStr(method).toLowerCase());
    return add(mapTo, names, (request, parts) => callEndpoint(handler, request, parts));
  }

  function* handle(request: HttpRequest): Steps<Reply | void> {
    const path = uri.unencode_path(request.path);
    const route = routes.find(({ pattern }) => pattern.test(path));
    if (route === undefined) return refusal(404, 'Not Found');
    if (!route.methods.includes(request.method.toLowerCase()))
      return refusal(405, 'Method Not Allowed');
    const answer = route.answer(request, route.pattern.exec(path)?.slice(1) ?? []);
    return 'status' in answer ? answer : yield* answer;
  }

  function* run(): Steps<null> {
    const options = { port: expectWhole(port), encoding: 'latin1' } as const;
    server = yield* about(`port ${options.port}`, listenSteps(options));
    if (isStopped) server.close();
    yield* server.serveSteps(handle, (thrown) => reportError(thrown));
    return null;
  }

  if (directory !== null) addFolder(directory);
  return new NativeObject('HTTPServer', {
    add_dir: native('add_dir', 'directory, map_to?', addFolder),
    add_endpoint: native('add_endpoint', 'callback, map_to?, add_methods?, methods?', addEndpoint),
    del: native('del', 'map_to', (mapTo) => {
      routes = routes.filter(({ place }) => place !== placeOf(mapTo));
      return null;
    }),
    run: nativeLater('run', '', run),
    shutdown: native('shutdown', '', () => {
      isStopped = true;
      server?.close();
      return null;
    }),
  });
}

export const netServe = { http };
