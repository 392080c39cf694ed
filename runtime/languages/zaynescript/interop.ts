// How ZayneScript's own kinds of value cross to and from JavaScript.
import { raiseForeign } from '../../interop/calls.js';
import { KoineError } from '../../values/errors.js';
import type { Converter, Interop } from '../../values/language.js';
import type { Outline } from '../../values/outline.js';
import { fieldsOf } from '../../values/shape.js';
import { display } from './display.js';
import { fieldOf } from './indexing.js';
import { language } from './language.js';
import { Promised } from './promises.js';
import { BigNum, Class, CLASS_SLOTS, type Value } from './values.js';

export const interop: Interop<Value> = {
  language,
  hasPromises: true,
  keyOf: display,
  toJs(value, convert, outline) {
    if (value instanceof BigNum) return value.value;
    if (value instanceof KoineError) return value;
    if (value instanceof Class) return exportClass(value, convert, outline);
    return value instanceof Promised ? exportPromise(value, convert) : undefined;
  },
  fromJs(value, convert) {
    if (typeof value === 'bigint' || value instanceof KoineError) return value;
    return value instanceof Promise ? importPromise(value, convert) : undefined;
  },
};

/** A function that makes an instance, with the class's static functions on it. */
function exportClass(type: Class, convert: Converter<Value>, outline: Outline): unknown {
  const make = convert.toJs(fieldOf(type, CLASS_SLOTS.construct) ?? null, outline);
  const hidden: string[] = Object.values(CLASS_SLOTS);
  for (const [name, value] of fieldsOf<Value>(type)) {
    if (hidden.includes(name) || typeof value !== 'function') continue;
    Reflect.defineProperty(make as object, name, {
      value: convert.toJs(value),
      configurable: true,
    });
  }
  return make;
}

function exportPromise(promise: Promised, convert: Converter<Value>): Promise<unknown> {
  const settled = new Promise<void>((resolve) => promise.listen(resolve));
  return settled.then(() => convert.toJs(promise.outcome()));
}

function importPromise(original: Promise<unknown>, convert: Converter<Value>): Promised {
  const promise = new Promised();
  original.then(
    (result) => promise.settleBy(() => convert.fromJs(result)),
    (error) => promise.settleBy(() => raiseForeign(error)),
  );
  return promise;
}
