// Attributes and methods by name, for any value.
import { bindReceiver, forward, withSignature } from '../../values/functions.js';
import { fieldKey, Instance, methodOf, slotsOf } from '../../values/shape.js';
import { Table } from '../../values/table.js';
import { callable, native } from './calls.js';
import { AttributeError, fail } from './errors.js';
import { describe, expectStr } from './expect.js';
import { lengthOf } from './indexing.js';
import { listMethods } from './lists.js';
import { mapMethods, numMethods, objectMethods, setMethods, valueMethods } from './methods.js';
import { paramsOfMethod } from './signatures.js';
import { bytesMethod, glyphsOf, strMethods } from './strings.js';
import { Bytes, type Func, NativeObject, type Value, ValueSet, Vec } from './values.js';

type Methods = Readonly<Record<string, (self: never, ...args: Value[]) => Value>>;

function among(methods: Methods, name: string): Func | undefined {
  return Object.hasOwn(methods, name) ? (methods[name] as Func) : undefined;
}

function builtinMethod(value: Value, name: string): Func | undefined {
  if (value instanceof Bytes) return bytesMethod(name);
  return among(methodsOf(value), name) ?? among(valueMethods, name);
}

function methodsOf(value: Value): Methods {
  if (typeof value === 'string') return strMethods;
  if (typeof value === 'number') return numMethods;
  if (Array.isArray(value)) return listMethods;
  if (value instanceof Table) return mapMethods;
  if (value instanceof ValueSet) return setMethods;
  return value instanceof Instance ? objectMethods : valueMethods;
}

/** A method, which takes its receiver first. */
function findMethod(value: Value, name: string): Func | undefined {
  const own = value instanceof Instance ? methodOf<Value>(value, name) : undefined;
  const builtin = own ? undefined : builtinMethod(value, name);
  if (builtin === undefined) return own;
  const params = ['self', paramsOfMethod(name)].filter(Boolean).join(', ');
  return builtin.signature?.name === name ? builtin : native(name, params, builtin);
}

/** An attribute that is no method. */
function findField(value: Value, name: string): Value | undefined {
  if (value instanceof Instance) return slotsOf<Value>(value)[fieldKey(name)];
  if (value instanceof NativeObject)
    return Object.hasOwn(value.members, name) ? value.members[name] : undefined;
  if (name === 'len') return lengthOf(value);
  if (value instanceof Table) {
    // A JavaScript object arrives as a map, and only its functions have no signature.
    const held = value.get(name);
    return typeof held === 'function' && !held.signature ? held : undefined;
  }
  if (name === 'glyph_len' && typeof value === 'string') return glyphsOf(value).length;
  return value instanceof Vec ? value.parts[['x', 'y', 'z', 'w'].indexOf(name)] : undefined;
}

function missing(value: Value, name: string): never {
  return fail(AttributeError, `${describe(value)} has no attribute '${name}'`);
}

export function attribute(value: Value, name: string): Value {
  const field = findField(value, name);
  if (field !== undefined) return field;
  return bindReceiver(findMethod(value, name) ?? missing(value, name), value);
}

export function length(value: Value): Value {
  return lengthOf(value) ?? attribute(value, 'len');
}

export function setAttribute(object: Value, name: string, value: Value): null {
  if (!hasAttribute(object, name)) missing(object, name);
  if (!(object instanceof Instance) || findField(object, name) === undefined)
    return fail(AttributeError, `the attribute '${name}' of ${describe(object)} cannot be set`);
  slotsOf<Value>(object)[fieldKey(name)] = value;
  return null;
}

export function hasAttribute(value: Value, name: Value): boolean {
  return findField(value, expectStr(name)) !== undefined || !!findMethod(value, name as string);
}

/** What `value.name(…)` calls, with the receiver before the arguments. */
export function methodNamed(value: Value, name: string): Value {
  const field = findField(value, name);
  if (field !== undefined) return ignoringReceiver(field);
  return findMethod(value, name) ?? missing(value, name);
}

function ignoringReceiver(callee: Value): Value {
  if (typeof callee !== 'function') return callee;
  const method = forward(callee, (args) => args.slice(1));
  const { signature } = callee;
  if (signature === undefined) return method;
  const params = ['self', ...signature.params];
  return withSignature(method, { ...signature, params, required: signature.required + 1 });
}

/** A built-in method for receivers of any type. The compiler has checked the argument count. */
export function dispatcher(name: string): Func {
  const [onStr, onList, onMap, onSet] = [strMethods, listMethods, mapMethods, setMethods].map(
    (methods) => among(methods, name),
  );
  const onBytes = bytesMethod(name);
  return (self, ...args) => {
    let method: Func | undefined;
    if (Array.isArray(self)) method = onList;
    else if (typeof self === 'string') method = onStr;
    else if (self instanceof Table) method = onMap;
    else if (self instanceof ValueSet) method = onSet;
    else if (self instanceof Bytes) method = onBytes;
    return (method ?? callable(methodNamed(self, name), args.length + 1))(self, ...args);
  };
}

/** The end of a `with` block. */
export function closeResource(resource: Value): null {
  if (hasAttribute(resource, 'close')) callable(methodNamed(resource, 'close'), 1)(resource);
  return null;
}
