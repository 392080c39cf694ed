import { expect, test } from 'vitest';
import { folderWith, koine, node, runFiles } from '../../../fixtures/harness.js';

const PLUGIN = `print("loading", base)
fn twice(n: Int) -> Int { n * 2 + base }`;

test('a computed path is required once, when it is reached', async () => {
  const main = `let base = 1
defer { print("end") }
fn main() {
    for name in ["a", "./a.lat", "b", "../main"] { require("plugins/" + name) }
    require("plugins/b")
    print(twice(2), P { x: 3 }.size(), P::new().x)
    for name in ["none", "bad"] { try { require("plugins/" + name) } catch e { print(e.message.split("\\n")[0]) } }
}`;
  const outcome = await runFiles({
    'main.lat': main,
    'plugins/a.lat': `${PLUGIN}
struct P { x: Int }
impl T for P { fn size(self: P) -> Int { self.x }  fn new() -> P { P { x: 4 } } }`,
    'plugins/b.lat': 'print("b")',
    'plugins/bad.lat': 'let = 1',
  });
  expect(outcome.stderr).toBe('');
  expect(outcome.stdout).toMatch(
    /^loading 1\nb\n5 3 4\nrequire: cannot find 'plugins\/none'\nrequire 'plugins\/bad': plugins\/bad.lat:1:5: .*\nend\n$/,
  );
});

test('a built program requires the files that were included', async () => {
  const cwd = folderWith({
    'main.lat': 'let base = 1\nrequire("plugins/" + args()[1])\nprint(twice(2))',
    'plugins/a.lat': PLUGIN,
  });
  await koine(['bundle', 'main.lat', '-o', 'out.mjs', '--include', 'plugins/a.lat'], { cwd });
  expect((await node(['out.mjs', 'a'], { cwd })).stdout).toBe('loading 1\n5\n');
  expect((await node(['out.mjs', 'b'], { cwd })).stderr).toContain("cannot find 'plugins/b'");
});

test('lat_eval shares the globals, and needs the compiler', async () => {
  const main = `flux n = 1
print(lat_eval("n += 1  fn f() -> Int { n * 10 }"), lat_eval("f() + 1"), f())
for text in ["1 / 0", "1 +"] { try { lat_eval(text) } catch e { print(e.message) } }`;
  const cwd = folderWith({ 'main.lat': main });
  expect((await koine(['run', 'main.lat'], { cwd })).stdout).toMatch(
    /^\(\) 21 20\ndivision by zero\nlat_eval: 1:4: .*\n$/,
  );
  await koine(['bundle', 'main.lat', '-o', 'out.mjs'], { cwd });
  expect((await node(['out.mjs'], { cwd })).stderr).toContain('lat_eval() is not available');
});

test('watches work in a program that loads code late', async () => {
  const main =
    'flux a = 1\nflux b = 2\nbond(a, b)\nreact(b, |p, v| print(p, v))\nlat_eval("freeze(a)")';
  expect((await runFiles({ 'main.lat': main })).stdout).toBe('crystal 2\n');
});

test('tests run in a file that loads code late', async () => {
  const cwd = folderWith({ 'main.lat': 'test "sum" { assert_eq(lat_eval("1 + 1"), 2) }' });
  expect((await koine(['test', 'main.lat'], { cwd })).stdout).toContain('1 passed, 0 failed');
});

test('structs of one name in two modules each keep their methods', async () => {
  const module = (word: string): string => `struct P { x: Int }
impl T for P { fn who(self: P) -> String { "${word}" }  fn new() -> P { P { x: 1 } } }
fn make() -> P { P::new() }`;
  const { stdout } = await runFiles({
    'main.lat':
      'import "a" as a\nimport "b" as b\nprint(a.make().who(), b.make().who(), a.make() == b.make())',
    'a.lat': module('one'),
    'b.lat': module('two'),
  });
  expect(stdout).toBe('one two true\n');
});
