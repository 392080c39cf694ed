// Builds dist/. With --types it also writes the declarations of the public API, which takes longer.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

const { version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const common = { platform: 'node', format: 'esm', charset: 'utf8', logLevel: 'warning' };

const sourcesIn = (folder) =>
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

/**
 * Node takes about a millisecond for each module that it loads. So each way into a run is one whole
 * file, and what those import on demand is split into chunks that share their code.
 */
async function buildCompiler() {
  const options = {
    ...common,
    outdir: 'dist',
    bundle: true,
    packages: 'external',
    // Every compilation prints, so that package is not left for Node to look up.
    alias: { astring: './node_modules/astring/dist/astring.mjs' },
    loader: { '.h64': 'text', '.nano': 'text', '.lat': 'text' },
    define: { KOINE_VERSION: JSON.stringify(version), KOINE_BUILD: JSON.stringify(digest()) },
  };
  const entryPoints = {
    index: 'src/index.ts',
    'compile-thread': 'src/program/compile-thread.ts',
    register: 'src/bundle/register.ts',
    hooks: 'src/bundle/hooks.ts',
    esbuild: 'src/bundle/esbuild-plugin.ts',
    vite: 'src/bundle/vite-plugin.ts',
  };
  const onDemand = {
    name: 'on-demand',
    setup({ onResolve }) {
      onResolve({ filter: /^\./ }, ({ kind, path: specifier, resolveDir }) => {
        if (kind !== 'dynamic-import') return undefined;
        const file = path.relative('src', path.join(resolveDir, specifier)).replace(/\.js$/, '');
        const name = file.replaceAll(path.sep, '-');
        entryPoints[name] = `src/${file}.ts`;
        return { path: `./${name}.js`, external: true };
      });
    },
  };
  const starts = { cli: 'src/cli/main.ts', thread: 'src/cli/thread.ts' };
  await build({ ...options, entryPoints: starts, plugins: [onDemand] });
  await build({ ...options, entryPoints, splitting: true });
}

/** The runtime file by file, for bundlers to shake. */
function buildRuntime() {
  const entryPoints = sourcesIn('runtime').filter((file) => file.endsWith('.ts'));
  return build({ ...common, entryPoints, outdir: 'dist/runtime' });
}

/** Each file of runtime/packages has a package inside it, in its build for browsers. */
function buildPackages() {
  const entryPoints = sourcesIn('runtime/packages');
  return build({
    ...common,
    entryPoints,
    outdir: 'dist/runtime/packages',
    bundle: true,
    platform: 'browser',
  });
}

/** Each language's runtime as one file, with a map that tells debuggers to step over all of it. */
async function buildStandalone(language) {
  const name = `${language}.mjs`;
  const { outputFiles } = await build({
    ...common,
    entryPoints: [`runtime/languages/${language}/index.ts`],
    bundle: true,
    // A library is taken in its build for browsers, which imports nothing of Node's.
    platform: 'browser',
    minifyWhitespace: true,
    lineLimit: 200,
    write: false,
  });
  const { text } = outputFiles[0];
  const map = {
    version: 3,
    sources: [`koine-runtime/${language}.js`],
    sourcesContent: [''],
    names: [],
    mappings: text.split('\n').fill('AAAA').join(';'),
    ignoreList: [0],
    x_google_ignoreList: [0],
  };
  fs.writeFileSync(`dist/standalone/${name}`, `${text}//# sourceMappingURL=${name}.map\n`);
  fs.writeFileSync(`dist/standalone/${name}.map`, JSON.stringify(map));
}

fs.rmSync('dist', { recursive: true, force: true });
fs.mkdirSync('dist/standalone', { recursive: true });
const languages = fs
  .readdirSync('runtime/languages')
  .filter((name) => fs.existsSync(`runtime/languages/${name}/index.ts`));
await Promise.all([
  buildCompiler(),
  buildRuntime().then(buildPackages),
  ...languages.map(buildStandalone),
]);
fs.chmodSync('dist/cli.js', 0o755);

if (process.argv.includes('--types')) {
  const flags = [
    '--noEmit',
    'false',
    '--noCheck',
    '--incremental',
    'false',
    '--tsBuildInfoFile',
    'null',
    '--declaration',
    '--emitDeclarationOnly',
    '--outDir',
    'dist/types',
  ];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], {
    stdio: 'inherit',
  });
}
