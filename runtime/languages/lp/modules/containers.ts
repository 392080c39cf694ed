// dsa's stacks, queues, heaps and disjoint sets. They hold integers, and an empty one gives 0.
import type { Int } from '../../../values/integer.js';
import { filledList } from '../../../values/lists.js';
import { fail } from '../errors.js';
import { NativeObject } from '../values.js';

/** Stacks and queues are deques too. */
class Deque extends NativeObject {
  readonly typeName = 'deque';
  /** A ring whose length is a power of two. */
  private ring: Int[] = filledList(16, 0);
  private head = 0;
  count = 0;

  at(offset: number): Int {
    return this.count === 0 ? 0 : this.ring[this.slot(offset)];
  }

  insert(item: Int, isFront: boolean): null {
    if (this.count === this.ring.length) {
      this.ring = this.ring.slice(this.head).concat(this.ring, this.ring.slice(0, this.head));
      this.head = 0;
    }
    if (isFront) this.head = this.slot(-1);
    this.ring[this.slot(isFront ? 0 : this.count)] = item;
    this.count++;
    return null;
  }

  take(isFront: boolean): Int {
    if (this.count === 0) return 0;
    const item = this.at(isFront ? 0 : this.count - 1);
    if (isFront) this.head = this.slot(1);
    this.count--;
    return item;
  }

  private slot(offset: number): number {
    return (this.head + offset) & (this.ring.length - 1);
  }
}

export const dsaDequeNew = (): Deque => new Deque();
export const dsaDequePushFront = (deque: Deque, item: Int): null => deque.insert(item, true);
export const dsaDequePushBack = (deque: Deque, item: Int): null => deque.insert(item, false);
export const dsaDequePopFront = (deque: Deque): Int => deque.take(true);
export const dsaDequePopBack = (deque: Deque): Int => deque.take(false);
export const dsaDequeFront = (deque: Deque): Int => deque.at(0);
export const dsaDequeBack = (deque: Deque): Int => deque.at(deque.count - 1);
export const dsaIsEmpty = ({ count }: Deque | Heap): boolean => count === 0;

/** A binary heap, with the least priority on top. */
export class Heap extends NativeObject {
  readonly typeName = 'heap';
  private readonly values: Int[] = [];
  private readonly priorities: Int[] = [];

  get count(): number {
    return this.values.length;
  }

  top(): Int {
    return this.values[0] ?? 0;
  }

  insert(value: Int, priority: Int): null {
    let at = this.count;
    for (let parent; at > 0 && priority < this.priorities[(parent = (at - 1) >> 1)]; at = parent) {
      this.move(parent, at);
    }
    this.values[at] = value;
    this.priorities[at] = priority;
    return null;
  }

  take(): Int {
    const { values, priorities } = this;
    const top = this.top();
    const value = values.pop() ?? 0;
    const priority = priorities.pop() ?? 0;
    if (values.length === 0) return top;
    let at = 0;
    for (let child; (child = 2 * at + 1) < values.length; at = child) {
      if (child + 1 < values.length && priorities[child + 1] < priorities[child]) child++;
      if (priorities[child] >= priority) break;
      this.move(child, at);
    }
    values[at] = value;
    priorities[at] = priority;
    return top;
  }

  private move(from: number, to: number): void {
    this.values[to] = this.values[from];
    this.priorities[to] = this.priorities[from];
  }
}

export const dsaHeapNew = (): Heap => new Heap();
export const dsaHeapPush = (heap: Heap, value: Int, priority: Int = value): null =>
  heap.insert(value, priority);
export const dsaHeapTop = (heap: Heap): Int => heap.top();
export const dsaHeapPop = (heap: Heap): Int => heap.take();

/** C would read or write out of bounds. */
export function checkIndex(index: number, count: number): number {
  return index >= 0 && index < count
    ? index
    : fail('IndexError', `${index} is not between 0 and ${count - 1}`);
}

class DisjointSets extends NativeObject {
  readonly typeName = 'dsu';
  readonly parents: number[];
  readonly ranks: number[];
  readonly sizes: number[];

  constructor(count: number) {
    super();
    this.ranks = filledList(count, 0);
    this.sizes = filledList(count, 1);
    this.parents = [...this.ranks.keys()];
  }
}

export const dsaDsuNew = (count: number): DisjointSets => new DisjointSets(count);
export const dsaDsuSize = (sets: DisjointSets, item: number): number =>
  sets.sizes[dsaDsuFind(sets, item)];
export const dsaDsuSame = (sets: DisjointSets, a: number, b: number): boolean =>
  dsaDsuFind(sets, a) === dsaDsuFind(sets, b);

export function dsaDsuFind({ parents }: DisjointSets, item: number): number {
  let root = checkIndex(item, parents.length);
  while (parents[root] !== root) root = parents[root] = parents[parents[root]];
  return root;
}

export function dsaDsuUnion(sets: DisjointSets, a: number, b: number): boolean {
  const { parents, ranks, sizes } = sets;
  const first = dsaDsuFind(sets, a);
  const second = dsaDsuFind(sets, b);
  if (first === second) return false;
  const root = ranks[first] < ranks[second] ? second : first;
  const child = first + second - root;
  parents[child] = root;
  sizes[root] += sizes[child];
  if (ranks[root] === ranks[child]) ranks[root]++;
  return true;
}
