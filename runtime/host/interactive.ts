// Runs the entries of a REPL: an error is reported, and the next entry carries on.
import { Exit } from '../values/errors.js';
import type { Language } from '../values/language.js';
import { Task, toPromise, whenQuiet } from '../values/tasks.js';
import { becomeMain, type Entry } from './launch.js';
import { exitNow } from './process.js';
import { reportError } from './trace.js';

/** Gives the function that runs an entry. If its `main` gives a task, that is waited for. */
export function startInteractive(
  language: Language,
): (prepare: () => Promise<Entry>) => Promise<void> {
  const report = (thrown: unknown): void => {
    if (thrown instanceof Exit) exitNow(thrown.status & 255);
    reportError(thrown, language);
  };
  becomeMain(language);
  process.on('uncaughtException', report);
  language.start?.();
  return async (prepare) => {
    try {
      const result = (await prepare())(true);
      if (result instanceof Task) await toPromise(result);
    } catch (thrown) {
      report(thrown);
    }
    await whenQuiet();
  };
}
