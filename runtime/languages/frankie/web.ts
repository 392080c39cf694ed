// `web_app`: routes, filters and the serving loop.
import { type HttpRequest, type HttpServer, listen } from '../../host/http-server.js';
import { write } from '../../host/output.js';
import { reportError } from '../../host/trace.js';
import { catchFault } from '../../values/errors.js';
import { Table } from '../../values/table.js';
import { anyToI } from './conversion.js';
import { caught, fail, IOError, ValueError } from './errors.js';
import { expectBlock, expectString } from './expect.js';
import { bindMethod, type Methods } from './native.js';
import { quoted } from './quoting.js';
import { type Lambda, NativeObject, type Value } from './values.js';
import { response, toResponse, WebRequest, type WebResponse } from './web-messages.js';

interface Route {
  readonly verb: string;
  readonly matcher: RegExp;
  readonly names: readonly string[];
  readonly handler: Lambda;
}

const PATH_PARAMETER = /(?<!\(\?):([a-zA-Z_]\w*)/g;

export function webApp(): NativeObject {
  return new WebApp();
}

class WebApp extends NativeObject {
  readonly typeName = 'App';
  private readonly routes: Route[] = [];
  private readonly before: Lambda[] = [];
  private readonly after: Lambda[] = [];
  private notFound: Lambda = () => response('404 Not Found', 404);

  method(name: string): Lambda | undefined {
    return bindMethod(APP_METHODS, this, name);
  }

  toString(): string {
    return '<FrankieApp>';
  }

  route(verb: string, path: Value, block: Value): null {
    const pattern = expectString(path, verb.toLowerCase());
    const handler = expectBlock(block, 1, verb.toLowerCase());
    const names = [...pattern.matchAll(PATH_PARAMETER)].map(([, name]) => name);
    this.routes.push({ verb, matcher: matcherFor(pattern), names, handler });
    return null;
  }

  filter(moment: 'before' | 'after', block: Value): null {
    this[moment].push(expectBlock(block, moment === 'before' ? 1 : 2, moment));
    return null;
  }

  fallBackOn(block: Value): null {
    this.notFound = expectBlock(block, 1, 'not_found');
    return null;
  }

  run(port: Value = 3000, host: Value = '0.0.0.0'): null {
    const server = bind(Number(anyToI(port)), expectString(host, 'run') || undefined);
    write(`🧟 Frankie web server running on http://${server.host}:${server.port}\n`);
    write('   Press Ctrl+C to stop.\n\n');
    server.serve(
      (request) => {
        const reply = this.dispatch(request).toReply();
        log(request, reply.status);
        return reply;
      },
      (thrown, request) => {
        reportError(thrown, { caught });
        log(request, 500);
      },
    );
    return null;
  }

  private dispatch(source: HttpRequest): WebResponse {
    const wanted = source.method === 'HEAD' ? 'GET' : source.method;
    for (const { verb, matcher, names, handler } of this.routes) {
      const match = verb === wanted && matcher.exec(source.path);
      if (!match) continue;
      const params = names.map((name, index): [Value, Value] => [name, match[index + 1] ?? null]);
      const request = new WebRequest(source, new Table(params));
      for (const filter of this.before) filter(request);
      const result = toResponse(handler(request));
      for (const filter of this.after) filter(request, result);
      return result;
    }
    return toResponse(this.notFound(new WebRequest(source, new Table())));
  }
}

/** Apart from its `:name` segments, a route is a regular expression. */
function matcherFor(pattern: string): RegExp {
  try {
    return new RegExp(`^${pattern.replace(PATH_PARAMETER, '([^/]+)')}$`);
  } catch {
    return fail(ValueError, `invalid route pattern: ${quoted(pattern)}`);
  }
}

function bind(port: number, host: string | undefined): HttpServer {
  return catchFault(
    () => listen({ port, host }),
    (fault) => fail(IOError, `cannot listen on port ${port}: ${fault.message}`),
  );
}

function log({ peer, method, target, version }: HttpRequest, status: number): void {
  write(`  ${peer}  "${method} ${target} HTTP/${version}" ${status} -\n`);
}

const APP_METHODS: Methods<WebApp> = {
  get: ['pattern, handler', (app, pattern, handler) => app.route('GET', pattern, handler)],
  post: ['pattern, handler', (app, pattern, handler) => app.route('POST', pattern, handler)],
  put: ['pattern, handler', (app, pattern, handler) => app.route('PUT', pattern, handler)],
  patch: ['pattern, handler', (app, pattern, handler) => app.route('PATCH', pattern, handler)],
  delete: ['pattern, handler', (app, pattern, handler) => app.route('DELETE', pattern, handler)],
  before: ['handler', (app, handler) => app.filter('before', handler)],
  after: ['handler', (app, handler) => app.filter('after', handler)],
  not_found: ['handler', (app, handler) => app.fallBackOn(handler)],
  run: ['port?, host?', (app, port, host) => app.run(port, host)],
};
