import { excerpt } from '../../runtime/values/excerpt.js';
import type { Diagnostic } from './diagnostics.js';

const COLOURS = { error: '\x1b[1;31m', warning: '\x1b[1;33m' };

/** The text that the command line shows for a diagnostic. */
export function renderDiagnostic(diagnostic: Diagnostic, colour: boolean = false): string {
  const { severity, message, hint, file, line, column, endLine, endColumn } = diagnostic;
  const label = colour ? `${COLOURS[severity]}${severity}\x1b[0m` : severity;
  const length = endLine === line ? endColumn - column : Infinity;
  return (
    `${file}:${line}:${column}: ${label}: ${message}\n` +
    excerpt(diagnostic.sourceLine, line, column, length) +
    (hint === undefined ? '' : ` hint: ${hint}\n`)
  );
}
