import fs from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, koine, runFiles } from '../../../fixtures/harness.js';
import { compile } from '../../index.js';

const MAIN = 'fn main() -> int { (println "main") return 0 }\n';
const FAILING = `fn add(a: int, b: int) -> int { a - b }
shadow add {
    let x = 6
    let names = ["é"]
    assert (== (add x 5) 11)
    assert (> x 0)
    assert (str_contains "a" "b")
}
${MAIN}`;

test.each([['run'], ['build', '-o', 'out'], ['bundle', '-o', 'app.mjs']])(
  'a failing shadow stops `%s`, and shows the assertion, its place and the variables',
  async (...command) => {
    const cwd = folderWith({ 'main.nano': FAILING });
    const { stdout, stderr, status } = await koine([...command, 'main.nano'], { cwd });
    expect({ stdout, status }).toEqual({ stdout: '', status: 1 });
    expect(stderr).toContain(`Shadow test 'add' FAILED: 2 assertion(s) failed
  main.nano:5:12: assert (== (add x 5) 11)
      left:  1
      right: 11
      x: int = 6
      names: array<string> = ["é"]
`);
    expect(fs.readdirSync(cwd)).toEqual(['main.nano']);
  },
);

test.each([
  ['an assert in a callee', 'fn f() -> void { assert false } shadow f { (f) }', 'assert false'],
  ['a contract', 'fn f() -> int ensures result > 1 { 1 } shadow f { (f) }', 'result > 1'],
  ['a bad index', 'shadow main { (at [1] 1) }', 'Index 1 out of bounds'],
  ['an exit', 'shadow main { (exit 3) }', 'exited with status 3'],
])('%s fails a shadow', async (_, source, message) => {
  const outcome = await runFiles({ 'main.nano': MAIN + source });
  expect(outcome).toMatchObject({
    stdout: '',
    status: 1,
    stderr: expect.stringContaining(message),
  });
});

test('`koine test` reports each test, and skips as the reference does', async () => {
  const source = `extern fn strlen(text: string) -> int
fn size(text: string) -> int { return (strlen text) }
shadow size { assert false }
fn one() -> int { 1 }
shadow one { (println "hidden") assert (one) == 1 }
shadow main { assert (one) == "1" }
${MAIN}`;
  const cwd = folderWith({ 'main.nano': source, 'bad.nano': FAILING });
  const report = `Testing size... SKIPPED (uses extern functions)
Testing one... PASSED
Testing main... SKIPPED (does not compile: line 6: \`==\` cannot take int and string)
All shadow tests passed! (1 tests, 2 skipped)
`;
  expect(await koine(['test', 'main.nano'], { cwd })).toMatchObject({ stdout: report, status: 0 });
  expect(await koine(['run', '--verbose', 'main.nano'], { cwd })).toEqual({
    stdout: 'main\n',
    stderr: report,
    status: 0,
  });
  expect(await koine(['test', 'bad.nano'], { cwd })).toMatchObject({
    stdout: expect.stringContaining('Testing add... FAILED'),
    status: 1,
  });
});

test('shadows leave `main` its input, environment, folder and globals', async () => {
  const source = `let mut count: int = (announce)
fn announce() -> int { (println "start") 0 }
shadow announce {
    set count 5
    assert (read_line) == ""
    assert (setenv "LEAKED" "yes") + (chdir "..") == 0
}
fn main() -> int {
    (println f"{count} {(read_line)} [{(getenv "LEAKED")}] {(file_exists "main.nano")}")
    return 0
}`;
  const outcome = await runFiles({ 'main.nano': source }, { stdin: 'typed\n' });
  expect(outcome).toMatchObject({ stdout: 'start\n0 typed [] true\n', status: 0 });
});

test('shadows stay out of built output, and those of imports do not run', async () => {
  const cwd = folderWith({
    'main.nano': `import "lib.nano" ${MAIN} shadow main { assert (marker) != "secret" }`,
    'lib.nano': 'fn marker() -> string { "unused" } shadow marker { assert false }',
  });
  const { stdout, status } = await koine(['build', '--print', 'main.nano'], { cwd });
  expect(status).toBe(0);
  expect(stdout).toContain('function main');
  expect(stdout).not.toMatch(/secret|marker/);
});

test('the API, which runs no shadow, compiles none but still checks their syntax and names', () => {
  const faultsIn = (shadow: string) =>
    compile(`${MAIN}${shadow}`, { language: 'nanolang' }).diagnostics.map(({ code }) => code);
  expect(faultsIn('shadow main { assert (== 1 "one") }')).toEqual([]);
  expect(faultsIn('shadow main { assert ) }')).toEqual(['syntax']);
  expect(faultsIn('shadow absent { assert true }')).toEqual(['unknown-name']);
});
