import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../fixtures/harness.js';
import { writeAll } from './write.js';

test('a link or a pipe is written through, and not replaced', () => {
  const folder = folderWith({ target: 'old' });
  const [link, pipe, target] = ['link', 'pipe', 'target'].map((name) => path.join(folder, name));
  fs.symlinkSync(target, link);
  execFileSync('mkfifo', [pipe]);
  const reader = fs.openSync(pipe, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  writeAll([link, pipe].map((file) => ({ path: file, content: 'new' })));
  expect([target, reader].map((file) => fs.readFileSync(file, 'utf8'))).toEqual(['new', 'new']);
  fs.closeSync(reader);
});
