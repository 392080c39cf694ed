import { expect, test } from 'vitest';
import { Diagnostics } from '../source/diagnostics.js';
import { Source } from '../source/source.js';
import { Scanner, wholeOf, wordSet } from './scanner.js';
import { TokenList } from './token-list.js';

function scan(text: string): TokenList {
  const scanner = new Scanner(wholeOf(new Source('text', text)), new Diagnostics());
  return scanner.run(() => {
    const start = scanner.position;
    if (scanner.skip(/\n/y) || scanner.takeWord(/\w+/y, wordSet('if'))) return;
    scanner.skip(/"\w*"/y);
    scanner.emit('string', start, [`at ${start}`]);
  });
}

test('tokens of one spelling keep their own places, spacing and parts', () => {
  expect(scan('if a(a\n"s" "s"').toArray()).toMatchObject([
    { kind: 'keyword', text: 'if', start: 0, end: 2, followsSpace: false, startsLine: true },
    { kind: 'name', text: 'a', start: 3, end: 4, followsSpace: true, startsLine: false },
    { kind: 'symbol', text: '(', start: 4 },
    { kind: 'name', text: 'a', start: 5, end: 6, followsSpace: false, startsLine: false },
    { kind: 'string', text: '"s"', startsLine: true, parts: ['at 7'] },
    { kind: 'string', text: '"s"', startsLine: false, parts: ['at 11'] },
    { kind: 'end', text: '', start: 14 },
  ]);
});

test('a list outgrows its guess, and can be built again from its tokens', () => {
  const tokens = scan('('.repeat(1000)).toArray();
  expect(tokens.map(({ start }) => start)).toEqual([...Array(1001).keys()]);
  expect(TokenList.of(tokens).toArray()).toEqual(tokens);
});
