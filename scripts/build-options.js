// What the parts of the build share.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

const { version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

export const sourcesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => !file.endsWith('.test.ts') && fs.statSync(path.join(folder, file)).isFile())
    .map((file) => path.join(folder, file))
    .sort();

/** Changes whenever the compiler or the runtime does, so that the compile cache is never stale. */
function digest() {
  const hash = createHash('sha256').update(version);
  for (const file of [...sourcesIn('src'), ...sourcesIn('runtime')])
    hash.update(fs.readFileSync(file));
  return hash.digest('hex').slice(0, 16);
}

export const common = { platform: 'node', format: 'esm', charset: 'utf8', logLevel: 'warning' };

export const compiler = {
  ...common,
  bundle: true,
  packages: 'external',
  // Every compilation prints, so that package is not left for Node to look up.
  alias: { astring: './node_modules/astring/dist/astring.mjs' },
  loader: { '.h64': 'text', '.nano': 'text', '.lat': 'text' },
  define: { KOINE_VERSION: JSON.stringify(version), KOINE_BUILD: JSON.stringify(digest()) },
};

export const runtime = {
  ...common,
  bundle: true,
  // A library is taken in its build for browsers, which imports nothing of Node's.
  platform: 'browser',
  minifyWhitespace: true,
  lineLimit: 200,
};
