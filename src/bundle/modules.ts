// The files that `koine build` writes.
import fs from 'node:fs';
import path from 'node:path';
import { mapComment, toSourceMap } from '../print/source-map.js';
import type { Compiled } from '../program/compiled.js';
import { standaloneRuntime } from '../program/installation.js';
import type { OutputFile } from './write.js';

const RUNTIME_FOLDER = 'koine-runtime';
export const RUNTIME_SPECIFIER = `./${RUNTIME_FOLDER}/*.mjs`;

/** @param names The name of each module, by its source's absolute path. */
export async function moduleFiles(
  programs: readonly Compiled[],
  names: ReadonlyMap<string, string>,
  folder: string,
): Promise<OutputFile[]> {
  const place = (source: string): string => path.join(folder, `${names.get(source)}.mjs`);
  const modules = new Map(programs.map((program) => [program.path, program]));
  const scripts = new Set<string>();
  for (const { imports } of modules.values()) {
    for (const { kind, location, compiled } of imports) {
      if (compiled && !modules.has(location)) modules.set(location, compiled);
      if (kind === 'javascript' && place(location) !== location) scripts.add(location);
    }
  }

  const files = [...modules.values()].flatMap((module) => filesOf(module, place(module.path)));
  const runtime = path.join(folder, RUNTIME_FOLDER);
  for (const language of new Set([...modules.values()].map((module) => module.language))) {
    for (const suffix of ['', '.map']) {
      const content = fs.readFileSync(new URL(standaloneRuntime(language).href + suffix));
      files.push({ path: path.join(runtime, `${language}.mjs${suffix}`), content });
    }
  }
  for (const script of scripts) {
    const { bundleJavaScript } = await import('./javascript.js');
    files.push({ path: place(script), content: await bundleJavaScript(script) });
  }
  for (const name of new Set(programs.flatMap(({ packages }) => packages))) {
    const { packagedAddon } = await import('./addons.js');
    const content = await packagedAddon(name);
    if (content) files.push({ path: path.join(runtime, `${name}.cjs`), content });
  }
  return files;
}

function filesOf(
  { code, positions, names, declarations = '' }: Compiled,
  file: string,
): OutputFile[] {
  const link = (source: string): string => linkFrom(file, source);
  const map = { ...toSourceMap(positions, { link, names }), file: path.basename(file) };
  return [
    { path: file, content: code + mapComment(encodeURIComponent(`${path.basename(file)}.map`)) },
    { path: `${file}.map`, content: JSON.stringify(map) },
    { path: file.replace(/\.mjs$/, '.d.mts'), content: declarations },
  ];
}

/** How a map beside `file` refers to a source. */
export function linkFrom(file: string, source: string): string {
  return path.relative(path.dirname(file), path.resolve(source)).split(path.sep).join('/');
}
