// `koine/esbuild`.
import type { PartialMessage, Plugin } from 'esbuild';
import { inlineMapComment } from '../print/source-map.js';
import type { Diagnostic } from '../source/diagnostics.js';
import {
  type PluginOptions,
  resolveRuntime,
  RUNTIME_IMPORT,
  SOURCE_FILE,
  transform,
} from './plugin.js';

export type { PluginOptions };

/** Lets esbuild import source files. One that is an entry point also runs its `main`. */
export function koine(options: PluginOptions = {}): Plugin {
  return {
    name: 'koine',
    setup(build) {
      const cwd = options.cwd ?? build.initialOptions.absWorkingDir;
      build.onResolve({ filter: RUNTIME_IMPORT }, ({ path }) => ({ path: resolveRuntime(path) }));
      build.onResolve({ filter: SOURCE_FILE }, async ({ path, kind, resolveDir }) => {
        if (kind !== 'entry-point') return undefined;
        const found = await build.resolve(/^\.{0,2}\//.test(path) ? path : `./${path}`, {
          kind: 'import-statement',
          resolveDir,
        });
        return { ...found, pluginData: { isEntry: build.initialOptions.format === 'esm' } };
      });
      build.onLoad({ filter: SOURCE_FILE }, async ({ path, pluginData }) => {
        const role = (pluginData as { isEntry?: boolean } | undefined)?.isEntry
          ? 'bundle'
          : 'library';
        const { code, map, errors, files } = await transform(
          path,
          { ...options, cwd },
          { role, runtime: 'koine/runtime/*' },
        );
        const contents = code && map && code + inlineMapComment(map);
        return { contents, loader: 'js', errors: errors.map(toMessage), watchFiles: files };
      });
    },
  };
}

export default koine;

function toMessage({ message, hint, file, line, column, sourceLine }: Diagnostic): PartialMessage {
  const before = Buffer.byteLength([...sourceLine].slice(0, column - 1).join(''));
  return {
    text: message,
    location: { file, line, column: before, lineText: sourceLine },
    notes: hint ? [{ text: hint }] : [],
  };
}
