import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { execute, folderWith, koine, node, Process } from '../../fixtures/harness.js';

describe('a single file', () => {
  test('leaves the previous output whole when the build fails', async () => {
    const cwd = folderWith({
      'main.fk': 'require "./bad.mjs"',
      'bad.mjs': 'import "./absent.mjs";',
      'app.mjs': 'old',
    });
    const { stderr, status } = await koine(['bundle', 'main.fk', '-o', 'app.mjs'], { cwd });
    expect({ stderr, status }).toEqual({
      stderr: expect.stringContaining('bad.mjs:1:8'),
      status: 1,
    });
    expect(fs.readdirSync(cwd).sort()).toEqual(['app.mjs', 'bad.mjs', 'main.fk']);
    expect(fs.readFileSync(`${cwd}/app.mjs`, 'utf8')).toBe('old');
  });

  test('keeps text as text, and names functions although it is minified', async () => {
    const text = '</script> ${x} `y` \u2028 //# sourceMappingURL=elsewhere */';
    const cwd = folderWith({ 'main.fk': `def fails(n)\n  raise "${text} #{n}"\nend\nfails(1)` });
    await koine(['bundle', 'main.fk', '-o', 'app.mjs', '--minify'], { cwd });
    fs.rmSync(`${cwd}/main.fk`);
    const { stderr } = await node(['app.mjs'], { cwd });
    expect(stderr).toContain(`RuntimeError: ${text} 1\n`);
    expect(stderr).toContain('  at fails (main.fk:2:3)\n  at main.fk:4:1\n');
  });
});

test('an executable works alone, with no Node and no sources', async () => {
  const server = http
    .createServer((_, response) => response.end('from outside'))
    .listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  const cwd = folderWith({
    '.env': 'TOKEN=not-for-shipping',
    'twice.mjs': 'export const twice = (n) => n * 2;',
    'lib/deep.fk':
      'def depth(n)\n  raise "bottom" if n < 0\n  if n == 0 then 0 else 1 + depth(n - 1) end\nend',
    'main.fk': `require "lib/deep"
require "./twice.mjs"
case argv()[0]
when "serve"
  app = web_app()
  app.get("/") do |req| json_response({depth: depth(100000)}) end
  app.run(0)
when "fail"
  depth(-1)
else
  db = db_open(":memory:")
  puts [argv(), input(), env("TOKEN"), twice(21), db.query("SELECT 2.0 AS x"), http_get(argv()[0]).body]
  exit(5)
end`,
  });
  expect(await koine(['bundle', 'main.fk', '-o', 'app'], { cwd })).toEqual({
    stdout: '',
    stderr: '',
    status: 0,
  });
  const alone = folderWith();
  fs.renameSync(`${cwd}/app`, `${alone}/app`);
  fs.rmSync(cwd, { recursive: true });
  expect(fs.readFileSync(`${alone}/app`).includes('not-for-shipping')).toBe(false);

  const temporary = folderWith();
  const setting = { cwd: alone, env: { PATH: '', TMPDIR: temporary } };
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  expect(await execute('./app', [url, '--help'], { ...setting, stdin: 'typed\n' })).toEqual({
    stdout: `[[${url}, --help], typed, nil, 42, [{x: 2.0}], from outside]\n`,
    stderr: '',
    status: 5,
  });
  expect(fs.readdirSync(temporary)).toEqual([]);
  expect((await execute('./app', ['fail'], setting)).stderr).toContain(
    'at depth (lib/deep.fk:2:3)\n  at main.fk:9:3\n',
  );

  const serving = new Process('./app', ['serve'], setting);
  onTestFinished(() => void serving.child.kill());
  const [address] = await serving.prints(/http:\S+/);
  expect(await (await fetch(address)).json()).toEqual({ depth: 100000 });
}, 600_000);
