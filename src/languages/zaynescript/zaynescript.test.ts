import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, koine, node, prints, runFiles } from '../../../fixtures/harness.js';

const IO = 'import { println } from "core:io";\n';

prints(
  'recursion goes deep, in async functions too',
  '.zs',
  `${IO}fn plain(n) { return n == 0 ? 0 : 1 + plain(n - 1); }
  fn later(n) async { return n == 0 ? 0 : 1 + await later(n - 1); }
  println(plain(100000));
  later(20000).then(println);`,
  '100000\n20000\n',
);

test('runaway recursion is an error of the language, with its line', async () => {
  const { status, stderr } = await runFiles({ 'a.zs': 'fn f() { return f() + 1; }\nf();' });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^RecursionError[^]*at f \(a\.zs:1:/);
});

test('an async function is one frame of a trace', async () => {
  const { stderr } = await runFiles({ 'a.zs': 'fn f(n) async {\n1 / n; }\nf(0);' });
  expect(stderr.match(/a\.zs:\d+/g)).toEqual(['a.zs:2', 'a.zs:3']);
});

const terms = (count: number, term: (at: number) => string, between: string) =>
  Array.from({ length: count }, (_, at) => term(at)).join(between);

prints(
  'long chains are not nesting',
  '.zs',
  `${IO}var x = 1999;
  println(${terms(10000, () => 'x', ' + ')});
  ${terms(2000, (at) => `if (x == ${at}) println(${at});`, ' else ')}
  println(${terms(2000, (at) => `x == ${at} ? ${at}`, ' : ')} : 0);`,
  '19990000\n1999\n1999\n',
);

prints(
  'a rejection may be handled late, and promises do not flatten',
  '.zs',
  `${IO}fn broken() async { return 1 / 0; }
  fn wrapped() async { return broken().error(fn(e) { return 1; }); }
  const early = broken();
  wrapped().then(fn(inner) { println(inner); early.error(println); });`,
  '<Promise.FULFILLED {1} />\nZeroDivisionError: division by zero\n',
);

test('println needs no import where only other core modules are imported', async () => {
  const cwd = folderWith({
    'a.zs': 'import "core:math";\n[4].each(fn(i, n) { println(math.sqrt(n)); });',
    'b.zs': 'println(1);',
    'c.zs': 'import { print } from "core:io"; import "core:math";\nprintln(1);',
  });
  expect(await koine(['run', 'a.zs'], { cwd })).toEqual({ stdout: '2\n', stderr: '', status: 0 });
  const { stderr } = await koine(['check', 'a.zs', 'b.zs', 'c.zs'], { cwd });
  expect(stderr.match(/\w\.zs:\d+:\d+: \w+/g)).toEqual([
    'a.zs:2:21: warning',
    'b.zs:1:1: error',
    'c.zs:2:1: error',
  ]);
});

prints(
  'a member of the library may be imported twice',
  '.zs',
  `${IO}${IO}import { Date } from "core:Date"; import "core:Date";
  import { abs } from "core:math"; import { abs, pi } from "core:math";
  println(new Date(5).getTime(), abs(-1));
  abs = pi;`,
  '5 1\n',
);

test('check finds every fault, each with its place', async () => {
  const source = `${IO}fn f(a, a) {
    var x = 1;
    a = x = 1;
    println([1, 2,]);
    return await f(1, 2);
}
break;
class A { fn m() { } static m = this; }
sqrt(2);
[1].each(fn(row, i) { });`;
  const { status, stderr } = await koine(['check', 'a.zs'], {
    cwd: folderWith({ 'a.zs': source }),
  });
  expect(status).toBe(1);
  expect(stderr.match(/^a\.zs:\S+ \w+/gm)).toEqual([
    ...['2:9', '3:5', '4:5', '5:18', '6:12', '8:1', '9:29', '9:33', '10:1'].map(
      (at) => `a.zs:${at}: error`,
    ),
    'a.zs:11:18: warning',
  ]);
  expect(stderr).toContain('import { sqrt } from "core:math";');
});

test('a cycle of imports is a compile error', async () => {
  const outcome = await runFiles({
    'a.zs': `${IO}println(1); import "./b";`,
    'b.zs': 'import "./a";',
  });
  expect(outcome).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('b.zs:1:8'),
  });
});

test('an import is a snapshot, and only the importer sees it assigned', async () => {
  const outcome = await runFiles({
    'a.zs': `${IO}import { count, bump } from "lib:b"; bump(); import "lib:b";
      count += 10; b.bump = println; b.bump(count, b.count, bump());`,
    'lib/b.zs': 'var count = 1; fn bump() { return ++count; }',
  });
  expect(outcome.stdout).toBe('11 1 3\n');
});

test('promises, classes and errors come from JavaScript', async () => {
  const outcome = await runFiles({
    'a.zs': `${IO}import { soon, Tally } from "./b.mjs"; import "./b.mjs";
      fn main() async {
        println(await soon(2) + new Tally(3).next());
        try { await b.broken(); } catch (e) { println(e); }
      }
      main();`,
    'b.mjs': `export const soon = (x) => new Promise((resolve) => setTimeout(resolve, 1, x));
      export class Tally { constructor(n) { this.n = n; } next() { return ++this.n; } }
      export async function broken() { throw new RangeError('no'); }`,
  });
  expect(outcome).toMatchObject({ status: 0, stdout: '6\nRangeError: no\n' });
});

test('a built module gives JavaScript ordinary values', async () => {
  const cwd = folderWith({
    'lib.zs': `const sizes = { whole: 2.0, big: 5n };
      fn times(a, b) { return a * b; }
      fn over(a, b) async { return a / b; }
      class Point {
        static fn origin() { return new Point(0); }
        fn init(x) { this.x = x; }
        fn twice() { return this.x * 2; }
      }`,
    'app.mjs': `import { sizes, times, over, Point } from './out/lib.mjs';
      console.log(sizes, times(0, -1), await over(7, 2), new Point(2).twice(), Point.origin());
      await over(1, 0).catch((error) => console.log(error.name));`,
  });
  await koine(['build', 'lib.zs', '-o', 'out'], { cwd });
  const { stdout } = await node(['app.mjs'], { cwd });
  expect(stdout).toBe('{ whole: 2, big: 5n } 0 3 4 { x: 0 }\nZeroDivisionError\n');
  expect(fs.readFileSync(path.join(cwd, 'out/lib.d.mts'), 'utf8')).toMatch(/over\(.*\): Promise</);
});

test('the REPL keeps definitions, and forgets an entry with an error', async () => {
  const stdin = `var n = 2
fn scale(x) {
  return x * n; }
const lost = nothing;
lost
class A { fn get() { return scale(this.v); } }
class B (A) { fn init() { this.v = 4; } }
new B().get()
`;
  const { stdout, stderr } = await koine(['repl', 'zaynescript'], { stdin });
  expect(stdout).toBe('8\n');
  expect(stderr).toContain('Nothing called `lost`');
});
