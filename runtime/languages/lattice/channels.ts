// Channels and `select`.
import { descend } from '../../values/descent.js';
import { isInt } from '../../values/numbers.js';
import {
  after,
  block,
  callSuspending,
  enqueue,
  resumable,
  spawn,
  type Steps,
  suspend,
} from '../../values/tasks.js';
import { callable } from './callables.js';
import { fail } from './errors.js';
import { Sequence } from './iterators.js';
import { callMethod, methodSteps } from './methods.js';
import { noteReceived } from './released.js';
import { type Container, isContainer } from './sharing.js';
import { bare, isSendable, phaseOf } from './tags.js';
import {
  type Closure,
  isCompound,
  isMap,
  type Methods,
  Native,
  partsOf,
  unit,
  type Value,
} from './values.js';

/** How far the producer of an `async_iter` may get ahead, so that an endless one lets others run. */
const PRODUCER_LEAD = 64;

export class Channel extends Native {
  /** Each value, and then its tag. */
  private queue: Value[] = [];
  private head = 0;
  isClosed = false;
  lastChosen = 0;
  /** What to call when a value comes or goes, or the channel closes. */
  readonly watchers = new Set<() => void>();

  constructor(readonly lead: number = Infinity) {
    super();
  }

  get type(): string {
    return 'Channel';
  }

  override get methods(): Methods<Channel> {
    return channelMethods;
  }

  get size(): number {
    return (this.queue.length - this.head) / 2;
  }

  override method(name: string, count: number): Closure | undefined {
    return name === 'recv' && count === 0 ? resumable(receiveSteps) : super.method(name, count);
  }

  display(): string {
    return '<Channel>';
  }

  add(value: Value, tag: Value): void {
    if (this.isClosed) fail('cannot send on a closed channel');
    this.queue.push(value, tag);
    this.notify();
  }

  take(): Value {
    const value = this.queue[this.head++];
    noteReceived(this.queue[this.head++]);
    if (this.head * 2 >= this.queue.length)
      [this.queue, this.head] = [this.queue.slice(this.head), 0];
    if (this.lead < Infinity && this.size === 0) this.notify();
    return value;
  }

  close(): Value {
    this.isClosed = true;
    this.notify();
    return unit;
  }

  private notify(): void {
    for (const watcher of this.watchers) watcher();
  }
}

const channelMethods: Methods<Channel> = {
  send: (channel, value) => send(channel, value, 'unphased'),
  close: (channel) => channel.close(),
};

export const channelNew = (): Value => new Channel();

/** Waits until something happens on one of the channels, or the time is up. */
function activity(channels: readonly Channel[], milliseconds: number = Infinity): Steps<void> {
  return suspend((wake) => {
    const cancel = milliseconds < Infinity ? after(milliseconds, () => watcher()) : undefined;
    const watcher = (): void => {
      for (const { watchers } of channels) watchers.delete(watcher);
      cancel?.();
      wake();
    };
    for (const { watchers } of channels) watchers.add(watcher);
  });
}

/** What in a value cannot go to another task, if anything. */
function obstacleIn(given: Value): string | undefined {
  const value = bare(given);
  if (typeof value === 'function') return 'a closure';
  if (value instanceof Native) {
    if (value.type === 'Ref' || value.type === 'Iterator')
      return value.type === 'Ref' ? 'a Ref' : 'an iterator';
    return value.parts && obstacleIn(value.parts());
  }
  if (!isContainer(value) || cleared?.has(value)) return undefined;
  const parts = isMap(value)
    ? value.values()
    : isCompound(value)
      ? partsOf(value)
      : (value as Value[]);
  for (const part of parts) {
    const obstacle = descend(obstacleIn, part);
    if (obstacle) return obstacle;
  }
  if (value.phase === 'crystal' && !value.locks && parts.length > 16)
    (cleared ??= new WeakSet()).add(value);
  return undefined;
}

/** Large crystals that have been looked through, so that sending one again costs nothing. */
let cleared: WeakSet<Container> | undefined;

/** @param tag The phase of a scalar that is not in a box. */
export function send(receiver: Value, value: Value, tag: Value): Value {
  const channel = bare(receiver);
  if (!(channel instanceof Channel)) return callMethod(receiver, value, 'send');
  const phase = phaseOf(value, tag);
  if (phase === 'sublimated') fail('cannot send a sublimated value on a channel');
  if (!isSendable(bare(value), phase)) fail('can only send crystal (frozen) values on a channel');
  const obstacle = obstacleIn(value);
  if (obstacle) fail(`cannot send a value containing ${obstacle} on a channel`);
  channel.add(value, tag);
  return unit;
}

export function* sendSteps(receiver: Value, value: Value, tag: Value): Steps<Value> {
  const channel = bare(receiver);
  if (!(channel instanceof Channel)) return yield* methodSteps(receiver, value, 'send');
  send(channel, value, tag);
  while (channel.size >= channel.lead) yield* activity([channel]);
  return unit;
}

function* nextValue(channel: Channel): Steps<Value | undefined> {
  while (channel.size === 0 && !channel.isClosed) yield* activity([channel]);
  return channel.size > 0 ? channel.take() : undefined;
}

export function* receiveSteps(receiver: Value): Steps<Value> {
  const channel = bare(receiver);
  if (!(channel instanceof Channel)) return yield* methodSteps(receiver, 'recv');
  const value = yield* nextValue(channel);
  if (value !== undefined) return value;
  noteReceived('unphased');
  return unit;
}

let choices = 0;

/** Gives the index of the chosen channel and its value, or `timeout`, `default` or `closed`. */
export function* select(given: Value[], timeout: Value, hasDefault: boolean): Steps<Value[]> {
  const channels = given.map((value) =>
    value instanceof Channel ? value : fail('select arm: expression is not a Channel'),
  );
  if (timeout !== null && !isInt(timeout)) fail('select timeout must be an integer (milliseconds)');
  const deadline = timeout === null ? Infinity : performance.now() + Number(timeout);
  for (let hasWaited = false; ; hasWaited = true) {
    const ready = channels.filter(({ size }) => size > 0);
    if (ready.length > 0) {
      // As fair as the reference's random choice, and the same on every run.
      const chosen = ready.reduce((best, next) =>
        next.lastChosen < best.lastChosen ? next : best,
      );
      chosen.lastChosen = ++choices;
      return [channels.indexOf(chosen), chosen.take()];
    }
    if (hasDefault && hasWaited) return ['default'];
    if (!hasDefault && channels.length > 0 && channels.every(({ isClosed }) => isClosed))
      return ['closed'];
    if (hasWaited && performance.now() >= deadline) return ['timeout'];
    // A loop that polls must let the sender run.
    if (hasDefault) yield* suspend((wake) => enqueue(wake));
    else yield* activity(channels, deadline - performance.now());
  }
}

export function asyncIter(producer: Value): Value {
  const channel = new Channel(PRODUCER_LEAD);
  const task = spawn(callSuspending<Value>(callable(producer, 1), channel));
  task.whenEnded(() => channel.close());
  const ended = (): undefined => void (task.state === 'failed' && task.outcome());
  function* steps(): Steps<Value | undefined> {
    const value = yield* nextValue(channel);
    return value === undefined ? ended() : value;
  }
  return new Sequence(
    Object.assign(() => (channel.size > 0 ? channel.take() : block(steps())), { steps }),
  );
}
