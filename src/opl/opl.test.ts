import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, koine, ROOT } from '../../fixtures/harness.js';
import { RUNS } from '../../scripts/properties.js';
import { toJson } from './json.js';
import { runStage, type Stage } from './stages.js';

const FIXTURES = path.join(ROOT, 'fixtures/opl');
const fixture = (name: string) => fs.readFileSync(path.join(FIXTURES, name), 'utf8');
const output = (stage: Stage, text: string | Uint8Array) =>
  toJson(runStage(stage, 'a.opl', text).document);
const errors = (stage: Stage, text: string) =>
  runStage(stage, 'a.opl', text).errors.map(({ code, loc, path }) =>
    `${loc.line}:${loc.col} ${code} ${path}`.trim(),
  );

test('the cases pass', async () => {
  const { stdout, status } = await koine(['opl', 'test', path.join(FIXTURES, 'cases.json')]);
  expect(stdout).toMatch(/^(ok .*\n)+(\d+) of \2 cases passed\n$/);
  expect(status).toBe(0);
});

test('the tree is the same to the column, however the file was saved', () => {
  const saved = Buffer.from(`\uFEFF${fixture('release.opl').replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(output('parse', saved)).toBe(fixture('release.ast.json'));
});

test('errors come in order of place and then of code', () => {
  const text = 'task t {\n  input a:int\n  when a -> call x { k: b, k: 1 } as a\n  input a:int\n}';
  expect(errors('validate', text)).toEqual([
    '3:8 E_TYPE_MISMATCH /nodes/0/body/1',
    '3:13 E_CALL_NOT_ALLOWED /nodes/0/body/1/actions/0',
    '3:13 E_DUPLICATE_NAME /nodes/0/body/1/actions/0',
    '3:28 E_DUPLICATE_KEY /nodes/0/body/1/actions/0',
    '4:9 E_DUPLICATE_NAME /nodes/0/body/2',
  ]);
});

test('parsing goes on after an error', () => {
  expect(errors('parse', 'task t {\n  let = {a: 1}\n  emit a: *\n}\n}')).toEqual([
    '2:7 E_PARSE_EXPECTED_TOKEN',
    '3:11 E_PARSE_UNEXPECTED_TOKEN',
    '5:1 E_PARSE_UNEXPECTED_TOKEN',
  ]);
});

test('numbers and keys are kept as written', () => {
  const plan = output('compile', 'task t { emit a: {__proto__: [9007199254740993, 1.0, -2e3]} }');
  expect(plan.replace(/\s/g, '')).toContain('{"__proto__":[9007199254740993,1.0,-2000.0]}');
});

test('what a plan cannot hold is refused', () => {
  expect(errors('compile', 'task t { on tick -> emit a: 1 }')).toEqual([
    '1:10 E_FEATURE_NOT_IMPLEMENTED /nodes/0/body/0',
  ]);
  for (const deep of ['1+'.repeat(10_000), '('.repeat(10_000), 'x.'.repeat(10_000)]) {
    expect(errors('parse', `let a = ${deep}x`).join()).toContain('E_PARSE_UNEXPECTED_TOKEN');
  }
});

test('damaged text gives errors or a plan', () => {
  const words = fixture('release.opl').match(/\w+|[^]/g) as string[];
  const place = fc.nat(words.length - 1);
  const property = fc.property(place, place, fc.nat(3), (from, to, cut) => {
    const text = words.toSpliced(to, cut, words[from]).join('');
    const { errors: found, document } = runStage('compile', 'a.opl', text);
    if (found.length === 0) expect(JSON.parse(toJson(document))).toHaveProperty('plans');
    else expect(document).toBeUndefined();
  });
  fc.assert(property, RUNS);
});

test('a failure sets the status, and leaves an earlier plan alone', async () => {
  const cwd = folderWith({ 'a.opl': fixture('release.opl'), 'b.opl': 'task t {\n  call x\n}\n' });
  await koine(['opl', 'compile', 'a.opl', '--out', 'plan.json'], { cwd });
  const failed = await koine(['opl', 'compile', 'b.opl', '--out', 'plan.json'], { cwd });
  expect(failed.stderr).toContain('b.opl:2:3: error: E_CALL_NOT_ALLOWED');
  expect(failed.status).toBe(1);
  expect(fs.readFileSync(path.join(cwd, 'plan.json'), 'utf8')).toBe(fixture('release.plan.json'));
  const report = await koine(['opl', 'validate', 'b.opl'], { cwd });
  expect(JSON.parse(report.stdout)).toMatchObject({ ok: false, errors: [{ loc: { line: 2 } }] });
});

test('a case that fails says why', async () => {
  const input = 'task t { emit a: 1 }';
  const cases = [
    { name: 'a', kind: 'golden_plan', input, expectedFile: 'plan.json' },
    { name: 'b', kind: 'golden_ast', input, expectedFile: 'absent.json' },
    { name: 'c', kind: 'validate_error', input },
  ];
  const cwd = folderWith({
    'TESTS.cases.json': JSON.stringify({ cases }),
    'plan.json': output('compile', 'task t { emit a: 2 }'),
  });
  const { stdout, status } = await koine(['opl', 'test'], { cwd });
  expect(stdout.split('\n')).toEqual([
    'FAIL a: at /plans/0/steps/0/value: expected 2, but found 1',
    expect.stringMatching(/^FAIL b: cannot read .*absent.json/),
    'FAIL c: expected an error, but found no error',
    '0 of 3 cases passed',
    '',
  ]);
  expect(status).toBe(1);
});
