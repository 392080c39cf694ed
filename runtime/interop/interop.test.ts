import { describe, expect, test } from 'vitest';
import fs from 'node:fs';
import { folderWith, koine, node, ROOT, runFiles } from '../../fixtures/harness.js';

const LIBRARY = `LIMITS = {low: 1, high: 2.0}
record Point(x, y)
def echo(x) x end
def kind(x) [is_integer(x), is_float(x), x] end
def power(n, by = 2) n ** by end
def halves(n)
  total = 0.0
  n.times do |i| total += half(i * 1.0) end
  total
end
def half(x) x / 2 end
def apply(f, x) f.call(x) end
def adder(n) ->(x) { x + n } end
def empty?(v) v.length == 0 end
def default() "named default" end
def greet(name) "Hello, #{name}" end
def _hidden() 1 end
puts halves(4)
`;

async function built(): Promise<string> {
  const cwd = folderWith({ 'lib.fk': LIBRARY });
  await koine(['build', 'lib.fk', '-o', '.'], { cwd });
  return cwd;
}

describe('a built module', () => {
  test('gives and takes ordinary values', async () => {
    const cwd = await built();
    const script = `import assert from 'node:assert/strict';
      import * as lib from './lib.mjs';
      const same = assert.deepEqual;
      same(Object.keys(lib).sort().join(), 'LIMITS,Point,adder,apply,default,echo,empty?,greet,half,halves,kind,power');
      same(lib.LIMITS, { low: 1, high: 2 });
      same(lib.Point(1, 2.5), { __type__: 'Point', x: 1, y: 2.5 });
      same([2, 2.5, 5n, 1e300, -0].map(lib.kind), [[true, false, 2], [false, true, 2.5], [true, false, 5], [false, true, 1e300], [true, false, 0]]);
      same([lib.power(3), lib.power(2, 64), lib.power(2, undefined)], [9, 2n ** 64n, 4]);
      same([lib.half(3), lib.half([2, 4]), lib.half(2n ** 60n)], [1.5, [1, 2], 2 ** 59]);
      const odd = JSON.parse('{"__proto__": 1, "then": [null, "😀"]}');
      same(lib.echo(odd), odd);
      same(lib.echo(new Map([[1, 'a'], ['1', 'b']])), new Map([[1, 'a'], ['1', 'b']]));
      const cycle = []; cycle.push(cycle);
      const back = lib.echo(cycle);
      assert.equal(back[0], back);
      assert.equal(lib.echo(Math.abs), Math.abs);
      same([lib.apply((x) => x * 2, 4), lib.adder(1)(2), lib['empty?']([]), lib.default()], [8, 3, true, 'named default']);
      assert.throws(() => lib.half('text'), (error) => error instanceof Error && error.name === 'TypeError');
      assert.throws(() => lib.power(0, -1), { name: 'ZeroDivisionError' });
      assert.throws(() => lib.half(), { name: 'TypeError' });
      const mine = new RangeError('mine');
      assert.throws(() => lib.apply(() => { throw mine; }, 1), (error) => error === mine);`;
    expect(await node(['--input-type=module', '-e', script], { cwd })).toEqual({
      stdout: '3.0\n',
      stderr: '',
      status: 0,
    });
  });

  test('has declarations that a strict consumer compiles against', async () => {
    const cwd = await built();
    fs.writeFileSync(
      `${cwd}/use.mts`,
      `import { greet, LIMITS, power, Point } from './lib.mjs';
      export const results: [string, number, string, unknown] = [greet(1), LIMITS.high, Point(1, 2).__type__, power(2)];
      // @ts-expect-error: inference knows that it is a string.
      export const wrong: number = greet('x');
      // @ts-expect-error: it needs an argument.
      power();`,
    );
    const flags = '--strict --noEmit --module nodenext --lib es2022 use.mts'.split(' ');
    expect(await node([`${ROOT}node_modules/typescript/bin/tsc`, ...flags], { cwd })).toMatchObject(
      { stdout: '', status: 0 },
    );
  });
});

describe('an import from outside the language', () => {
  const files = {
    'main.fk': `require "./shapes.mjs"
require "node:path"
require "npm:old-style"
require "npm:new-style"
def deep(n) if n == 0 then 0 else 1 + deep(n - 1) end end
box = Box(3)
puts [box.area(), areaOf(box), SIDES, path.basename("/a/b.txt"), shout("hi"), new_style.whisper("HI"), deep(100000)]
begin
  refuse()
rescue TypeError e
  puts "rescued: #{e}"
end
each_of([1, 0]) do |n| puts 6 // n end`,
    'shapes.mjs': `export * from './more.mjs';
console.log('loaded');
export class Box { constructor(side) { this.side = side; } area() { return this.side ** 2; } }
export const areaOf = (box) => box instanceof Box && box.area();
export function refuse() { throw new TypeError('not today'); }
export function each_of(items, visit) { for (const item of items) visit(item); }`,
    'more.mjs': 'export const SIDES = { box: 4 };',
    'node_modules/old-style/index.js': 'module.exports = { shout: (text) => text.toUpperCase() };',
    'node_modules/new-style/package.json':
      '{ "type": "module", "exports": { "import": "./main.js" } }',
    'node_modules/new-style/main.js': 'export const whisper = (text) => text.toLowerCase();',
  };
  const stdout = 'loaded\n[9, 9, {box: 4}, b.txt, HI, hi, 100000]\nrescued: not today\n6\n';

  test('works under run, with a trace through both', async () => {
    const outcome = await runFiles(files);
    expect(outcome).toMatchObject({ stdout, status: 1 });
    expect(outcome.stderr).toMatch(
      /^ZeroDivisionError[^]*at block \(main.fk:13:\d+\)\n {2}at .*shapes.mjs:6:\d+\)\n {2}at main.fk:13:1\n$/,
    );
  });

  test.each([
    [['build', '-o', 'out'], 'out/main.mjs'],
    [['bundle', '-o', 'app.mjs'], 'app.mjs'],
  ])('works after %j', async (words, output) => {
    const cwd = folderWith(files);
    expect((await koine([...words, 'main.fk'], { cwd })).stderr).toBe('');
    for (const source of ['main.fk', 'shapes.mjs', 'more.mjs']) fs.rmSync(`${cwd}/${source}`);
    const outcome = await node([output], { cwd });
    expect(outcome).toMatchObject({ stdout, status: 1 });
    expect(outcome.stderr).toMatch(/at block \(main.fk:13:\d+\)\n {2}at .*shapes.mjs:\d+/);
  });

  test.each([
    ['require "./more.mjs"\nputs more.SIDE', '`./more.mjs` does not export `SIDE`'],
    ['require "node:os"\nputs os.platfrom()', 'Did you mean `platform`?'],
    ['require "node:pth"', 'Node has no module `node:pth`'],
    ['require "npm:@scope/absent/part"', 'npm install @scope/absent`'],
    ['require "./absent.mjs"', 'There is no file `./absent.mjs`'],
  ])('is checked: %j', async (source, message) => {
    const { stderr, status } = await runFiles({ ...files, 'main.fk': source });
    expect({ stderr, status }).toEqual({ stderr: expect.stringContaining(message), status: 1 });
  });
});
