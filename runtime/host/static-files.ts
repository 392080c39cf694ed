import { isDirectory, isFile } from './files.js';
import type { Reply } from './http-server.js';
import { builtin } from './node.js';

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.css': 'text/css; charset=utf-8',
  '.csv': 'text/csv; charset=utf-8',
  '.gif': 'image/gif',
  '.htm': 'text/html; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.ico': 'image/x-icon',
  '.jpeg': 'image/jpeg',
  '.jpg': 'image/jpeg',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.md': 'text/markdown; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
  '.mp3': 'audio/mpeg',
  '.mp4': 'video/mp4',
  '.pdf': 'application/pdf',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
  '.wasm': 'application/wasm',
  '.webp': 'image/webp',
  '.woff2': 'font/woff2',
  '.xml': 'application/xml',
};

export function contentTypeOf(path: string): string {
  return CONTENT_TYPES[builtin('path').extname(path).toLowerCase()] ?? 'application/octet-stream';
}

/**
 * The reply that serves a request's path, still encoded, from a folder; `index.html` stands for a
 * folder. Undefined if there is no such file, or if dots or links lead out of the folder.
 */
export function staticReply(folder: string, requestPath: string): Reply | undefined {
  const { realpathSync } = builtin('fs');
  const { join, sep } = builtin('path');
  try {
    const root = join(realpathSync(folder), sep);
    const named = join(root, decodeURIComponent(requestPath));
    const wanted = isDirectory(named) ? join(named, 'index.html') : named;
    const file = realpathSync(wanted);
    if (!wanted.startsWith(root) || !file.startsWith(root) || !isFile(file)) return undefined;
    return { status: 200, headers: [['Content-Type', contentTypeOf(wanted)]], file };
  } catch {
    // A broken escape, a NUL and a missing file all name nothing.
    return undefined;
  }
}
