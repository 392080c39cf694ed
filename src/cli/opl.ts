// `koine opl`.
import fs from 'node:fs';
import path from 'node:path';
import { write } from '../../runtime/host/output.js';
import { writeAll } from '../bundle/write.js';
import { judge, parseJson } from '../opl/cases.js';
import type { OplError } from '../opl/errors.js';
import { isPlainObject, toJson } from '../opl/json.js';
import { runStage, type Stage } from '../opl/stages.js';
import type { Diagnostic } from '../source/diagnostics.js';
import { MAX_ERRORS } from '../source/limits.js';
import type { Source } from '../source/source.js';
import { Failure, showDiagnostics } from './failure.js';
import { checkReadable } from './request.js';

export function runOpl(stage: Stage, file: string, { out }: { out?: string }): void {
  const content = read(file);
  if (out !== undefined && path.resolve(out) === path.resolve(file)) {
    throw new Failure(`--out would overwrite ${file}`);
  }
  const { source, errors, document } = runStage(stage, file, content);
  showDiagnostics(errors.slice(0, MAX_ERRORS).map((error) => diagnosticOf(error, source)));
  if (errors.length > 0) process.exitCode = 1;
  if (document === undefined) return;
  if (out === undefined) write(toJson(document));
  else writeAll([{ path: out, content: toJson(document) }]);
}

export function testOpl(file: string): void {
  const cases = casesIn(file);
  const readBeside = (name: string): Uint8Array => read(path.resolve(path.dirname(file), name));
  let passed = 0;
  for (const [index, testCase] of cases.entries()) {
    const name = testCase.name ?? `case ${index + 1}`;
    let failure: string | undefined;
    try {
      failure = judge(testCase, readBeside);
    } catch (thrown) {
      // A file of one case is missing or is not JSON, which need not stop the others.
      failure = (thrown as Error).message;
    }
    write(failure === undefined ? `ok   ${name}\n` : `FAIL ${name}: ${failure}\n`);
    if (failure === undefined) passed++;
  }
  write(`${passed} of ${cases.length} cases passed\n`);
  if (passed < cases.length) process.exitCode = 1;
}

function casesIn(file: string): Record<string, unknown>[] {
  const bytes = read(file);
  let document: unknown;
  try {
    document = parseJson(bytes);
  } catch (thrown) {
    throw new Failure(`${file} is not JSON: ${(thrown as Error).message}`);
  }
  const cases = isPlainObject(document) ? document.cases : undefined;
  if (Array.isArray(cases) && cases.length > 0 && cases.every(isPlainObject)) return cases;
  throw new Failure(`${file} has no list of \`cases\``);
}

function read(file: string): Uint8Array {
  checkReadable(file);
  return fs.readFileSync(file);
}

function diagnosticOf({ code, msg, loc: { line, col } }: OplError, source: Source): Diagnostic {
  const place = { file: source.path, line, column: col, endLine: line, endColumn: col + 1 };
  const sourceLine = source.lineText(line - 1);
  return { severity: 'error', code, message: `${code}: ${msg}`, ...place, sourceLine };
}
