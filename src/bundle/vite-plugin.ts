// `koine/vite`.
import {
  describeErrors,
  type PluginOptions,
  resolveRuntime,
  RUNTIME_IMPORT,
  SOURCE_FILE,
  transform,
} from './plugin.js';

export type { PluginOptions };

/** The part of Vite's plugin interface that is used, so that Vite need not be installed. */
export interface VitePlugin {
  name: string;
  enforce: 'pre';
  configResolved(config: { root: string }): void;
  resolveId(id: string): string | undefined;
  load(
    this: { addWatchFile(file: string): void },
    id: string,
  ): Promise<{ code: string; map: string } | undefined>;
}

/** Lets Vite import source files. */
export function koine(options: PluginOptions = {}): VitePlugin {
  let root: string | undefined;
  return {
    name: 'koine',
    enforce: 'pre',
    configResolved(config) {
      root = config.root;
    },
    resolveId: (id) => (RUNTIME_IMPORT.test(id) ? resolveRuntime(id) : undefined),
    async load(id) {
      const [file, query = ''] = id.split('?');
      if (!SOURCE_FILE.test(file) || /\b(raw|url)\b/.test(query)) return undefined;
      const { code, map, errors, files } = await transform(file, { cwd: root, ...options });
      for (const watched of files) this.addWatchFile(watched);
      if (code === undefined) throw new Error(describeErrors(errors));
      return { code, map: JSON.stringify(map) };
    },
  };
}

export default koine;
