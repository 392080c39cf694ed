// What the esbuild plugin, the Vite plugin and the module hook have in common.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { SourceMap } from '../../runtime/values/positions.js';
import { LANGUAGES, languageOfFile } from '../languages/index.js';
import { toSourceMap } from '../print/source-map.js';
import { compileRequest } from '../program/compile.js';
import type { ModuleOptions } from '../program/compiled.js';
import type { Language } from '../program/front-end.js';
import { installed } from '../program/installation.js';
import { type Diagnostic, isError } from '../source/diagnostics.js';
import { renderDiagnostic } from '../source/render.js';

export interface PluginOptions {
  /** Where relative paths start, for a language that imports from the working directory. */
  readonly cwd?: string;
  readonly specialise?: boolean;
  /** Files to compile in, for imports whose path is only known at run time. */
  readonly include?: readonly string[];
}

export interface Transformed {
  readonly code?: string;
  readonly map?: SourceMap;
  readonly errors: readonly Diagnostic[];
  /** Every file that went into it. */
  readonly files: string[];
}

export const SOURCE_FILE = new RegExp(
  `(${LANGUAGES.map(({ extension }) => `\\${extension}`).join('|')})$`,
);
export const RUNTIME_IMPORT = /^koine\/runtime\/\w+$/;

/** A runtime as separate files, from which a bundler keeps only what is used. */
export function resolveRuntime(specifier: string): string {
  return fileURLToPath(installed(`runtime/languages/${path.posix.basename(specifier)}/index.js`));
}

export async function transform(
  file: string,
  options: PluginOptions,
  module: ModuleOptions = { role: 'library', runtime: 'koine/runtime/*' },
): Promise<Transformed> {
  const { cwd = process.cwd(), specialise, include } = options;
  const { name: language } = languageOfFile(file) as Language;
  const request = {
    path: file,
    language,
    cwd,
    purpose: 'build',
    skipsPrecheck: true,
    settings: { include },
    specialise,
    module,
  } as const;
  const { compiled, diagnostics, observations } = await compileRequest(request);
  const files = observations.flatMap(([kind, subject, seen]) =>
    kind === 'file' && seen !== null ? subject : [],
  );
  const link = (source: string): string =>
    path.relative(path.dirname(file), path.resolve(cwd, source));
  const map = compiled && toSourceMap(compiled.positions, { link, names: compiled.names });
  return { code: compiled?.code, map, errors: diagnostics.filter(isError), files };
}

export function describeErrors(errors: readonly Diagnostic[]): string {
  return errors.map((error) => renderDiagnostic(error)).join('');
}
