// What the benchmarks share: a scratch folder, the environment of the timed processes, and a median.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const CLI = path.resolve('dist/cli.js');

export const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'koine-bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

export const env = {
  ...process.env,
  // Node reads extra certificates as it starts, which would pad both sides of every ratio.
  NODE_EXTRA_CA_CERTS: undefined,
  KOINE_CACHE: path.join(scratch, 'cache'),
  KOINE_HOST: '127.0.0.1',
};

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
