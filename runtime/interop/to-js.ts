// A language's values as ordinary JavaScript values. Containers are copied.
import { bytesToText } from '../values/bytes.js';
import type { Callable } from '../values/functions.js';
import { WholeFloat } from '../values/numbers.js';
import { fieldOutline, itemOutline, type Outline } from '../values/outline.js';
import { fieldKey, fieldsOf, Instance, slotsOf } from '../values/shape.js';
import { Table } from '../values/table.js';
import { exportFunction } from './calls.js';
import type { Crossing } from './crossing.js';

export function toJs<Value>(crossing: Crossing<Value>, value: Value, outline: Outline): unknown {
  const { interop, seen, boundary } = crossing;
  if (typeof value === 'string')
    return interop.language.hasByteStrings ? bytesToText(value) : value;
  // A tagged -0 is the integer zero.
  if (value === 0 && !interop.hasRawFloats) return 0;
  if (value instanceof WholeFloat) return value.value;
  if (value === null || (typeof value !== 'object' && typeof value !== 'function')) return value;
  const known = seen.get(value) ?? boundary.originals.get(value);
  if (known !== undefined) return known;
  const own = interop.toJs?.(value, crossing, outline);
  if (own !== undefined) return own;

  if (typeof value === 'function')
    return exportFunction(boundary, value as Callable<Value>, outline);
  if (Array.isArray(value)) {
    const items: unknown[] = crossing.remember(value, []);
    for (const [index, item] of value.entries())
      items.push(crossing.toJs(item, itemOutline(outline, index)));
    return items;
  }
  if (value instanceof Table) return fromTable(crossing, value, outline);
  if (value instanceof Instance) return viewOf(crossing, value, outline);
  // A database or a channel has no counterpart: JavaScript can hold it and hand it back.
  const handle = Object.freeze({});
  boundary.natives.set(handle, () => value);
  return handle;
}

function fromTable<Value>(crossing: Crossing<Value>, table: Table, outline: Outline): unknown {
  const entries = table.entries() as [Value, Value][];
  if (entries.every(([key]) => typeof key === 'string')) {
    const object = crossing.remember(table, {});
    for (const [key, item] of entries) {
      const name = crossing.toJs(key) as string;
      define(object, name, crossing.toJs(item, fieldOutline(outline, name)), true);
    }
    return object;
  }
  const map = crossing.remember(table, new Map());
  for (const [key, item] of entries) map.set(crossing.toJs(key), crossing.toJs(item));
  return map;
}

/**
 * A plain object with the instance's fields, and its methods as hidden properties. The two are
 * brought into step whenever the object goes back in, and after each of its method calls.
 */
function viewOf<Value>(crossing: Crossing<Value>, instance: Instance, outline: Outline): object {
  const { boundary } = crossing;
  const view = crossing.remember<Record<string, unknown>>(instance, {});
  const shown = new Map<string, unknown>();
  const refresh = (through: Crossing<Value>): void => {
    for (const [name, field] of fieldsOf<Value>(instance)) {
      shown.set(name, through.toJs(field, fieldOutline(outline, name)));
      define(view, name, shown.get(name), true);
    }
  };
  const writeBack = (): Value => {
    for (const [name, last] of shown) {
      if (Object.is(view[name], last)) continue;
      shown.set(name, view[name]);
      slotsOf(instance)[fieldKey(name)] = boundary
        .cross()
        .fromJs(view[name], fieldOutline(outline, name));
    }
    return instance as Value;
  };
  boundary.natives.set(view, writeBack);
  refresh(crossing);
  // Methods are the only properties of an instance that end in `$` without starting with one.
  for (const key in instance) {
    const name = key.slice(0, -1);
    if (key.startsWith('$') || !key.endsWith('$') || shown.has(name)) continue;
    const method = (...args: unknown[]): unknown => {
      const call = exportFunction(
        boundary,
        slotsOf<Callable<Value>>(instance)[key] as Callable<Value>,
        'any',
      );
      const update = (): void => {
        const again = boundary.cross();
        again.remember(instance, view);
        refresh(again);
      };
      const result = call(view, ...args);
      update();
      return result instanceof Promise ? result.finally(update) : result;
    };
    define(view, name, method, false);
  }
  return view;
}

/** Plain assignment would take `__proto__` for the prototype. */
function define(object: object, name: string, value: unknown, enumerable: boolean): void {
  Object.defineProperty(object, name, { value, enumerable, writable: true, configurable: true });
}
