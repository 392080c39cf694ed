// Functions and errors that cross between a language and JavaScript.
import { traceJavaScript } from '../host/trace.js';
import { flush } from '../host/output.js';
import { exitNow } from '../host/process.js';
import { bytesToText } from '../values/bytes.js';
import { Exit, Fault, KoineError } from '../values/errors.js';
import type { Callable } from '../values/functions.js';
import type { FunctionOutline, Outline } from '../values/outline.js';
import { awaitPromise, callSuspending, start, type Steps, toPromise } from '../values/tasks.js';
import type { Boundary } from './crossing.js';

type JsFunction = (...args: unknown[]) => unknown;

/** On an exported later function: the form for a language that blocks and cannot take a promise. */
const BLOCKING = /* @__PURE__ */ Symbol.for('koine.blocking');

export function exportFunction<Value>(
  boundary: Boundary<Value>,
  callee: Callable<Value>,
  outline: Outline,
): JsFunction {
  const declared = functionOutline(outline);
  const known = declared ? undefined : boundary.exported.get(callee);
  if (known) return known;
  const { signature } = callee;

  const takeArguments = (given: unknown[]): Value[] => {
    const params = declared?.params.length ?? signature?.params.length ?? callee.length;
    const required =
      declared?.params.filter((param) => !param.isOptional).length ?? signature?.required ?? 0;
    // JavaScript passes arguments that were not asked for, as `map` does its index.
    const args = declared?.rest || signature?.rest ? given : given.slice(0, params);
    if (args.length < required) {
      throw new Fault(
        'type',
        `${signature?.name ?? 'the function'} needs ${required} arguments, not ${args.length}`,
      );
    }
    const crossing = boundary.cross();
    return args.map((arg, index) => {
      if (arg === undefined && index >= required && index < params) return undefined as Value;
      return crossing.fromJs(arg, declared?.params[index]?.type ?? declared?.rest);
    });
  };
  const giveResult = (result: Value): unknown => boundary.cross().toJs(result, declared?.result);
  const fail = (thrown: unknown): never => exportError(boundary, thrown);
  const blocking = function (...args: unknown[]): unknown {
    try {
      return giveResult(callee(...takeArguments(args)));
    } catch (thrown) {
      return fail(thrown);
    }
  };
  function* steps(args: unknown[]): Steps {
    return giveResult(yield* callSuspending(callee, ...takeArguments(args)));
  }
  const later = (...args: unknown[]): unknown => toPromise(start(steps(args))).catch(fail);

  const isLater = declared?.isLater ?? boundary.interop.isLater?.(callee);
  const exported = isLater ? Object.assign(later, { [BLOCKING]: blocking }) : blocking;
  Object.defineProperty(exported, 'name', { value: signature?.name ?? '' });
  boundary.natives.set(exported, () => callee as Value);
  boundary.exported.set(callee, exported);
  return exported;
}

export function importFunction<Value>(
  boundary: Boundary<Value>,
  original: JsFunction,
  outline: Outline,
  receiver?: object,
): Callable<Value> {
  if (import.meta.url?.startsWith('file:')) traceJavaScript(new URL('.', import.meta.url).href);
  const declared = functionOutline(outline);
  const call = (callee: JsFunction, values: Value[]): unknown => {
    const crossing = boundary.cross();
    const args = values.map((value, index) => crossing.toJs(value, declared?.params[index]?.type));
    // JavaScript may print, and must not overtake what the program printed.
    flush();
    try {
      return isClass(callee) ? Reflect.construct(callee, args) : callee.apply(receiver, args);
    } catch (thrown) {
      return importError(boundary, thrown);
    }
  };
  const takeResult = (result: unknown): Value => boundary.cross().fromJs(result, declared?.result);
  const blocking = boundary.interop.hasPromises ? undefined : Reflect.get(original, BLOCKING);
  const imported: Callable<Value> = (...args) => takeResult(call(blocking ?? original, args));
  if (!boundary.interop.hasPromises) {
    imported.steps = function* (...args) {
      const result = call(blocking ?? original, args);
      if (!(result instanceof Promise)) return takeResult(result);
      return takeResult(yield* awaitPromise(result.catch((error) => importError(boundary, error))));
    };
  }
  boundary.originals.set(imported, original);
  return imported;
}

/** Raises what JavaScript sees of an error: its type as `name`, and its message as text. */
export function exportError<Value>(boundary: Boundary<Value>, thrown: unknown): never {
  if (thrown instanceof Exit) exitNow(thrown.status);
  const { language } = boundary.interop;
  const error = language.caught(thrown);
  const source =
    error.cause instanceof Fault && error.cause.kind === 'foreign' && error.cause.cause;
  // One of JavaScript's own errors that only passed through goes on as itself.
  if (source) throw source;
  const message = language.hasByteStrings ? bytesToText(error.message) : error.message;
  const exported = new KoineError({ name: error.name }, message);
  const origin = error.cause instanceof Error ? error.cause : error;
  const frames = origin.stack?.match(/^ {4}at .*$/gm) ?? [];
  exported.stack = [`${error.name}: ${message}`, ...frames].join('\n');
  boundary.natives.set(exported, () => error as Value);
  throw exported;
}

/** Raises a JavaScript error in the language, or the language's own if it is coming home. */
function importError<Value>(boundary: Boundary<Value>, thrown: unknown): never {
  const own = thrown instanceof Error ? boundary.natives.get(thrown)?.() : undefined;
  if (own !== undefined) throw own;
  return raiseForeign(thrown);
}

export function raiseForeign(thrown: unknown): never {
  const { name, message } = thrown instanceof Error ? thrown : new Error(String(thrown));
  throw Object.assign(new Fault('foreign', message, name), { cause: thrown });
}

function functionOutline(outline: Outline): FunctionOutline | undefined {
  return typeof outline === 'object' && 'params' in outline ? outline : undefined;
}

const classes = /* @__PURE__ */ new WeakMap<object, boolean>();

function isClass(callee: JsFunction): boolean {
  if (!classes.has(callee))
    classes.set(callee, /^class\b/.test(Function.prototype.toString.call(callee)));
  return classes.get(callee) as boolean;
}
