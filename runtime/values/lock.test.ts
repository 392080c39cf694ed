import { expect, test } from 'vitest';
import { Lock } from './lock.js';
import { runReadyJobs, start } from './tasks.js';

test('a released lock goes to the task that has waited longest', () => {
  const lock = new Lock();
  const holders: string[] = [];
  function* hold(name: string) {
    yield* lock.acquire();
    holders.push(name);
  }
  start(hold('first'));
  start(hold('second'));
  lock.release();
  start(hold('latecomer'));
  runReadyJobs();
  expect(holders).toEqual(['first', 'second']);
  lock.release();
  runReadyJobs();
  expect(holders).toEqual(['first', 'second', 'latecomer']);
  lock.release();
  expect(lock.isHeld).toBe(false);
});
