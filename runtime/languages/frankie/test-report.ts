// The marks that assertions print, and the frame that `koine test` puts around them.
import { paint } from '../../host/colours.js';
import { write } from '../../host/output.js';
import { Exit } from '../../values/errors.js';
import { caught } from './errors.js';

const RULE = '═══════════════════════════════════════════════════════';

let passed = 0;
let failures: string[] = [];

/** Counts one result and prints its mark. */
export function report(ok: boolean, label: string, recap: string = label): null {
  if (ok) passed++;
  else failures.push(recap);
  write(`  ${ok ? paint('green', '✓') : paint('red', '✗')}  ${label}\n`);
  return null;
}

/** Runs a file of tests, and gives the exit status. */
export function runTests(fileName: string, body: () => unknown): number {
  [passed, failures] = [0, []];
  write(`\n╔══ Frankie Test Runner ${RULE.slice(0, 32)}\n║  ${fileName}\n╠${RULE}\n`);
  const started = performance.now();
  let status = 0;
  try {
    body();
  } catch (thrown) {
    if (thrown instanceof Exit) status = thrown.status;
    else {
      const { message } = caught(thrown);
      report(false, `Uncaught error: ${message}`, message);
    }
  }
  write(`╠${RULE}\n║  ${summary()}  (${(performance.now() - started).toFixed(1)}ms)\n`);
  for (const failure of failures) write(`║    ${paint('red', '✗')} ${failure}\n`);
  write(`╚${RULE}\n\n`);
  return failures.length > 0 ? 1 : status;
}

function summary(): string {
  const failed = failures.length;
  if (failed === 0) return paint('green', `✓  All ${passed} test(s) passed`);
  return paint('yellow', `${passed}/${passed + failed} passed, ${failed} failed`);
}
