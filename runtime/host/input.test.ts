import { expect, test } from 'vitest';
import { Script } from '../../fixtures/host/scripts.js';

test('a prompt shows before input is read, even from a non-blocking pipe', async () => {
  const script = new Script(`import { readLine, standardInput } from './host/input.js';
    import { allowBuffering, flush, write } from './host/output.js';
    process.stdin.pause();
    allowBuffering();
    for (let n = 0; n < 1000; n++) write('');
    write('name? ');
    const input = standardInput();
    const read = [readLine(), readLine(), input.peekByte(), input.readByte(), input.readRest('latin1')];
    write(JSON.stringify([...read, readLine(), input.readByte()]));
    flush();`);
  await script.prints(/name\? /);
  script.child.stdin.end('Zoë\r\n\nAé');
  expect(await script.ended).toBe(0);
  expect(script.stdout).toBe('name? ["Zoë","",65,65,"\xc3\xa9",null,-1]');
});
