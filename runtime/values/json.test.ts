import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RUNS } from '../../scripts/properties.js';
import { readJson } from './json-reader.js';
import { writeJson } from './json-writer.js';
import { MAX_JSON_DEPTH } from './json.js';

const style = { float: (value) => (Number.isInteger(value) ? `${value}.0` : `${value}`) };
const doubles = { float: JSON.stringify, allFloats: true };
const again = (text, syntax = {}, options = {}) =>
  writeJson(readJson(text, syntax), { ...style, ...options });

function outcome(read) {
  try {
    return read();
  } catch (error) {
    return error.problem ?? error.name;
  }
}

test('a round trip agrees with the native JSON', () => {
  const property = fc.property(fc.jsonValue({ stringUnit: 'binary' }), (value) => {
    const pretty = JSON.stringify(value, null, 2);
    const read = readJson(pretty, { numbers: 'double' });
    expect(writeJson(read, { ...doubles, indent: '  ' })).toBe(pretty);
    const ascii = writeJson(read, { ...doubles, asciiOnly: true });
    expect(ascii).toMatch(/^[ -~]+$/);
    expect(again(ascii, { numbers: 'double' }, doubles)).toBe(JSON.stringify(value));
  });
  fc.assert(property, RUNS);
});

test('damaged text is refused exactly when the native parser refuses it', () => {
  const junk = fc.constantFrom('', ...'",:[]{}\\-.e0 /\n');
  const property = fc.property(fc.json(), fc.nat(), junk, (json, place, insert) => {
    const at = place % json.length;
    const text = json.slice(0, at) + insert + json.slice(at + 1);
    const accepts = (read) => outcome(() => [read(text)]) instanceof Array;
    expect(accepts(readJson)).toBe(accepts(JSON.parse));
  });
  fc.assert(property, RUNS);
});

test('floats, big integers and the order of keys survive', () => {
  const text = '{"b":1,"2":2.0,"__proto__":[12345678901234567890,-0.125]}';
  expect(again(`\ufeff${text}`)).toBe(text);
  expect(again('{"b":1e1,"a":-0}', {}, { sortKeys: true })).toBe('{"a":0,"b":10.0}');
  expect(again('9223372036854775808', { numbers: 'int64' })).toBe('9223372036854776000.0');
});

test('each record in a list is sorted by its own keys', () => {
  const text = '[{"b":1,"a":2},{"b":3,"a":4},{"b":5,"c":6},{"c":7}]';
  const sorted = '[{"a":2,"b":1},{"a":4,"b":3},{"b":5,"c":6},{"c":7}]';
  expect(again(text, {}, { sortKeys: true })).toBe(sorted);
});

test('objects with like keys stay apart, however many keys they have', () => {
  const wide = Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`k${at}`, { k0: at }]));
  const text = JSON.stringify([{ 'a"': 1 }, { a: 2 }, { ab: 3 }, { a: 4, '\\': 5 }, wide, wide]);
  expect(again(text)).toBe(text);
  expect(outcome(() => readJson('[{"a\\"":1},{"a"":1}]'))).toBe("expected ':'");
  expect(outcome(() => readJson('{"a":1,"a":2}', { repeatedKeys: 'refused' }))).toBe(
    'repeated key',
  );
  const [first, second] = readJson('[{"a":1},{"a":2}]');
  first.set('b', 3);
  expect(writeJson([first, second], style)).toBe('[{"a":1,"b":3},{"a":2}]');
});

test('options widen the syntax', () => {
  expect(again("/* a */ {'k': [1,], // b\n}", { lenient: true })).toBe('{"k":[1]}');
  expect(again('{"a":1,"a":2} x', { ignoreRest: true, repeatedKeys: 'first' })).toBe('{"a":1}');
  expect(readJson('"\\ud83d\\ude00"', { byteStrings: true })).toBe('\xf0\x9f\x98\x80');
});

test('errors say what and where', () => {
  expect(() => readJson('[1,\n "😀" 2]')).toThrow("expected ',' or ']' at line 2 column 6");
  expect(outcome(() => readJson('[1,]'))).toBe('trailing comma');
  expect(outcome(() => readJson('['.repeat(1e6)))).toBe('nesting too deep');
  const deepest = '{"a":'.repeat(MAX_JSON_DEPTH) + '1' + '}'.repeat(MAX_JSON_DEPTH);
  expect(again(deepest)).toBe(deepest);
  const cycle = [];
  cycle.push([cycle]);
  expect(() => writeJson(cycle, style)).toThrow('contains itself');
});
