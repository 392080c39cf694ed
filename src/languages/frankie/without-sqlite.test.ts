import fs from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, koine, node } from '../../../fixtures/harness.js';

test('without better-sqlite3 the rest works, and db_open says how to get it', async () => {
  const cwd = folderWith({
    'main.fk': `puts json_dump([1.0])
begin
  db_open(":memory:")
rescue e
  puts e
end
db_open("kept.db")`,
  });
  await koine(['build', 'main.fk', '-o', 'out'], { cwd });
  fs.rmSync(`${cwd}/out/koine-runtime/better-sqlite3.cjs`);
  const env = { NODE_PATH: '', HOME: cwd };
  const { stdout, stderr, status } = await node(['out/main.mjs'], { cwd, env });
  const advice = 'SQLite needs better-sqlite3: run `npm install better-sqlite3@12`';
  expect([stdout, status]).toEqual([`[1.0]\n${advice}\n`, 1]);
  expect(stderr).toContain(advice);
  expect(stderr).toMatch(/main\.fk:7:/);
  expect(stderr).not.toMatch(/\.[cm]?js|node:/);
  expect(fs.existsSync(`${cwd}/kept.db`)).toBe(false);
});
