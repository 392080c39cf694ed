// Where compiled code is kept between runs.
import { builtin } from './node.js';

export function cacheFolder(): string | undefined {
  const { KOINE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  if (KOINE_CACHE !== undefined)
    return KOINE_CACHE === 'off' ? undefined : KOINE_CACHE || undefined;
  const base = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && `${HOME}/.cache`);
  return base ? `${base}/koine` : undefined;
}

/** Whether nobody else could have put code in the folder. */
export function isPrivateFolder(folder: string): boolean {
  const { uid, mode } = builtin('fs').statSync(folder);
  return !process.getuid || (uid === process.getuid() && !(mode & 0o022));
}
