// `koine run --inspect`: the program runs on the main thread, where debuggers expect it.
import inspector from 'node:inspector';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { inlineMapComment, toSourceMap } from '../print/source-map.js';
import { Executor } from '../program/execute.js';
import { Failure } from './failure.js';
import { type Job, perform } from './job.js';

const DEFAULT_PORT = 9229;

export async function runInspected(job: Job, address: boolean | string): Promise<void> {
  const parts = typeof address === 'string' ? /^(?:(.+):)?(\d+)$/.exec(address) : [];
  if (parts === null) throw new Failure(`'${address}' is no address: write PORT or HOST:PORT`);
  const [, host = '127.0.0.1', port = DEFAULT_PORT] = parts;
  // Node has opened it already when a debugger started this process.
  if (inspector.url() === undefined) inspector.open(Number(port), host, job.request.pauses);

  const link = (file: string): string => pathToFileURL(path.resolve(job.request.cwd, file)).href;
  const executor = new Executor(({ positions, names }) =>
    inlineMapComment(toSourceMap(positions, { link, names })),
  );
  await perform(job, executor);
}
