import { keyOf } from './comparison.js';
import { shareItems } from './sharing.js';
import { type Methods, Native, unit, type Value } from './values.js';

export class ValueSet extends Native {
  constructor(readonly members: Map<unknown, Value> = new Map()) {
    super();
  }

  get type(): string {
    return 'Set';
  }

  override get methods(): Methods<ValueSet> {
    return setMethods;
  }

  display(show: (value: Value) => string): string {
    return `Set{${this.parts().map(show).join(', ')}}`;
  }

  override isEmpty(): boolean {
    return this.members.size === 0;
  }

  override equals(other: ValueSet): boolean {
    return this.members.size === other.members.size && isSubset(this, other);
  }

  override copy(): ValueSet {
    return new ValueSet(new Map(this.members));
  }

  override update(change: (value: Value) => Value): void {
    for (const [key, value] of this.members) this.members.set(key, change(value));
  }

  override parts(): Value[] {
    return [...this.members.values()];
  }

  override items(): Value[] {
    return shareItems(this.parts());
  }
}

export const setNew = (): ValueSet => new ValueSet();

export function setFrom(items: Value): ValueSet {
  const set = new ValueSet();
  for (const item of Array.isArray(items) ? shareItems(items) : []) add(set, item);
  return set;
}

function add({ members }: ValueSet, item: Value): Value {
  const key = keyOf(item);
  if (!members.has(key)) members.set(key, item);
  return unit;
}

const asSet = (value: Value): ValueSet => (value instanceof ValueSet ? value : new ValueSet());
const size = ({ members }: ValueSet): Value => members.size;
const has = ({ members }: ValueSet, item: Value): Value => members.has(keyOf(item));

/** The members of `set` that are in `other`, or that are not. */
function select(set: Value, other: Value, isIn: boolean): Value[] {
  const { members } = asSet(other);
  return [...asSet(set).members].flatMap(([key, item]) =>
    members.has(key) === isIn ? [item] : [],
  );
}

function isSubset(set: Value, other: Value): boolean {
  return (
    set instanceof ValueSet && other instanceof ValueSet && select(set, other, false).length === 0
  );
}

const setMethods: Methods<ValueSet> = {
  add,
  remove: ({ members }, item) => (members.delete(keyOf(item)), unit),
  clear: ({ members }) => (members.clear(), unit),
  len: size,
  length: size,
  has,
  to_array: (set) => set.items(),
  union: (set, other) => setFrom(set.parts().concat(asSet(other).parts())),
  intersection: (set, other) => setFrom(select(set, other, true)),
  difference: (set, other) => setFrom(select(set, other, false)),
  symmetric_difference: (set, other) =>
    setFrom(select(set, other, false).concat(select(other, set, false))),
  is_subset: isSubset,
  is_superset: (set, other) => isSubset(other, set),
};
