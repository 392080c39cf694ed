// The tasks of a `scope`, and `sleep`.
import { flush } from '../../host/output.js';
import { callSuspending, pause, settle, spawn, type Steps } from '../../values/tasks.js';
import { asInt } from './arguments.js';
import { shareItems } from './sharing.js';
import { type Closure, unit, type Value } from './values.js';

/**
 * Runs tasks to their ends, and raises the first one's error.
 * @param save Gives the values of the variables that tasks can write. `restore` puts them back.
 */
export function* runTasks(save: Closure, restore: Closure, ...bodies: Closure[]): Steps<Value> {
  const start = shareItems(save() as Value[]);
  const tasks = bodies.map((body) => {
    const steps = callSuspending(body);
    return spawn(start.length > 0 ? isolated(steps, start, save, restore) : steps);
  });
  for (const task of tasks) yield* settle(task);
  for (const task of tasks) task.outcome();
  return unit;
}

/** Swaps a task's own values into the variables for as long as it runs. */
function* isolated(
  steps: Steps<Value>,
  start: Value,
  save: Closure,
  restore: Closure,
): Steps<Value> {
  let own = start;
  for (let input: unknown; ;) {
    const others = save();
    let step;
    restore(own);
    try {
      step = steps.next(input);
    } finally {
      own = save();
      restore(others);
    }
    if (step.done) return step.value;
    input = yield step.value;
  }
}

export function* sleepSteps(milliseconds: Value): Steps<Value> {
  flush();
  yield* pause(asInt(milliseconds, 'sleep'));
  return unit;
}
