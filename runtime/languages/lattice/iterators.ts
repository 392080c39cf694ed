// Lazy iterators. Copies share one position.
import { addInts, type Int } from '../../values/integer.js';
import { checkListLength } from '../../values/lists.js';
import { isInt } from '../../values/numbers.js';
import { asInt, refuse } from './arguments.js';
import { callable } from './callables.js';
import { fail } from './errors.js';
import { iterable } from './indexing.js';
import { truthy } from './operators.js';
import { share } from './sharing.js';
import { type Methods, Native, type Value } from './values.js';

/** Gives the next item, which is marked if anything else holds it, or nothing at the end. */
type Pull = () => Value | undefined;

export class Sequence extends Native {
  constructor(readonly pull: Pull) {
    super();
  }

  get type(): string {
    return 'Iterator';
  }

  override get methods(): Methods<Sequence> {
    return sequenceMethods;
  }

  display(): string {
    return '<Iterator>';
  }

  override *items(): Generator<Value> {
    for (let item; (item = this.pull()) !== undefined;) yield item;
  }
}

/** An iterator that turns each item into another, or into nothing to end there. */
function adapt({ pull }: Sequence, change: (item: Value) => Value | undefined): Sequence {
  return new Sequence(() => {
    const item = pull();
    return item === undefined ? undefined : change(item);
  });
}

function firstThat({ pull }: Sequence, passes: (item: Value) => boolean): Value | undefined {
  for (let item; (item = pull()) !== undefined;) if (passes(item)) return item;
  return undefined;
}

/** Any truth counts, where an array's methods take only `true`. */
function predicate(callback: Value): (item: Value) => boolean {
  const test = callable(callback, 1);
  return (item) => truthy(test(item));
}

function countOf(value: Value, method: string): number {
  return isInt(value) ? Number(value) : fail(`.${method}() expects an integer`);
}

const collect = (sequence: Sequence): Value => [...sequence.items()];

const sequenceMethods: Methods<Sequence> = {
  next: ({ pull }) => pull() ?? null,
  collect,
  to_array: collect,
  count(sequence) {
    let count = 0;
    firstThat(sequence, () => (count++, false));
    return count;
  },
  map: (sequence, callback) => adapt(sequence, callable(callback, 1)),
  filter(sequence, callback) {
    const passes = predicate(callback);
    return new Sequence(() => firstThat(sequence, passes));
  },
  take({ pull }, count) {
    let left = countOf(count, 'take');
    return new Sequence(() => (left-- > 0 ? pull() : undefined));
  },
  skip(sequence, count) {
    let left = countOf(count, 'skip');
    return new Sequence(() => firstThat(sequence, () => left-- <= 0));
  },
  enumerate(sequence) {
    let position = 0;
    return adapt(sequence, (item) => [position++, item]);
  },
  zip(sequence, other) {
    if (!(other instanceof Sequence)) return fail('.zip() expects an Iterator');
    return adapt(sequence, (item) => {
      const partner = other.pull();
      return partner === undefined ? undefined : [item, partner];
    });
  },
  reduce(sequence, callback, start) {
    const step = callable(callback, 2);
    let total = start;
    for (const item of sequence.items()) total = step(total, item);
    return total;
  },
  any: (sequence, callback) => firstThat(sequence, predicate(callback)) !== undefined,
  all(sequence, callback) {
    const passes = predicate(callback);
    return firstThat(sequence, (item) => !passes(item)) === undefined;
  },
};

export function iter(source: Value): Value {
  if (source instanceof Sequence) return source;
  const items = (typeof source === 'string' ? source.split('') : iterable(share(source)))[
    Symbol.iterator
  ]();
  return new Sequence(() => share(items.next().value as Value));
}

function counting(builtin: string, from: Value, to: Value, step?: Value): Sequence {
  const [start, end] = [from, to].map((bound) =>
    isInt(bound) ? bound : refuse(builtin, 'Ints', bound),
  );
  const stride = step === undefined ? (start <= end ? 1 : -1) : asInt(step, builtin);
  if (stride === 0) fail(`${builtin}() step cannot be zero`);
  let next: Int = start;
  return new Sequence(() => {
    const value = next;
    next = addInts(next, stride);
    return (stride > 0 ? value < end : value > end) ? value : undefined;
  });
}

export const rangeIter = (from: Value, to: Value, step?: Value): Value =>
  counting('range_iter', from, to, step);

export function range(from: Value, to: Value, step?: Value): Value {
  const { pull } = counting('range', from, to, step);
  checkListLength(Math.abs((Number(to) - Number(from)) / Number(step ?? 1)));
  const items: Value[] = [];
  for (let item; (item = pull()) !== undefined;) items.push(item);
  return items;
}

export function repeatIter(value: Value, count: Value = -1): Value {
  let left = asInt(count, 'repeat_iter');
  share(value);
  return new Sequence(() => (left === 0 ? undefined : (left--, value)));
}

function asSequence(value: Value, builtin: string): Sequence {
  return value instanceof Sequence ? value : refuse(builtin, 'an Iterator', value);
}

export const asyncMap = (source: Value, change: Value): Value =>
  sequenceMethods.map(asSequence(source, 'async_map'), change);
export const asyncFilter = (source: Value, test: Value): Value =>
  sequenceMethods.filter(asSequence(source, 'async_filter'), test);
