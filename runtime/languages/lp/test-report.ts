// What `koine test` prints.
import { paint } from '../../host/colours.js';
import { writeBytes } from '../../host/output.js';
import { type Frame, reportError } from '../../host/trace.js';
import { Exit } from '../../values/errors.js';

/** Runs each test through `run`, which sets up the module afresh, and gives the exit status. */
export function runTests(names: string[], run: (name: string) => unknown): number {
  const since = (start: number): string => `${(performance.now() - start).toFixed(1)}ms`;
  const started = performance.now();
  let failed = 0;
  for (const name of names) {
    const start = performance.now();
    const status = statusOf(() => run(name));
    if (status !== 0) failed++;
    writeBytes(
      status === 0
        ? `${paint('green', '[PASS]')} ${`${name} `.padEnd(40, '.')} ${since(start)}\n`
        : `${paint('red', '[FAIL]')} ${name} (exit code ${status}, ${since(start)})\n`,
    );
  }
  writeBytes(
    `\nResults: ${names.length - failed} passed, ${failed} failed (${since(started)} total)\n`,
  );
  return failed > 0 ? 1 : 0;
}

/** The calls that start a test stand at the start of the file. */
function isRunner(frames: readonly Frame[], index: number): boolean {
  return index > 0 && frames[index].line === 1 && frames[index].column === 1;
}

function statusOf(test: () => unknown): number {
  try {
    test();
    return 0;
  } catch (thrown) {
    if (thrown instanceof Exit) return thrown.status & 255;
    reportError(thrown, undefined, isRunner);
    return 1;
  }
}
