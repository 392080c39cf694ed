import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { bundle, Script } from '../../fixtures/host/scripts.js';

const IMPORT = `import * as out from './host/output.js'; import { exitNow } from './host/process.js';`;
const numbered = (count: number) => Array.from({ length: count }, (_, n) => `${n} é\n`).join('');

test.each(['', 'out.allowBuffering();'])('a slow pipe gets every line: %s', async (setUp) => {
  // Touching process.stdout makes the pipe non-blocking.
  const script = new Script(`${IMPORT} ${setUp} process.stdout.write('');
    for (let n = 0; n < 200000; n++) out.write(n + ' é\\n');
    exitNow(3);`);
  script.child.stdout.pause();
  await delay(400);
  script.child.stdout.resume();
  expect(await script.ended).toBe(3);
  expect(script.stdout === numbered(200_000)).toBe(true);
});

test('buffered text shows while the program computes', async () => {
  const script = new Script(`${IMPORT} out.allowBuffering();
    for (let n = 0; n < 2000; n++) out.write(n + ' é\\n');
    for (;;);`);
  await script.prints(/1999 é\n/);
  script.child.kill('SIGINT');
  expect(await script.ended).toBe('SIGINT');
  expect(script.stdout).toBe(numbered(2000));
});

/** Prints nothing, for long enough that what follows is buffered. */
const BUFFER = `${IMPORT} import { sharedState } from './values/shared-state.js';
  out.allowBuffering();
  while (!sharedState('output').buffer) out.write('');`;

test.each([
  ['SIGINT', 'for (;;);'],
  ['SIGTERM', 'for (;;);'],
  ['SIGINT', 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);'],
  ['SIGTERM', 'setInterval(() => {}, 1000);'],
])('%s loses nothing that was printed just before it: %s', async (signal, wait) => {
  const script = new Script(`${BUFFER} for (let n = 0; n < 100; n++) out.write(n + ' é\\n');
    process.kill(process.pid, '${signal}'); ${wait}`);
  expect([await script.ended, script.stdout]).toEqual([signal, numbered(100)]);
});

test('a signal ends a program whose reader has stalled', async () => {
  const script = new Script(`${BUFFER} out.writeError('full'); for (;;) out.write('y\\n');`);
  script.child.stdout.pause();
  await script.prints(/full/);
  await delay(200);
  script.child.kill('SIGTERM');
  expect(await once(script.child, 'exit')).toEqual([null, 'SIGTERM']);
});

test("JavaScript's own handler of a signal is left to end the program", async () => {
  const script = new Script(`${BUFFER} out.write('a'); setInterval(() => {}, 1000);
    process.on('SIGINT', () => setTimeout(() => { out.write('b'); exitNow(4); }, 100));
    setTimeout(() => process.kill(process.pid, 'SIGINT'), 300);`);
  expect([await script.ended, script.stdout]).toEqual([4, 'ab']);
});

test('bytes, long text and discarded text keep their places in the buffer', async () => {
  const script = new Script(`${BUFFER}
    out.writeBytes('\\xc3'); out.writeBytes('\\xa9');
    out.discardOutput(() => out.write('hidden'));
    out.write('😀'.repeat(50000)); out.write('x'.repeat(40));
    out.writeErrorBytes('\\xc3\\xa9');`);
  expect(await script.ended).toBe(0);
  expect(script.stdout).toBe(`é${'😀'.repeat(50000)}${'x'.repeat(40)}`);
  expect(script.stderr).toBe('é');
});

test('a closed pipe ends the program in silence', async () => {
  const script = new Script(`${IMPORT} out.allowBuffering(); process.on('exit', out.flush);
    for (;;) out.write('y\\n');`);
  await script.prints(/(y\n){1000}/);
  script.child.stdout.destroy();
  expect([await script.ended, script.stderr]).toEqual([0, '']);
});

test('without Node, whole lines go to the console', () => {
  const code = bundle(`${IMPORT} out.write('a'); out.write('b\\nc\\n');
    out.writeBytes('\\xc3'); out.writeBytes('\\xa9\\n'); out.writeError('oops\\n');`);
  const lines: string[] = [];
  const console = {
    log: (line: string) => lines.push(line),
    error: (line: string) => lines.push(`! ${line}`),
  };
  runInNewContext(readFileSync(code, 'utf8'), { console, TextDecoder });
  expect(lines).toEqual(['ab', 'c', 'é', '! oops']);
});
