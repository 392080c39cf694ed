// Equality and membership.
import { descend } from '../../values/descent.js';
import { isInt, isNumeric, toDouble } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { mismatch } from './errors.js';
import { expectString } from './expect.js';
import { wrongOperands } from './operators.js';
import { Reply, typeName, type Value } from './values.js';

/** `==`, which refuses to compare unlike things, except with null. */
export function equal(a: Value, b: Value): boolean {
  if (a === null || b === null) return a === b;
  if (typeof a === typeof b && typeof a !== 'object' && typeof a !== 'function') return a === b;
  const isComparable =
    (isNumeric(a) && isNumeric(b)) ||
    (Array.isArray(a) && Array.isArray(b)) ||
    (a instanceof Table && b instanceof Table);
  return isComparable ? alike(a, b) : wrongOperands(a, b);
}

/** Equality inside containers, where unlike things merely differ. */
export function alike(a: Value, b: Value | undefined): boolean {
  if (typeof a === 'string') return a === b;
  if (isNumeric(a)) {
    return isInt(a) && isInt(b) ? a === b : isNumeric(b) && toDouble(a) === toDouble(b);
  }
  if (Array.isArray(a)) {
    return (
      Array.isArray(b) &&
      a.length === b.length &&
      a.every((item, at) => descend(alike, item, b[at]))
    );
  }
  if (a instanceof Table) {
    if (!(b instanceof Table) || a.size !== b.size) return false;
    return a.entries().every(([key, item]) => descend(alike, item, b.get(key)));
  }
  return a === b && typeof a !== 'function' && !(a instanceof Reply);
}

/** Where `value` first stands, or -1. */
export function positionIn(items: readonly Value[], value: Value): number {
  if (typeof value === 'string') return items.indexOf(value);
  return items.findIndex((item) => alike(value, item));
}

export function isIn(value: Value, container: Value): boolean {
  if (container instanceof Table) return container.has(expectString(value));
  if (Array.isArray(container)) return positionIn(container, value) >= 0;
  if (typeof container === 'string') return container.includes(expectString(value));
  return mismatch('list, string, or dict', typeName(container));
}

export function contains(container: Value, value: Value): boolean {
  if (Array.isArray(container)) return positionIn(container, value) >= 0;
  if (typeof container === 'string' && typeof value === 'string') return container.includes(value);
  return mismatch('string or list', typeName(container));
}
