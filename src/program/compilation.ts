// One program on its way through the compiler: translated, analysed, lowered and printed.
import type { Binding } from '../core/binding.js';
import type { Program, Shape } from '../core/tree.js';
import { languageNamed, languageOfFile } from '../languages/index.js';
import { lowerEntry } from '../lower/entry.js';
import { frameAsModule, frameAsScript } from '../lower/module.js';
import { printDeclarations } from '../print/declarations.js';
import { print } from '../print/print.js';
import { Abandoned, Diagnostics } from '../source/diagnostics.js';
import { Source, type Span } from '../source/source.js';
import type { Compiled, Request, Result } from './compiled.js';
import { Files } from './files.js';
import { Linker } from './foreign.js';
import type { Context, ForeignModule, FrontEnd, Language, Purpose, Settings } from './front-end.js';
import { frontEndOf } from './lazy.js';

class SessionNeeded {}

export class Compilation implements Context {
  readonly purpose: Purpose;
  readonly settings: Settings;
  readonly skipsPrecheck: boolean;
  readonly faults = new Diagnostics();
  readonly files: Files;
  readonly frontEnd: FrontEnd;
  private readonly linker: Linker;

  /** @param libraries The programs met so far, by path; null while one is being compiled. */
  constructor(
    private readonly request: Request,
    private readonly libraries = new Map<string, Compiled | undefined | null>(),
  ) {
    this.purpose = request.purpose;
    this.settings = request.settings ?? {};
    this.skipsPrecheck = request.skipsPrecheck ?? false;
    this.files = new Files(request.cwd, this.faults);
    libraries.set(this.files.resolve(request.path), null);
    this.frontEnd = frontEndOf(languageNamed(request.language) as Language).get();
    this.linker = new Linker(request, this.files, this.faults, (source, span) =>
      this.compileImport(source, span),
    );
  }

  /** Compiles the request's file as a whole program. */
  run(): Result {
    const { files, faults } = this;
    const seen = (): Result => ({ diagnostics: faults.list(), observations: files.observations });
    try {
      const translation = this.translate(() => this.frontEnd.translate(this.entry(), this));
      if (translation === undefined || this.purpose === 'check') return seen();
      const precheck =
        translation.precheck &&
        this.emit(translation.precheck, { ...this.request, module: undefined });
      return { ...seen(), compiled: { ...this.emit(translation, this.request), precheck } };
    } catch (thrown) {
      if (thrown instanceof SessionNeeded) return { ...seen(), needsSession: true };
      throw thrown;
    }
  }

  entry(): Source {
    const { path, content } = this.request;
    const source =
      content === undefined ? this.files.read(path) : this.files.provide(path, content);
    if (source === undefined)
      this.faults.error('missing-file', new Source(path, '').span(0), 'This file cannot be read');
    if (source === undefined || this.faults.errorCount > 0) throw new Abandoned(true);
    return source;
  }

  /** What `translate` gives, if it found no error. */
  translate<Translated>(translate: () => Translated): Translated | undefined {
    try {
      const translated = translate();
      return this.faults.errorCount === 0 ? translated : undefined;
    } catch (thrown) {
      if (thrown instanceof Abandoned && this.faults.errorCount > 0) return undefined;
      throw thrown;
    }
  }

  /** @param keyOf Makes it a piece of an open program; see `EntryOptions`. */
  emit(program: Program, request: Request, keyOf?: (owner: Binding | Shape) => string): Compiled {
    const { language, module, pauses, specialise = true } = request;
    // Exports cost the program some of its types, and nothing can import an executable.
    const isExported = request.purpose === 'build' && module?.role !== 'executable';
    const { linker: links } = this;
    const mayBeMain = module !== undefined && module.role !== 'library';
    const options = { specialise, isOpen: keyOf !== undefined, links, keyOf, pauses, mayBeMain };
    const entry = lowerEntry(isExported ? program : { ...program, exports: [] }, options);
    const { analysis } = entry.lowering;
    const imports = links.imports();
    const libraries = imports.flatMap(({ compiled }) => compiled ?? []);
    const isDeep = entry.canRecurse || libraries.some((library) => library.isDeep);
    const runtime = module?.runtime.replace('*', language) ?? '';
    const tree = module
      ? frameAsModule(entry, links, { role: module.role, runtime, isDeep })
      : frameAsScript(entry, links);
    return {
      ...print(tree, analysis.usage.functions),
      path: this.files.resolve(request.path),
      language,
      imports,
      exports:
        analysis.program.exports?.flatMap(({ name, value, outline }) =>
          value ? { name, outline } : [],
        ) ?? [],
      declarations: module && printDeclarations(analysis),
      isDeep,
      systemNeeds: [
        ...analysis.usage.systemNeeds,
        ...libraries.flatMap(({ systemNeeds }) => systemNeeds),
      ],
      packages: [
        ...new Set([...analysis.usage.packages, ...libraries.flatMap(({ packages }) => packages)]),
      ],
    };
  }

  isForeign(specifier: string): boolean {
    return this.linker.isForeign(specifier);
  }

  importForeign(specifier: string, span: Span): ForeignModule {
    return this.linker.link(specifier, span);
  }

  runAsSession(): never {
    throw new SessionNeeded();
  }

  private compileImport(source: Source, span: Span): Compiled | undefined {
    const { request, libraries, files } = this;
    const location = files.resolve(source.path);
    if (libraries.get(location) === null) {
      const hint = 'Files in different languages cannot import each other in a circle.';
      this.faults.error(
        'circular-import',
        span,
        `\`${source.path}\` already imports this file`,
        hint,
      );
      return undefined;
    }
    if (libraries.has(location)) return libraries.get(location) ?? undefined;
    const { name: language } = languageOfFile(location) as Language;
    const module = request.module && { ...request.module, role: 'library' as const };
    const library: Request = {
      ...request,
      path: location,
      content: undefined,
      pauses: false,
      skipsPrecheck: true,
      language,
      module,
      purpose: 'build',
    };
    const { compiled, diagnostics, observations } = new Compilation(library, libraries).run();
    this.faults.include(diagnostics);
    files.observations.push(...observations);
    libraries.set(location, compiled);
    return compiled;
  }
}
