// Installs Koine outside the checkout, from its tarball and from its git repository, and uses it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'koine-install-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

function check(name, specifier) {
  const cwd = path.join(scratch, name);
  fs.mkdirSync(cwd);
  fs.writeFileSync(path.join(cwd, 'package.json'), '{ "type": "module" }');
  fs.writeFileSync(path.join(cwd, 'main.fk'), 'def half(n) n / 2 end\nputs half(5)\n');
  run(cwd, 'npm', 'install', '--no-audit', '--loglevel=error', specifier);
  const koine = (...args) => run(cwd, path.join(cwd, 'node_modules/.bin/koine'), ...args);
  const node = (...args) => run(cwd, process.execPath, ...args);

  assert.equal(koine('run', 'main.fk'), '2.5\n');
  assert.equal(
    node('--import', 'koine/register', '--input-type=module', '-e', 'import "./main.fk"'),
    '2.5\n',
  );
  assert.equal(
    node(
      '--input-type=module',
      '-e',
      'import { compile } from "koine"; console.log(typeof compile)',
    ),
    'function\n',
  );
  koine('build', 'main.fk', '-o', 'out');
  koine('bundle', 'main.fk', '-o', 'app.mjs');
  koine('bundle', 'main.fk', '-o', 'app');
  fs.rmSync(path.join(cwd, 'node_modules'), { recursive: true });
  for (const output of [node('out/main.mjs'), node('app.mjs'), run(cwd, './app')])
    assert.equal(output, '2.5\n');
  console.log(`Installed from ${name}: run, build and bundle work.`);
}

const tarball = run('.', 'npm', 'pack', '--loglevel=error', '--pack-destination', scratch)
  .trim()
  .split('\n')
  .at(-1);
check('tarball', path.join(scratch, tarball));
check('git', `git+${pathToFileURL(path.resolve('.')).href}`);
