import type { Int } from '../../values/integer.js';

/** Objects that programs hold as plain integers. None is 0, and none is used twice. */
export class Handles<Item> {
  private readonly items = new Map<Int, Item>();
  private count = 0;

  add(item: Item): number {
    this.items.set(++this.count, item);
    return this.count;
  }

  get(handle: Int): Item | undefined {
    return this.items.get(handle);
  }

  remove(handle: Int): Item | undefined {
    const item = this.items.get(handle);
    this.items.delete(handle);
    return item;
  }
}
