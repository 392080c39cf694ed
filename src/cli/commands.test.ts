import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  CLI,
  execute,
  folderWith,
  koine,
  node,
  ROOT,
  runFiles,
  startKoine,
} from '../../fixtures/harness.js';
import { LANGUAGES } from '../languages/index.js';

describe('the command line', () => {
  test('has help and a version', async () => {
    const { version } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
    expect(await koine(['--version'])).toMatchObject({ stdout: `${version}\n`, status: 0 });
    expect((await koine(['--help'])).stdout).toMatch(/run .*\n[^]*check .*\n[^]*build /);
    expect((await koine(['build', '--help'])).stdout).toContain('--print');
  });

  test('runs a recursive program with a flag', async () => {
    const cwd = folderWith({
      'main.h64': 'func f(n) { if n { f(0) } } func main { f(1) print(1) }',
    });
    const outcome = await koine(['run', '--no-specialise', 'main.h64'], { cwd });
    expect(outcome).toMatchObject({ stdout: '1\n', status: 0 });
  });

  test.each([
    [['run', 'absent.fk'], 'cannot read absent.fk: no such file'],
    [['run', 'notes.txt'], 'cannot tell the language of notes.txt'],
    [['run', '--language', 'cobol', 'notes.txt'], "unknown language 'cobol'"],
    [['biuld', 'notes.txt'], 'Did you mean build?'],
    [['build', 'main.fk'], '-o DIR'],
  ])('refuses %j', async (words, message) => {
    const { stderr, stdout, status } = await koine(words, {
      cwd: folderWith({ 'notes.txt': '', 'main.fk': '' }),
    });
    expect({ stdout, stderr }).toEqual({ stdout: '', stderr: expect.stringContaining(message) });
    expect(status).not.toBe(0);
  });

  test('runs the demo', async () => {
    const { stdout, status } = await koine(['run', 'fixtures/demo/report.fk'], { cwd: ROOT });
    expect({ stdout, status }).toEqual({
      stdout: fs.readFileSync(`${ROOT}fixtures/demo/report.out`, 'utf8'),
      status: 0,
    });
  });
});

describe('run', () => {
  test('gives the program every word after its file', async () => {
    const cwd = folderWith({ 'main.fk': 'puts argv()', plain: 'puts argv()' });
    for (const words of [
      ['run', 'main.fk'],
      ['main.fk'],
      ['run', '-l', 'frankie', 'plain'],
      ['--language=frankie', 'plain'],
    ]) {
      expect((await koine([...words, '--help', '-o', 'a b'], { cwd })).stdout).toBe(
        '[--help, -o, a b]\n',
      );
    }
  });

  test('takes a #! line, and a path with spaces and accents', async () => {
    const cwd = folderWith({ 'é té/a b.fk': `#!${CLI}\nputs argv()\nputs 1 // 0` });
    fs.chmodSync(`${cwd}/é té/a b.fk`, 0o755);
    const { stdout, stderr } = await execute('./é té/a b.fk', ['x'], { cwd });
    expect(stdout).toBe('[x]\n');
    expect(stderr).toContain('at é té/a b.fk:3:8');
  });

  test('traces an error through files and functions', async () => {
    const outcome = await runFiles({
      'main.fk': 'require "lib/half"\nputs "before"\nputs [2, 0].sort_by do |n| share?(n) end\n',
      'lib/half.fk': '# 😀\ndef share?(n)\n\t"😀".length // n\nend\n',
    });
    expect(outcome).toEqual({
      stdout: 'before\n',
      stderr: `ZeroDivisionError: integer division or modulo by zero
 3 | \t"😀".length // n
   | \t           ^
  at share? (lib/half.fk:3:13)
  at block (main.fk:3:28)
  at main.fk:3:13
`,
      status: 1,
    });
  });

  test('loses no output to an exit, through a slow pipe', async () => {
    const cwd = folderWith({ 'main.fk': '200000.times do |i| puts i end\nexit(3)' });
    const script = `set -o pipefail; "$0" "$1" main.fk | (sleep 0.5; wc -l)`;
    expect(await execute('bash', ['-c', script, process.execPath, CLI], { cwd })).toMatchObject({
      stdout: '200000\n',
      status: 3,
    });
  });

  test.each(['', 'def again() again() end\nagain() if argv().length > 0\n'])(
    'ends quietly when the reader leaves',
    async (start) => {
      const cwd = folderWith({ 'main.fk': `${start}while true\n puts "y"\nend` });
      const outcome = await execute(
        'bash',
        ['-c', '"$0" "$1" main.fk | head -1', process.execPath, CLI],
        { cwd },
      );
      expect(outcome).toEqual({ stdout: 'y\n', stderr: '', status: 0 });
    },
  );

  test('shows what was printed before a long computation, and a prompt before input', async () => {
    const source =
      'name = input("Name? ")\n5000.times do |i| puts "#{name} #{i}" end\nwhile true\nend';
    const running = startKoine(['main.fk'], { cwd: folderWith({ 'main.fk': source }) });
    await running.prints(/Name\? $/);
    running.child.stdin.write('Ada\n');
    await running.prints(/Ada 4999\n$/);
    running.child.kill('SIGINT');
    expect((await running.ended).status).toBe('SIGINT');
  });

  test('leaves only committed rows when it is killed in a transaction', async () => {
    const cwd = folderWith({
      'write.fk': `db = db_open("a.db")
        db.exec("CREATE TABLE t (n, pad)")
        db.insert("t", {n: -1})
        db.transaction do
          20000.times do |n| db.insert("t", {n: n, pad: "x" * 1000}) end
          puts "halfway"
          sleep(100)
        end`,
      'read.fk': 'puts db_open("a.db").query("SELECT n FROM t")',
    });
    const writer = startKoine(['write.fk'], { cwd });
    await writer.prints(/halfway/);
    writer.child.kill('SIGKILL');
    await writer.ended;
    expect((await koine(['read.fk'], { cwd })).stdout).toBe('[{n: -1}]\n');
  });
});

