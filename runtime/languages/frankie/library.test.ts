import { describe, expect, test, vi } from 'vitest';
import { float } from '../../values/numbers.js';
import { Table } from '../../values/table.js';
import { caught } from './errors.js';
import * as fk from './library.js';

const output = vi.hoisted(() => []);
vi.mock('../../host/output.js', () => ({
  write: (text) => output.push(text),
  useColour: () => false,
}));

const hash = (object) => new Table(Object.entries(object));
const upTo = (end) => fk.newRange(1, end, false);
const call = (object, name, ...args) => object.method(name)(...args);
const printed = () => output.splice(0).join('');

function shown(run) {
  try {
    return fk.display(run());
  } catch (thrown) {
    const { type, message } = caught(thrown);
    return `${type.name}: ${message}`;
  }
}

const gives = (expected, run) => test(expected, () => expect(shown(run)).toBe(expected));

describe('values', () => {
  gives('[1, 1.0, 1e+16, nil, a, 1..3]', () => [1, float(1), float(1e16), null, 'a', upTo(3)]);
  gives('Point(x: {y: 2})', () => hash({ __type__: 'Point', x: hash({ y: 2 }) }));
  gives('[1, [...]]', () => ((v) => fk.vectorPush(v, v))([1]));
  gives('[1.0, 1, 2]', () => fk.vectorUniq([float(1), true, '1', 1, 2]));
  gives('true', () => fk.equal(hash({ a: 1, b: [2] }), hash({ b: [float(2)], a: true })));
  gives('1', () => fk.compare(2n ** 53n + 1n, float(2 ** 53)));
  gives('[nan]', () => [0, float(0), '', [], upTo(0), NaN].filter(fk.truthy));
  gives('TypeError: a Vector cannot be a hash key', () => fk.hashKey([]));
});

describe('numbers', () => {
  gives('[2.0, 2.67, 1200.0]', () => [fk.round(2.5), fk.round(2.675, 2), fk.round(1250, -2)]);
  gives('[0, -1, 0]', () => [fk.ceil(-0.5), fk.floor(-0.5), fk.anyToI(' -0 ')]);
  gives('[1.0, 500000000500000000]', () => [fk.sum(fk.rep(0.1, 10)), fk.sum(upTo(1e9))]);
  gives('[2.5, 2, 1.0]', () => [fk.median(upTo(4)), fk.median([3, 1, 2]), fk.stdev(upTo(3))]);
  gives('[0, 0.1, 0.2, 0.3]', () => fk.seq(0, 0.3, 0.1));
  gives('1000000', () => fk.max(fk.vec(upTo(1e6))));
  gives('ValueError: math domain error', () => fk.sqrt(-1));
  gives("ValueError: could not convert string to float: '12.5kg'", () => fk.anyToF('12.5kg'));
  gives("RuntimeError: [Frankie] Cannot convert '1.5' to Integer", () => fk.toInt('1.5'));
  gives('TypeError: sum expects a number, not String', () => fk.sum(['a']));
});

describe('text', () => {
  gives('0.12|  3|nil', () => fk.sprintf('%.2f|%3d|%s', 0.125, 3.9, null));
  gives('[%d, %s %s]', () => [fk.sprintf('%d', 'x'), fk.sprintf('%s %s', 1)]);
  gives('[**ab*, *a**]', () => [fk.stringCenter('ab', 5, '*'), fk.stringCenter('a', 4, '*')]);
  gives('[b😀a, xyyd]', () => [fk.stringReverse('a😀b'), fk.stringTr('abcd', 'abc', 'xy')]);
  gives("[It'S É, -007]", () => [fk.stringTitle("it's é"), fk.stringZfill('-7', 4)]);
  gives('é', () => fk.vectorDecode(fk.stringEncode('é')));
  gives('[[1, a], [2, ]]', () => fk.matchAll('1a 2', '(\\d)([a-z])?'));
  gives('[2, b]', () => [fk.matchOffset('🌍🌍x', 'x'), fk.match('ab', '(?P<n>b)').group('n')]);
  gives('4 6', () => fk.gsub('2 3', '\\d', (digit) => digit * 2));
});

