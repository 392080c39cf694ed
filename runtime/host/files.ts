// Whole files. For anything else, call Node's own function inside `onFiles`.
import type { Stats } from 'node:fs';
import { Fault } from '../values/errors.js';
import { builtin } from './node.js';
import { flush } from './output.js';
import type { Encoding } from './reader.js';
import { withFaults } from './system-errors.js';

export type FileSystem = typeof import('node:fs');

/** Runs `action` on node:fs. A failure is a `file` fault with the system's code and reason. */
export function onFiles<Result>(action: (fs: FileSystem) => Result): Result {
  return withFaults('file', () => action(builtin('fs')));
}

/** A file as it is. In text, bytes that are not UTF-8 become U+FFFD. */
export function readFile(path: string, encoding: Encoding = 'utf8'): string {
  return onFiles((fs) => fs.readFileSync(path, encoding));
}

/**
 * A file as an editor saved it: UTF-8, or UTF-16 with a byte order mark, which is dropped. Other
 * bytes are a `value` fault, so that no data is misread in silence.
 */
export function readText(path: string): string {
  const bytes = onFiles((fs) => fs.readFileSync(path));
  const mark = bytes.toString('hex', 0, 2);
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new Fault('value', `'${path}' is not ${encoding.toUpperCase()} text`, 'EILSEQ');
  }
}

export function writeFile(path: string, content: string, encoding: Encoding = 'utf8'): void {
  keepOutputOrder(path);
  onFiles((fs) => fs.writeFileSync(path, content, encoding));
}

export function appendFile(path: string, content: string, encoding: Encoding = 'utf8'): void {
  keepOutputOrder(path);
  onFiles((fs) => fs.appendFileSync(path, content, encoding));
}

/** Text written to `/dev/stdout` must follow what was printed before it. */
export function keepOutputOrder(path: string): void {
  if (path.startsWith('/dev/')) flush();
}

/** What is at `path`, through links, or undefined if nothing can be reached there. */
export function statusOf(path: string): Stats | undefined {
  const { statSync } = builtin('fs');
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function pathExists(path: string): boolean {
  return statusOf(path) !== undefined;
}

export function isFile(path: string): boolean {
  return statusOf(path)?.isFile() ?? false;
}

export function isDirectory(path: string): boolean {
  return statusOf(path)?.isDirectory() ?? false;
}

/** The names in a folder, in the order of their bytes, which is that of their code points. */
export function listDirectory(path: string): string[] {
  return onFiles((fs) => fs.readdirSync(path, 'buffer'))
    .sort(Buffer.compare)
    .map(String);
}

/** Makes an empty file that only its owner can open, at `prefix` plus a random ending. */
export function createTemporaryFile(prefix: string): string {
  const path = prefix + builtin('crypto').randomBytes(6).toString('hex');
  onFiles((fs) => fs.writeFileSync(path, '', { flag: 'wx', mode: 0o600 }));
  return path;
}
