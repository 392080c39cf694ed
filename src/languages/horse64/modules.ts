// Finds and parses the files of a program, and gives each the names of what it imports.
import path from 'node:path';
import { Scope } from '../../core/scope.js';
import type { Context } from '../../program/front-end.js';
import type { Source } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { File, Import } from './ast.js';
import * as library from './library.js';
import { FAULT, type Meaning, type Names, type Namespace } from './meanings.js';
import { parse } from './parser.js';
import { describe, packageOf, type Project, projectAround } from './project.js';

export interface Module {
  /** Its own names. The parent has those of its imports. */
  readonly scope: Names;
  readonly project: Project;
}

/** A file of a module. The REPL's module has one for each entry. */
export interface Unit {
  readonly module: Module;
  readonly file: File;
}

export class Modules {
  /** The units that are read and not yet translated, each after those it imports. */
  readonly fresh: Unit[] = [];
  readonly loaded = new Map<Source, Module>();
  private readonly builtins = library.builtinNames();
  private readonly surveyed = new Set<string>();
  readonly project: Project;

  constructor(
    private readonly context: Context,
    folder: string,
  ) {
    this.project = projectAround(context.files, folder);
  }

  newModule(project: Project = this.project): Module {
    return { scope: new Scope(new Scope(this.builtins)), project };
  }

  load(source: Source, project: Project = this.project): Module {
    let module = this.loaded.get(source);
    if (module) return module;
    this.loaded.set(source, (module = this.newModule(project)));
    this.add(module, parse(source, this.context.faults));
    return module;
  }

  add(module: Module, file: File): void {
    for (const node of file.declarations) if (node.kind === 'import') this.link(module, node);
    this.fresh.push({ module, file });
  }

  /** Gives a function that forgets what is loaded from now on. */
  checkpoint(): () => void {
    const known = new Set(this.loaded.keys());
    return () => {
      for (const source of this.loaded.keys()) if (!known.has(source)) this.loaded.delete(source);
      this.surveyed.clear();
      this.fresh.length = 0;
    };
  }

  private link(module: Module, node: Import): void {
    const imports = module.scope.parent as Names;
    const { specifier, alias } = node;
    if (specifier !== undefined) {
      const foreign = this.context.isForeign(specifier)
        ? this.context.importForeign(specifier, node.span)
        : undefined;
      const place = alias ? [alias] : node.path.length > 0 ? node.path : [foreign?.name ?? ''];
      if (foreign) namespaceAt(imports, place).foreign = foreign;
      else this.refuse(node, 'Quotes are for what is not Horse64', 'Write `import folder.name`.');
      return;
    }
    const isStandard = node.from === library.STANDARD_PACKAGE;
    const members = isStandard ? this.standard(node) : this.find(module, node);
    const place = alias ? [alias] : node.path;
    if (members === undefined) return void imports.define(place[0], FAULT);
    namespaceAt(imports, place).members = members;
    if (!isStandard || node.path[0] !== 'net') return;
    // The manual uses `net` and `net.fetch` after importing either.
    const net = node.path.length === 1 ? place : ['net'];
    namespaceAt(imports, net).members ??= library.nativeModule('net');
    namespaceAt(imports, [...net, 'fetch']).members ??= library.nativeModule('net.fetch');
  }

  private standard(node: Import): Names | undefined {
    const name = node.path.join('.');
    const text = library.sourceModule(name);
    if (text !== undefined) {
      const file = `${library.STANDARD_PACKAGE}/${name}.h64`;
      const known = [...this.loaded.keys()].find((source) => source.path === file);
      return this.load(known ?? this.context.files.provide(file, text)).scope;
    }
    const members = library.nativeModule(name);
    if (members && name === 'system')
      library.describeProject(members, describe(this.context.files, this.project));
    if (members) return members;
    if (node.path[0] === 'compiler') {
      const hint = 'It is part of `horsec`. Koine has only `compiler` and `compiler.limit`.';
      return this.refuse(node, `Koine does not have the module \`${name}\``, hint);
    }
    const hint = didYouMean(name, library.standardModules());
    return this.refuse(node, `The standard library has no module \`${name}\``, hint);
  }

  private find(importer: Module, node: Import): Names | undefined {
    const { files } = this.context;
    const { from, path: parts } = node;
    const project = from ? packageOf(files, this.project, from) : importer.project;
    const stem = path.join(project.root, ...parts);
    const source = files.readFirst([`${stem}.h64`, path.join(stem, `${parts.at(-1)}.h64`)]);
    if (source === undefined) {
      const name = parts.join('.');
      const hint = library.isStandardModule(name)
        ? `Did you mean \`import ${name} from ${library.STANDARD_PACKAGE}\`?`
        : `There is no file \`${files.nameOf(stem)}.h64\`.`;
      return this.refuse(node, `The module \`${name}\` cannot be found`, hint);
    }
    const module = this.load(source, project);
    if (module === importer) return this.refuse(node, 'A module cannot import itself');
    this.loadNeighbours(files.folderOf(source), project);
    return module.scope;
  }

  /** The files beside an imported one are part of the program, so that their extensions apply. */
  private loadNeighbours(folder: string, project: Project): void {
    const { files } = this.context;
    const isLoose = folder === this.project.root && !this.project.manifest;
    if (isLoose || this.surveyed.has(folder)) return;
    this.surveyed.add(folder);
    for (const name of files.list(folder) ?? []) {
      const source = /^(?!test_|\.).*\.h64$/.test(name) && files.read(path.join(folder, name));
      if (source) this.load(source, project);
    }
  }

  private refuse({ span }: Import, message: string, hint?: string): undefined {
    this.context.faults.error('missing-module', span, message, hint);
    return undefined;
  }
}

function namespaceAt(imports: Names, parts: readonly string[]): Namespace {
  let holder: Map<string, Meaning> = imports.entries;
  let namespace: Meaning | undefined;
  for (const [index, part] of parts.entries()) {
    namespace = holder.get(part);
    if (namespace?.kind !== 'namespace') {
      const name = parts.slice(0, index + 1).join('.');
      holder.set(part, (namespace = { kind: 'namespace', name, children: new Map() }));
    }
    holder = namespace.children;
  }
  return namespace as Namespace;
}
