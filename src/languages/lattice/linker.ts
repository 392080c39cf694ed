// Gathers a program's files, declares what each defines, and has their code resolved.
import { Binding } from '../../core/binding.js';
import type { Context } from '../../program/front-end.js';
import type { Source, Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import { type Declared, namesIn, type Of, plainText, type Routine } from './ast.js';
import { type File, Module, Modules, withExtension } from './modules.js';
import { Clock, Names } from './names.js';
import { Resolver } from './resolver.js';
import { append, Survey } from './survey.js';
import type { Variable } from './variables.js';

export class Linker {
  readonly main = new Module();
  readonly survey: Survey;
  /** The files that have been resolved but not yet translated. */
  readonly files: File[] = [];
  private readonly modules: Modules;
  private readonly clock = new Clock();

  constructor(
    readonly context: Context,
    isOpen: boolean,
  ) {
    this.survey = new Survey(isOpen);
    this.modules = new Modules(context);
  }

  /** Reads the first file, or a piece of a session, with all that it imports. */
  link(entry: Source): File {
    const file = this.modules.add(entry, this.main);
    this.prepare(file);
    if (this.context.purpose === 'build') {
      for (const variable of this.main.exports()) {
        variable.isCaptured = true;
        if (variable.name !== 'main') this.survey.exits.entries.push(...variable.routines);
      }
    }
    this.survey.conclude();
    return file;
  }

  import(node: Of<'import'>, names: Names): void {
    const { faults } = this.context;
    const module = this.modules.import(node.path, node.span, (file) => this.prepare(file));
    node.module = module;
    if (module === undefined) {
      faults.warning('missing-file', node.span, `There is no file \`${withExtension(node.path)}\``);
    }
    if (node.alias) names.declare(node.alias).module = module;
    if (module && this.survey.isOpen) this.materialise(module);
    for (const name of node.names) {
      const exported = module && this.member(module, name.text);
      // A function is the same under either name, so that calls of it stay direct.
      if (exported?.routine && !names.scope.entries.has(name.text)) {
        names.scope.define(name.text, exported);
        continue;
      }
      if (exported) exported.isUsedAsValue = true;
      if (module?.exportsType(name.text)) continue;
      names.declare(name).builtin = exported?.builtin;
      if (!module || exported || module.foreign) continue;
      const hint = didYouMean(
        name.text,
        module.exports().map((variable) => variable.name),
      );
      faults.warning(
        'unknown-export',
        name.span,
        `\`${node.path}\` does not export \`${name.text}\``,
        hint,
      );
    }
  }

  /** One export of a module, which an importer is about to use. */
  member(module: Module, name: string): Variable | undefined {
    const variable = module.export(name);
    if (variable === undefined || variable.builtin) return variable;
    if (variable.module) this.materialise(variable.module);
    variable.isCaptured = true;
    if (!variable.isConstant && variable.routines.length === 0) {
      variable.snapshot ??= new Binding(`${name}Exported`);
    }
    return variable;
  }

  /** Notes that a module is used as the Map that it is. */
  materialise(module: Module): void {
    if (module.table) return;
    module.table = new Binding('exports');
    for (const variable of module.exports()) {
      variable.isCaptured = variable.isUsedAsValue = true;
      this.survey.words.add(variable.name);
      if (variable.module) this.materialise(variable.module);
    }
  }

  /** Notes a use of `lat_eval`, or of `require` with a file that is not known yet. */
  loadsLate(span: Span, builtin: string): void {
    const { purpose, faults, settings } = this.context;
    if (this.survey.isOpen) return;
    if (purpose === 'run' || purpose === 'test') this.context.runAsSession();
    if (purpose !== 'build' || (builtin === 'require' && settings.include?.length)) return;
    const hint =
      builtin === 'require'
        ? 'Name each file that it may load with `--include FILE`.'
        : 'Use `koine run`.';
    faults.warning(
      'dynamic-import',
      span,
      `In a built program, this \`${builtin}\` will raise`,
      hint,
    );
  }

  private included(): (Source | undefined)[] {
    const { settings, files } = this.context;
    return settings.include?.map((path) => files.read(path)) ?? [];
  }

  private prepare(first: File): void {
    const names = new Names(first.module, this.survey, this.clock);
    const files = [first];
    for (const file of files) {
      this.declare(file, names);
      for (const call of file.script.requires) {
        const path = plainText(call.args[0]);
        const sources = path === undefined ? this.included() : [this.modules.find(path, call.span)];
        const found = sources.flatMap((source) => {
          const known = file.module.files.find((other) => other.source === source);
          if (source && !known) files.push(this.modules.add(source, file.module));
          return source ? (known ?? files[files.length - 1]) : [];
        });
        for (const required of found) required.isImported = true;
        if (path === undefined) call.choices = found;
        else [call.file] = found;
      }
    }
    // A required file runs in the middle of another, so no use of a global is known to be the last.
    for (const variable of files.length > 1 ? first.module.globals.entries.values() : []) {
      variable.isCaptured = variable.isChangedElsewhere = true;
    }
    const resolvers = files.map(({ script }) => new Resolver(this, names, script));
    for (const resolver of resolvers) resolver.topLevel();
    for (const resolver of resolvers) resolver.definitions();
    this.files.push(...files);
  }

  private declare({ script }: File, names: Names): void {
    const { survey } = this;
    const functions = new Map<Declared['text'], Routine[]>();
    for (const { name, routine } of script.functions) {
      const earlier = functions.get(name.text) ?? [];
      const others = earlier.filter((other) => phasesOf(other) !== phasesOf(routine));
      const variable = names.global(name);
      functions.set(name.text, (variable.routines = [...others, routine]));
      names.awaited.delete(variable);
      if (survey.isOpen) variable.writes++;
    }
    for (const node of script.statements) {
      if (node.kind === 'let') for (const name of namesIn(node.pattern)) names.global(name);
    }
    for (const struct of script.structs) {
      append(survey.structs, struct.name, struct);
      for (const { name, content } of struct.fields) {
        survey.words.add(name);
        if (content.phase !== 'crystal') continue;
        survey.fixedFields.add(name);
        survey.note('locks');
      }
    }
    for (const definition of script.enums) append(survey.enums, definition.name, definition);
    for (const { owner, routine } of script.methods) {
      const binding = new Binding(`${owner}_${routine.name}`);
      append(survey.methods, routine.name, { owner, routine, binding });
    }
  }
}

/** Functions of one name overload if this differs. Otherwise the later replaces the earlier. */
function phasesOf({ params }: Routine): string {
  return params
    .map(({ type }) => type?.phase ?? '')
    .join()
    .replace(/,+$/, '');
}
