// `koine watch`.
import { watch as watchFiles } from 'chokidar';
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { writeError } from '../../runtime/host/output.js';
import { compileRequest } from '../program/compile.js';
import type { Request } from '../program/compiled.js';
import { flagsOf, requestFor, type SourceOptions } from './request.js';

/** An editor's save can be several events, and a server gets a moment to stop by itself. */
const SETTLE_MS = 60;
const GRACE_MS = 2000;

export async function watch(
  file: string,
  args: readonly string[],
  options: SourceOptions & { test?: boolean },
): Promise<void> {
  const request = requestFor(file, 'check', options);
  const flags = [`--language=${request.language}`, ...flagsOf(options)];
  const words = options.test ? ['test', ...flags, file] : ['run', ...flags, file, ...args];
  const watched = new Set<string>();
  const folders = new Set<string>();
  let child: ChildProcess | undefined;
  let rounds = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;

  const round = async (): Promise<void> => {
    await stop(child);
    // A file with a fault may hide its imports, so nothing that was ever needed is dropped.
    for (const needed of await dependenciesOf(request)) watched.add(needed);
    for (const folder of new Set([...watched].map(path.dirname))) {
      if (!folders.has(folder)) await watchFolder(folder);
    }
    const started = (child = spawn(process.execPath, [process.argv[1], ...words], {
      stdio: 'inherit',
    }));
    started.on('exit', (status) => {
      if (!started.killed)
        writeError(
          `koine: ${status === 0 ? 'finished' : `failed with status ${status}`}; waiting for a change\n`,
        );
    });
  };
  // Watching folders, not files, sees a save through a rename, and an import that appears later.
  const watchFolder = async (folder: string): Promise<void> => {
    folders.add(folder);
    const ignored = (other: string): boolean =>
      ![...watched].some((one) => one === other || one.startsWith(other + path.sep));
    const watcher = watchFiles(folder, {
      depth: 0,
      ignoreInitial: true,
      ignored: (other, status) => !!status?.isDirectory() && ignored(other),
    });
    watcher.on('error', (error) => writeError(`koine: ${(error as Error).message}\n`));
    watcher.on('all', (_event, changed) => {
      if (!watched.has(changed)) return;
      clearTimeout(timer);
      timer = setTimeout(() => {
        writeError(`koine: ${path.relative('.', changed)} changed\n`);
        rounds = rounds.then(round);
      }, SETTLE_MS);
    });
    await once(watcher, 'ready');
  };

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => void stop(child).then(() => process.kill(process.pid, signal)));
  }
  await (rounds = round());
}

async function dependenciesOf(request: Request): Promise<string[]> {
  const { observations } = await compileRequest(request);
  const files = observations.flatMap(([kind, subject]) => (kind === 'file' ? subject : []));
  return [path.resolve(request.path), ...files.filter((file) => !file.includes('node_modules'))];
}

async function stop(child: ChildProcess | undefined): Promise<void> {
  if (child === undefined || child.exitCode !== null || child.signalCode !== null) return;
  const force = setTimeout(() => child.kill('SIGKILL'), GRACE_MS);
  child.kill();
  await once(child, 'exit');
  clearTimeout(force);
}
