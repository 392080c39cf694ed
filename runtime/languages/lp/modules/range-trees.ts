// dsa's Fenwick and segment trees. Positions count from 0, and ranges include both ends.
import {
  addWrapping,
  type Int,
  INT64_MAX,
  INT64_MIN,
  multiplyWrapping,
  subtractWrapping,
} from '../../../values/integer.js';
import { filledList } from '../../../values/lists.js';
import { toInt } from '../conversion.js';
import { iterable } from '../iteration.js';
import { NativeObject, type Value } from '../values.js';

class Fenwick extends NativeObject {
  readonly typeName = 'fenwick';

  constructor(readonly sums: Int[]) {
    super();
  }
}

export const dsaFenwickNew = (count: number): Fenwick => new Fenwick(filledList(count + 1, 0));

export function dsaFenwickAdd({ sums }: Fenwick, position: number, amount: Int): null {
  for (let at = position + 1; at > 0 && at < sums.length; at += at & -at)
    sums[at] = addWrapping(sums[at], amount);
  return null;
}

export function dsaFenwickPrefixSum({ sums }: Fenwick, last: number): Int {
  let total: Int = 0;
  for (let at = Math.min(last + 1, sums.length - 1); at > 0; at -= at & -at)
    total = addWrapping(total, sums[at]);
  return total;
}

export function dsaFenwickRangeSum(tree: Fenwick, first: number, last: number): Int {
  return subtractWrapping(dsaFenwickPrefixSum(tree, last), dsaFenwickPrefixSum(tree, first - 1));
}

/** Node `n` has the children `2n` and `2n + 1`, and covers the positions `low` to `high`. */
class SegmentTree extends NativeObject {
  readonly typeName = 'segtree';
  private readonly totals: Int[];
  /** What is still to be added to each item below a node. */
  private readonly owed: Int[];

  constructor(
    readonly leaves: readonly Int[],
    private readonly operation: string,
  ) {
    super();
    this.totals = filledList(4 * leaves.length, 0);
    this.owed = filledList(4 * leaves.length, 0);
    this.build();
  }

  build(node: number = 1, low: number = 0, high: number = this.leaves.length - 1): void {
    this.owed[node] = 0;
    if (low >= high) return void (this.totals[node] = this.leaves[low] ?? 0);
    const middle = (low + high) >> 1;
    this.build(2 * node, low, middle);
    this.build(2 * node + 1, middle + 1, high);
    this.gather(node);
  }

  query(first: number, last: number, node: number, low: number, high: number): Int {
    if (last < low || high < first || high < low) {
      return this.operation === 'min' ? INT64_MAX : this.operation === 'max' ? INT64_MIN : 0;
    }
    if (first <= low && high <= last) return this.totals[node];
    const middle = this.passDown(node, low, high);
    return this.combine(
      this.query(first, last, 2 * node, low, middle),
      this.query(first, last, 2 * node + 1, middle + 1, high),
    );
  }

  update(first: number, last: number, amount: Int, node: number, low: number, high: number): void {
    if (last < low || high < first || high < low) return;
    if (first <= low && high <= last) return this.raise(node, high - low + 1, amount);
    const middle = this.passDown(node, low, high);
    this.update(first, last, amount, 2 * node, low, middle);
    this.update(first, last, amount, 2 * node + 1, middle + 1, high);
    this.gather(node);
  }

  private combine(a: Int, b: Int): Int {
    if (this.operation === 'sum') return addWrapping(a, b);
    return a < b === (this.operation === 'min') ? a : b;
  }

  private gather(node: number): void {
    this.totals[node] = this.combine(this.totals[2 * node], this.totals[2 * node + 1]);
  }

  private raise(node: number, count: number, amount: Int): void {
    const change = this.operation === 'sum' ? multiplyWrapping(amount, count) : amount;
    this.totals[node] = addWrapping(this.totals[node], change);
    this.owed[node] = addWrapping(this.owed[node], amount);
  }

  /** Gives the last position of the left child. */
  private passDown(node: number, low: number, high: number): number {
    const middle = (low + high) >> 1;
    this.raise(2 * node, middle - low + 1, this.owed[node]);
    this.raise(2 * node + 1, high - middle, this.owed[node]);
    this.owed[node] = 0;
    return middle;
  }
}

export function dsaSegtreeNew(items: Value, count: number, operation: string = 'sum'): SegmentTree {
  const leaves = iterable(items).slice(0, count).map(toInt);
  return new SegmentTree(leaves, operation === 'min' || operation === 'max' ? operation : 'sum');
}

export function dsaSegtreeBuild(tree: SegmentTree): null {
  tree.build();
  return null;
}

export function dsaSegtreeQuery(tree: SegmentTree, first: number, last: number): Int {
  return tree.query(first, last, 1, 0, tree.leaves.length - 1);
}

export function dsaSegtreeUpdate(
  tree: SegmentTree,
  first: number,
  last: number,
  amount: Int,
): null {
  tree.update(first, last, amount, 1, 0, tree.leaves.length - 1);
  return null;
}
