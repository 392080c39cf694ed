import { addInts, type Int, subtractInts } from '../../values/integer.js';
import { isInt } from '../../values/numbers.js';
import { fail } from './errors.js';
import { type Methods, Native, type Value } from './values.js';

export class Range extends Native {
  constructor(
    readonly from: Int,
    readonly to: Int,
  ) {
    super();
  }

  get type(): string {
    return 'Range';
  }

  override get methods(): Methods<Range> {
    return rangeMethods;
  }

  display(): string {
    return `${this.from}..${this.to}`;
  }

  override equals(other: Range): boolean {
    return this.from === other.from && this.to === other.to;
  }

  override parts(): Value[] {
    return [this.display()];
  }

  override *items(): Iterable<Value> {
    for (let value = this.from; value < this.to; value = addInts(value, 1)) yield value;
  }
}

const size = ({ from, to }: Range): Value => (to > from ? subtractInts(to, from) : 0);

const rangeMethods: Methods<Range> = {
  len: size,
  length: size,
  contains: ({ from, to }, value) => isInt(value) && value >= from && value < to,
};

export const bound = (value: Value): Int =>
  isInt(value) ? value : fail('range bounds must be integers');
export const newRange = (from: Int, to: Int): Range => new Range(from, to);
