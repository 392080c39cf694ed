import { expect, test } from 'vitest';
import {
  awaitPromise,
  block,
  Deadlock,
  pause,
  resumable,
  settle,
  spawn,
  start,
  suspend,
  toPromise,
} from './tasks.js';

function* worker(log: string[], name: string, delay: number) {
  log.push(`${name} starts`);
  yield* pause(delay);
  log.push(`${name} ends`);
  return name;
}

test('tasks overlap their waiting, and plain code can block on them', () => {
  const log: string[] = [];
  const slow = spawn(worker(log, 'slow', 200));
  start(worker(log, 'quick', 0));
  block(settle(slow));
  expect(log.slice(0, 2)).toEqual(['quick starts', 'slow starts']);
  expect(log.slice(2)).toEqual(['quick ends', 'slow ends']);
  expect(slow.outcome()).toBe('slow');
});

test('the event loop drives tasks that wait for promises', async () => {
  function* both() {
    const value = yield* awaitPromise(Promise.resolve(1));
    yield* awaitPromise(Promise.reject(new Error(`after ${value}`)));
  }
  await expect(toPromise(start(both()))).rejects.toThrow('after 1');
});

test('a coroutine is also a plain function', () => {
  expect(resumable((name: string) => worker([], name, 1))('called')).toBe('called');
});

test('a deadlock says where each task waits', () => {
  function* forgotten() {
    yield* suspend(() => {});
  }
  function* hopeful() {
    yield* settle(start(forgotten()));
  }
  const places = (): string[] => {
    try {
      block(hopeful());
      return [];
    } catch (error) {
      return error instanceof Deadlock
        ? error.waiting.map(({ stack }) => /forgotten|hopeful/.exec(stack!)![0])
        : [];
    }
  };
  expect(places()).toEqual(['forgotten', 'hopeful']);
  // The tasks of one deadlock are no part of the next.
  expect(places()).toEqual(['forgotten', 'hopeful']);
});
