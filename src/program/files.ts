// The compiler's view of the disk and the environment. It notes what it saw, so that a cache or a
// watcher can tell when a result is out of date.
import path from 'node:path';
import { decode } from '../source/decode.js';
import type { Diagnostics } from '../source/diagnostics.js';
import type { Source } from '../source/source.js';
import { observe, type Observation, readBytes, textOfBytes } from './observations.js';

export class Files {
  readonly observations: Observation[] = [];
  private readonly sources = new Map<string, Source | undefined>();

  constructor(
    readonly cwd: string,
    private readonly faults: Diagnostics,
  ) {}

  /** An absolute path: `parts` joined, from the working directory. */
  resolve(...parts: string[]): string {
    return path.resolve(this.cwd, ...parts);
  }

  folderOf(source: Source): string {
    return path.dirname(this.resolve(source.path));
  }

  /** Supplies a file's content in place of the disk's. */
  provide(file: string, content: string | Uint8Array): Source {
    const source = decode(this.nameOf(file), content, this.faults);
    this.sources.set(this.resolve(file), source);
    return source;
  }

  /** The same object for the same file every time, or nothing if it cannot be read. */
  read(file: string): Source | undefined {
    const absolute = this.resolve(file);
    if (this.sources.has(absolute)) return this.sources.get(absolute);
    const bytes = readBytes(absolute);
    this.observations.push(['file', absolute, bytes ? textOfBytes(bytes) : null]);
    if (bytes) return this.provide(file, bytes);
    this.sources.set(absolute, undefined);
    return undefined;
  }

  /** A file that is not the language's own, with one byte in each code unit. */
  bytes(file: string): string | undefined {
    return this.note('file', this.resolve(file));
  }

  /** The first of these files that can be read. */
  readFirst(candidates: readonly string[]): Source | undefined {
    for (const candidate of candidates) {
      const source = this.read(candidate);
      if (source) return source;
    }
    return undefined;
  }

  /** Lets a long-lived session find the files that have appeared since it last looked. */
  forgetMissing(): void {
    for (const [file, source] of this.sources) if (!source) this.sources.delete(file);
  }

  /** The sorted names in a folder, or nothing if it is no folder. */
  list(folder: string): string[] | undefined {
    return this.note('folder', this.resolve(folder))?.split('/').filter(Boolean);
  }

  isFolder(folder: string): boolean {
    return this.note('kind', this.resolve(folder)) === 'folder';
  }

  isFile(file: string): boolean {
    return this.note('kind', this.resolve(file)) === 'file';
  }

  variable(name: string): string | undefined {
    return this.note('variable', name);
  }

  /** What messages call a file: its path from the working directory, if it is inside. */
  nameOf(file: string): string {
    const relative = path.relative(this.cwd, this.resolve(file));
    return relative.startsWith('..') && path.isAbsolute(file) ? this.resolve(file) : relative;
  }

  private note(kind: Observation[0], subject: string): string | undefined {
    const seen = observe(kind, subject);
    this.observations.push([kind, subject, seen]);
    return seen ?? undefined;
  }
}
