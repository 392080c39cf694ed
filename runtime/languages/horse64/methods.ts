// The methods of maps, sets, nums and objects. Each takes its receiver first.
import { descend } from '../../values/descent.js';
import type { Instance } from '../../values/shape.js';
import { Table } from '../../values/table.js';
import { display, displayPlainly } from './display.js';
import { fail, ValueError } from './errors.js';
import { expectWhole } from './expect.js';
import { missingKey } from './indexing.js';
import { equal } from './operators.js';
import { keyOf, setOf, type Value, type ValueMap, ValueSet } from './values.js';

/** Whether two values have the same contents, all the way down. */
export function alike(a: Value, b: Value, met = new Map<Value, Set<Value>>()): boolean {
  if (equal(a, b)) return true;
  if (a instanceof ValueSet && b instanceof ValueSet)
    return a.items.size === b.items.size && [...a.items.keys()].every((key) => b.items.has(key));
  // Containers that hold themselves are alike unless something else differs.
  if (met.get(a)?.has(b)) return true;
  met.set(a, (met.get(a) ?? new Set<Value>()).add(b));
  const matches = (item: Value, other: Value | undefined): boolean =>
    other !== undefined && (item === other || descend((x, y) => alike(x, y, met), item, other));
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, at) => matches(item, b[at]));
  if (!(a instanceof Table && b instanceof Table) || a.size !== b.size) return false;
  return a.entries().every(([key, item]) => matches(item, b.get(keyOf(key))));
}

export const mapMethods = {
  has: (self: ValueMap, key: Value): boolean => self.has(keyOf(key)),
  del: (self: ValueMap, key: Value): null => (self.delete(keyOf(key)) ? null : missingKey(key)),
  keys: (self: ValueMap): Value[] => self.keys(),
  values: (self: ValueMap): Value[] => self.values(),
  copy: (self: ValueMap): ValueMap => self.copy(),
  alike: (self: ValueMap, other: Value): boolean => alike(self, other),
};

export const setMethods = {
  has: (self: ValueSet, item: Value): boolean => self.items.has(keyOf(item)),
  add(self: ValueSet, item: Value): null {
    self.items.set(keyOf(item), item);
    return null;
  },
  del: (self: ValueSet, item: Value): null =>
    self.items.delete(keyOf(item))
      ? null
      : fail(ValueError, `the set has no item ${display(item)}`),
  copy: (self: ValueSet): ValueSet => setOf(self.items.values()),
  as_list: (self: ValueSet): Value[] => [...self.items.values()],
  alike: (self: ValueSet, other: Value): boolean => alike(self, other),
};

export const numMethods = {
  as_hex: (self: number): string => expectWhole(self).toString(16),
  to_num: (self: number): number => self,
};

export const objectMethods = {
  as_str: (self: Instance): string => displayPlainly(self),
  copy(self: Instance): Instance {
    const copy = Object.assign(Object.create(Object.getPrototypeOf(self)), self);
    if ('carrier' in copy) copy.carrier = undefined;
    return copy;
  },
};

/** What everything has. */
export const valueMethods = {
  as_str: (self: Value): string => display(self),
};
