// Lazy iterators. Copies share one position.
import { type Callable, forward } from '../../values/functions.js';
import { addInts, type Int } from '../../values/integer.js';
import { checkListLength } from '../../values/lists.js';
import { isInt } from '../../values/numbers.js';
import { callSuspending, type Steps } from '../../values/tasks.js';
import { asInt, refuse } from './arguments.js';
import { callable } from './callables.js';
import { fail } from './errors.js';
import { offer } from './gifts.js';
import { iterable } from './indexing.js';
import { truthy } from './operators.js';
import { share } from './sharing.js';
import { type Closure, type Method, type Methods, Native, type Value } from './values.js';

/** Gives the next item, which is marked if anything else holds it, or nothing at the end. */
type Pull = Callable<Value | undefined>;

/** What a stage gives for an item that it leaves out. */
const SKIP = Symbol('skip');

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

/**
 * One stage of a chain, which can suspend if `source` or `ask` can.
 * @param ask Is called with each item of the source.
 * @param decide Gives what the stage makes of an item and of that answer, or nothing to end there.
 */
function stage(
  source: Pull,
  ask: Closure | Pull,
  decide: (item: Value, answer: Value) => Value | typeof SKIP | undefined,
): Pull {
  const question = ask as Callable<Value>;
  const pull: Pull = () => {
    for (let item; (item = source()) !== undefined;) {
      const outcome = decide(item, question(item));
      if (outcome !== SKIP) return outcome;
    }
    return undefined;
  };
  if (!source.steps && !question.steps) return pull;
  pull.steps = function* () {
    for (let item; (item = yield* callSuspending(source)) !== undefined;) {
      const outcome = decide(item, yield* callSuspending(question, item));
      if (outcome !== SKIP) return outcome;
    }
    return undefined;
  };
  return pull;
}

const nothing = (): Value => null;

/** Any truth counts, where an array's methods take only `true`. */
function passing(source: Pull, callback: Value, wanted: boolean = true): Pull {
  return stage(source, callable(callback, 1), (item, answer) =>
    truthy(answer) === wanted ? item : SKIP,
  );
}

function countOf(value: Value, method: string): number {
  return isInt(value) ? Number(value) : fail(`.${method}() expects an integer`);
}

/** How a method gets its result: it pulls once, and `finish` is given what came. */
type Plan = [Pull, finish: (item: Value | undefined) => Value];

/** A method that takes items now, and so may have to suspend. */
function consuming(plan: (source: Pull, ...args: Value[]) => Plan): Method<Sequence> {
  function method({ pull: source }: Sequence, ...args: Value[]): Value {
    const [pull, finish] = plan(source, ...args);
    return finish(pull());
  }
  method.steps = function* ({ pull: source }: Sequence, ...args: Value[]): Steps<Value> {
    const [pull, finish] = plan(source, ...args);
    return finish(yield* callSuspending(pull));
  };
  // A method is found by its number of parameters.
  return Object.defineProperty(method, 'length', { value: plan.length });
}

function collecting(source: Pull): Plan {
  const items: Value[] = [];
  return [stage(source, nothing, (item) => (items.push(item), SKIP)), () => items];
}

const sequenceMethods: Methods<Sequence> = {
  next: /* @__PURE__ */ consuming((source) => [source, (item) => item ?? null]),
  collect: /* @__PURE__ */ consuming(collecting),
  to_array: /* @__PURE__ */ consuming(collecting),
  count: /* @__PURE__ */ consuming((source) => {
    let count = 0;
    return [stage(source, nothing, () => (count++, SKIP)), () => count];
  }),
  reduce: /* @__PURE__ */ consuming((source, callback, start) => {
    let total = start;
    const step = forward(
      callable(callback, 2),
      ([item]) => (offer(total, callback), [total, item]),
    );
    return [stage(source, step, (_, answer) => ((total = answer), SKIP)), () => total];
  }),
  any: /* @__PURE__ */ consuming((source, test) => [
    passing(source, test),
    (item) => item !== undefined,
  ]),
  all: /* @__PURE__ */ consuming((source, test) => [
    passing(source, test, false),
    (item) => item === undefined,
  ]),
  map: ({ pull }, callback) =>
    new Sequence(stage(pull, callable(callback, 1), (_, answer) => answer)),
  filter: ({ pull }, callback) => new Sequence(passing(pull, callback)),
  take({ pull }, count) {
    let left = countOf(count, 'take');
    const limited: Pull = () => (left-- > 0 ? pull() : undefined);
    const { steps } = pull;
    if (steps) {
      limited.steps = function* () {
        return left-- > 0 ? yield* steps() : undefined;
      };
    }
    return new Sequence(limited);
  },
  skip({ pull }, count) {
    let left = countOf(count, 'skip');
    return new Sequence(stage(pull, nothing, (item) => (left-- > 0 ? SKIP : item)));
  },
  enumerate({ pull }) {
    let position = 0;
    return new Sequence(stage(pull, nothing, (item) => [position++, item]));
  },
  zip({ pull }, other) {
    if (!(other instanceof Sequence)) return fail('.zip() expects an Iterator');
    return new Sequence(
      stage(pull, other.pull, (item, partner) =>
        partner === undefined ? undefined : [item, partner],
      ),
    );
  },
};

// A `for` in a task cannot suspend inside JavaScript's own iteration. Over an iterator it takes
// endless turns, and pulls each item in its body.
function* endless(): Generator<Value> {
  for (;;) yield null;
}

export const noMoreItems: Value = /* @__PURE__ */ new Sequence(() => undefined);

export function turnsOf(items: Value): Iterable<Value> {
  return items instanceof Sequence ? endless() : iterable(items);
}

const orNoMore = (item: Value | undefined): Value => (item === undefined ? noMoreItems : item);

export function itemOfTurn(items: Value, turn: Value): Value {
  return items instanceof Sequence ? orNoMore(items.pull()) : turn;
}

export function* itemOfTurnSteps(items: Value, turn: Value): Steps<Value> {
  return items instanceof Sequence ? orNoMore(yield* callSuspending(items.pull)) : turn;
}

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
