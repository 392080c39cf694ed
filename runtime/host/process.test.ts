import { expect, test } from 'vitest';
import { folderWith, Script } from '../../fixtures/host/scripts.js';
import { parseDotenv } from './dotenv.js';
import { getVariable, setVariable, unsetVariable } from './process.js';

test('a program in a worker changes directory, and its commands follow', async () => {
  const folder = folderWith({ 'inner/file': '' });
  const source = `import { isMainThread, SHARE_ENV, Worker } from 'node:worker_threads';
    import { changeDirectory, serveDirectoryChange, setVariable } from './host/process.js';
    import { runCommand } from './host/commands.js';
    import { write } from './host/output.js';
    if (isMainThread) {
      new Worker(new URL(import.meta.url), { env: SHARE_ENV }).on('message', serveDirectoryChange);
    } else {
      write(process.cwd() + '\\n');
      changeDirectory('inner');
      write(process.cwd() + '\\n');
      try { changeDirectory('nowhere'); } catch (fault) { write(fault.message + '\\n'); }
      setVariable('GREETING', 'hi');
      runCommand('ls; echo $GREETING', { streams: 'inherit' });
    }`;
  const script = new Script(source, folder);
  expect(await script.ended).toBe(0);
  expect(script.stdout).toBe(`${folder}\n${folder}/inner\nNo such file or directory\nfile\nhi\n`);
});

test('variables are plain names', () => {
  expect(getVariable('constructor')).toBeUndefined();
  setVariable('KOINE_TEST', 'é');
  expect(getVariable('KOINE_TEST')).toBe('é');
  unsetVariable('KOINE_TEST');
  expect(getVariable('KOINE_TEST')).toBeUndefined();
  expect(() => setVariable('A=B', '')).toThrow('cannot set');
});

test('.env files as people save them', () => {
  const text =
    '\ufeffA = 1 \r\n\r\n# B=2\r\nstray\r\nC="x=y"\r\nD=\'one\r\n two\'\r\nE="open\nF="f"\nexport G=1';
  expect(Object.fromEntries(parseDotenv(text))).toEqual({
    A: '1',
    C: 'x=y',
    D: 'one\n two',
    E: '"open',
    F: 'f',
    G: '1',
  });
});
