import { type Shape, type Slots, slotsOf } from './shape.js';

/**
 * A map in insertion order: every language's hash, dict or object. One made by a literal with
 * constant keys starts as fixed slots, which compiled code reads directly. It moves them into a
 * Map when a key comes or goes.
 *
 * Keys compare as in a Map. A language with another equality passes a canonical key, and to `set`
 * also the key as the user wrote it.
 */
export class Table<Key = unknown, Value = unknown> {
  /** On the prototype of a table that starts as slots. */
  declare readonly shape: Shape | undefined;
  private map: Map<unknown, Value> | undefined;
  private writtenKeys: Map<unknown, Key> | undefined;

  /** @param entries Null for a table that starts as slots. */
  constructor(entries?: Iterable<readonly [Key, Value]> | null) {
    this.map = entries === null ? undefined : new Map(entries);
  }

  get size(): number {
    return (this.map ?? this.slots).size;
  }

  get(key: unknown): Value | undefined {
    if (this.map !== undefined) return this.map.get(key);
    const slot = this.slots.get(key);
    return slot === undefined ? undefined : this.cells[slot];
  }

  has(key: unknown): boolean {
    return this.map !== undefined ? this.map.has(key) : this.slots.has(key);
  }

  set(key: unknown, value: Value, written?: Key): void {
    const slot = this.map === undefined ? this.slots.get(key) : undefined;
    if (slot !== undefined) {
      this.cells[slot] = value;
      return;
    }
    const map = this.map ?? this.leaveSlots();
    if (written !== undefined && written !== key && !map.has(key)) {
      (this.writtenKeys ??= new Map()).set(key, written);
    }
    map.set(key, value);
  }

  delete(key: unknown): boolean {
    this.writtenKeys?.delete(key);
    return this.has(key) && (this.map ?? this.leaveSlots()).delete(key);
  }

  clear(): void {
    this.writtenKeys = undefined;
    (this.map ?? this.leaveSlots()).clear();
  }

  keys(): Key[] {
    const keys = [...(this.map ?? this.slots).keys()] as Key[];
    const written = this.writtenKeys;
    return written === undefined ? keys : keys.map((key) => written.get(key) ?? key);
  }

  values(): Value[] {
    if (this.map !== undefined) return [...this.map.values()];
    return [...this.slots.values()].map((slot) => this.cells[slot] as Value);
  }

  entries(): [Key, Value][] {
    const values = this.values();
    return this.keys().map((key, index) => [key, values[index]]);
  }

  /** A shallow copy, which keeps the slots of a table that has them. */
  copy(): Table<Key, Value> {
    if (this.map === undefined) {
      const type = this.constructor as new (...values: Value[]) => Table<Key, Value>;
      return new type(...this.values());
    }
    const copy = new Table<Key, Value>(this.map as Map<Key, Value>);
    if (this.writtenKeys !== undefined) copy.writtenKeys = new Map(this.writtenKeys);
    return copy;
  }

  protected get hasSlots(): boolean {
    return this.map === undefined;
  }

  /** Where in `cells` each key has its value. */
  protected get slots(): ReadonlyMap<unknown, string | number> {
    return (this.shape as Shape).slots;
  }

  protected get cells(): Slots<Value> {
    return slotsOf(this);
  }

  private leaveSlots(): Map<unknown, Value> {
    const map = new Map<unknown, Value>(this.entries());
    for (const slot of this.slots.values()) this.cells[slot] = undefined;
    return (this.map = map);
  }
}

export function newTable<Key, Value>(): Table<Key, Value> {
  return new Table();
}
