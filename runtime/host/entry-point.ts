import { sharedState } from '../values/shared-state.js';
import { isDeepThread } from './deep-thread.js';
import { builtin } from './node.js';

/** Holds the main program's URL where it is no file, as in an executable. */
export function entryPoint(): { url?: string } {
  return sharedState('entry-point', () => ({}));
}

/** Whether Node was started with the module at `url`. */
export function isEntryPoint(url: string): boolean {
  if (entryPoint().url !== undefined) return entryPoint().url === url;
  if (isDeepThread()) return builtin('worker_threads').workerData.koine === url;
  try {
    const [{ realpathSync }, { fileURLToPath }] = [builtin('fs'), builtin('url')];
    return realpathSync(process.argv[1]) === realpathSync(fileURLToPath(url));
  } catch {
    return false;
  }
}
