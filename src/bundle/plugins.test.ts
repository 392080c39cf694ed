import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import * as vite from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { execute, folderWith, koine, node, ROOT } from '../../fixtures/harness.js';

const FILES = {
  'lib/half.fk': 'def half(n)\n  n / 2\nend',
  'sums.fk':
    'require "lib/half"\nputs "loaded"\ndef stats(v)\n  {half: half(v.sum), share: 1 // v[0]}\nend',
  'app.mjs': 'import { stats } from "./sums.fk";\nconsole.log(JSON.stringify(stats([1, 2])));',
};
const PRINTED = 'loaded\n{"half":1.5,"share":1}\n';

const plugin = async (name: string) => (await import(`${ROOT}dist/${name}.js`)).default;

test('koine/register lets JavaScript import a source file, and traces into it', async () => {
  const cwd = folderWith({
    ...FILES,
    'fail.mjs': 'import { stats } from "./sums.fk";\nstats([0]);',
  });
  const flags = ['--import', `${ROOT}dist/register.js`];
  expect(await node([...flags, 'app.mjs'], { cwd })).toEqual({
    stdout: PRINTED,
    stderr: '',
    status: 0,
  });
  expect((await node([...flags, 'fail.mjs'], { cwd })).stderr).toMatch(
    /ZeroDivisionError[^]*sums\.fk:4:\d+[^]*fail\.mjs:2/,
  );
});

test('koine/esbuild bundles source files, and reports their faults', async () => {
  const cwd = folderWith({ ...FILES, 'bad.fk': '\nx = = 1' });
  const plugins = [(await plugin('esbuild'))()];
  const options = {
    absWorkingDir: cwd,
    bundle: true,
    format: 'esm',
    outfile: 'out.mjs',
    logLevel: 'silent',
    plugins,
  } as const;
  await build({ ...options, entryPoints: ['app.mjs'] });
  expect((await node(['out.mjs'], { cwd })).stdout).toBe(PRINTED);
  await expect(build({ ...options, entryPoints: ['bad.fk'] })).rejects.toThrow(
    /bad.fk:2:4.*Expected a value/,
  );
});

test('koine/vite builds them, and serves them', async () => {
  const root = folderWith(FILES);
  const config = {
    root,
    configFile: false as const,
    logLevel: 'silent' as const,
    plugins: [(await plugin('vite'))()],
  };
  await vite.build({
    ...config,
    build: { lib: { entry: 'app.mjs', formats: ['es'], fileName: () => 'out.mjs' } },
  });
  expect((await node(['dist/out.mjs'], { cwd: root })).stdout).toBe(PRINTED);

  const server = await vite.createServer({
    ...config,
    server: { middlewareMode: true, ws: false },
  });
  onTestFinished(() => server.close());
  expect((await server.transformRequest('/sums.fk'))?.code).toContain('function stats(');
});

const hasChromium = spawnSync('chromium', ['--version']).status === 0;

test.runIf(hasChromium)('a built module and a bundle run in a browser', async () => {
  const cwd = folderWith({
    ...FILES,
    'index.html': `<body><script type="module">
      import * as built from './out/sums.mjs';
      import * as bundled from './sums.mjs';
      document.body.textContent = JSON.stringify([built.stats([1, 2]), bundled.stats([2, 6])]);
    </script></body>`,
  });
  await koine(['build', 'sums.fk', '-o', 'out'], { cwd });
  await koine(['bundle', 'sums.fk', '-o', 'sums.mjs'], { cwd });
  const server = http.createServer(({ url = '' }, response) => {
    response.setHeader('Content-Type', url.endsWith('.mjs') ? 'text/javascript' : 'text/html');
    response.end(fs.existsSync(cwd + url) ? fs.readFileSync(cwd + url) : '');
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  const flags = [
    ...'--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking'.split(
      ' ',
    ),
    ...'--disable-component-update --disable-sync --dump-dom'.split(' '),
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    `--user-data-dir=${folderWith()}`,
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
  const { stdout } = await execute('chromium', [
    ...flags,
    `http://127.0.0.1:${(server.address() as AddressInfo).port}/index.html`,
  ]);
  expect(stdout).toContain('[{"half":1.5,"share":1},{"half":4,"share":0}]');
});
