import { addInts, floorQuotient, type Int, multiplyInts } from '../../values/integer.js';
import { checkListLength } from '../../values/lists.js';
import { isInt } from '../../values/numbers.js';
import { isCollection, typeName } from './display.js';
import { fail, OverflowError, TypeError, ValueError } from './errors.js';
import { hashKey } from './keys.js';
import { bindMethod, type Methods } from './native.js';
import { type Lambda, NativeObject, type Value, type Vector } from './values.js';

export class Range extends NativeObject {
  constructor(
    readonly start: number,
    readonly end: number,
    readonly exclusive: boolean,
  ) {
    super();
  }

  get typeName(): string {
    return 'Range';
  }

  get length(): number {
    return Math.max(0, this.end - this.start + (this.exclusive ? 0 : 1));
  }

  toVector(): Vector {
    const items: Vector = [];
    const stop = this.start + checkListLength(this.length);
    for (let item = this.start; item < stop; item++) items.push(item);
    return items;
  }

  *[Symbol.iterator](): Iterator<number> {
    const stop = this.start + this.length;
    for (let item = this.start; item < stop; item++) yield item;
  }

  equals(other: Value): boolean {
    if (!(other instanceof Range) || other.length !== this.length) return false;
    return this.length === 0 || this.start === other.start;
  }

  method(name: string): Lambda | undefined {
    return bindMethod(METHODS, this, name);
  }

  toString(): string {
    return `${this.start}${this.exclusive ? '...' : '..'}${this.end}`;
  }
}

const METHODS: Methods<Range> = {
  length: ['', rangeLength],
  size: ['', rangeLength],
  'empty?': ['', rangeEmpty],
  first: ['', rangeFirst],
  last: ['', rangeLast],
  sum: ['', rangeSum],
  min: ['', rangeMin],
  max: ['', rangeMax],
  'include?': ['item', rangeInclude],
  to_a: ['', rangeToA],
};

export function newRange(start: Value, end: Value, exclusive: boolean): Range {
  return new Range(bound(start), bound(end), exclusive);
}

function bound(value: Value): number {
  if (typeof value === 'bigint') fail(OverflowError, 'the bounds of a range must be below 2**53');
  if (isInt(value) || typeof value === 'boolean') return Number(value);
  return fail(TypeError, `the bounds of a range must be Integers, not ${typeName(value)}`);
}

function rangeLength(range: Range): number {
  return range.length;
}

function rangeEmpty(range: Range): boolean {
  return range.length === 0;
}

function rangeFirst(range: Range): number | null {
  return range.length === 0 ? null : range.start;
}

function rangeLast(range: Range): number | null {
  return range.length === 0 ? null : range.end - Number(range.exclusive);
}

export function rangeSum(range: Range): Int {
  const ends = addInts(range.start, rangeLast(range) ?? 0);
  return floorQuotient(multiplyInts(ends, range.length), 2);
}

export function rangeMin(range: Range): number {
  return rangeFirst(range) ?? fail(ValueError, 'min() iterable argument is empty');
}

export function rangeMax(range: Range): number {
  return rangeLast(range) ?? fail(ValueError, 'max() iterable argument is empty');
}

function rangeInclude(range: Range, item: Value): boolean {
  const number = isCollection(item) ? null : hashKey(item);
  return isInt(number) && number >= range.start && number < range.start + range.length;
}

function rangeToA(range: Range): Vector {
  return range.toVector();
}
