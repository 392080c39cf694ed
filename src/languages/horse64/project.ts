// Projects and packages: where their modules are, and what their `horp.conf` says.
import path from 'node:path';
import { bytesToText } from '../../../runtime/values/bytes.js';
import type { Files } from '../../program/files.js';
import type { Source } from '../../source/source.js';

const MANIFEST = 'horp.conf';

export interface Project {
  readonly home: string;
  /** Where imports start. */
  readonly root: string;
  /** Its `horp.conf`. Without one, the files in the root are loose scripts. */
  readonly manifest?: Source;
}

export interface Description {
  readonly version: string;
  readonly licenses: [name: string, text: string][];
}

/** The project that a folder belongs to: the nearest with a manifest, or else the folder itself. */
export function projectAround(files: Files, folder: string): Project {
  for (let home = folder; ; home = path.dirname(home)) {
    if (files.isFile(path.join(home, MANIFEST))) return projectAt(files, home);
    if (path.dirname(home) === home) return { home: folder, root: folder };
  }
}

export function packageOf(files: Files, { home }: Project, name: string): Project {
  return projectAt(files, path.join(home, 'horse_modules', name));
}

function projectAt(files: Files, home: string): Project {
  const sources = path.join(home, 'src');
  const root = files.isFolder(sources) ? sources : home;
  return { home, root, manifest: files.read(path.join(home, MANIFEST)) };
}

export function describe(files: Files, { home, manifest }: Project): Description {
  const setting = (key: string): string | undefined =>
    new RegExp(`^\\s*${key}[ \\t]*=([^#\\n]*)`, 'm').exec(manifest?.text ?? '')?.[1].trim();
  const names = (setting('license files') ?? '').split(',').map((name) => name.trim());
  const licenses: Description['licenses'] = [];
  // Only a file beside the manifest counts.
  for (const name of names.filter((name) => /^[^/\\]+$/.test(name)).sort()) {
    const bytes = files.bytes(path.join(home, name));
    if (bytes !== undefined) licenses.push([name, bytesToText(bytes).replace(/\r\n?/g, '\n')]);
  }
  return { version: setting('version') || 'unknown', licenses };
}
