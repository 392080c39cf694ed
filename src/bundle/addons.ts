// Packs a package with native code into one CommonJS file, so that it can travel with a program.
import type { Plugin } from 'esbuild';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { installed } from '../program/installation.js';
import { esbuild } from './javascript.js';

/** For each package, the module through which it loads its binary, and what stands in for that. */
const LOADERS: Readonly<Record<string, { module: RegExp; exports: string }>> = {
  'better-sqlite3': { module: /^bindings$/, exports: '() => addon()' },
  koffi: { module: /\/static\.cjs$/, exports: '{ loadStatic: addon }' },
};

/** Nothing, if the package is not installed: the program then says so when it needs it. */
export async function packagedAddon(name: string): Promise<string | undefined> {
  const found = locate(name);
  if (found === undefined) return undefined;
  const loader = LOADERS[name];
  const unpack = fileURLToPath(installed('runtime/host/addon.js'));
  const binary = gzipSync(fs.readFileSync(found.binary)).toString('base64');
  const contents = `const addon = () => require(${JSON.stringify(unpack)}).loadAddon(${JSON.stringify(binary)});
    module.exports = ${loader.exports};`;
  const standIn: Plugin = {
    name: 'addon',
    setup(build) {
      build.onResolve({ filter: loader.module }, () => ({ path: name, namespace: 'addon' }));
      build.onLoad({ filter: /./, namespace: 'addon' }, () => ({
        contents,
        resolveDir: path.dirname(unpack),
      }));
    },
  };
  const { outputFiles } = await esbuild({
    entryPoints: [found.entry],
    format: 'cjs',
    minify: true,
    // koffi makes a `require` from its own path, which a bundled file does not have.
    define: { __filename: 'process.execPath' },
    plugins: [standIn],
  });
  return outputFiles[0].text;
}

/** Loads the package, which is the one sure way to learn which binary suits this machine. */
function locate(name: string): { entry: string; binary: string } | undefined {
  const require = createRequire(import.meta.url);
  try {
    const entry = require.resolve(name);
    const exported: unknown = require(name);
    // better-sqlite3 loads its binary as the first database opens.
    if (typeof exported === 'function')
      (Reflect.construct(exported, [':memory:']) as { close(): void }).close();
    const binary = Object.keys(require.cache).find(
      (file) => file.endsWith('.node') && file.includes(name),
    );
    return binary === undefined ? undefined : { entry, binary };
  } catch {
    return undefined;
  }
}
