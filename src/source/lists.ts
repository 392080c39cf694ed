// Lists that take no more room than they need. A first `push` makes room for seventeen items, and
// the compiler keeps a great many lists of one or two.

/** `items`, or a list in its place, with one more item. */
export function appended<Item>(items: Item[] | undefined, item: Item): Item[] {
  if (items === undefined) return [item];
  if (items.length === 1) return [items[0], item];
  items.push(item);
  return items;
}

/** A copy with no room to spare, for a list that is finished and will be kept. */
export function fitted<Item>(items: readonly Item[]): Item[] {
  return items.slice();
}

/** A copy with room for as many again. */
export function enlarged(numbers: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(numbers.length * 2);
  larger.set(numbers);
  return larger;
}
