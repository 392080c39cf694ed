// Compiled programs, kept between runs. An entry counts only while everything that its compilation
// looked at is unchanged, so the cache can be deleted or shared by two runs at any time.
import { cacheFolder, isPrivateFolder } from '../../runtime/host/cache-folder.js';
import { builtin } from '../../runtime/host/node.js';
import type { Compiled, Request } from './compiled.js';
import { buildId } from './installation.js';
import { type Observation, stillHold } from './observations.js';

interface Entry {
  readonly key: string;
  readonly observations: readonly Observation[];
  readonly compiled: Compiled;
}

/** Programs share this many files, so that the cache does not grow without end. */
const SLOTS = 1024;

export function recall(request: Request): Compiled | undefined {
  try {
    const file = slotOf(request);
    const entry = file && (JSON.parse(builtin('fs').readFileSync(file, 'utf8')) as Entry);
    return entry && entry.key === keyOf(request) && stillHold(entry.observations)
      ? entry.compiled
      : undefined;
  } catch {
    return undefined;
  }
}

export function remember(
  request: Request,
  compiled: Compiled,
  observations: readonly Observation[],
): void {
  const fs = builtin('fs');
  try {
    const folder = cacheFolder();
    if (folder) fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    const file = slotOf(request);
    if (file === undefined) return;
    const draft = `${file}.${process.pid}`;
    const entry: Entry = { key: keyOf(request), observations, compiled };
    fs.writeFileSync(draft, JSON.stringify(entry, withPlainArrays), { mode: 0o600 });
    fs.renameSync(draft, file);
  } catch {
    // A full or read-only disk only costs time.
  }
}

function withPlainArrays(_key: string, value: unknown): unknown {
  return value instanceof Int32Array ? Array.from(value) : value;
}

/** Nothing, if anyone else could have put code in the folder. */
function slotOf(request: Request): string | undefined {
  const folder = cacheFolder();
  if (folder === undefined || !isPrivateFolder(folder)) return undefined;
  let hash = 0;
  for (const character of JSON.stringify(request))
    hash = (hash * 31 + character.charCodeAt(0)) % 1_000_000_007;
  return `${folder}/program-${hash % SLOTS}.json`;
}

function keyOf(request: Request): string {
  return buildId() + JSON.stringify(request);
}
