// Calling what the compiler knows too little about: function values, and methods of any receiver.
import {
  accepts,
  arrange,
  forward,
  type Signature,
  withSignature,
} from '../../values/functions.js';
import { Table } from '../../values/table.js';
import { typeName } from './display.js';
import { AttributeError, fail, TypeError } from './errors.js';
import { expectItems } from './expect.js';
import { describeMismatch } from './mismatch.js';
import { Range } from './range.js';
import { type Lambda, NativeObject, type Value } from './values.js';

type Method = (receiver: never, ...args: Value[]) => Value;

/** One method's functions, by the receiver's type. */
interface Choices {
  readonly string?: Method;
  readonly vector?: Method;
  readonly hash?: Method;
  /** The vector's function, if it suits anything that can be walked. */
  readonly sequence?: Method;
  /** The types that have the method, but not with this many arguments. */
  readonly misfits?: readonly string[];
}

export function wrongCall(message: string): never {
  return fail(TypeError, message);
}

export function callable(callee: Value, count: number): Lambda {
  return accepts<Value>(callee, count) ? callee : callableWith(callee, []);
}

export function callableWith(callee: Value, names: readonly (string | null)[]): Lambda {
  if (typeof callee !== 'function') return () => wrongCall(`${typeName(callee)} is not a function`);
  const { signature } = callee;
  if (signature === undefined) return callee;
  return forward(callee, (args) => {
    const placed = arrange(signature, args, names);
    return Array.isArray(placed)
      ? placed
      : wrongCall(describeMismatch(signature, args.length, placed));
  });
}

export function callIfFunction(value: Value): Value {
  return typeof value === 'function' ? callable(value, 0)() : value;
}

export function libraryValue(body: Lambda, signature: Signature): Lambda {
  return withSignature<Value>((...args) => body(...args), signature);
}

export function dispatcher(name: string, choices: Choices): Lambda {
  const { string, vector, hash } = choices;
  return (receiver, ...args) => {
    const method = Array.isArray(receiver)
      ? vector
      : typeof receiver === 'string'
        ? string
        : receiver instanceof Table
          ? hash
          : undefined;
    return method
      ? method(receiver as never, ...args)
      : sendElsewhere(name, choices, receiver, args);
  };
}

/** A method of a library object, or a function that a hash holds, as an imported object's does. */
export function boundMethod(receiver: Value, name: string): Lambda {
  return ownMethod(receiver, name) ?? noMethod(receiver, name);
}

function sendElsewhere(name: string, choices: Choices, receiver: Value, args: Value[]): Value {
  const own = ownMethod(receiver, name);
  if (own) return callable(own, args.length)(...args);
  const isWalked =
    receiver instanceof Range || receiver instanceof Table || typeof receiver === 'string';
  if (choices.sequence && isWalked)
    return choices.sequence(expectItems(receiver, name) as never, ...args);
  if (choices.misfits?.includes(typeName(receiver).toLowerCase())) {
    wrongCall(`${name} cannot take ${args.length} argument${args.length === 1 ? '' : 's'}`);
  }
  // The reference measures and walks with functions, which refuse a value and not a name.
  if (choices.sequence || /^(length|size|empty\?|first|last|include\?)$/.test(name)) {
    fail(TypeError, `${typeName(receiver)} has no ${name}`);
  }
  return noMethod(receiver, name);
}

function ownMethod(receiver: Value, name: string): Lambda | undefined {
  if (receiver instanceof NativeObject) return receiver.method(name);
  const held = receiver instanceof Table ? receiver.get(name) : undefined;
  return typeof held === 'function' ? held : undefined;
}

function noMethod(receiver: Value, name: string): never {
  return fail(AttributeError, `${typeName(receiver)} has no method '${name}'`);
}
