// Imports from outside a program's own language: JavaScript, Node, npm and the other languages.
import path from 'node:path';
import { builtin } from '../../runtime/host/node.js';
import type { Outline } from '../../runtime/values/outline.js';
import { Binding } from '../core/binding.js';
import * as core from '../core/build.js';
import { data, method, operand, operands } from '../core/code.js';
import type { Data, Expr } from '../core/tree.js';
import { BOOL } from '../core/types.js';
import { languageOfFile } from '../languages/index.js';
import type { Links } from '../lower/entry.js';
import type { Diagnostics } from '../source/diagnostics.js';
import type { Source, Span } from '../source/source.js';
import { didYouMean } from '../source/suggest.js';
import type { Compiled, Import, Request } from './compiled.js';
import type { Files } from './files.js';
import type { ForeignModule } from './front-end.js';
import { javaScriptReader } from './lazy.js';

/** Compiles a file of another language as a library, or reports why not. */
export type CompileImport = (source: Source, span: Span) => Compiled | undefined;

type Found = Import & { readonly names: readonly string[] | undefined };

export class Linker implements Links {
  readonly boundary = new Binding('boundary');
  readonly modules: (Found & { readonly binding: Binding })[] = [];

  constructor(
    private readonly request: Request,
    private readonly files: Files,
    private readonly faults: Diagnostics,
    private readonly compileImport: CompileImport,
  ) {}

  isForeign(specifier: string): boolean {
    const language = languageOfFile(specifier)?.name ?? this.request.language;
    return /^(node|npm):|\.[cm]?js$/.test(specifier) || language !== this.request.language;
  }

  imports(): Import[] {
    return this.modules.map(({ kind, specifier, location, compiled }) => ({
      kind,
      specifier,
      location,
      compiled,
    }));
  }

  link(specifier: string, span: Span): ForeignModule {
    const name = path.parse(specifier.replace(/^\w+:/, '')).name.replace(/[^\p{L}\p{N}_]/gu, '_');
    const found = this.find(specifier, span);
    let module = this.modules.find(({ location }) => location === found?.location);
    if (found && !module)
      this.modules.push((module = { ...found, binding: new Binding(`${name}Module`) }));
    const names = module?.names;
    const outlineOf = (member: string): Outline | undefined =>
      module?.compiled?.exports.find((entry) => entry.name === member)?.outline;
    const ask = (at: Span, question: string, ...details: Data[]): Expr => {
      if (module === undefined) return core.nil(at);
      const generic = method(operand(0), question, operands(1), ...details.map(data));
      const result = question === 'has' ? BOOL : undefined;
      return core.apply(at, { generic, result }, [
        core.read(at, this.boundary),
        core.read(at, module.binding),
      ]);
    };
    const get = (at: Span, member: string, outline?: Outline): Expr => {
      if (names && !names.includes(member)) {
        this.faults.error(
          'unknown-export',
          at,
          `\`${specifier}\` does not export \`${member}\``,
          didYouMean(member, names),
        );
      }
      return ask(at, 'take', member, ...(outline ? [outline as Data] : []));
    };
    return {
      name,
      names,
      get,
      outlineOf,
      has: (at, member) => ask(at, 'has', member),
      all: (at) => ask(at, 'takeAll'),
    };
  }

  private find(specifier: string, span: Span): Found | undefined {
    const { files } = this;
    if (specifier.startsWith('node:')) return this.findBuiltin(specifier, span);
    if (specifier.startsWith('npm:')) return this.findPackage(specifier.slice('npm:'.length), span);
    const source = files.readFirst([
      files.resolve(files.folderOf(span.source), specifier),
      specifier,
    ]);
    if (source === undefined) return this.refuse(span, `There is no file \`${specifier}\``);
    const location = files.resolve(source.path);
    const common = { location, specifier: this.specifierOf(location) };
    if (languageOfFile(specifier) === undefined) {
      return { kind: 'javascript', ...common, names: this.exportsOf(location) };
    }
    const compiled = this.compileImport(source, span);
    return (
      compiled && {
        kind: 'source',
        ...common,
        compiled,
        names: compiled.exports.map(({ name }) => name),
      }
    );
  }

  private findBuiltin(specifier: string, span: Span): Found | undefined {
    const module = process.getBuiltinModule(specifier);
    if (module === undefined) {
      const hint = didYouMean(
        specifier,
        builtin('module').builtinModules.map((name) => `node:${name}`),
      );
      return this.refuse(span, `Node has no module \`${specifier}\``, hint);
    }
    const names = ['default', ...Object.keys(module)];
    return { kind: 'builtin', specifier, location: specifier, names };
  }

  private findPackage(specifier: string, span: Span): Found | undefined {
    const { files } = this;
    const importers = [files.resolve(span.source.path), files.resolve('package.json')];
    const [location] = importers.flatMap(
      (from) => javaScriptReader.get().resolvePackage(specifier, from) ?? [],
    );
    if (location) return { kind: 'package', specifier, location, names: this.exportsOf(location) };
    const hint = `Run \`npm install ${/^(@[^/]+\/)?[^/]*/.exec(specifier)?.[0]}\`.`;
    return this.refuse(span, `The package \`${specifier}\` is not installed`, hint);
  }

  private exportsOf(location: string): string[] | undefined {
    const found = javaScriptReader.get().exportsOf(location, this.files);
    if (found === undefined || Array.isArray(found)) return found;
    const source = this.files.read(location) as Source;
    this.faults.error('syntax', source.span(found.offset, found.offset + 1), found.message);
    return undefined;
  }

  private specifierOf(location: string): string {
    const siblings = this.request.module?.siblings;
    if (siblings === undefined) {
      const folder = path.dirname(this.files.resolve(this.request.path));
      return `./${path.relative(folder, location).split(path.sep).join('/')}`;
    }
    if (!siblings.has(location)) {
      const { name } = path.parse(location);
      const taken = new Set(siblings.values());
      let free = name;
      for (let count = 2; taken.has(free); count++) free = `${name}-${count}`;
      siblings.set(location, free);
    }
    return `./${encodeURIComponent(siblings.get(location) as string)}.mjs`;
  }

  private refuse(span: Span, message: string, hint?: string): undefined {
    this.faults.error('missing-module', span, message, hint);
    return undefined;
  }
}
