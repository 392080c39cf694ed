// Fields and methods that are looked up as the program runs.
import { KoineError } from '../../values/errors.js';
import { bindReceiver, forward, withSignature } from '../../values/functions.js';
import { fieldKey, Instance, methodOf, slotsOf } from '../../values/shape.js';
import { Table } from '../../values/table.js';
import { callable } from './calls.js';
import { dictMethods, listMethods } from './collections.js';
import { convert } from './conversion.js';
import { fail, wrongType } from './errors.js';
import { METHOD_KEYWORDS } from './mismatch.js';
import { stringMethods } from './strings.js';
import { typeOf } from './types.js';
import {
  classNameOf,
  entryOf,
  type Lambda,
  type Method,
  NativeObject,
  tuple,
  typeName,
  type Value,
} from './values.js';

export function getAttribute(object: Value, name: string): Value {
  const value = findAttribute(object, name);
  if (value !== undefined) return value;
  return object instanceof Table ? null : noAttribute(object, name);
}

export function getAttributeOr(object: Value, name: string, otherwise?: Value): Value {
  return otherwise === undefined || hasAttribute(object, name)
    ? getAttribute(object, name)
    : otherwise;
}

export function hasAttribute(object: Value, name: string): boolean {
  return findAttribute(object, name) !== undefined;
}

export function setAttribute(object: Value, name: string, value: Value): null {
  if (object instanceof Instance) slotsOf<Value>(object)[fieldKey(name)] = value;
  else if (object instanceof Table) object.set(name, value);
  else noAttribute(object, name);
  return null;
}

/** What a field holds once `value` is stored in it. */
export function fieldValue(object: Value, name: string, value: Value): Value {
  const found =
    object instanceof Instance && object.shape.data.conversions.find(([field]) => field === name);
  return found ? convert(value, found[1]) : value;
}

export function setConverted(object: Value, name: string, value: Value): null {
  return setAttribute(object, name, fieldValue(object, name, value));
}

export function callMethod(receiver: Value, name: string, ...args: Value[]): Value {
  const method = builtinMethod(receiver, name);
  return method
    ? method(receiver, ...args)
    : callable(calledAttribute(receiver, name), args.length)(...args);
}

/** A dict reads a missing key as None, but to call one is to ask for a method that it lacks. */
function calledAttribute(receiver: Value, name: string): Value {
  const value = findAttribute(receiver, name);
  return value === undefined ? noAttribute(receiver, name) : value;
}

/** What a call of a method reaches when no class defines it. It takes the receiver first. */
export function lookUpMethod(receiver: Value, name: string): Lambda {
  const method = builtinMethod(receiver, name);
  const keywords = entryOf(METHOD_KEYWORDS, name);
  if (method && !keywords) return method;
  if (method && keywords) {
    return withSignature(
      forward(method, (args) => args),
      { name, params: ['self', ...keywords], required: 1 },
    );
  }
  // A field that holds a function does not get the receiver.
  const held = calledAttribute(receiver, name);
  if (typeof held !== 'function') return (_, ...args) => callable(held, args.length)(...args);
  const bare = forward(held, (args) => args.slice(1));
  const { signature } = held;
  if (signature === undefined) return bare;
  return withSignature(bare, {
    ...signature,
    params: ['self', ...signature.params],
    required: signature.required + 1,
  });
}

function builtinMethod(receiver: Value, name: string): Lambda | undefined {
  let method: Method<never> | undefined;
  if (typeof receiver === 'string') method = entryOf<Method<string>>(stringMethods, name);
  else if (Array.isArray(receiver)) method = entryOf<Method<never>>(listMethods, name);
  else if (receiver instanceof NativeObject) method = receiver.method?.(name);
  // An imported JavaScript object is a dict, whose own `get` must not be hidden.
  else if (receiver instanceof Table && typeof receiver.get(name) !== 'function')
    method = entryOf<Method<never>>(dictMethods, name);
  return method as Lambda | undefined;
}

function findAttribute(object: Value, name: string): Value | undefined {
  const field = fieldOf(object, name);
  if (field !== undefined) return field;
  if (name === '__class__') return typeOf(object);
  const method =
    object instanceof Instance ? methodOf<Value>(object, name) : builtinMethod(object, name);
  return method && bindReceiver(method, object);
}

function fieldOf(object: Value, name: string): Value | undefined {
  if (object instanceof Instance) return slotsOf<Value>(object)[fieldKey(name)];
  if (object instanceof Table) return object.get(name);
  if (object instanceof NativeObject) return object.attribute?.(name);
  if (object instanceof KoineError) return name === 'args' ? tuple([object.message]) : undefined;
  if (typeof object === 'function')
    return name === '__name__' ? object.signature?.name : unboundMethod(object, name);
  return Array.isArray(object) && object.names ? object[object.names.indexOf(name)] : undefined;
}

/** `str.lower` and its kin, which take their receiver first. */
function unboundMethod(type: Lambda, name: string): Lambda | undefined {
  const owner = classNameOf(type) ?? '';
  const sample = entryOf<Value>({ str: '', list: [], dict: new Table() }, owner);
  const method = sample === undefined ? undefined : builtinMethod(sample, name);
  if (method === undefined) return undefined;
  return (receiver, ...args) =>
    typeName(receiver) === owner ? method(receiver, ...args) : wrongType(`a ${owner}`, receiver);
}

function noAttribute(object: Value, name: string): never {
  return fail('AttributeError', `'${typeName(object)}' object has no attribute '${name}'`);
}
