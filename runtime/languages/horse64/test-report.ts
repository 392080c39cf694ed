// `koine test`: each `func test_*`, one after another.
import { runAsMain } from '../../host/launch.js';
import { write } from '../../host/output.js';
import { reportError } from '../../host/trace.js';
import { start, type Steps } from '../../values/tasks.js';
import { callableLater } from './calls.js';
import { startCall, timeSkip } from './later.js';
import type { Func } from './values.js';

export function runTests(tests: readonly Func[]): null {
  return runAsMain(start(testSteps(tests)));
}

function* testSteps(tests: readonly Func[]): Steps<number> {
  let failed = 0;
  for (const test of tests) {
    const call = startCall(callableLater(test, 0));
    yield* timeSkip(call);
    write(`${call.state === 'done' ? 'ok  ' : 'FAIL'} ${test.signature?.name}\n`);
    if (call.state === 'done') continue;
    reportError(call.error);
    failed++;
  }
  write(tests.length > 0 ? `${tests.length - failed} passed, ${failed} failed\n` : 'no tests\n');
  return Number(failed > 0 || tests.length === 0);
}
