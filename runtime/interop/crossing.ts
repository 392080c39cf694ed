// The boundary between one program and JavaScript. Other languages are on JavaScript's side of it.
import { descend } from '../values/descent.js';
import { Fault } from '../values/errors.js';
import type { Converter, Interop } from '../values/language.js';
import type { Outline } from '../values/outline.js';
import { exportError } from './calls.js';
import { fromJs } from './from-js.js';
import { toJs } from './to-js.js';

type Namespace = Readonly<Record<string, unknown>>;

export class Boundary<Value = unknown> {
  /** For what was given to JavaScript: how to get the program's own value back. */
  readonly natives = new WeakMap<object, () => Value>();
  /** For what was taken from JavaScript: the object that it stands for. */
  readonly originals = new WeakMap<object, unknown>();
  readonly exported = new WeakMap<object, (...args: unknown[]) => unknown>();
  private readonly imported = new Map<Namespace, Map<string, Value>>();

  /** @param outlines The types that outlines refer to by name. */
  constructor(
    readonly interop: Interop<Value>,
    readonly outlines: Readonly<Record<string, Outline>> = {},
  ) {}

  cross(): Crossing<Value> {
    return new Crossing(this);
  }

  /** A value that the module exports. */
  give(value: Value, outline?: Outline): unknown {
    return this.cross().toJs(value, outline);
  }

  /** Runs the module's top level, so that its errors cross like any other. */
  guard<Result>(entry: (isMain: boolean) => Result): (isMain: boolean) => Result {
    return (isMain) => {
      if (isMain) return entry(true);
      try {
        return entry(false);
      } catch (thrown) {
        return exportError(this, thrown);
      }
    };
  }

  /** An export of an imported module. A CommonJS package keeps its names on `default`. */
  take(module: Namespace, name: string, outline?: Outline): Value {
    const taken = this.imported.get(module) ?? new Map<string, Value>();
    if (taken.has(name)) return taken.get(name) as Value;
    if (!this.has(module, name))
      throw new Fault('foreign', `the module has no export '${name}'`, 'ImportError');
    const holder = name in module ? module : (module.default as Namespace);
    const member = holder[name];
    const isMethod = typeof member === 'function' && holder !== module;
    const value = this.cross().fromJs(isMethod ? member.bind(holder) : member, outline);
    if (typeof member === 'function') this.imported.set(module, taken.set(name, value));
    return value;
  }

  has(module: Namespace, name: string): boolean {
    return (
      name in module || (name in Object(module.default ?? module) && !(name in Object.prototype))
    );
  }

  /** A whole imported module, as a table. */
  takeAll(module: Namespace): Value {
    const fallback = module.default;
    const isHolder = typeof fallback === 'object' || typeof fallback === 'function';
    return this.cross().fromJs({ ...(isHolder ? fallback : {}), ...module });
  }
}

/** One value, or the arguments of one call, on the way across. It keeps cycles and sharing. */
export class Crossing<Value> implements Converter<Value> {
  readonly interop: Interop<Value>;
  readonly seen = new Map<object, unknown>();

  constructor(readonly boundary: Boundary<Value>) {
    this.interop = boundary.interop;
  }

  toJs(value: Value, outline: Outline = 'any'): unknown {
    return descend((inner) => toJs(this, inner, this.resolve(outline)), value);
  }

  fromJs(value: unknown, outline: Outline = 'any'): Value {
    return descend((inner) => fromJs(this, inner, this.resolve(outline)), value);
  }

  resolve(outline: Outline): Outline {
    if (typeof outline === 'string' || !('named' in outline)) return outline;
    const { outlines } = this.boundary;
    return Object.hasOwn(outlines, outline.named) ? this.resolve(outlines[outline.named]) : 'any';
  }

  remember<Copy>(original: object, copy: Copy): Copy {
    this.seen.set(original, copy);
    return copy;
  }
}
