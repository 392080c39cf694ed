// Runs shadow tests, and reports on them.
import { discardOutput, writeBytes, writeErrorBytes } from '../../host/output.js';
import * as program from '../../host/process.js';
import { reportError } from '../../host/trace.js';
import { Exit } from '../../values/errors.js';
import { caught, Unavailable } from './errors.js';

/** A test's name, with its code or the reason why it is skipped. */
type Test = readonly [name: string, body: (() => unknown) | string];

interface Outcome {
  readonly skipped?: string;
  readonly failures: Failures;
  readonly error?: unknown;
}

interface Failures {
  count: number;
  readonly reports: string[];
}

/** An assert in a loop may fail a million times. */
const FAILURES_SHOWN = 5;
const LONGEST_VALUE = 300;
const USES_EXTERNS = 'uses extern functions';

let failures: Failures = { count: 0, reports: [] };

export function noteFailure(assertion: string, place: string, ...values: string[]): null {
  if (++failures.count > FAILURES_SHOWN) return null;
  const lines = values.map(
    (text) =>
      `      ${text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}...` : text}\n`,
  );
  failures.reports.push(`  ${place}: assert ${assertion}\n${lines.join('')}`);
  return null;
}

/**
 * Gives the exit status.
 * @param style `report` lists the tests on standard output, and `verbose` on standard error.
 */
export function runShadowTests(
  prepare: () => readonly Test[],
  style: 'report' | 'verbose' | 'quiet',
): number {
  const say = style === 'report' ? writeBytes : writeErrorBytes;
  const list = style === 'quiet' ? (): void => {} : say;
  const restore = saveSurroundings();
  const tests = discardOutput(prepare);
  let [failed, skipped] = [0, 0];
  for (const [name, body] of tests) {
    const outcome = run(body);
    const { count, reports } = outcome.failures;
    const hasFailed = count > 0 || outcome.error !== undefined;
    if (outcome.skipped !== undefined && !hasFailed) {
      skipped++;
      // A test that does not compile must not pass for one that ran.
      (outcome.skipped === USES_EXTERNS ? list : say)(
        `Testing ${name}... SKIPPED (${outcome.skipped})\n`,
      );
      continue;
    }
    list(`Testing ${name}... ${hasFailed ? 'FAILED' : 'PASSED'}\n`);
    if (!hasFailed) continue;
    failed++;
    const cause = count > 0 ? `${count} assertion(s) failed` : 'it ended in an error';
    say(`Shadow test '${name}' FAILED: ${cause}\n${reports.join('')}`);
    if (outcome.error instanceof Exit) say(`  It exited with status ${outcome.error.status}.\n`);
    else if (outcome.error !== undefined) reportError(outcome.error);
  }
  restore();
  const counts = `${tests.length - skipped} tests${skipped > 0 ? `, ${skipped} skipped` : ''}`;
  if (failed > 0) say(`${failed} of ${tests.length} shadow tests failed\n`);
  else list(`All shadow tests passed! (${counts})\n`);
  return failed > 0 ? 1 : 0;
}

function run(body: Test[1]): Outcome {
  failures = { count: 0, reports: [] };
  if (typeof body === 'string') return { skipped: body, failures };
  try {
    discardOutput(body);
    return { failures };
  } catch (error) {
    if (error instanceof Exit) return error.status === 0 ? { failures } : { failures, error };
    return caught(error).type === Unavailable
      ? { skipped: USES_EXTERNS, failures }
      : { failures, error };
  }
}

/** `main` may follow in this process, and must find its folder and environment as they were. */
function saveSurroundings(): () => void {
  const folder = program.workingDirectory();
  const variables = new Map(program.listVariables());
  return () => {
    if (program.workingDirectory() !== folder) program.changeDirectory(folder);
    const now = new Map(program.listVariables());
    for (const name of now.keys()) if (!variables.has(name)) program.unsetVariable(name);
    for (const [name, value] of variables)
      if (now.get(name) !== value) program.setVariable(name, value);
  };
}
