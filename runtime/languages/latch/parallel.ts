// `parallel`: each worker is a task that takes the next item until none is left.
import { builtin, isNode } from '../../host/node.js';
import { block, callSuspending, settle, spawn, type Steps } from '../../values/tasks.js';
import { expectCount } from './expect.js';
import { withOwnGuards } from './guards.js';
import type { Fn, Value } from './values.js';

/**
 * Runs every item, and then ends as the earliest item that did not simply finish: with its error,
 * its `stop`, or what `body` gave for it, which is null unless it met a `return`.
 */
export function* parallelSteps(items: readonly Value[], workers: Value, body: Fn): Steps<Value> {
  let next = 0;
  let earliest = items.length;
  let end = (): Value => null;
  const note = (index: number, ending: () => Value): void => {
    if (index < earliest) [earliest, end] = [index, ending];
  };

  function* work(): Steps<void> {
    while (next < items.length) {
      const index = next++;
      try {
        const returned = yield* callSuspending(body, items[index]);
        if (returned !== null) note(index, () => returned);
      } catch (thrown) {
        note(index, () => {
          throw thrown;
        });
      }
    }
  }

  const length = Math.min(items.length, countOf(workers));
  const tasks = Array.from({ length }, () => spawn(withOwnGuards(work())));
  for (const task of tasks) yield* settle(task);
  return end();
}

export function parallel(items: readonly Value[], workers: Value, body: Fn): Value {
  return block(parallelSteps(items, workers, body));
}

function countOf(workers: Value): number {
  const count = expectCount(workers);
  if (count !== 0) return count > 0 ? count : Infinity;
  return isNode() ? builtin('os').availableParallelism() : 1;
}
