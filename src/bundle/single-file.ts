// A program, its imports and the part of the runtime that it uses, as one script.
import type { Plugin } from 'esbuild';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { inlineMapComment, toSourceMap } from '../print/source-map.js';
import type { Compiled, Request } from '../program/compiled.js';
import { installed } from '../program/installation.js';
import { packagedAddon } from './addons.js';
import { keepUsersPositions, withEnding } from './bundle-positions.js';
import { DEFINE_REQUIRE, esbuild } from './javascript.js';
import { linkFrom } from './modules.js';
import { resolveRuntime, RUNTIME_IMPORT } from './plugin.js';

export interface BundleFormat {
  readonly output: string;
  /** An executable holds CommonJS. */
  readonly format: 'esm' | 'cjs';
  readonly minify?: boolean;
}

/** What an executable's script takes for its own URL. */
export const EXECUTABLE_URL = 'koine:executable';

export async function bundleProgram(
  request: Request,
  compiled: Compiled,
  options: BundleFormat,
): Promise<string> {
  const { output, format, minify } = options;
  const programs = new Map([[compiled.path, compiled]]);
  for (const { imports } of programs.values()) {
    for (const imported of imports)
      if (imported.compiled) programs.set(imported.location, imported.compiled);
  }
  const hasJavaScript = [...programs.values()].some(({ imports }) =>
    imports.some(({ kind }) => kind === 'package' || kind === 'javascript'),
  );
  const { outputFiles } = await esbuild({
    entryPoints: [compiled.path],
    outfile: output,
    format,
    minify,
    sourcemap: 'external',
    legalComments: 'eof',
    define: format === 'cjs' ? { 'import.meta.url': JSON.stringify(EXECUTABLE_URL) } : {},
    banner:
      format === 'esm' && (hasJavaScript || compiled.packages.length > 0)
        ? { js: DEFINE_REQUIRE }
        : {},
    plugins: [await programPlugin(request, compiled, programs)],
  });
  const textOf = (isMap: boolean): string =>
    outputFiles.find((file) => file.path.endsWith('.map') === isMap)?.text ?? '';
  const positions = await keepUsersPositions(textOf(true), output, request.cwd, [
    ...programs.values(),
  ]);
  // esbuild's comments name each module by its path on this machine.
  const code = textOf(false).replace(/^\/\/ (\.\.\/|koine-)\S*$/gm, '');
  return (
    code + inlineMapComment(toSourceMap(positions, { link: (source) => linkFrom(output, source) }))
  );
}

async function programPlugin(
  request: Request,
  entry: Compiled,
  programs: ReadonlyMap<string, Compiled>,
): Promise<Plugin> {
  const addons = new Map<string, string | undefined>();
  for (const name of entry.packages) addons.set(name, await packagedAddon(name));
  const registry = fileURLToPath(installed('runtime/host/packages.js'));
  const embedded = [...addons].flatMap(([name, code]) => (code ? name : []));
  const registration = [
    `import { embeddedPackages } from ${JSON.stringify(registry)};`,
    ...embedded.map(
      (name) => `embeddedPackages().set("${name}", () => require("koine-addon:${name}"));`,
    ),
  ].join('\n');

  return {
    name: 'program',
    setup(build) {
      build.onResolve({ filter: RUNTIME_IMPORT }, ({ path: name }) => ({
        path: resolveRuntime(name),
        sideEffects: false,
      }));
      build.onResolve({ filter: /^koine-addon:/ }, ({ path: name }) => ({
        path: name.split(':')[1],
        namespace: 'koine-addon',
      }));
      build.onResolve({ filter: /./ }, ({ path: specifier, importer, kind }) => {
        const imports = programs.get(importer)?.imports;
        const found = imports?.find(
          (imported) => imported.specifier === specifier && imported.kind !== 'builtin',
        );
        return found
          ? { path: found.location }
          : kind === 'entry-point'
            ? { path: entry.path }
            : undefined;
      });
      build.onLoad({ filter: /./, namespace: 'koine-addon' }, ({ path: name }) => {
        return { contents: addons.get(name) ?? registration, resolveDir: path.dirname(registry) };
      });
      build.onLoad({ filter: /./, namespace: 'file' }, ({ path: file }) => {
        const program = programs.get(file);
        if (program === undefined) return undefined;
        const link = (source: string): string => linkFrom(file, path.resolve(request.cwd, source));
        // It shares the first line, so that every position stays where the map has it.
        const prelude = embedded.length > 0 ? 'import "koine-addon:registration"; ' : '';
        const map = toSourceMap(withEnding(program), { link });
        return { contents: prelude + program.code + inlineMapComment(map), loader: 'js' };
      });
    },
  };
}
