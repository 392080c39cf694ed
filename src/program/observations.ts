import { builtin } from '../../runtime/host/node.js';
import { MAX_SOURCE_SIZE } from '../source/limits.js';

/** Something that a compilation depended on: what was looked at, and what was seen. */
export type Observation = readonly [
  kind: 'file' | 'folder' | 'kind' | 'variable',
  subject: string,
  seen: string | null,
];

export function observe(kind: Observation[0], subject: string): string | null {
  if (kind === 'variable') return process.env[subject] ?? null;
  if (kind === 'file') {
    const bytes = readBytes(subject);
    return bytes ? textOfBytes(bytes) : null;
  }
  try {
    const fs = builtin('fs');
    if (kind === 'folder') return fs.readdirSync(subject).sort().join('/');
    return fs.statSync(subject).isDirectory() ? 'folder' : 'file';
  } catch {
    return null;
  }
}

export function stillHold(observations: readonly Observation[]): boolean {
  return observations.every(([kind, subject, seen]) => observe(kind, subject) === seen);
}

/** At most one byte past the limit, which is enough to refuse a file that may have no end. */
export function readBytes(file: string): Buffer | undefined {
  const fs = builtin('fs');
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(file, 'r');
    const chunks: Buffer[] = [];
    for (let size = 0; size <= MAX_SOURCE_SIZE;) {
      const chunk = Buffer.allocUnsafe(65536);
      const length = fs.readSync(descriptor, chunk);
      if (length === 0) break;
      chunks.push(chunk.subarray(0, length));
      size += length;
    }
    return Buffer.concat(chunks);
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

export function textOfBytes(bytes: Buffer): string {
  return bytes.toString('latin1');
}
