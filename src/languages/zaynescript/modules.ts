// Files and their imports. A module's top level is compiled in where it is first imported.
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { Scope } from '../../core/scope.js';
import type { Expr } from '../../core/tree.js';
import type { Source, Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import { fail } from './access.js';
import type { File, Name, Of, Statement } from './ast.js';
import { translateClass } from './classes.js';
import { translateFunction } from './functions.js';
import { asOwnModule, CORE_MODULES } from './library.js';
import { define, defineVariable, type Entry, readEntry } from './names.js';
import { parse } from './parser.js';
import { translateStatement } from './statements.js';
import type { Translator } from './translator.js';

interface Module {
  /** None of them changes any more. */
  readonly exports: ReadonlyMap<string, Entry>;
  /** Holds its object, once something has imported it whole. */
  object?: Binding;
}

export class Modules {
  /** Every path that an `import` spells out. */
  readonly named = new Set<string>();
  private readonly parsed = new Map<Source, File>();
  private readonly targets = new Map<Statement, File>();
  private readonly running = new Set<File>();
  private finished = new Map<File | string, Module>();

  constructor(private readonly translator: Translator) {}

  /** Parses a program's first file, and every file that it needs. */
  load(source: Source, entry: Source = source): File {
    const { context, files, isOpen } = this.translator;
    const known = this.parsed.get(source);
    if (known) return known;
    const file = parse(source, context.faults, isOpen && source === entry);
    this.parsed.set(source, file);
    files.push(file);
    for (const node of file.body) {
      if (node.kind !== 'import') continue;
      file.survey.imports.add(node.path.text);
      if (context.isForeign(node.path.text)) continue;
      const found = context.files.readFirst(this.candidates(node.path, entry));
      if (found) this.targets.set(node, this.load(found, entry));
    }
    return file;
  }

  /** A file's statements, with its names in `scope`. */
  translate(file: File, scope: Scope<Entry>): Expr[] {
    const { translator } = this;
    this.running.add(file);
    try {
      return translator.within({ scope, survey: file.survey }, () => {
        const hoisted = new Map<Statement, Entry>();
        const declarations = file.body.flatMap((node) => this.hoist(node, hoisted));
        const statements = file.body.map((node) => this.topLevel(node, hoisted.get(node) as Entry));
        return [...declarations, ...statements];
      });
    } finally {
      this.running.delete(file);
    }
  }

  /** Gives a function that forgets the modules translated from now on. */
  checkpoint(): () => void {
    const saved = new Map([...this.finished].map(([key, module]) => [key, { ...module }]));
    return () => void (this.finished = saved);
  }

  private candidates({ text, span }: Name, entry: Source): string[] {
    const { files } = this.translator.context;
    if (/^\.\.?\//.test(text)) return [files.resolve(files.folderOf(span.source), `${text}.zs`)];
    if (!text.startsWith('lib:')) return [];
    const path = `lib/${text.slice('lib:'.length)}.zs`;
    return [files.resolve(files.folderOf(entry), path), path];
  }

  /** Functions and classes are in sight from the first line. A repeated function replaces the first. */
  private hoist(node: Statement, hoisted: Map<Statement, Entry>): Expr[] {
    if (node.kind !== 'fn' && node.kind !== 'class') return [];
    const { translator } = this;
    const { kind: word, name } = node;
    const earlier = translator.scope.entries.get(name.text);
    const isRepeated = earlier?.word === word && (word === 'fn' || translator.isOpen);
    const binding = new Binding(name.text, name.span);
    const entry: Entry = isRepeated ? earlier : { word, binding, isHoisted: true };
    hoisted.set(node, entry);
    if (isRepeated) return [];
    define(translator, name, entry);
    return [core.declare(name.span, binding)];
  }

  private topLevel(node: Statement, entry: Entry): Expr {
    const { translator } = this;
    if (node.kind === 'import') return core.block(node.span, this.importation(node));
    if (node.kind === 'class') return translateClass(translator, node, entry);
    if (node.kind !== 'fn') return translateStatement(translator, node);
    entry.routine = node.routine;
    const func = translateFunction(translator, node.routine, node.name.text);
    return core.assign(node.span, entry.binding as Binding, func);
  }

  private importation(node: Of<'import'>): Expr[] {
    const { path, names } = node;
    this.named.add(path.text);
    if (this.translator.context.isForeign(path.text)) return this.importForeign(node);
    const code: Expr[] = [];
    const module = path.text.startsWith('core:')
      ? this.coreModule(path, code)
      : this.fileModule(node, code);
    const whole = { text: path.text.replace(/^.*[:/]/s, ''), span: path.span };
    if (names === undefined) this.importWhole(whole, module ?? { exports: new Map() }, code);
    for (const name of names ?? []) {
      const exported = module?.exports.get(name.text);
      if (module && !exported) {
        const message = `\`${path.text}\` has no \`${name.text}\`, so this is null`;
        const hint = didYouMean(name.text, module.exports.keys());
        this.translator.context.faults.warning('unknown-export', name.span, message, hint);
      }
      this.importName(name, exported ?? { word: 'import' }, code);
    }
    return code;
  }

  private importName(name: Name, exported: Entry, code: Expr[]): void {
    const { translator } = this;
    const details = { isImported: true, origin: exported.member };
    if (!translator.mayBeAssigned(name.text)) {
      const alias = { ...exported, ...details, isHoisted: false, isConstant: false };
      return define(translator, name, alias);
    }
    const binding = defineVariable(translator, name, { word: 'import', ...details });
    code.push(core.declare(name.span, binding, readEntry(name.span, exported)));
  }

  private importWhole(name: Name, module: Module, code: Expr[]): void {
    const { translator } = this;
    const { span, text } = name;
    const { exports } = module;
    const isOwnClass = exports.size === 1 && CORE_MODULES.has(text);
    const ownClass = isOwnClass ? exports.get(text)?.member : undefined;
    if (module.object === undefined) {
      const values = [...exports].map(([key, entry]) => [key, readEntry(span, entry)] as const);
      const object = ownClass
        ? core.apply(span, asOwnModule, [values[0][1]])
        : translator.object(span, values);
      code.push(core.declare(span, (module.object = new Binding(text, span)), object));
    }
    const details = { isConstant: true, isImported: true, exports, origin: ownClass };
    define(translator, name, { word: 'import', binding: module.object, ...details });
  }

  private importForeign({ path, names }: Of<'import'>): Expr[] {
    const { translator } = this;
    const module = translator.context.importForeign(path.text, path.span);
    const bind = (name: Name, value: Expr): Expr => {
      const details = { word: 'import', isImported: true, isConstant: !names } as const;
      return core.declare(name.span, defineVariable(translator, name, details), value);
    };
    if (names) return names.map((name) => bind(name, module.get(name.span, name.text)));
    return [bind({ text: module.name, span: path.span }, module.all(path.span))];
  }

  private coreModule({ text, span }: Name, code: Expr[]): Module | undefined {
    const name = text.slice('core:'.length);
    const members = CORE_MODULES.get(name);
    if (members === undefined) {
      const hint = didYouMean(name, CORE_MODULES.keys());
      return this.missing(span, `core module '${name}' not found`, hint, code);
    }
    if (!this.finished.has(text)) {
      const entries = members.map((member) => [member.name, { word: 'import', member }] as const);
      this.finished.set(text, { exports: new Map(entries) });
    }
    return this.finished.get(text);
  }

  private fileModule(node: Of<'import'>, code: Expr[]): Module | undefined {
    const { faults } = this.translator.context;
    const { text, span } = node.path;
    const file = this.targets.get(node);
    if (!/^(\.\.?\/|lib:)/.test(text)) {
      const hint = 'A module is `core:NAME`, `lib:PATH`, `./PATH` or `../PATH`.';
      faults.error('missing-module', span, `\`${text}\` does not name a module`, hint);
    } else if (file === undefined) {
      const hint = text.endsWith('.zs') ? 'Leave out the `.zs`.' : undefined;
      this.missing(span, `file '${text.replace(/^lib:/, 'lib/')}.zs' not found`, hint, code);
    } else if (this.running.has(file)) {
      faults.error('import-cycle', span, `\`${text}\` imports this file, directly or not`);
    } else if (!this.finished.has(file)) {
      this.finished.set(file, this.run(file, code));
    }
    return file && this.finished.get(file);
  }

  /** Exports are what the names hold as the module ends, so those that can change are copied. */
  private run(file: File, code: Expr[]): Module {
    const scope = new Scope<Entry>();
    const span = file.source.span(0);
    code.push(core.block(span, this.translate(file, scope)));
    const exports = new Map<string, Entry>();
    for (const [name, entry] of scope.entries) {
      const isFixed = entry.isConstant || !file.survey.assigned.has(name);
      const binding = isFixed ? undefined : new Binding(name);
      if (binding) code.push(core.declare(span, binding, readEntry(span, entry)));
      exports.set(name, binding ? { word: 'variable', binding } : entry);
    }
    return { exports };
  }

  /** Imports run in order, so one that fails does so when its turn comes. */
  private missing(span: Span, message: string, hint: string | undefined, code: Expr[]): undefined {
    this.translator.context.faults.warning('missing-module', span, `ImportError: ${message}`, hint);
    const parts = ['ImportError', message].map((part) => core.literal(span, part));
    code.push(core.apply(span, fail, parts));
    return undefined;
  }
}
