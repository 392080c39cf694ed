// Tables that data brings in bulk: JSON's objects and a query's rows. Those with the same keys
// share one index, and hold only their values until a key comes or goes.
import type { Slots } from './shape.js';
import { Table } from './table.js';

/** More keys than this are a dictionary's, and no other table will have the same. */
const MAX_KEYS = 32;
const MAX_KEY_LENGTH = 64;
/** Layouts are kept for reuse, until there are this many. */
const MAX_LAYOUTS = 2048;
/** Once it has been asked for this many, a full tree is dropped. */
const MAX_REQUESTS = MAX_LAYOUTS * 64;

/** Some keys in order. */
export class Layout {
  /** The layout that last followed this one, and likely will again. */
  likely: Layout | undefined = undefined;
  private longer: Map<string, Layout> | undefined = undefined;
  private index: Map<unknown, number> | undefined = undefined;

  constructor(
    readonly keys: readonly string[],
    readonly last: string,
  ) {}

  get positions(): ReadonlyMap<unknown, number> {
    return (this.index ??= new Map(this.keys.map((key, at) => [key, at])));
  }

  /** With one more key. Nothing, if it has that key already or the table is better off as a Map. */
  with(key: string): Layout | undefined {
    if (this.likely?.last === key) return this.likely;
    let next = this.longer?.get(key);
    if (next === undefined) {
      const { keys } = this;
      const suits = keys.length < MAX_KEYS && key.length <= MAX_KEY_LENGTH && !keys.includes(key);
      if (!suits || requests++ >= MAX_LAYOUTS) return undefined;
      // A slice would keep the whole document alive. As a property's name it is a string of its own.
      const [own] = Object.keys({ [key]: 0 });
      (this.longer ??= new Map()).set(own, (next = new Layout([...keys, own], own)));
    }
    return (this.likely = next);
  }
}

let empty: Layout | undefined;
let requests = 0;

/** The layout with no keys. Data with ever new keys fills the tree, which then starts afresh. */
export function emptyLayout(): Layout {
  if (empty === undefined || requests > MAX_REQUESTS) {
    [empty, requests] = [new Layout([], ''), 0];
  }
  return empty;
}

export class Row<Value> extends Table<string, Value> {
  constructor(
    private readonly layout: Layout,
    private readonly items: Value[],
  ) {
    super(null);
  }

  override keys(): string[] {
    return this.hasSlots ? this.layout.keys.slice() : super.keys();
  }

  override values(): Value[] {
    return this.hasSlots ? this.items.slice() : super.values();
  }

  override copy(): Table<string, Value> {
    return this.hasSlots ? new Row(this.layout, this.items.slice()) : super.copy();
  }

  protected override get slots(): ReadonlyMap<unknown, number> {
    return this.layout.positions;
  }

  protected override get cells(): Slots<Value> {
    return this.items as unknown as Slots<Value>;
  }
}

/** A table of these keys, which takes over the list of values. A repeated key keeps its last. */
export function rowOf<Value>(keys: readonly string[], values: Value[]): Table<string, Value> {
  let layout: Layout | undefined = emptyLayout();
  for (let at = 0; at < keys.length && layout; at++) layout = layout.with(keys[at]);
  return layout ? new Row(layout, values) : new Table(keys.map((key, at) => [key, values[at]]));
}
