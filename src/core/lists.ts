// The compiler keeps a great many short lists, and the first `push` onto one makes room for seventeen.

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
