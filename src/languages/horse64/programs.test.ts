import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import {
  CLI,
  folderWith,
  koine,
  node,
  prints,
  runFiles,
  startKoine,
} from '../../../fixtures/harness.js';
import * as runtime from '../../../runtime/languages/horse64/index.js';
import { NATIVE_MODULES, nativeModule } from './library.js';
import { METHODS } from './methods.js';

const ECHO = 'func echo(value) { return later value }\n';
const TIME = 'import time from core.horse64.org\n';

test('a million turns of `later repeat` need no more stack or memory than one', async () => {
  const cwd = folderWith({
    'main.h64': `${ECHO}func main {
      var n = echo(1) later:
      await n
      if n == 1000000 { print(n) return }
      n = echo(n + 1) later repeat
    }`,
  });
  const flags = ['--max-old-space-size=24', '--stack-size=400'];
  const outcome = await node([...flags, CLI, 'run', 'main.h64'], { cwd });
  expect(outcome).toMatchObject({ stdout: '1000000\n', status: 0 });
});

test.each([
  ['after', 'time.sleep(0.001) later:'],
  ['before', 'if no { return later }'],
])('an error %s a time skip is traced through each later call', async (_, skip) => {
  const { stderr, status } = await runFiles({
    'main.h64': `${TIME}type Scale {}
func Scale.weigh {
  ${skip}
  print([1][2])
}
func relay {
  var scale = new Scale()
  scale.weigh() later:
}
func main {
  relay() later:
}`,
  });
  expect(status).toBe(1);
  expect(stderr.match(/^ {2}at .*/gm)).toEqual([
    '  at Scale.weigh (main.h64:5:9)',
    '  at relay (main.h64:9:3)',
    '  at main (main.h64:12:3)',
  ]);
});

test('only later functions become generators', async () => {
  const cwd = folderWith({
    'main.h64': `${TIME}func _plain { time.sleep(0) }\nfunc main { _plain() later: }`,
  });
  const { stdout } = await koine(['build', '--print', 'main.h64'], { cwd });
  expect(stdout).toContain('function _plain(');
  expect(stdout).toMatch(/main = .*function\*/);
});

test('tasks go on while one waits for input', async () => {
  const cwd = folderWith({
    'main.h64': `${TIME}import terminal from core.horse64.org
      func tick { time.sleep(0.01) later: print("tick") }
      func main {
        var line, ticked = terminal.get_line(), tick() later:
        await line, ticked
        print(line.trim())
      }`,
  });
  const program = startKoine(['run', 'main.h64'], { cwd });
  await program.prints(/tick/);
  program.child.stdin.write('typed\n');
  expect(await program.ended).toMatchObject({ stdout: 'tick\ntyped\n', status: 0 });
});

test('a program exits while a task waits for input', async () => {
  const cwd = folderWith({
    'main.h64': `${TIME}import terminal from core.horse64.org
      import system from core.horse64.org
      func main { terminal.get_line() later ignore time.sleep(0.3) later: system.exit(3) }`,
  });
  expect(await startKoine(['run', 'main.h64'], { cwd }).ended).toMatchObject({ status: 3 });
});

test('a process prints as it runs', async () => {
  const cwd = folderWith({
    'main.h64': `import process from core.horse64.org
      func main {
        var script = "echo one; until [ -e go ]; do sleep 0.01; done; echo twö >&2"
        var said = process.run("sh", args=["-c", script], print_output=yes) later:
        await said
        print(said.split("\\n"))
        do { process.run("./none", print_output=yes) later: } rescue IOError { print("missing") }
      }`,
  });
  const program = startKoine(['run', 'main.h64'], { cwd });
  await program.prints(/one/);
  fs.writeFileSync(path.join(cwd, 'go'), '');
  expect(await program.ended).toMatchObject({ stdout: 'one\ntwö\n[one, twö, ]\nmissing\n' });
});

test.each([
  ['echo(1)', 'its call needs `later`'],
  ['while yes { echo(1) later: }', 'cannot be inside a `for` or a `while`'],
  ['for x in [] { with echo(1) later as r { } }', 'cannot be inside a `for` or a `while`'],
  ['var x = 1 later: await x', 'Only a call can come before'],
  ['print(echo(1) later:)', 'cannot be inside an expression'],
  ['var m = {->} m[1] = echo(1) later:', 'cannot go straight to `m[1]`'],
  ['var x = echo(1) later ignore', 'nothing to assign'],
  ['var x = echo(1) later: echo(2) later: await x', '`x` is never awaited'],
  ['var x = echo(1) later: if yes { await x }', 'might never run'],
  ['var x = echo(1) later: do { } finally { await x }', 'might never run'],
  ['var x = 1 await x', 'was not assigned by the later call'],
  ['echo(1) later repeat', 'No `later:` before this'],
  [
    'echo(1) later: var x = echo(1) later: await x if x { x = echo(1) later repeat } echo(1) later repeat',
    'has another inside it',
  ],
  ['throw', 'must be inside a `rescue`'],
  ['const x = 1 x = 2', 'is a constant'],
  ['print(ValueError)', 'is a type, not a value'],
  ['do { } rescue echo { }', 'is not an error type'],
])('refuses %s', async (body, message) => {
  const outcome = await runFiles({ 'main.h64': `${ECHO}func main { print(1)\n${body} }` });
  expect(outcome).toMatchObject({ stdout: '', status: 1 });
  expect(outcome.stderr).toContain('main.h64:3:');
  expect(outcome.stderr).toContain(message);
});