describe('the compile cache', () => {
  test('is private, follows edits to imports, and survives damage and two runs at once', async () => {
    const cwd = folderWith({ 'main.fk': 'require "part"\nputs N', 'part.fk': 'N = 1' });
    const cache = `${cwd}/cache`;
    const run = async () => (await koine(['main.fk'], { cwd, env: { KOINE_CACHE: cache } })).stdout;
    expect(await Promise.all([run(), run()])).toEqual(['1\n', '1\n']);
    expect(fs.statSync(cache).mode & 0o077).toBe(0);
    fs.writeFileSync(`${cwd}/part.fk`, 'N = 2');
    expect(await run()).toBe('2\n');

    const entry = `${cache}/${fs.readdirSync(cache)[0]}`;
    fs.writeFileSync(entry, fs.readFileSync(entry, 'utf8').replace('const N = 2', 'const N = 7'));
    expect(await run()).toBe('7\n');
    fs.chmodSync(cache, 0o777);
    expect(await run()).toBe('2\n');
    fs.chmodSync(cache, 0o700);
    fs.truncateSync(entry, 20);
    expect(await run()).toBe('2\n');
  });
});

describe('check', () => {
  const files = { 'main.fk': 'total = 1\nx = = 2\nputs totl\nif total > \n  y = (3 +)\nend\n' };

  test('shows every fault, underlined and with hints', async () => {
    const { stderr, status } = await koine(['check', 'main.fk'], { cwd: folderWith(files) });
    expect(stderr.match(/^main.fk:\d+:\d+: \w+/gm)).toEqual([
      'main.fk:2:5: error',
      'main.fk:3:6: warning',
      'main.fk:4:12: error',
      'main.fk:5:11: error',
    ]);
    expect(stderr).toContain(' 3 | puts totl\n   |      ^^^^\n hint: Did you mean `total`?\n');
    expect(status).toBe(1);
  });

  test('gives JSON', async () => {
    const { stdout } = await koine(['check', '--json', 'main.fk'], { cwd: folderWith(files) });
    expect(JSON.parse(stdout)[1]).toMatchObject({
      file: 'main.fk',
      line: 3,
      column: 6,
      endColumn: 10,
      code: 'unknown-name',
    });
  });
});

describe('build', () => {
  test('writes nothing if any file has a fault', async () => {
    const cwd = folderWith({ 'good.fk': 'puts 1', 'bad.fk': 'puts (' });
    expect((await koine(['build', 'good.fk', 'bad.fk', '-o', 'out'], { cwd })).status).toBe(1);
    expect(fs.existsSync(`${cwd}/out`)).toBe(false);
  });

  test('refuses a computed import, unless its files are included', async () => {
    const cwd = folderWith({
      'main.fk': 'require "parts/" + argv()[0]\nputs hello()',
      'parts/a.fk': 'def hello() "A" end',
    });
    expect((await koine(['main.fk', 'a'], { cwd })).stdout).toBe('A\n');
    expect((await koine(['build', 'main.fk', '-o', 'out'], { cwd })).stderr).toMatch(
      /main.fk:1:\d+: error[^]*--include/,
    );
    await koine(['build', 'main.fk', '--include', 'parts/a.fk', '-o', 'out'], { cwd });
    fs.rmSync(`${cwd}/parts`, { recursive: true });
    expect((await node(['out/main.mjs', 'a'], { cwd })).stdout).toBe('A\n');
    expect((await node(['out/main.mjs', 'b'], { cwd })).stderr).toContain(
      "file not found: 'parts/b.fk'",
    );
  });
});

