import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, thrownBy } from '../../fixtures/host/scripts.js';
import { readFile, readText } from './files.js';
import { glob, matchesWildcard, walk } from './glob.js';
import { OpenFile } from './open-file.js';
import { staticReply } from './static-files.js';

test('failures carry the code and the words of C', () => {
  const folder = folderWith();
  expect(thrownBy(() => readFile(`${folder}/none`))).toMatchObject({
    kind: 'file',
    code: 'ENOENT',
    message: 'No such file or directory',
  });
  expect(() => new OpenFile(folder, 'r')).toThrow('Is a directory');
  expect(() => readFile('a\0b')).toThrow('Invalid argument');
});

test('text is read as editors save it, and never misread', () => {
  const folder = folderWith({
    marked: '\ufeffé',
    wide: Buffer.from('\ufeffé', 'utf16le'),
    latin: Buffer.from('é', 'latin1'),
  });
  expect([readText(`${folder}/marked`), readText(`${folder}/wide`)]).toEqual(['é', 'é']);
  expect(() => readText(`${folder}/latin`)).toThrow('is not UTF-8 text');
});

test('an open file reads, writes and seeks at one position', () => {
  const file = new OpenFile(`${folderWith()}/file`, 'wb+');
  expect(file.write('a😀b\nrest')).toBe(11);
  file.seek(0);
  expect([file.read(2), file.tell(), file.readLine()]).toEqual(['a😀', 5, 'b\n']);
  file.write('R');
  file.seek(-4, 'end');
  file.unreadByte(33);
  expect([file.readRest(), file.readByte()]).toEqual(['!Rest', -1]);
  file.close();
  file.close();
  expect(() => file.write('x')).toThrow('Bad file descriptor');
});

test('lines and characters may straddle the buffer', () => {
  const lines = ['é'.repeat(100_000), ...Array.from({ length: 30_000 }, (_, n) => `😀${n}`)];
  const file = new OpenFile(`${folderWith({ file: lines.join('\n') })}/file`, 'r');
  expect(lines.map(() => file.readLine().trimEnd())).toEqual(lines);
  file.close();
});

test.each([
  ['*.t?t', 'a.txt', true],
  ['?', '😀', true],
  ['[a-c][!0-9]', 'bx', true],
  ['[a-c][!0-9]', 'b1', false],
  ['[]]', ']', true],
  ['a[', 'a[', true],
  ['a.c', 'abc', false],
  [`${'*a'.repeat(30)}b`, 'a'.repeat(200), false],
])('%s against %s', (pattern, text, matches) => {
  expect(matchesWildcard(pattern, text)).toBe(matches);
});

test('glob and walk', () => {
  const folder = folderWith({ 'a.txt': '', '.b.txt': '', 'd/c.txt': '', 'd/e/f.md': '' });
  symlinkSync(folder, `${folder}/d/loop`);
  const inside = (paths: string[]) => paths.map((path) => path.slice(folder.length + 1));
  expect(inside(glob(`${folder}/*.txt`))).toEqual(['a.txt']);
  expect(inside(glob(`${folder}/*/`))).toEqual(['d/']);
  const everywhere = glob(`${folder}/**/*.txt`, { dotFiles: true, recursive: true });
  expect(inside(everywhere)).toEqual(['.b.txt', 'a.txt', 'd/c.txt']);
  expect(inside(walk(`${folder}/d`))).toEqual(['d/c.txt', 'd/e', 'd/e/f.md', 'd/loop']);
});

test('static files stay inside their folder', () => {
  const folder = folderWith({ 'site/index.html': '', 'site/a b.css': '', 'site2/private': '' });
  symlinkSync(`${folder}/site2`, `${folder}/site/link`);
  const served = (path: string) => staticReply(`${folder}/site`, path)?.file;
  expect(served('/')).toBe(`${folder}/site/index.html`);
  expect(served('/a%20b.css')).toBe(`${folder}/site/a b.css`);
  const outside = ['/../site2/private', '/%2e%2e%2fsite2/private', '/link/private', '/%00', '/%zz'];
  for (const path of outside) expect(served(path)).toBeUndefined();
});
