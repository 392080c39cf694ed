import { expect, test } from 'vitest';
import { pythonDialect, pythonReplacement } from './regex-python.js';
import { compileRegex } from './regex.js';

const compile = (pattern) => compileRegex(pythonDialect, pattern);

test.each([
  ['\\b\\w+\\b', 'crème brûlée', ['crème', 'brûlée']],
  ['[^\\W\\d]+', 'é1_x y', ['é', '_x', 'y']],
  ['[\\W_]+', 'a_-é', ['_-']],
  ['[]\\-a-]+', 'b]-a', [']-a']],
  ['d$', 'd\nd\n', ['d']],
  ['(?m)^.', 'a\rb\n😀', ['a', '😀']],
  ['a{,2}{x}', 'aaa{x}', ['aa{x}']],
  ['(?P<c>.)(?P=c)1', 'abb1', ['bb1']],
  ['(?ix) a \\  b # note', 'A B', ['A B']],
  ['(?s:.).', '\nx\n\n', ['\nx']],
  ['a(?=b)?', 'ac', ['a']],
  ['x*', '😀x', ['', 'x', '']],
])('%s finds what Python finds', (pattern, text, expected) => {
  const found = compile(pattern).findAll(text);
  expect(found.map((match) => match[0])).toEqual(expected);
});

test.each(['(', 'a)', '[a', '\\q', '*', 'a++', '(?>a)', 'a(?i:b)', '\\'])(
  'refuses %s',
  (pattern) => {
    expect(() => compile(pattern)).toThrow(`invalid regex '${pattern}'`);
  },
);

test('replacements know groups and escapes, but not $', () => {
  const regex = compile('(?P<n>\\d)(x)?');
  const replace = (text) => regex.replace('a1', pythonReplacement(regex, text));
  expect(replace('\\g<n>\\2\\g<1>0$&\\n\\.\\\\')).toBe('a110$&\n\\.\\');
  expect(() => replace('\\3')).toThrow('invalid group reference 3');
});
