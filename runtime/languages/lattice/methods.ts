// Finds a method: a builtin of that name and count, a closure in the value, or one from an `impl`.
import { forward } from '../../values/functions.js';
import { methodOf } from '../../values/shape.js';
import { nearest } from '../../values/spelling.js';
import { callSuspending, type Steps } from '../../values/tasks.js';
import { arrayMethods, sortWith } from './arrays.js';
import { callable, closureField } from './callables.js';
import { fail } from './errors.js';
import { offer } from './gifts.js';
import { mapMethods } from './maps.js';
import { shareItems } from './sharing.js';
import { stringMethods } from './strings.js';
import { bare, Tagged } from './tags.js';
import {
  type Closure,
  type Compound,
  fieldOf,
  isCompound,
  isMap,
  type Methods,
  Native,
} from './values.js';
import { partsOf, pick, typeOf, type Value } from './values.js';
import { takesCallback, walkSteps } from './walks.js';

const variantOf = ({ shape }: Compound): Value => shape.data.variant ?? null;
const sizeOf = ({ shape }: Compound): Value => shape.slots.size;

const COMPOUND_METHODS: Readonly<Record<string, Methods<Compound>>> = {
  Struct: { get: (struct, name) => fieldOf(struct, name) ?? null },
  Tuple: { len: sizeOf, length: sizeOf },
  Enum: {
    tag: variantOf,
    variant_name: variantOf,
    enum_name: ({ shape }) => shape.name,
    is_variant: (value, name) => variantOf(value) === name,
    payload: (value) => shareItems(partsOf(value)),
  },
};

/** The methods that `impl`s give to builtin types, as `Type.name`, and late functions, as `Type::name`. */
let extensions: Map<string, Value> | undefined;

export function extendType(type: string, name: string, method: Value): null {
  (extensions ??= new Map()).set(`${type}.${name}`, method);
  return null;
}

/** A function of an `impl` that was compiled after its caller. */
export function lateFunction(owner: string, name: string): Value {
  return extensions?.get(`${owner}::${name}`) ?? fail(`undefined variable '${owner}::${name}'`);
}

export function defineLateFunction(owner: string, name: string, value: Value): null {
  (extensions ??= new Map()).set(`${owner}::${name}`, value);
  return null;
}

function methodsOf(receiver: Value): Methods<never> {
  if (typeof receiver === 'string') return stringMethods;
  if (Array.isArray(receiver)) return arrayMethods;
  if (isMap(receiver)) return mapMethods;
  if (isCompound(receiver)) return COMPOUND_METHODS[receiver.shape.data.type];
  return receiver instanceof Native ? receiver.methods : {};
}

function builtinMethod(receiver: Value, name: string, count: number): Closure | undefined {
  if (receiver instanceof Native) return receiver.method(name, count);
  // The one builtin method that has two counts.
  if (name === 'sort' && count === 1 && Array.isArray(receiver)) return sortWith as Closure;
  return pick(methodsOf(receiver), name, count);
}

/** The function to call with the receiver and then `count` arguments. */
export function methodFor(receiver: Value, name: string, count: number): Closure {
  return builtinMethod(receiver, name, count) ?? usersMethod(receiver, name, count);
}

function usersMethod(receiver: Value, name: string, count: number): Closure {
  const entry = isMap(receiver) ? bare(receiver.get(name) ?? null) : null;
  if (typeof entry === 'function') return forward(callable(entry, count), (args) => args.slice(1));
  const type = typeOf(receiver);
  const own =
    closureField(receiver, name) ??
    (isCompound(receiver) ? methodOf<Value>(receiver, name) : undefined);
  const method = own ?? extensions?.get(`${type}.${name}`);
  if (method) return callable(method, count + 1);
  const near = nearest(
    name,
    Object.keys(methodsOf(receiver)).filter((other) => other !== name),
  );
  return fail(`type '${type}' has no method '${name}'${near ? ` (did you mean '${near}'?)` : ''}`);
}

/** Offers an operand to the closure in a Map or a struct that a method call is about to reach. */
export function offerToMethod(value: Value, receiver: Value, name: string, count: number): null {
  const closure = isMap(receiver) ? receiver.get(name) : closureField(receiver, name);
  return closure && !builtinMethod(receiver, name, count) ? offer(value, closure) : null;
}

/** `receiver.get()` or `receiver.deref()`, which leaves it to its caller to mark what it gives. */
export function peek(receiver: Value, name: string): Value {
  return receiver instanceof Native && receiver.contents
    ? receiver.contents()
    : callMethod(receiver, name);
}

/** Whether the builtin methods of this name keep their last argument, and so its phase. */
export const keepsLastArgument = (name: string): boolean =>
  /^(push|insert|set|add|send|reduce)$/.test(name);

/** Finds the method for a receiver and its arguments, and unboxes those that a builtin only reads. */
function fitted(name: string, operands: Value[]): Closure {
  const [receiver, count] = [bare(operands[0]), operands.length - 1];
  const builtin = builtinMethod(receiver, name, count);
  if (builtin === undefined) return usersMethod(receiver, name, count);
  for (const [at, operand] of operands.entries()) {
    if (operand instanceof Tagged && (at === 0 || at < count || !keepsLastArgument(name)))
      operands[at] = operand.value;
  }
  return builtin;
}

/** As `methodFor`, where the count is not known until the call. */
export function methodNamed(_receiver: Value, name: string): Closure {
  const method: Closure = (...operands) => fitted(name, operands)(...operands);
  method.steps = (...operands) => methodSteps(...operands, name);
  return method;
}

/** Takes the receiver and the arguments, which may be in boxes, and then the method's name. */
export function callMethod(...operands: Value[]): Value {
  return fitted(operands.pop() as string, operands)(...operands);
}

/** The same from a task. */
export function methodSteps(...operands: Value[]): Steps<Value> {
  const name = operands.pop() as string;
  const method = fitted(name, operands);
  const [receiver, callback, start] = operands;
  const mayWait = typeof callback === 'function' && callback.steps !== undefined;
  const isWalk = mayWait && (Array.isArray(receiver) || isMap(receiver)) && takesCallback(name);
  return isWalk && method === builtinMethod(receiver, name, operands.length - 1)
    ? walkSteps(name, method, receiver, callback, start)
    : callSuspending(method, ...operands);
}
