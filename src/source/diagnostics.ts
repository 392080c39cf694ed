import { MAX_ERRORS } from './limits.js';
import type { Span } from './source.js';

export type Severity = 'error' | 'warning';

/** A fault in a program, as plain data. Lines and columns count from 1, in code points. */
export interface Diagnostic {
  readonly severity: Severity;
  /** A stable name for the kind of fault, such as `unknown-name`. */
  readonly code: string;
  readonly message: string;
  readonly hint?: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly sourceLine: string;
}

/** Thrown once a fault is reported, to give up on the statement or the file that holds it. */
export class Abandoned {
  /** @param wholly Whether recovery should not even be tried. */
  constructor(readonly wholly: boolean = false) {}
}

export class Diagnostics {
  private readonly found: Diagnostic[] = [];
  private readonly places = new Set<string>();
  errorCount = 0;
  /** Whether the first error says only that the text stopped early, so more of it may help. */
  isUnfinished = false;

  error(code: string, span: Span, message: string, hint?: string): void {
    if (this.errorCount >= MAX_ERRORS) throw new Abandoned(true);
    if (this.add('error', code, span, message, hint)) this.errorCount++;
  }

  warning(code: string, span: Span, message: string, hint?: string): void {
    if (this.found.length < MAX_ERRORS * 10) this.add('warning', code, span, message, hint);
  }

  /** An error for something still open at the end of the text. A REPL reads on when it sees one. */
  unfinished(span: Span, message: string, hint?: string): void {
    this.isUnfinished ||= this.errorCount === 0;
    this.error('syntax', span, message, hint);
  }

  /** Takes over what the compiler found in another program. */
  include(diagnostics: readonly Diagnostic[]): void {
    this.found.push(...diagnostics);
    this.errorCount += diagnostics.filter(isError).length;
  }

  clear(): void {
    this.found.length = 0;
    this.places.clear();
    this.errorCount = 0;
    this.isUnfinished = false;
  }

  /** File by file, from top to bottom. */
  list(): Diagnostic[] {
    const files = [...new Set(this.found.map(({ file }) => file))];
    return this.found.toSorted(
      (a, b) =>
        files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
    );
  }

  private add(
    severity: Severity,
    code: string,
    { source, start, end }: Span,
    message: string,
    hint?: string,
  ): boolean {
    // A second syntax error in one place only echoes the first.
    const place = `${source.path}:${start}:${code === 'syntax' ? code : message}`;
    if (this.places.has(place)) return false;
    this.places.add(place);
    const { line, column } = source.position(start);
    const { line: endLine, column: endColumn } = source.position(end);
    const where = { file: source.path, line, column, endLine, endColumn };
    const sourceLine = source.lineText(line - 1);
    this.found.push({ severity, code, message, ...(hint && { hint }), ...where, sourceLine });
    return true;
  }
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === 'error';
}
