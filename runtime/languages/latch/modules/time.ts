import { flush } from '../../../host/output.js';
import { block, pause, type Steps } from '../../../values/tasks.js';
import { expectCount } from '../expect.js';
import type { Value } from '../values.js';

/** Nine places, of which the clock fills three. */
export function timeNow(): string {
  return new Date().toISOString().replace('Z', '000000+00:00');
}

export function timeMs(): number {
  return Date.now();
}

export function* timeSleepSteps(milliseconds: Value): Steps<null> {
  flush();
  yield* pause(expectCount(milliseconds));
  return null;
}

export function timeSleep(milliseconds: Value): null {
  return block(timeSleepSteps(milliseconds));
}