prints(
  'runaway recursion through time skips is an error',
  '.h64',
  `${ECHO}func sink { echo(1) later: sink() later: }
  func main { do { sink() later: } rescue RuntimeError as e { print(e) } }`,
  'recursion is too deep\n',
);

prints(
  'later calls recurse 100,000 deep before their first time skip',
  '.h64',
  `var calls = 0
  func dive { calls += 1 if calls < 100000 { dive() later: } }
  func main { dive() later: print(calls) }`,
  '100000\n',
);

const repeated = (count: number, part: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => part(index));

prints(
  'long chains and literals compile',
  '.h64',
  `func main {
    var x = 1999
    print(${repeated(10_000, () => 'x').join(' + ')})
    if ${repeated(2000, (index) => `x == ${index} { print(${index}) }`).join(' elseif ')}
    print([${repeated(100_000, String).join(', ')}].len)
  }`,
  '19990000\n1999\n100000\n',
);

test('a project has a root, packages, and neighbours that extend what is imported', async () => {
  const outcome = await runFiles({
    'src/app/main.h64': `import shoes
      import nails from smithy.example
      import system from core.horse64.org
      func main { print([shoes.fit(), nails.count(), system.program_version]) }`,
    'horp.conf': '[package]\nversion = 1.2\n',
    'src/shoes.h64': 'func fit { return "fitted" }',
    'src/polish.h64': 'import shoes\nextend func shoes.fit { return extended() + " and polished" }',
    'src/test_ignored.h64': 'this is never read',
    'horse_modules/smithy.example/src/nails.h64': 'import box\nfunc count { return box.SIZE }',
    'horse_modules/smithy.example/src/box.h64': 'const SIZE = 8',
  });
  expect(outcome).toMatchObject({ stdout: '[fitted and polished, 8, 1.2]\n', status: 0 });
});

test('quoted imports reach JavaScript and other languages', async () => {
  const files = {
    'main.h64': `import "./slow.mjs"
      import "./twice.fk" as frankie
      import "node:path"
      func main {
        var sum = slow.add(1, 2) later:
        await sum
        print([sum, frankie.twice(2.5), path.basename("a/b")])
      }`,
    'slow.mjs': 'export const add = async (a, b) => a + b;',
    'twice.fk': 'def twice(x)\n  x * 2\nend\n',
  };
  expect(await runFiles(files)).toMatchObject({ stdout: '[3, 5, b]\n', status: 0 });
  const { stderr } = await runFiles({ ...files, 'slow.mjs': 'export const other = 1;' });
  expect(stderr).toContain('does not export `add`');
});

test('a built module gives promises, plain values and named errors', async () => {
  const cwd = folderWith({
    'lib.h64': `${TIME}func slow(n) { time.sleep(0) later: return [n, {n}, b"a"] }
      func refuse { time.sleep(0) later: throw new ValueError("no") }
      func cube { var n = 3 while n < 9 { n *= n } return n }
      func main { print("not run") }`,
    'app.mjs': `import { slow, refuse } from './out/lib.mjs';
      console.log(await slow(1n), await refuse().catch(String));`,
  });
  await koine(['build', 'lib.h64', '-o', 'out'], { cwd });
  const { stdout } = await node(['app.mjs'], { cwd });
  expect(stdout).toBe('[ 1, Set(1) { 1 }, Uint8Array(1) [ 97 ] ] ValueError: no\n');
  const declarations = fs.readFileSync(path.join(cwd, 'out/lib.d.mts'), 'utf8');
  expect(declarations).toContain('function slow(n: any): Promise<');
  expect(declarations).toContain('function cube(): number;');
});

test('the REPL keeps definitions, extensions and results that are not yet awaited', async () => {
  const stdin = `type Pony { var legs = 4 }
    func Pony.as_str {
      return self.legs.as_str() + " legs"
    }
    extend type Pony { var name = missing }
    extend type Pony { var name = "Dot" }
    ${ECHO}
    var pony = echo(new Pony()) later:
    await pony
    [pony, pony.name]\n`;
  const { stdout, stderr } = await koine(['repl', 'horse64'], { stdin });
  expect(stdout).toBe('[4 legs, Dot]\n');
  expect(stderr).toContain('Nothing called `missing`');
});

test('the compiler and the runtime list the same library', () => {
  for (const [name, [holder]] of Object.entries(NATIVE_MODULES)) {
    const members = [...nativeModule(name)!.entries];
    const functions = members.filter(([, { kind }]) => kind !== 'error').map(([key]) => key);
    expect(Object.keys(runtime[holder]).sort(), name).toEqual(functions.sort());
    for (const [key, { kind }] of members)
      if (kind === 'error') expect(runtime).toHaveProperty(key);
  }
  const { strMethods, listMethods, mapMethods, setMethods } = runtime;
  const names = Object.keys({ ...strMethods, ...listMethods, ...mapMethods, ...setMethods });
  expect([...METHODS.keys()]).toEqual(expect.arrayContaining(names));
});
