// What ends a program or raises on purpose.
import { Exit } from '../../values/errors.js';
import { isInt } from '../../values/numbers.js';
import { display } from './display.js';
import { complain, refuse } from './errors.js';
import { truthy, type Value } from './values.js';

export { refuse };

export function stop(status: Value): never {
  throw new Exit(isInt(status) ? Number(BigInt.asUintN(8, BigInt(status))) : 1);
}

export function assert(condition: Value, message: Value = 'Assertion failed'): null {
  return truthy(condition) ? null : refuse(display(message));
}

/** Raises a fault that the static check lets through, such as an unknown name inside a string. */
export function semanticError(reason: string, hint: string): never {
  return complain({ reason, hint });
}
