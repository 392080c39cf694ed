// `koine check`.
import { write } from '../../runtime/host/output.js';
import { compileRequest } from '../program/compile.js';
import { type Diagnostic, isError } from '../source/diagnostics.js';
import { Failure, reportFailure, showDiagnostics } from './failure.js';
import { requestFor, type SourceOptions } from './request.js';

export async function check(
  files: readonly string[],
  options: SourceOptions & { json?: boolean },
): Promise<void> {
  // Files that import the same file find the same faults in it.
  const found = new Map<string, Diagnostic>();
  for (const file of files) {
    try {
      const { diagnostics } = await compileRequest(requestFor(file, 'check', options));
      for (const diagnostic of diagnostics) found.set(JSON.stringify(diagnostic), diagnostic);
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      reportFailure(thrown);
    }
  }
  const diagnostics = [...found.values()];
  if (options.json) write(`${JSON.stringify(diagnostics, null, 2)}\n`);
  else showDiagnostics(diagnostics);
  if (diagnostics.some(isError)) process.exitCode = 1;
}
