// How the library's objects declare their methods.
import type { Signature } from '../../values/functions.js';
import { fail, TypeError } from './errors.js';
import type { Lambda, NativeObject, Value } from './values.js';

/**
 * A method: its parameters, as in `'sql, params?'`, and its body. A `?` marks an optional
 * parameter, which the body sees as undefined or gives a default.
 */
type Method<Self> = readonly [params: string, body: (self: Self, ...args: Value[]) => Value];

export type Methods<Self> = Readonly<Record<string, Method<Self>>>;

const signatures = /* @__PURE__ */ new Map<object, Signature>();

/** The whole of a native object's `method(name)`: `return bindMethod(METHODS, this, name)`. */
export function bindMethod<Self extends NativeObject>(
  methods: Methods<Self>,
  self: Self,
  name: string,
): Lambda | undefined {
  if (!Object.hasOwn(methods, name)) return undefined;
  const method = methods[name];
  const signature = signatures.get(method) ?? declare(name, method);
  const bound: Lambda = (...args) => {
    if (args.length < signature.required || args.length > signature.params.length) {
      wrongCount(signature, args.length);
    }
    return method[1](self, ...args);
  };
  bound.signature = signature;
  return bound;
}

function declare<Self>(name: string, method: Method<Self>): Signature {
  const written = method[0] === '' ? [] : method[0].split(', ');
  const params = written.map((param) => param.replace('?', ''));
  const required = written.filter((param) => !param.endsWith('?')).length;
  const signature = { name, params, required };
  signatures.set(method, signature);
  return signature;
}

function wrongCount({ name, params, required }: Signature, given: number): never {
  const count = required === params.length ? `${required}` : `${required} to ${params.length}`;
  const noun = count === '1' ? 'argument' : 'arguments';
  return fail(TypeError, `${name}() takes ${count} ${noun} (${given} given)`);
}
