// The HTTP server. The bridge's thread speaks the protocol; the program's thread takes whole
// requests and gives whole replies.
import { Exit, Fault } from '../values/errors.js';
import { start, type Steps, suspend } from '../values/tasks.js';
import { ask, blockOn, type Service, tell } from './bridge.js';
import { flattenHeaders, type Headers, pairHeaders } from './http-headers.js';
import { type Arrival, type ServerOperations, serverOperations } from './http-server-thread.js';
import { addressToBind } from './process.js';
import type { Encoding } from './reader.js';

/** A request with a larger body, 8 MiB, gets 413 and never reaches the program. */
export const REQUEST_BODY_LIMIT = 8_388_608;

export interface ListenOptions {
  /** 0 takes any free port. */
  readonly port: number;
  /** Every interface by default. `KOINE_HOST` overrides it. */
  readonly host?: string;
  /** Of request and reply bodies. */
  readonly encoding?: Encoding;
  readonly bodyLimit?: number;
}

export interface Reply {
  readonly status: number;
  /** The server adds `Content-Length` itself. */
  readonly headers?: Headers;
  readonly body?: string;
  /** A file to send in place of `body`. */
  readonly file?: string;
}

/** Hears of a handler's failure, which gives the client 500. */
type Report = (thrown: unknown, request: HttpRequest) => void;

const SERVER: Service<ServerOperations> = { faults: 'network', start: serverOperations };

export class HttpRequest {
  readonly method: string;
  /** The path and the query as they were sent. None of the three is decoded. */
  readonly target: string;
  readonly path: string;
  /** Without its `?`. */
  readonly query: string;
  readonly version: string;
  /** The client's address. */
  readonly peer: string;
  readonly body: string;
  /** The status of the reply, once there is one. */
  status: number | undefined;
  private readonly id: number;
  private readonly head: string;

  constructor(
    [id, head, body]: Arrival,
    private readonly encoding: Encoding,
  ) {
    [this.id, this.head, this.body] = [id, head, body];
    [this.method, this.target, this.version, this.peer] = head.split('\n', 4);
    const mark = this.target.indexOf('?');
    this.path = mark < 0 ? this.target : this.target.slice(0, mark);
    this.query = mark < 0 ? '' : this.target.slice(mark + 1);
  }

  get headers(): Headers {
    return pairHeaders(this.head.split('\n').slice(4));
  }

  /** Sends the reply; a second one is ignored. A bad status or header is a `value` fault. */
  reply({ status, headers = [], body = '', file }: Reply): void {
    if (this.status !== undefined) return;
    if (!Number.isInteger(status) || status < 200 || status > 999) {
      throw new Fault('value', `${status} is not a status that a reply can have`, 'ESTATUS');
    }
    const own = headers.filter(
      ([name]) => !/^(content-length|transfer-encoding|trailer)$/i.test(name),
    );
    const flat = flattenHeaders(own, this.encoding);
    if (file === undefined) tell(SERVER, 'reply', this.id, status, flat, body, this.encoding);
    else tell(SERVER, 'replyWithFile', this.id, status, flat, file);
    this.status = status;
  }
}

export class HttpServer {
  isOpen = true;

  constructor(
    private readonly id: number,
    readonly host: string,
    readonly port: number,
    private readonly encoding: Encoding,
  ) {}

  /** Takes no more requests. Those in hand can still be answered, and then serving ends. */
  close(): void {
    this.isOpen = false;
    tell(SERVER, 'stop', this.id);
  }

  /**
   * Handles one request at a time until the server is closed. A handler gives its reply or calls
   * `request.reply`; one that does neither has failed.
   */
  serve(handle: (request: HttpRequest) => Reply | void, report: Report): void {
    try {
      while (this.isOpen) {
        for (const request of blockOn(this.take())) {
          try {
            request.reply(this.isOpen ? (handle(request) ?? NO_REPLY) : CLOSED);
          } catch (thrown) {
            recover(thrown, request, report);
          }
        }
      }
    } finally {
      blockOn(this.finish());
    }
  }

  /** As `serve`, with a task for each request, so that a handler may wait while others run. */
  *serveSteps(handle: (request: HttpRequest) => Steps<Reply | void>, report: Report): Steps<void> {
    const escaped: unknown[] = [];
    let running = 0;
    let wake: (() => void) | undefined;
    while (this.isOpen) {
      for (const request of yield* this.take()) {
        running++;
        const task = start(this.answer(request, handle, report));
        task.whenEnded(() => {
          if (task.state === 'failed') {
            escaped.push(task.error);
            this.close();
          }
          if (--running > 0 && escaped.length === 0) return;
          wake?.();
          wake = undefined;
        });
      }
    }
    if (running > 0 && escaped.length === 0) yield* suspend((resume) => (wake = resume));
    yield* this.finish();
    if (escaped.length > 0) throw escaped[0];
  }

  private *answer(
    request: HttpRequest,
    handle: (request: HttpRequest) => Steps<Reply | void>,
    report: Report,
  ): Steps<void> {
    try {
      request.reply(this.isOpen ? ((yield* handle(request)) ?? NO_REPLY) : CLOSED);
    } catch (thrown) {
      recover(thrown, request, report);
    }
  }

  private *take(): Steps<HttpRequest[]> {
    const arrivals = yield* ask(SERVER, 'take', this.id);
    return arrivals.map((arrival) => new HttpRequest(arrival, this.encoding));
  }

  private finish(): Steps<void> {
    this.isOpen = false;
    return ask(SERVER, 'finish', this.id);
  }
}

const PLAIN: Headers = [['Content-Type', 'text/plain']];
const NO_REPLY: Reply = { status: 500, headers: PLAIN, body: '500 Internal Server Error' };
const CLOSED: Reply = { status: 503, headers: PLAIN, body: '503 Service Unavailable' };

function recover(thrown: unknown, request: HttpRequest, report: Report): void {
  if (thrown instanceof Exit) {
    request.reply(CLOSED);
    throw thrown;
  }
  report(thrown, request);
  request.reply(NO_REPLY);
}

/** Binds a port. Requests wait until the server serves. */
export function* listenSteps(options: ListenOptions): Steps<HttpServer> {
  const { encoding = 'utf8', bodyLimit = REQUEST_BODY_LIMIT } = options;
  const host = addressToBind(options.host);
  const [id, port] = yield* ask(SERVER, 'listen', host, options.port, bodyLimit, encoding);
  return new HttpServer(id, host, port, encoding);
}

export function listen(options: ListenOptions): HttpServer {
  return blockOn(listenSteps(options));
}
