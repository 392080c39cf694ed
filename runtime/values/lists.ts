// Lists. Nothing here spreads one into arguments, which overflows the stack on a long one.
import { Fault } from './errors.js';
import { compareText, hasSurrogates } from './text.js';

export type Comparator<Item> = (a: Item, b: Item) => number;

/** V8 ends the process, rather than throw, when an array outgrows about twice this. */
const MAX_LIST_LENGTH = 2 ** 26;

/** Refuses a list too long to make, before memory runs out. */
export function checkListLength(length: number): number {
  if (length <= MAX_LIST_LENGTH) return length;
  throw new Fault('memory', `a list of ${length} items is too large`);
}

/**
 * A sorted copy; stable. When all items are raw numbers or all are strings they are put in their
 * natural order, which `compare` must agree with.
 */
export function sorted<Item>(items: readonly Item[], compare: Comparator<Item>): Item[] {
  if (items.length > 16 && items.every(isOrdinaryNumber)) {
    return sortedNumbers(items as readonly number[]) as Item[];
  }
  return items.every(isPlainText) ? items.slice().sort() : items.slice().sort(compare);
}

/** A copy sorted by keys that are computed once each, in order. `compare` is as for `sorted`. */
export function sortedBy<Item, Key>(
  items: readonly Item[],
  keyOf: (item: Item) => Key,
  compare: Comparator<Key>,
): Item[] {
  const snapshot = items.slice();
  const keys = snapshot.map((item) => keyOf(item));
  const order = snapshot.map((_, index) => index);
  if (keys.every(isOrdinaryNumber) || keys.every(isPlainText)) {
    order.sort((a, b) => (keys[a] < keys[b] ? -1 : keys[a] > keys[b] ? 1 : 0));
  } else {
    const byKey = keys.every(isText) ? (compareText as Comparator<Key>) : compare;
    order.sort((a, b) => byKey(keys[a], keys[b]));
  }
  return order.map((index) => snapshot[index]);
}

/** A copy sorted by a user's comparator alone; stable. */
export function sortedWith<Item>(items: readonly Item[], compare: Comparator<Item>): Item[] {
  return items.slice().sort(compare);
}

function sortedNumbers(items: readonly number[]): number[] {
  const isSmall = items.every((item) => (item | 0) === item);
  const numbers = (isSmall ? new Int32Array(items) : new Float64Array(items)).sort();
  return items.map((_, index) => numbers[index]);
}

/** A typed array would move NaN, and put -0 before 0. */
function isOrdinaryNumber(item: unknown): boolean {
  return typeof item === 'number' && !Number.isNaN(item) && !Object.is(item, -0);
}

function isText(item: unknown): boolean {
  return typeof item === 'string';
}

function isPlainText(item: unknown): boolean {
  return typeof item === 'string' && !hasSurrogates(item);
}

/** A bound from 0 to `length`; a negative one counts from the end. */
export function clampIndex(index: number, length: number): number {
  return index < 0 ? Math.max(0, index + length) : Math.min(index, length);
}

/** A slice whose bounds clamp, for languages where a negative one means the start. */
export function sliceClamped<Item>(items: readonly Item[], start: number, end: number): Item[] {
  return items.slice(Math.max(0, start), Math.max(0, end));
}

export function filledList<Item>(count: number, item: Item): Item[] {
  return new Array<Item>(checkListLength(Math.max(0, count))).fill(item);
}

export function repeatList<Item>(items: readonly Item[], count: number): Item[] {
  if (items.length === 1) return filledList(count, items[0]);
  const result: Item[] = [];
  const length = checkListLength(items.length * Math.max(0, count));
  while (result.length < length) appendAll(result, items);
  return result;
}

/** `items` may be `target` itself. */
export function appendAll<Item>(target: Item[], items: readonly Item[]): Item[] {
  for (let index = 0, count = items.length; index < count; index++) target.push(items[index]);
  return target;
}

/** Neumaier's summation, under which ten times 0.1 make exactly 1. */
export class CompensatedSum {
  private lost = 0;

  constructor(private total: number = 0) {}

  add(value: number): void {
    const { total } = this;
    const next = total + value;
    this.lost += Math.abs(total) >= Math.abs(value) ? total - next + value : value - next + total;
    this.total = next;
  }

  /** Adds without keeping what rounding loses. */
  addPlainly(value: number): void {
    this.total += value;
  }

  result(): number {
    return this.lost !== 0 && Number.isFinite(this.lost) ? this.total + this.lost : this.total;
  }
}

export function compensatedSum(values: readonly number[]): number {
  const sum = new CompensatedSum();
  for (let index = 0; index < values.length; index++) sum.add(values[index]);
  return sum.result();
}

/** Fisher and Yates's shuffle, from the end. `below` draws an integer from 0 up to its limit. */
export function shuffleInPlace<Item>(items: Item[], below: (limit: number) => number): Item[] {
  for (let last = items.length - 1; last > 0; last--) {
    const chosen = below(last + 1);
    [items[last], items[chosen]] = [items[chosen], items[last]];
  }
  return items;
}
