// Which lists can hold their floats untagged. One boxed `0.0` would otherwise make V8 allocate for
// every float that the list ever holds. The runtime expects tags, so a list qualifies only if all
// the code that looks at its items is the compiler's own. Lowering says what it does with each.
import { FLOAT, LIST, only, type Type } from '../core/types.js';
import { type HeapObject, objectsOf } from './heap.js';
import type { Inference } from './infer.js';

export class FloatLists {
  private readonly exposed = new Set<HeapObject>();
  /** Those that meet lists of unknown origin, whose items are tagged. */
  private readonly mixed = new Set<HeapObject>();
  /** Each is the lists that one piece of code handles, which must therefore be held alike. */
  private readonly groups: HeapObject[][] = [];

  constructor(private readonly inference: Inference) {}

  /** Notes code that treats all these lists the same way. */
  unite(...types: Type[]): void {
    const lists = types.flatMap((type) => objectsOf(only(type, LIST)));
    if (types.some(({ opaque }) => opaque & LIST)) for (const list of lists) this.mixed.add(list);
    else if (lists.length > 1) this.groups.push(lists);
  }

  /** Notes that the runtime looks at a tagged copy of these lists, and at all that they hold. */
  scan(lists: Type): void {
    this.unite(lists);
    for (const { items } of objectsOf(lists)) this.expose(items.type);
  }

  /** Notes that the runtime may look at a value, at all inside it, and at what its functions give. */
  expose(type: Type): void {
    const { inference, exposed } = this;
    for (const pending = [...objectsOf(type)]; pending.length > 0;) {
      const object = pending.pop() as HeapObject;
      if (exposed.has(object)) continue;
      exposed.add(object);
      const { items, keys, slots, func } = object;
      const parts = [items, keys, ...slots.values()].map((cell) => cell.type);
      if (func) parts.push(...inference.boundaryOf(func));
      for (const part of parts) pending.push(...objectsOf(part));
    }
  }

  /** The lists that can be held raw, given all that has been noted. */
  conclude(): ReadonlySet<HeapObject> {
    const raw = new Set(this.inference.heap.lists.filter((list) => this.suits(list)));
    for (let size = -1; size !== raw.size;) {
      size = raw.size;
      for (const group of this.groups) {
        if (group.some((list) => !raw.has(list))) for (const list of group) raw.delete(list);
      }
    }
    return [...raw].some(holdsFloats) ? raw : new Set();
  }

  private suits(list: HeapObject): boolean {
    return (
      (list.items.type.kinds & ~FLOAT) === 0 && !this.exposed.has(list) && !this.mixed.has(list)
    );
  }
}

export function holdsFloats(list: HeapObject): boolean {
  return list.items.type.kinds === FLOAT;
}
