import { sharedState } from '../values/shared-state.js';

interface LateLoading {
  /**
   * Compiles a file into the running program's top level, and runs it. It is there only under
   * `koine run`, and gives the report of the file's faults if it has any.
   * @param text Stands for the file's content.
   */
  run?(path: string, text?: string): string | undefined;
}

export function lateLoading(): LateLoading {
  return sharedState<LateLoading>('late-loading', () => ({}));
}
