// How a standalone executable starts its program. Node applies no source map there.
import { isDeepThread, prepareDeepThread, runOnDeepThread } from './deep-thread.js';
import { entryPoint } from './entry-point.js';
import { builtin } from './node.js';
import { setProgram } from './process.js';
import { mapOfScript, traces } from './trace.js';

export interface Executable {
  readonly url: string;
  /** The bundled program, in CommonJS. */
  readonly script: string;
  readonly isDeep: boolean;
  /** This module's own bundled text, which defines `koine`. */
  readonly starter: string;
}

export function startExecutable(executable: Executable): void {
  const { url, script, isDeep, starter } = executable;
  if (isDeep && !isDeepThread()) {
    const code = `${starter}koine.startExecutable(require('node:worker_threads').workerData.koine);`;
    return void runOnDeepThread(code, executable);
  }
  prepareDeepThread();
  setProgram(process.execPath, process.argv.slice(2));
  entryPoint().url = url;
  traces().scripts.set(url, () => mapOfScript(script, url));
  const module = { exports: {} };
  const require = builtin('module').createRequire(process.execPath);
  const program = builtin('vm').compileFunction(script, ['module', 'exports', 'require'], {
    filename: url,
  });
  program(module, module.exports, require);
}
