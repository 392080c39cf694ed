// core:mongoose: routes and middleware, over the shared HTTP server.
import { type HttpRequest, type HttpServer, listen } from '../../host/http-server.js';
import { reportError } from '../../host/trace.js';
import { Table } from '../../values/table.js';
import { callable } from './calls.js';
import { refuse } from './errors.js';
import { language } from './language.js';
import { nativeClass, VARIADIC } from './natives.js';
import { Promised, settleAll } from './promises.js';
import { type Fields, Native, type NativeClass, numberOf, type Value } from './values.js';
import { requestOf, Response } from './web-messages.js';

const MAX_MIDDLEWARE = 32;
const MAX_CAPTURES = 4;
const WILDCARDS: Readonly<Record<string, string>> = { '*': '([^/]*?)', '#': '(.*?)', '?': '(.)' };

interface Route {
  /** None for every method. */
  readonly method: string | undefined;
  readonly pattern: RegExp;
  readonly handler: Value;
}

class App extends Native {
  private readonly routes: Route[] = [];
  private readonly middleware: Value[] = [];
  private server: HttpServer | undefined;

  get type(): NativeClass {
    return SERVER;
  }

  route(method: string | undefined, path: Value, handler: Value): this {
    if (typeof path !== 'string') refuse('A route expects a string as its path');
    const source = path.replace(/[^\w/]/g, (symbol) => WILDCARDS[symbol] ?? `\\${symbol}`);
    this.routes.push({ method, pattern: new RegExp(`^${source}$`), handler: checked(handler) });
    return this;
  }

  use(handler: Value): this {
    if (this.middleware.length === MAX_MIDDLEWARE) {
      refuse(`A server takes at most ${MAX_MIDDLEWARE} middleware functions`);
    }
    this.middleware.push(checked(handler));
    return this;
  }

  listen(port: Value, ready: Value = null): null {
    if (this.server) refuse('The server is already listening');
    const number = numberOf(port) ?? refuse('listen() expects a number as its port');
    const server = (this.server = listen({ port: number }));
    try {
      if (ready !== null) callable(ready, 1)(`Server listening on port ${server.port}`);
      const report = (thrown: unknown): unknown => reportError(thrown, language);
      settleAll();
      server.serve((request) => this.handle(request), report);
    } finally {
      this.close();
      this.server = undefined;
    }
    return null;
  }

  close(): null {
    if (this.server?.isOpen) this.server.close();
    return null;
  }

  private handle(request: HttpRequest): void {
    const params: Fields = new Table();
    const route = this.match(request, params);
    const [req, res] = [requestOf(request, params), new Response(request)];
    for (const handler of route ? [...this.middleware, route.handler] : this.middleware) {
      runHandler(handler, req, res);
      if (res.isSent) return;
    }
    if (route === undefined) res.status(404).send('Not Found');
  }

  /** The first route for a request. Its captures go into `params`. */
  private match({ method, path }: HttpRequest, params: Fields): Route | undefined {
    for (const route of this.routes) {
      const found = (route.method ?? method) === method && route.pattern.exec(path);
      if (!found) continue;
      for (const [index, text] of found.slice(1, MAX_CAPTURES + 1).entries()) {
        params.set(`${index}`, text);
      }
      return route;
    }
    return undefined;
  }
}

/** Promises wait only for each other, so a handler is over once the queue is empty. */
function runHandler(handler: Value, req: Fields, res: Response): void {
  let result: Value;
  try {
    result = callable(handler, 2)(req, res);
  } finally {
    settleAll();
  }
  if (result instanceof Promised && result.state === 'PENDING') {
    refuse('A JavaScript promise cannot settle inside listen()');
  }
}

function checked(handler: Value): Value {
  return typeof handler === 'function' ? handler : refuse('A handler must be a function');
}

export const SERVER: NativeClass = /* @__PURE__ */ nativeClass<App>(
  'Server',
  {
    get: [3, (app, path, handler) => app.route('GET', path, handler)],
    post: [3, (app, path, handler) => app.route('POST', path, handler)],
    put: [3, (app, path, handler) => app.route('PUT', path, handler)],
    delete: [3, (app, path, handler) => app.route('DELETE', path, handler)],
    patch: [3, (app, path, handler) => app.route('PATCH', path, handler)],
    all: [3, (app, path, handler) => app.route(undefined, path, handler)],
    use: [2, (app, handler) => app.use(handler)],
    listen: [VARIADIC, (app, port, ready) => app.listen(port, ready)],
    close: [1, (app) => app.close()],
  },
  () => new App(),
);
