// Builds dist/. With --types it also writes the declarations of the public API, which takes longer.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { common, compiler, runtime, sourcesIn } from './build-options.js';
import { buildPackedCompiler, buildPackedRuntime } from './build-packed.js';

/**
 * Node takes about a millisecond for each module that it loads. So each way into a run is one whole
 * file, and what those import on demand is split into chunks that share their code.
 */
async function buildCompiler() {
  const options = { ...compiler, outdir: 'dist' };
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
  await build({ ...options, entryPoints: { cli: 'src/cli/main.ts' }, plugins: [onDemand] });
  // As CommonJS, the thread starts without Node's loader of ES modules, which takes 8 ms.
  await build({
    ...options,
    entryPoints: { thread: 'src/cli/thread.ts' },
    plugins: [onDemand],
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    banner: {
      js: `'use strict'; const importUrl = require('url').pathToFileURL(__filename).href;`,
    },
    define: { ...options.define, 'import.meta.url': 'importUrl' },
  });
  await build({ ...options, entryPoints, splitting: true });
}

/** The runtime file by file, for bundlers to shake. */
function buildRuntime() {
  const entryPoints = sourcesIn('runtime').filter((file) =>
    /^runtime.(?!packages).*\.ts$/.test(file),
  );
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

/** Each language's runtime as one file: a module for built programs to take along, and a script. */
async function buildStandalone(language) {
  const { outputFiles, metafile } = await build({
    ...runtime,
    entryPoints: [`runtime/languages/${language}/index.ts`],
    write: false,
    metafile: true,
  });
  const name = `${language}.mjs`;
  const { text } = outputFiles[0];
  // The map tells debuggers to step over all of it.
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
  await buildPackedRuntime(language, Object.values(metafile.outputs)[0].exports);
}

fs.rmSync('dist', { recursive: true, force: true });
for (const folder of ['standalone', 'packed']) fs.mkdirSync(`dist/${folder}`, { recursive: true });
const languages = fs
  .readdirSync('runtime/languages')
  .filter((name) => fs.existsSync(`runtime/languages/${name}/index.ts`));
await Promise.all([
  buildCompiler(),
  buildRuntime(),
  buildPackages(),
  ...languages.map(buildStandalone),
  ...languages.map(buildPackedCompiler),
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