describe('collections', () => {
  gives('[b1]', () => fk.vectorMap(fk.hashToA(hash({ b: 1 })), (key, value) => key + value));
  gives('[6, 16, nil]', () => {
    const add = (a, b) => a + b;
    return [fk.vectorReduce([1, 2, 3], add), fk.vectorReduce([6], 10, add), fk.vectorReduce([])];
  });
  gives('{1: [1, 3], 0: [2]}', () => fk.vectorGroupBy([1, 2, 3], (n) => n % 2));
  gives('[1, 2, [3]]', () => fk.vectorFlatten([1, [2, [3]]], 1));
  gives('[7, nil]', () => ['-1', 5].map((key) => fk.hashDig(hash({ a: [6, 7] }), 'a', key)));
  gives('TypeError: cannot compare String with Integer', () => fk.vectorSort([1, 'a']));
});

describe('data and dates', () => {
  gives('{"2": [2.0, NaN], "s": "\\u00e9"}', () =>
    fk.jsonDump(fk.jsonParse('{"2":[2.0,NaN],"s":"é"}')),
  );
  gives('[{a: 1, b: x,y}]', () => fk.csvParse('a,b\n\n1,"x,y"\n'));
  gives('a,b\r\n2.0,\r\n', () => fk.csvDump([hash({ a: float(2), b: null })]));
  gives('2024-03-01 01:05:00', () => call(fk.dateFrom(2024, 2, 28, 13, 5), 'add_days', 1.5));
  gives('301', () => call(fk.dateFrom(2024, 2, 28, 13), 'diff_days', fk.dateParse('2024-12-25')));
  gives('RuntimeError: [Frankie] Date parse error: day is out of range for month', () =>
    fk.dateParse('2023-02-29'),
  );
});

describe("seeded random numbers are Python's", () => {
  gives(
    '[0.6394267984578837, 4, 23520139590742982907, 1.2232107381488229, [4, 2, 3, 5, 1, 6], [1, 6, 5], [28, 30, 65]]',
    () => {
      fk.randSeed(42);
      const [six, hundred] = [fk.vec(upTo(6)), fk.vec(upTo(100))];
      const numbers = [fk.random(), fk.randInt(1, 100), fk.rand(10n ** 20n), fk.randFloat(1, 2)];
      return [...numbers, fk.shuffle(six), fk.sample(six, 3), fk.sample(hundred, 3)];
    },
  );
  gives('[864, 331, 238, 790, 565, 874]', () =>
    [0, -7, 2n ** 70n, 'abc', 1.5, -0.25].map((seed) => (fk.randSeed(seed), fk.rand(1000))),
  );
});

test('pp spreads nested collections over lines', () => {
  fk.pp(hash({ a: 1, b: [[1]], c: [] }));
  expect(printed()).toBe('{\n  a: 1,\n  b:\n    [\n      [1]\n    ]\n  c: []\n}\n');
});

test('a test run counts failures and an uncaught error', () => {
  const status = fk.runTests('test.fk', () => {
    fk.assertTrue(0);
    fk.assertEq(['a'], ['b']);
    fk.assertRaisesTyped(() => fk.hasStrictIndexes() && fk.vectorPop([]), 'IndexError', 'strict');
    fk.assertRaisesTyped(() => fk.sqrt(-1), 'TypeError', 'typed');
    fk.mean([]);
  });
  const text = printed();
  expect([status, fk.hasStrictIndexes()]).toEqual([1, false]);
  expect(text.match(/^ {2}.*/gm)).toEqual([
    '  ✓  assertion',
    "  ✗  expected ['b'], got ['a']",
    '  ✓  strict',
    '  ✗  typed (got ValueError instead)',
    '  ✗  Uncaught error: [Frankie] mean() called on empty vector',
  ]);
  expect(text).toContain('║  2/5 passed, 3 failed  (');
});
