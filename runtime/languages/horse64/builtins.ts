// The global functions, and what enums need.
import { write } from '../../host/output.js';
import { display } from './display.js';
import { AssertionError, fail, ValueError } from './errors.js';
import { truthy } from './operators.js';
import { isNumText } from './strings.js';
import { Bytes, type Value } from './values.js';

export function print(value: Value): null {
  write(`${display(value)}\n`);
  return null;
}

export function assert(holds: Value, message: Value = 'the assertion does not hold'): null {
  return truthy(holds) ? null : fail(AssertionError, display(message));
}

export function alikeNum(value: Value): boolean {
  const text = value instanceof Bytes ? value.data : value;
  return typeof text === 'number' || (typeof text === 'string' && isNumText(text));
}

export function enumLabel(name: string, entries: [string, number][], value: Value): string {
  const entry = entries.find(([, number]) => number === value);
  return entry?.[0] ?? fail(ValueError, `${name} has no entry ${display(value)}`);
}
