// Calls of values and of methods, and making and deriving classes.
import { accepts } from '../../values/functions.js';
import { Instance, methodOf } from '../../values/shape.js';
import { ARRAY } from './arrays.js';
import { display } from './display.js';
import { fail, failAt } from './errors.js';
import { fieldOf, index } from './indexing.js';
import { Class, CLASS_SLOTS, isClass, Native, NativeClass } from './values.js';
import { type Routine, typeName, type Value } from './values.js';

export function callable(callee: Value, count: number): Routine {
  return accepts(callee, count) ? (callee as Routine) : refuseCall(callee, count);
}

function refuseCall(callee: Value, count: number): never {
  const signature = typeof callee === 'function' ? (callee as Routine).signature : undefined;
  if (signature === undefined) {
    const shown = display(callee);
    fail('TypeError', `invalid operation: attempted to call a non-callable value (${shown})`);
  }
  const hasInit = signature.data?.hasInit;
  // The counts for `init` include `this`, which a constructor is not passed.
  const hidden = hasInit ? 1 : 0;
  const counts = `expected ${signature.params.length + hidden} arguments but got ${count + hidden}`;
  return fail('ArgumentError', `argument count mismatch${hasInit === false ? ',' : ':'} ${counts}`);
}

/** What `object.name(…)` calls, as a function that takes the object first. */
export function findMethod(object: Value, name: string): Routine {
  const method = ownMethod(object, name);
  if (method) return method;
  const field = fieldOf(object, name) ?? noMethod(object, name);
  return (_, ...args) => callable(field, args.length)(...args);
}

/** Likewise, for an `each` or a `keep` whose callback was written as `fn(row, i)`. */
export function findElementFirst(object: Value, name: string): Routine {
  const method = findMethod(object, name);
  return Array.isArray(object) ? (items, callback) => method(items, callback, true) : method;
}

export function callMethod(method: Routine, ...args: Value[]): Value {
  return callable(method, args.length)(...args);
}

/** What `object[key](…)` calls. */
export function calleeAt(object: Value, key: Value): Value {
  const method = typeof key === 'string' ? ownMethod(object, key) : undefined;
  if (method) return (...args: Value[]) => callMethod(method, object, ...args);
  return (typeof object === 'string' ? null : index(object, key)) ?? noMethod(object, key);
}

export function fieldToCall(object: Value, name: string): Value {
  return fieldOf(object, name) ?? null;
}

export function noMethod(object: Value, name: Value): never {
  const message = `method '${display(name)}' not found on object of type ${typeName(object)}`;
  return fail('AttributeError', message);
}

function ownMethod(object: Value, name: string): Routine | undefined {
  if (object instanceof Native) return object.type.methods.get(name);
  if (Array.isArray(object)) return ARRAY.methods.get(name);
  return object instanceof Instance ? (methodOf(object, name) as Routine) : undefined;
}

/** What `new` calls for anything but a user's class. */
export function constructorOf(type: Value): Value {
  if (type instanceof NativeClass) return type.construct;
  // A function from JavaScript has no signature, and may be a class.
  if (typeof type === 'function' && !(type as Routine).signature) return type;
  return fail('TypeError', 'attempted to call constructor on non-class value');
}

/** Links the class `layout` to a base that is only known at run time, and gives the base. */
export function inherit(layout: { prototype: object }, base: Value, place: string): Value {
  if (!isClass(base)) {
    failAt(place, 'TypeError', `expected superclass to be a class, got ${typeName(base)}`);
  }
  if (base instanceof Class) {
    const layoutOfBase = fieldOf(base, CLASS_SLOTS.layout) as () => typeof layout;
    Object.setPrototypeOf(layout.prototype, layoutOfBase().prototype);
  }
  return base;
}
