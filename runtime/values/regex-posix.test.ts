import { expect, test } from 'vitest';
import { posixDialect } from './regex-posix.js';
import { compileRegex } from './regex.js';

test.each([
  ['a|ab|abc', '', 'abcab', ['abc', 'ab']],
  ['a?(ab)?', '', 'ab', ['ab', '']],
  ['[[:alpha:]_]+', '', 'a_1 b', ['a_', 'b']],
  ['[]\\a-]+', '', 'b]\\-a', [']\\-a']],
  ['\\d\\w', '', '1a dx', ['dx']],
  ['a.b$', '', 'a\nb', ['a\nb']],
  ['^[^x]+$', 'm', 'a\nb', ['a', 'b']],
  ['[^a]\xe0', 'i', 'A\xe0 b\xc0 B\xe0', ['B\xe0']],
  ['a{2}b{,1}c{1,})', '', 'aaacc)', ['aacc)']],
  ['a+?', '', 'aa', ['aa', '']],
  ['\\<(.)\\1', '', 'baa aab', ['aa']],
])('%s finds the longest matches', (pattern, flags, text, expected) => {
  const found = compileRegex(posixDialect, pattern, flags).findAll(text);
  expect(found.map((match) => match[0])).toEqual(expected);
});

test('groups belong to the longest match', () => {
  const match = compileRegex(posixDialect, '(a|ab)(c|bcd)?').find('xabc');
  expect([match.index, ...match]).toEqual([1, 'abc', 'ab', 'c']);
});

test.each(['(', '[a', '*a', 'a{2,1}', 'a{', '[[:x:]]', '[b-a]', '\\1', 'a\\'])(
  'refuses %s',
  (pattern) => {
    expect(() => compileRegex(posixDialect, pattern)).toThrow(`invalid regex '${pattern}'`);
  },
);
