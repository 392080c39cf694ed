import { expect, test } from 'vitest';
import { folderWith, thrownBy } from '../../fixtures/host/scripts.js';
import { block, settle, spawn, toPromise } from '../values/tasks.js';
import { runCommand, runCommandSteps } from './commands.js';

test('a string meets the shell, and a list never does', () => {
  const result = runCommand('cat; echo $WORD >&2; exit 3', { input: 'é', env: { WORD: 'hi' } });
  expect(result).toEqual({ status: 3, signal: null, stdout: 'é', stderr: 'hi\n' });
  expect(runCommand(['echo', '$HOME; *']).stdout).toBe('$HOME; *\n');
});

test('output is whole, and merged in order', () => {
  expect(runCommand('head -c 5000000 /dev/zero').stdout.length).toBe(5_000_000);
  expect(runCommand('echo a; echo b >&2; echo c', { streams: 'merge' }).stdout).toBe('a\nb\nc\n');
  expect(runCommand('true', { input: 'x'.repeat(1_000_000) }).status).toBe(0);
});

test('a command that cannot start is a fault, and one that is killed is a result', () => {
  const missing = `${folderWith()}/none`;
  expect(thrownBy(() => runCommand([missing]))).toMatchObject({ kind: 'process', code: 'ENOENT' });
  expect(runCommand(['sleep', '60'], { timeout: 20 }).signal).toBe('SIGKILL');
});

test('a timeout does not wait for what the shell has started', () => {
  const cwd = folderWith();
  runCommand('(sleep 5; touch late) & wait', { cwd, timeout: 200 });
  expect(runCommand('ls', { cwd }).stdout).toBe('');
});

/** Each command ends only once the other has started. */
function meetingCommands() {
  const cwd = folderWith();
  const meet = (own: string, other: string) =>
    spawn(runCommandSteps(`touch ${own}; until [ -e ${other} ]; do sleep 0.01; done`, { cwd }));
  return [meet('a', 'b'), meet('b', 'a')];
}

test('commands overlap under block and under the event loop', async () => {
  for (const task of meetingCommands()) {
    block(settle(task));
    expect(task.outcome().status).toBe(0);
  }
  expect(await Promise.all(meetingCommands().map(toPromise))).toMatchObject([
    { status: 0 },
    { status: 0 },
  ]);
});

test('a blocking call lets no task run', async () => {
  const task = spawn(runCommandSteps('true'));
  runCommand('sleep 0.1');
  expect(task.state).toBe('running');
  await toPromise(task);
});
