// The methods of arrays and Maps that call back, for a callback that can suspend.
import { callSuspending, type Steps } from '../../values/tasks.js';
import { ORDERINGS } from './arrays.js';
import { callable } from './callables.js';
import { shareItems } from './sharing.js';
import { bare } from './tags.js';
import { type Closure, type Dictionary, isMap, type Value } from './values.js';

export const takesCallback = (name: string): boolean =>
  /^(map|flat_map|filter|reduce|each|for_each|find|find_index|any|all|partition|group_by|sort|sort_by)$/.test(
    name,
  );

/** @param method The plain form of the method. */
export function* walkSteps(
  name: string,
  method: Closure,
  receiver: Value[] | Dictionary,
  callback: Closure,
  start: Value,
): Steps<Value> {
  if (name === 'sort' || name === 'sort_by')
    return shareItems(yield* mergeSort(receiver as Value[], name, callable(callback, 2)));
  const walked = isMap(receiver) ? receiver.entries() : receiver.map((item) => [item]);
  if (name === 'reduce') {
    let total = start;
    for (const [item] of walked) total = yield* callSuspending(callable(callback, 2), total, item);
    return total;
  }
  // The callback is run here, where it can suspend, and the plain method is given its answers.
  const answers: Value[] = [];
  for (const args of walked) {
    const answer = yield* callSuspending<Value>(callable(callback, args.length), ...args);
    answers.push(answer);
    if (bare(answer) === true ? /^(any|find)/.test(name) : name === 'all') break;
  }
  let next = 0;
  return method(receiver, () => answers[next++]);
}

function* mergeSort(
  items: Value[],
  name: keyof typeof ORDERINGS,
  compare: Closure,
): Steps<Value[]> {
  if (items.length < 2) return items.slice();
  const { isSwapped, moves } = ORDERINGS[name];
  const earlier = yield* mergeSort(items.slice(0, items.length >> 1), name, compare);
  const later = yield* mergeSort(items.slice(items.length >> 1), name, compare);
  const merged: Value[] = [];
  let [left, right] = [0, 0];
  while (left < earlier.length && right < later.length) {
    const pair = isSwapped ? [earlier[left], later[right]] : [later[right], earlier[left]];
    merged.push(moves(yield* callSuspending(compare, ...pair)) ? later[right++] : earlier[left++]);
  }
  return merged.concat(earlier.slice(left), later.slice(right));
}
