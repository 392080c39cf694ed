import { descend } from '../../values/descent.js';
import { exact, isNumeric, numbersEqual, type Numeric } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { toBool } from './conversion.js';
import { fail } from './errors.js';
import { callHook } from './hooks.js';
import { classNameOf, type Dict, NativeObject, typeName, type Value } from './values.js';

type Ordering = '<' | '<=' | '>' | '>=';

const HOOKS = { '<': '__lt__', '<=': '__le__', '>': '__gt__', '>=': '__ge__' };
const MIRRORED = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

/** A bool counts as 0 or 1. */
export function asNumber(value: Value): Numeric | undefined {
  return isNumeric(value) ? value : typeof value === 'boolean' ? Number(value) : undefined;
}

/** `a is b`. */
export function isSame(a: Value, b: Value): boolean {
  const name = classNameOf(a);
  return a === b || (name !== undefined && name === classNameOf(b));
}

export function equal(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (a === null || b === null || typeof a === 'string' || typeof b === 'string') return false;
  if (typeof a === 'number' && typeof b === 'number') return false;
  if (Array.isArray(a)) {
    const isAlike = Array.isArray(b) && a.length === b.length && a.isTuple === b.isTuple;
    return isAlike && a.every((item, index) => descend(equal, item, b[index]));
  }
  const [x, y] = [asNumber(a), asNumber(b)];
  if (x !== undefined && y !== undefined) return numbersEqual(x, y);
  if (a instanceof Table) return b instanceof Table && descend(equalDicts, a, b);
  if (a instanceof NativeObject) return a.equals?.(b) ?? false;
  return toBool(callHook(a, '__eq__', b) ?? callHook(b, '__eq__', a) ?? isSame(a, b));
}

function equalDicts(a: Dict, b: Dict): boolean {
  const matches = ([key, item]: [string, Value]): boolean =>
    b.has(key) && equal(item, b.get(key) ?? null);
  return a.size === b.size && a.entries().every(matches);
}

export function less(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a < b : isOrdered(a, '<', b);
}

export function lessOrEqual(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a <= b : isOrdered(a, '<=', b);
}

export function greater(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a > b : isOrdered(a, '>', b);
}

export function greaterOrEqual(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a >= b : isOrdered(a, '>=', b);
}

/** For sorting. */
export function compare(a: Value, b: Value): number {
  if (!Array.isArray(a) || !Array.isArray(b)) return less(a, b) ? -1 : less(b, a) ? 1 : 0;
  for (let index = 0; index < a.length && index < b.length; index++) {
    if (!equal(a[index], b[index])) return less(a[index], b[index]) ? -1 : 1;
  }
  return a.length - b.length;
}

export function nilOperand(): never {
  return fail('TypeError', 'an operand is None');
}

function isOrdered(a: Value, symbol: Ordering, b: Value): boolean {
  if (typeof a === 'string' && typeof b === 'string') return holds(a, symbol, b);
  if (Array.isArray(a) && Array.isArray(b)) return holds(descend(compare, a, b), symbol, 0);
  const [x, y] = [asNumber(a), asNumber(b)];
  if (x !== undefined && y !== undefined) return holds(exact(x), symbol, exact(y));
  if (a === null || b === null) nilOperand();
  const answer =
    a instanceof NativeObject
      ? a.operate?.(symbol, b, false)
      : (callHook(a, HOOKS[symbol], b) ?? callHook(b, HOOKS[MIRRORED[symbol]], a));
  if (answer !== undefined) return toBool(answer);
  return fail(
    'TypeError',
    `'${symbol}' not supported between '${typeName(a)}' and '${typeName(b)}'`,
  );
}

function holds<Plain>(a: Plain, symbol: Ordering, b: Plain): boolean {
  if (symbol === '<') return a < b;
  return symbol === '>' ? a > b : symbol === '<=' ? a <= b : a >= b;
}
