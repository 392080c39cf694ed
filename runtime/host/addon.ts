import { builtin } from './node.js';

/**
 * Loads a native addon that travels inside a program, as gzip in base64. The system can only load
 * a file, so it passes through a new folder that no other user can enter, and is gone at once.
 */
export function loadAddon(packed: string): unknown {
  const [fs, { join }] = [builtin('fs'), builtin('path')];
  const folder = fs.mkdtempSync(join(builtin('os').tmpdir(), 'koine-'));
  try {
    const file = join(folder, 'addon.node');
    fs.writeFileSync(file, builtin('zlib').gunzipSync(Buffer.from(packed, 'base64')), {
      flag: 'wx',
      mode: 0o700,
    });
    const module = { exports: {} };
    process.dlopen(module, file);
    return module.exports;
  } finally {
    try {
      fs.rmSync(folder, { recursive: true });
    } catch {
      // Windows keeps a loaded library's file locked.
    }
  }
}
