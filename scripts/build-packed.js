// Builds dist/packed: the scripts that `koine run` loads, and their bytecode. See src/program/packed.ts.
import { build } from 'esbuild';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import vm from 'node:vm';
import { compiler, runtime } from './build-options.js';

/** @param names The runtime's exports. */
export async function buildPackedRuntime(language, names) {
  const contents = `import { ${names} } from './runtime/languages/${language}/index.js';
    give({ ${names} });`;
  await pack(language, 'runtime', runtime, contents);
}

export async function buildPackedCompiler(language) {
  const contents = `import { frontEnd } from './src/languages/${language}/index.js';
    import { compilerWith } from './src/program/packed-compiler.js';
    give({ compile: compilerWith(frontEnd), scaffold: frontEnd.scaffold });`;
  const leaveOutOtherParts = {
    name: 'leave-out-other-parts',
    setup: ({ onResolve }) =>
      onResolve({ filter: /^\./ }, ({ kind }) =>
        kind === 'dynamic-import' ? { external: true } : undefined,
      ),
  };
  const options = { ...compiler, minifyWhitespace: true, plugins: [leaveOutOtherParts] };
  await pack(language, 'compiler', options, contents, (packed) => warmUp(language, packed));
}

/** V8 saves the bytecode of the functions that have run, and all that it saves costs time to load. */
function warmUp(language, { compile, scaffold }) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'koine-build-'));
  const files = Object.entries(scaffold('project'));
  for (const [file, text] of files) {
    fs.mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
    fs.writeFileSync(path.join(cwd, file), text);
  }
  const [main] = files.find(([file]) => path.parse(file).name === 'main');
  compile({ path: main, language, cwd, purpose: 'run' });
  fs.rmSync(cwd, { recursive: true });
}

async function pack(language, part, options, contents, exercise) {
  const { outputFiles } = await build({
    ...options,
    stdin: { contents, resolveDir: '.' },
    format: 'cjs',
    write: false,
    banner: { js: '(function (give, require, importUrl) { "use strict";' },
    footer: { js: '})' },
    define: { ...options.define, 'import.meta.url': 'importUrl' },
  });
  const file = `dist/packed/${language}-${part}`;
  const text = toAscii(outputFiles[0].text);
  fs.writeFileSync(`${file}.js`, text);
  const script = new vm.Script(text, { filename: `koine:${language}-${part}` });
  const give = (packed) => exercise?.(packed);
  script.runInThisContext()(give, process.getBuiltinModule, pathToFileURL('dist/cli.js').href);
  const engine = `${process.version}-${process.platform}-${process.arch}`;
  fs.writeFileSync(`${file}.${engine}`, script.createCachedData());
}

/** Text of one byte a character is read several times as fast. esbuild leaves patterns as they are. */
const toAscii = (text) =>
  text.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