describe('test', () => {
  test('runs each test file of a folder, and fails if one does', async () => {
    const cwd = folderWith({
      'a/test_one.fk': 'assert_eq(1, 1, "one")',
      'a/b/test_two.fk': 'assert_eq(1, 2, "two")',
      'a/other.fk': 'puts "no"',
    });
    const { stdout, status } = await koine(['test', 'a'], { cwd });
    expect(stdout).toMatch(
      /✓ {2}one[^]*✗ {2}two[^]*1 of 2 test files passed\n {2}failed: a\/b\/test_two.fk\n$/,
    );
    expect(status).toBe(1);
  });
});

describe('new', () => {
  test.each(LANGUAGES.map(({ name }) => name))(
    'makes a %s project that runs and passes',
    async (language) => {
      const cwd = folderWith();
      const { stdout } = await koine(['new', 'app', '--language', language], { cwd });
      const main = /koine run (.*)/.exec(stdout)![1];
      expect(await koine(['run', main], { cwd: `${cwd}/app` })).toMatchObject({
        stdout: expect.stringMatching(/\w/),
        status: 0,
      });
      expect((await koine(['test'], { cwd: `${cwd}/app` })).status).toBe(0);
      await koine(['bundle', main, '-o', 'app.mjs'], { cwd: `${cwd}/app` });
      expect((await node(['app.mjs'], { cwd: `${cwd}/app` })).status).toBe(0);
    },
  );

  test('never overwrites', async () => {
    const cwd = folderWith({ 'app/test.fk': 'mine' });
    expect((await koine(['new', 'app'], { cwd })).stderr).toContain('app/test.fk');
    expect(fs.readdirSync(`${cwd}/app`)).toEqual(['test.fk']);
  });
});

describe('watch', () => {
  test('stops a server, survives a fault, and sees a save through a rename', async () => {
    const main =
      'require "lib/word"\napp = web_app()\napp.get("/") do |req| WORD end\nputs "says #{WORD}"\napp.run(0)';
    const cwd = folderWith({ 'main.fk': main, 'lib/word.fk': 'WORD = "one"' });
    const save = (text: string) => {
      fs.writeFileSync(`${cwd}/lib/.word.swap`, text);
      fs.renameSync(`${cwd}/lib/.word.swap`, `${cwd}/lib/word.fk`);
    };
    const watcher = startKoine(['watch', 'main.fk'], { cwd });
    const [, first] = await watcher.prints(/says one\n.*(http:\S+)/);
    save('WORD = = "two"');
    await watcher.prints(/word.fk:1:8: error/);
    await expect(fetch(first)).rejects.toThrow();
    save('WORD = "three"');
    const [, second] = await watcher.prints(/says three\n.*(http:\S+)/);
    expect(await (await fetch(second)).text()).toBe('three');
    watcher.child.kill();
    await watcher.ended;
    await expect(fetch(second)).rejects.toThrow();
  });
});

describe('repl', () => {
  const session = (...lines: string[]) =>
    koine(['repl', 'frankie'], {
      stdin: `${lines.join('\n')}\n`,
      cwd: folderWith({ 'lib.fk': 'def lib() 9 end' }),
    });

  test('keeps definitions through errors, and reads on while an entry is unfinished', async () => {
    const { stdout, stderr, status } = await session(
      'x = [1,',
      '2.0]',
      'def f(n)',
      '  x * n + g()',
      'end',
      'f(1)',
      'y = = 1',
      'def g() 1 end',
      'f(1)',
    );
    expect(stdout).toBe('[2, 3.0]\n');
    expect(stderr).toMatch(/NameError: name 'g'[^]*Expected a value/);
    expect(status).toBe(0);
  });

  test('has its commands', async () => {
    const { stdout, stderr } = await session(
      'x = "a"',
      'require "lib"',
      ':vars',
      ':funcs',
      ':imports',
      ':clear',
      'x',
      ':quit',
      'puts 1',
    );
    expect(stdout).toBe('x = a\nlib\nlib\n');
    expect(stderr).toContain("name 'x' is not defined");
  });

  test('ends with the status of an exit', async () => {
    expect(await session('puts 1', 'exit(4)', 'puts 2')).toMatchObject({
      stdout: '1\n',
      status: 4,
    });
  });
});
