import { useColour, writeError } from '../../runtime/host/output.js';
import type { Diagnostic } from '../source/diagnostics.js';
import { renderDiagnostic } from '../source/render.js';

/** A command cannot go on. The message is for the user, and may be empty if all has been said. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly status: number = 1,
  ) {
    super(message);
  }
}

export function reportFailure(thrown: unknown): void {
  // The build holds more than one copy of the class, so `instanceof` would not do.
  const { message, status } = thrown as Partial<Failure>;
  if (status === undefined && process.env.KOINE_DEBUG) throw thrown;
  if (message !== '') writeError(`koine: ${message}\n`);
  process.exitCode = status ?? 1;
}

export function showDiagnostics(diagnostics: readonly Diagnostic[]): void {
  const colour = diagnostics.length > 0 && useColour('stderr');
  for (const diagnostic of diagnostics) writeError(renderDiagnostic(diagnostic, colour));
}

/** Shows the errors among `diagnostics`, and ends the command. */
export function failWith(diagnostics: readonly Diagnostic[]): never {
  showDiagnostics(diagnostics.filter(({ severity }) => severity === 'error'));
  throw new Failure('');
}
