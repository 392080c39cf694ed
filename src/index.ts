// The public API.
import type { SourceMap } from '../runtime/values/positions.js';
import { LANGUAGES, languageNamed, languageOfFile } from './languages/index.js';
import { toSourceMap } from './print/source-map.js';
import { compileNow } from './program/compile.js';
import { loadAllParts } from './program/lazy.js';
import type { Diagnostic } from './source/diagnostics.js';

export type { Diagnostic, SourceMap };
export { renderDiagnostic } from './source/render.js';

await loadAllParts();

export interface CompileOptions {
  /** The file's name, for messages and the map, and to find its imports from. */
  readonly filename?: string;
  /** A name from `languages`. By default, the extension of `filename` says. */
  readonly language?: string;
  /** Where relative paths start. By default, the working directory. */
  readonly cwd?: string;
  /** Whether inferred types may shape the code. By default they may. */
  readonly specialise?: boolean;
  /** Files to compile in, for imports whose path is only known at run time. */
  readonly include?: readonly string[];
  /** The specifier of the runtime, with `*` for the language. By default, `koine/runtime/*`. */
  readonly runtime?: string;
}

export interface CompileResult {
  /** An ES module. This, `map` and `declarations` are absent if any diagnostic is an error. */
  readonly code?: string;
  readonly map?: SourceMap;
  /** The text of a `.d.mts` file. */
  readonly declarations?: string;
  readonly diagnostics: readonly Diagnostic[];
}

export const languages: readonly { name: string; title: string; extension: string }[] =
  LANGUAGES.map(({ name, title, extension }) => ({ name, title, extension }));

/** Compiles a program. The files that it imports are read from the disk, and nothing is written. */
export function compile(source: string | Uint8Array, options: CompileOptions = {}): CompileResult {
  const {
    filename,
    cwd = process.cwd(),
    specialise,
    include,
    runtime = 'koine/runtime/*',
  } = options;
  const language =
    options.language === undefined
      ? languageOfFile(filename ?? '')
      : languageNamed(options.language);
  if (language === undefined) {
    const names = LANGUAGES.map(({ name }) => name).join(', ');
    throw new TypeError(`compile needs a filename with a known extension, or a language: ${names}`);
  }
  const { compiled, diagnostics } = compileNow({
    path: filename ?? `main${language.extension}`,
    content: source,
    language: language.name,
    cwd,
    purpose: 'build',
    skipsPrecheck: true,
    settings: { include },
    specialise,
    module: { role: 'either', runtime },
  });
  if (compiled === undefined) return { diagnostics };
  const { code, positions, names, declarations } = compiled;
  return { code, map: toSourceMap(positions, { names }), declarations, diagnostics };
}
