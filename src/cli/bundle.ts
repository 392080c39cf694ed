// `koine bundle`.
import path from 'node:path';
import { isTerminal, write, writeError } from '../../runtime/host/output.js';
import { makeExecutable } from '../bundle/executable.js';
import { bundleProgram } from '../bundle/single-file.js';
import { writeAll } from '../bundle/write.js';
import { Failure } from './failure.js';
import { prepare } from './prepare.js';
import type { SourceOptions } from './request.js';
import { reportSystemNeeds } from './system-needs.js';

export interface BundleOptions extends SourceOptions {
  readonly output: string;
  readonly minify?: boolean;
  /** Whether to print the program's JavaScript too. */
  readonly print?: boolean;
  /** Whether to leave an executable's JavaScript beside it. */
  readonly keep?: boolean;
}

export async function bundle(file: string, options: BundleOptions): Promise<void> {
  const output = path.resolve(options.output);
  if (output === path.resolve(file)) throw new Failure(`-o would overwrite ${file}`);
  const isScript = /\.m?js$/.test(output);
  const progress = (step: string): void => {
    if (isTerminal('stderr')) writeError(`\r\x1b[K${step}`);
  };
  const { request, compiled } = await prepare(file, options, {
    role: isScript ? 'bundle' : 'executable',
    runtime: 'koine/runtime/*',
  });
  if (options.print) write(compiled.code);
  reportSystemNeeds(options.output, [compiled]);
  try {
    progress('Bundling…');
    const asModule = (): Promise<string> =>
      bundleProgram(request, compiled, { output, format: 'esm', minify: options.minify });
    if (isScript) return writeAll([{ path: output, content: await asModule() }]);
    const script = await bundleProgram(request, compiled, {
      output,
      format: 'cjs',
      minify: options.minify,
    });
    await makeExecutable(script, compiled.isDeep, output, progress);
    if (options.keep) writeAll([{ path: `${output}.mjs`, content: await asModule() }]);
  } finally {
    progress('');
  }
}
