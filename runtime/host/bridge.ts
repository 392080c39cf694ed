// The one bridge to a thread that runs the event loop, for programs that never return to their own.
// It starts on first use. Each operation is written once, as steps: a task suspends on them with
// `yield*`, and plain code waits for them with `blockOn`.
import type { MessagePort } from 'node:worker_threads';
import type { FaultKind } from '../values/errors.js';
import { type Steps, suspend, useEventSource } from '../values/tasks.js';
import { builtin } from './node.js';
import { flush } from './output.js';
import { systemFault } from './system-errors.js';

type Operations = Record<string, (...args: never[]) => unknown>;

/** Operations that run on the bridge's thread. Their arguments and results are cloned. */
export interface Service<Offered extends Operations = Operations> {
  /** The kind of fault that a failed operation raises, with the `code` of its error. */
  readonly faults: FaultKind;
  /**
   * Makes the operations, once. It travels to the thread as text, which survives bundling, so it
   * can use nothing outside itself but globals: Node's modules come from `process.getBuiltinModule`.
   */
  readonly start: () => Offered;
}

/** The service is its source on first use, and its number after that. Call 0 wants no answer. */
type Call = [id: number, service: number | string, operation: string, args: unknown[]];
type Answer = [id: number, result: unknown, error?: { code?: string; message: string }];

interface Link {
  readonly port: MessagePort;
  /** Counts the answers sent, so that a blocked thread has something to wait on. */
  readonly sent: Int32Array;
}

let link: Link | undefined;
let lastId = 0;
const services: Service[] = [];
const awaited = /* @__PURE__ */ new Map<number, (answer: Answer) => void>();

/** Runs an operation and gives its result. The process stays alive until the answer comes. */
export function* ask<Offered extends Operations, Name extends keyof Offered & string>(
  service: Service<Offered>,
  operation: Name,
  ...args: Parameters<Offered[Name]>
): Steps<Awaited<ReturnType<Offered[Name]>>> {
  const id = ++lastId;
  post(id, service, operation, args).ref();
  const [, result, error] = yield* suspend<Answer>((wake) => awaited.set(id, wake));
  if (error) throw systemFault(service.faults, error);
  return result as Awaited<ReturnType<Offered[Name]>>;
}

/** Starts an operation whose outcome nobody needs. Operations start in the order they are sent. */
export function tell<Offered extends Operations, Name extends keyof Offered & string>(
  service: Service<Offered>,
  operation: Name,
  ...args: Parameters<Offered[Name]>
): void {
  post(0, service, operation, args);
}

/**
 * Waits for steps that only ask the bridge. Unlike `block`, it lets no other task run meanwhile, as
 * a blocking call in C would not.
 */
export function blockOn<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) {
    const woken: unknown[] = [];
    step.value((result) => woken.push(result));
    flush();
    while (woken.length === 0) poll(Infinity);
    step = steps.next(woken[0]);
  }
  return step.value;
}

function post(id: number, service: Service, operation: string, args: unknown[]): MessagePort {
  const { port } = (link ??= connect());
  const known = services.indexOf(service);
  port.postMessage([id, known < 0 ? `(${service.start})` : known, operation, args] satisfies Call);
  if (known < 0) services.push(service);
  return port;
}

function connect(): Link {
  const threads = builtin('worker_threads');
  const { port1: port, port2: farPort } = new threads.MessageChannel();
  const sent = new Int32Array(new SharedArrayBuffer(4));
  new threads.Worker(`(${answerCalls})()`, {
    eval: true,
    workerData: { port: farPort, sent } satisfies Link,
    transferList: [farPort],
    env: threads.SHARE_ENV,
    execArgv: [],
    // With streams of its own, the thread leaves the descriptors in blocking mode.
    stdout: true,
    stderr: true,
  }).unref();
  port.on('message', deliver).unref();
  useEventSource({ isBusy: () => awaited.size > 0, poll });
  return { port, sent };
}

function deliver(answer: Answer): void {
  const wake = awaited.get(answer[0]);
  awaited.delete(answer[0]);
  if (awaited.size === 0) link?.port.unref();
  wake?.(answer);
}

function poll(milliseconds: number): void {
  const { port, sent } = link as Link;
  const { receiveMessageOnPort } = builtin('worker_threads');
  // Read first: an answer sent after the port proves empty then ends the wait at once.
  const seen = Atomics.load(sent, 0);
  let received = receiveMessageOnPort(port);
  if (received === undefined && milliseconds > 0) {
    Atomics.wait(sent, 0, seen, milliseconds);
    received = receiveMessageOnPort(port);
  }
  for (; received !== undefined; received = receiveMessageOnPort(port)) deliver(received.message);
}

/** The thread's whole program. Like a service, it travels as text. */
function answerCalls(): void {
  const { port, sent } = process.getBuiltinModule('worker_threads').workerData as Link;
  const { runInThisContext } = process.getBuiltinModule('vm');
  const started: Operations[] = [];
  const unanswered = new Set<number>();

  function answer(message: Answer): void {
    if (!unanswered.has(message[0])) return;
    port.postMessage(message);
    unanswered.delete(message[0]);
    Atomics.add(sent, 0, 1);
    Atomics.notify(sent, 0);
  }

  function fail(id: number, thrown: unknown): void {
    const { code, message = String(thrown) } = Object(thrown) as NodeJS.ErrnoException;
    answer([id, undefined, { code: typeof code === 'string' ? code : undefined, message }]);
  }

  port.on('message', async ([id, service, operation, args]: Call) => {
    if (id !== 0) unanswered.add(id);
    try {
      if (typeof service === 'string') {
        // The number is taken even if the service fails to start, as the other side counts it.
        const source = service;
        service = started.push({}) - 1;
        started[service] = runInThisContext(source)();
      }
      const result = started[service][operation](...(args as never[]));
      answer([id, result instanceof Promise ? await result : result]);
    } catch (error) {
      fail(id, error);
    }
  });
  // A blocked program could not hear this thread die, and would wait for ever.
  process.on('uncaughtException', (error) => unanswered.forEach((id) => fail(id, error)));
}
