// Finds and parses the files of a program, and fills each module's tables.
import path from 'node:path';
import type { Scope } from '../../core/scope.js';
import type { Context } from '../../program/front-end.js';
import { lineOf, type Source, type Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { Token } from '../../syntax/token.js';
import type { Item, Of, Renaming } from './ast.js';
import { defineType } from './definitions.js';
import { Module } from './module.js';
import { parseFile } from './parser.js';
import { addNatives, findShipped, SHIPPED_PATHS } from './shipped.js';

const ROOTED = /^(modules|std|stdlib|examples|src)\//;
const PREFIXES = ['stdlib', 'modules', ''];

export class Loader {
  /** Each comes after those that it imports. */
  readonly modules: Module[] = [];
  /** The files being read, each imported by the one before. */
  private readonly chain: Source[] = [];

  constructor(private readonly context: Context) {}

  load(source: Source, prepare?: (module: Module) => void): Module {
    const known = this.modules.find((module) => module.source === source);
    if (known) return known;
    const module = new Module(source);
    prepare?.(module);
    this.chain.push(source);
    try {
      this.declare(module, parseFile(source, this.context.faults));
    } finally {
      this.chain.pop();
    }
    this.modules.push(module);
    return module;
  }

  /** Adds items to a module. They replace what earlier calls declared under the same names. */
  declare(module: Module, items: readonly Item[]): void {
    const { faults } = this.context;
    const { functions, globals, types, effects } = module.own;
    module.items = module.items.concat(items);
    for (const item of items) if (item.kind === 'import') this.import(module, item);

    const firsts = new Map<string, Token>();
    const define = <Entry>(table: Scope<Entry>, noun: string, name: Token, entry: Entry): void => {
      const first = firsts.get(`${noun} ${name.text}`);
      if (first === undefined) {
        firsts.set(`${noun} ${name.text}`, name);
        table.define(name.text, entry);
      } else {
        const hint = `The first is on line ${lineOf(first)}.`;
        faults.error('duplicate', name, `The ${noun} \`${name.text}\` is defined twice`, hint);
      }
    };
    for (const node of items) {
      switch (node.kind) {
        case 'module':
          module.declaredName = node.name.text;
          break;
        case 'reexport':
          this.reexport(module, node);
          break;
        case 'function':
          // An extern may be declared any number of times, and gives way to a definition.
          if (node.routine.body)
            define(functions, 'function', node.name, { kind: node.kind, node, module });
          else if (!firsts.has(`function ${node.name.text}`)) {
            functions.define(node.name.text, { kind: node.kind, node, module });
          }
          break;
        case 'let':
          globals.define(node.name.text, { kind: node.kind, node, module });
          break;
        case 'effect':
          define(effects, 'effect', node.name, { kind: node.kind, node, module });
          break;
        case 'opaque':
          types.define(node.name.text, defineType(node, module, faults));
          break;
        case 'struct':
        case 'union':
        case 'enum':
          define(types, 'type', node.name, defineType(node, module, faults));
      }
    }
  }

  private import(module: Module, node: Of<'import'>): void {
    const imported = this.context.isForeign(node.path)
      ? this.link(node)
      : this.find(node.path, node.span);
    if (imported === undefined) return;
    if (node.isPublic) module.reexports.push(imported);
    module.isUnsafe ||= node.isUnsafe;
    // `import "a" as A` must not take a bare name from a later `import "b"`.
    const aliased = new Set(module.own.aliases.entries.values());
    const others = [...module.imports, imported, ...imported.imports];
    const isBare = node.alias === undefined;
    const nearest = isBare ? [...module.imports.filter((one) => !aliased.has(one)), imported] : [];
    module.imports = [...new Set([...nearest, ...others])];
    if (node.alias) module.own.aliases.define(node.alias.text, imported);
    for (const renaming of node.names) this.take(module, imported, renaming);
  }

  /** Listed names are not checked: one that is not there may be a builtin. */
  private take(module: Module, from: Module, { name, alias }: Renaming): boolean {
    if (from.foreign) {
      const symbol = { kind: 'foreign', name: name.text, from: from.foreign } as const;
      from.foreign.get(name, name.text);
      module.own.functions.define(alias.text, symbol);
      return true;
    }
    const routine = from.onRequest.get(name.text) ?? from.find('functions', name.text);
    const [global, type] = [from.find('globals', name.text), from.find('types', name.text)];
    if (routine) module.own.functions.define(alias.text, routine);
    if (global) module.own.globals.define(alias.text, global);
    if (type) module.own.types.define(alias.text, type);
    return (routine ?? global ?? type) !== undefined;
  }

  private reexport(module: Module, node: Of<'reexport'>): void {
    const { faults } = this.context;
    const { text } = node.module;
    const from =
      module.qualifier(text) ??
      this.modules.find(({ declaredName }) => declaredName === text) ??
      this.shipped(text);
    if (from === undefined) {
      const hint = `Import the file that starts with \`module ${text}\` first.`;
      faults.error('missing-module', node.module, `No module is called \`${text}\``, hint);
    } else if (!this.take(module, from, node)) {
      faults.error('unknown-export', node.name, `\`${text}\` has no \`${node.name.text}\``);
    }
  }

  private link({ path: specifier, span, alias, names }: Of<'import'>): Module {
    const module = new Module(span.source);
    const from = (module.foreign = this.context.importForeign(specifier, span));
    if (alias !== undefined || names.length > 0) return module;
    for (const name of from.names ?? []) {
      module.own.functions.define(name, { kind: 'foreign', name, from });
    }
    return module;
  }

  private find(specifier: string, span: Span): Module | undefined {
    const { files, faults } = this.context;
    const source = files.readFirst(this.candidates(specifier, files.folderOf(span.source)));
    if (source === undefined) {
      const shipped = this.shipped(specifier);
      if (shipped) return shipped;
      const hint =
        didYouMean(specifier, SHIPPED_PATHS) ??
        'Koine looks beside this file, in the working directory and in NANO_MODULE_PATH.';
      faults.error('missing-module', span, `There is no module \`${specifier}\``, hint);
      return undefined;
    }
    if (!this.chain.includes(source)) return this.load(source);
    const circle = [...this.chain.slice(this.chain.indexOf(source)), source];
    const hint = `${circle.map((file) => file.path).join(' imports ')}.`;
    faults.error('circular-import', span, 'These files import each other in a circle', hint);
    return undefined;
  }

  private shipped(specifier: string): Module | undefined {
    const shipped = findShipped(specifier);
    if (shipped === undefined) return undefined;
    const name = `<koine>/${shipped.paths[0]}`;
    const known = this.modules.find(({ source }) => source.path === name);
    if (known) return known;
    const module = this.load(this.context.files.provide(name, shipped.text ?? ''), (fresh) =>
      addNatives(fresh, shipped),
    );
    for (const [name, own] of Object.entries(shipped.onRequest ?? {})) {
      const symbol = module.find('functions', own);
      if (symbol) module.onRequest.set(name, symbol);
    }
    return module;
  }

  private candidates(specifier: string, folder: string): string[] {
    const { files } = this.context;
    const under = (root: string): string[] =>
      PREFIXES.map((prefix) => files.resolve(root, prefix, specifier));
    const root = ROOTED.test(specifier) ? this.projectRoot(folder) : undefined;
    const searched = files.variable('NANO_MODULE_PATH')?.split(':').filter(Boolean) ?? [];
    return [
      ...(root === undefined ? [] : under(root)),
      files.resolve(folder, specifier),
      ...under('.'),
      ...searched.flatMap((entry) => [
        files.resolve(entry, specifier),
        files.resolve(entry, specifier.replace(/^modules\//, '')),
      ]),
    ];
  }

  private projectRoot(folder: string): string | undefined {
    const has = (name: string): boolean => this.context.files.isFolder(path.join(folder, name));
    if (has('modules') || has('examples')) return folder;
    return path.dirname(folder) === folder ? undefined : this.projectRoot(path.dirname(folder));
  }
}
