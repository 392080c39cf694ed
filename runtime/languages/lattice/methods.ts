// Finds a method: a builtin of that name and count, a closure in the value, or one from an `impl`.
import { forward } from '../../values/functions.js';
import { methodOf } from '../../values/shape.js';
import { nearest } from '../../values/spelling.js';
import { callSuspending, type Steps } from '../../values/tasks.js';
import { arrayMethods, sortWith } from './arrays.js';
import { callable } from './callables.js';
import { fail } from './errors.js';
import { mapMethods } from './maps.js';
import { shareItems } from './sharing.js';
import { stringMethods } from './strings.js';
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

/** The methods that `impl`s give to builtin types, as `Type.name`. */
let extensions: Map<string, Value> | undefined;

export function extendType(type: string, name: string, method: Value): null {
  (extensions ??= new Map()).set(`${type}.${name}`, method);
  return null;
}

function methodsOf(receiver: Value): Methods<never> {
  if (typeof receiver === 'string') return stringMethods;
  if (Array.isArray(receiver)) return arrayMethods;
  if (isMap(receiver)) return mapMethods;
  if (isCompound(receiver)) return COMPOUND_METHODS[receiver.shape.data.type];
  return receiver instanceof Native ? receiver.methods : {};
}

/** The function to call with the receiver and then `count` arguments. */
export function methodFor(receiver: Value, name: string, count: number): Closure {
  const builtin =
    receiver instanceof Native
      ? receiver.method(name, count)
      : pick(methodsOf(receiver), name, count);
  if (builtin) return builtin;
  // The one builtin method that has two counts.
  if (name === 'sort' && count === 1 && Array.isArray(receiver)) return sortWith as Closure;
  return usersMethod(receiver, name, count);
}

function usersMethod(receiver: Value, name: string, count: number): Closure {
  const entry = isMap(receiver) ? receiver.get(name) : undefined;
  if (typeof entry === 'function') return forward(callable(entry, count), (args) => args.slice(1));
  const field = isCompound(receiver) ? fieldOf(receiver, name) : undefined;
  const type = typeOf(receiver);
  const own =
    typeof field === 'function'
      ? field
      : isCompound(receiver)
        ? methodOf<Value>(receiver, name)
        : undefined;
  const method = own ?? extensions?.get(`${type}.${name}`);
  if (method) return callable(method, count + 1);
  const near = nearest(
    name,
    Object.keys(methodsOf(receiver)).filter((other) => other !== name),
  );
  return fail(`type '${type}' has no method '${name}'${near ? ` (did you mean '${near}'?)` : ''}`);
}

/** The same, where the count is not known until the call. */
export function methodNamed(_receiver: Value, name: string): Closure {
  const method: Closure = (receiver, ...args) =>
    methodFor(receiver, name, args.length)(receiver, ...args);
  method.steps = (...operands) => methodSteps(...operands, name);
  return method;
}

/** Calls a method from a task. Takes the receiver, the arguments and the method's name. */
export function* methodSteps(...operands: Value[]): Steps<Value> {
  const name = operands.pop() as string;
  const [receiver, callback, start] = operands;
  const method = methodFor(receiver, name, operands.length - 1);
  const mayWait = (callback as Closure | undefined)?.steps !== undefined && WALKING.test(name);
  const isBuiltin = mayWait && method === pick(methodsOf(receiver), name, operands.length - 1);
  if (!isBuiltin || receiver instanceof Native) return yield* callSuspending(method, ...operands);
  const walked = isMap(receiver) ? receiver.entries() : (receiver as Value[]).map((item) => [item]);
  if (name === 'reduce') {
    let total = start;
    for (const [item] of walked) total = yield* callSuspending(callable(callback, 2), total, item);
    return total;
  }
  // The callback is run here, where it can suspend, and the plain method is given its answers.
  const answers: Value[] = [];
  for (const args of walked) {
    const answer = yield* callSuspending<Value>(callable(callback, args.length), ...args);
    answers.push(answer);
    if (name === 'all' ? answer !== true : answer === true && /^(any|find)/.test(name)) break;
  }
  let next = 0;
  return method(receiver, () => answers[next++]);
}

/** The methods that call back once for each item, in order. */
const WALKING =
  /^(map|flat_map|filter|reduce|each|for_each|find|find_index|any|all|partition|group_by)$/;
