// A standalone executable: a copy of this Node, with the program injected as a Node SEA.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { installed } from '../program/installation.js';
import { esbuild } from './javascript.js';
import { EXECUTABLE_URL } from './single-file.js';
import { writeAll } from './write.js';

const FUSE = 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2';
const run = promisify(execFile);

export async function makeExecutable(
  script: string,
  isDeep: boolean,
  output: string,
  progress: (step: string) => void,
): Promise<void> {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'koine-'));
  const cleanUp = (): void => fs.rmSync(scratch, { recursive: true, force: true });
  const interrupted = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  process.once('SIGINT', interrupted).once('SIGTERM', interrupted);
  try {
    const inScratch = (name: string): string => path.join(scratch, name);
    progress('Preparing the program…');
    fs.writeFileSync(inScratch('main.js'), await starter(script, isDeep));
    const config = { main: 'main.js', output: 'main.blob', disableExperimentalSEAWarning: true };
    fs.writeFileSync(inScratch('sea.json'), JSON.stringify(config));
    await run(process.execPath, ['--experimental-sea-config', 'sea.json'], { cwd: scratch });

    progress('Copying Node, and injecting the program…');
    const app = inScratch('app');
    fs.copyFileSync(process.execPath, app);
    fs.chmodSync(app, 0o755);
    const isMac = process.platform === 'darwin';
    if (isMac) await run('codesign', ['--remove-signature', app]);
    const postject = createRequire(import.meta.url).resolve('postject/dist/cli.js');
    const segment = isMac ? ['--macho-segment-name', 'NODE_SEA'] : [];
    await run(process.execPath, [
      postject,
      app,
      'NODE_SEA_BLOB',
      inScratch('main.blob'),
      '--sentinel-fuse',
      FUSE,
      ...segment,
    ]);
    if (isMac) await run('codesign', ['--sign', '-', app]);

    progress('Writing…');
    writeAll([{ path: output, content: fs.readFileSync(app), mode: 0o755 }]);
  } finally {
    process.off('SIGINT', interrupted).off('SIGTERM', interrupted);
    cleanUp();
  }
}

/** The executable's main script. It holds the program as text, to run here or on another thread. */
async function starter(script: string, isDeep: boolean): Promise<string> {
  const entryPoints = [fileURLToPath(installed('runtime/host/executable.js'))];
  const define = { 'import.meta.url': JSON.stringify(EXECUTABLE_URL) };
  const { text } = (
    await esbuild({ entryPoints, format: 'iife', globalName: 'koine', minify: true, define })
  ).outputFiles[0];
  const details = JSON.stringify({ url: EXECUTABLE_URL, script, isDeep, starter: text });
  return `${text}koine.startExecutable(${details});\n`;
}
