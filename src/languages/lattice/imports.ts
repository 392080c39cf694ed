// `import`, `require`, and the functions that run a file's top level once.
import { relative } from 'node:path';
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { type Of, plainText } from './ast.js';
import { Frame } from './functions.js';
import { type File, type Module, withExtension } from './modules.js';
import * as ops from './operators.js';
import { define } from './patterns.js';
import { readVariable } from './places.js';
import type { Translator } from './translator.js';
import type { Variable } from './variables.js';

export function translateImport(
  translator: Translator,
  { span, path, module, alias, names }: Of<'import'>,
): Expr {
  const fail = (message: string): Expr => core.apply(span, ops.fail, [core.literal(span, message)]);
  if (module === undefined) {
    const failure = (): Expr => fail(`import: cannot find '${withExtension(path)}'`);
    return core.block(span, [
      failure(),
      ...(alias ? [alias] : names).map((name) => define(translator, name, failure())),
    ]);
  }
  const body = module.files.slice(0, 1).map((file) => load(span, file));
  if (alias && module.table) {
    const table =
      module.files.length > 0
        ? core.read(span, module.table, fail(`import: '${path}' is still loading`))
        : tableOf(translator, span, module);
    body.push(define(translator, alias, core.apply(span, ops.share, [table])));
  }
  for (const name of names) {
    if (name.variable === undefined || name.variable.builtin) continue;
    const exported = module.export(name.text);
    const value =
      module.foreign?.get(name.span, name.text) ??
      (exported &&
        translator.passed(
          moduleMember(translator, name.span, exported, name.text),
          exported,
          name.variable,
        ));
    const given = value
      ? core.apply(span, ops.share, [value])
      : fail(`module '${path}' does not export '${name.text}'`);
    body.push(define(translator, name, given));
  }
  return core.block(span, body);
}

/** Gives nothing for a file that is to be compiled when the call is reached. */
export function translateRequire(
  translator: Translator,
  { span, file, choices = [], args }: Of<'call'>,
): Expr | undefined {
  const { context, survey, entry } = translator;
  if (file) return core.block(span, [load(span, file), core.literal(span, true)]);
  if (survey.isOpen || args.length !== 1) return undefined;
  const path = plainText(args[0]);
  if (path !== undefined) return translator.failure(span, `require: cannot find '${path}'`);
  const folder = context.files.folderOf((entry as File).source);
  const table = choices.flatMap((choice) => {
    const absolute = context.files.resolve(choice.source.path);
    const spellings = new Set([choice.source.path, relative(folder, absolute)]);
    return [...spellings].flatMap((spelling) => [
      core.literal(span, spelling),
      core.read(span, choice.loader),
    ]);
  });
  return core.apply(span, ops.opaque('requireComputed'), [
    translator.value(args[0]),
    core.list(span, table),
  ]);
}

/** `alias.name`, where `member` is the module's own variable, or the alias of a foreign module. */
export function moduleMember(
  translator: Translator,
  span: Span,
  member: Variable,
  name: string,
): Expr {
  if (member.module?.foreign) return member.module.foreign.get(span, name);
  if (member.builtin) return translator.builtinValue(span, member.builtin) as Expr;
  return readVariable(span, member, member.snapshot);
}

export function load(span: Span, file: File): Expr {
  return core.call(span, core.read(span, file.loader), []);
}

function tableOf(translator: Translator, span: Span, module: Module): Expr {
  if (module.foreign) return module.foreign.all(span);
  const pairs = module.exports().flatMap((variable) => {
    const value =
      translator.builtinValue(span, variable.builtin) ??
      translator.passed(
        core.read(span, variable.binding, core.nil(span)),
        variable,
        translator.survey.tags.pool,
      );
    return [core.literal(span, variable.name), core.apply(span, ops.share, [value])];
  });
  return core.apply(span, ops.mapOf, pairs);
}

/** The variables that a file's loader needs. They come before any function. */
export function loaderVariables({ source, module, loader, isLoaded }: File): Expr[] {
  const span = source.span(0);
  const isFirst = module.files[0].source === source;
  const kept = isFirst ? [module.table, ...module.exports().map(({ snapshot }) => snapshot)] : [];
  return [
    core.declare(span, isLoaded, core.literal(span, false)),
    ...[loader, ...kept].flatMap((binding) => (binding ? core.declare(span, binding) : [])),
  ];
}

/** @param isRunning Whether it is the program's first file, which an import never runs again. */
export function defineLoader(translator: Translator, file: File, isRunning: boolean): Expr {
  // An empty span keeps traces from calling the file's top level a function.
  const span = file.source.span(0);
  const { module, isLoaded, loader } = file;
  const run = [core.assign(span, isLoaded, core.literal(span, true))] as Expr[];
  if (!isRunning) run.push(topLevelOf(translator, file));
  if (module.files[0] === file) {
    for (const { snapshot, binding } of module.exports()) {
      const value = core.apply(span, ops.share, [core.read(span, binding, core.nil(span))]);
      if (snapshot) run.push(core.assign(span, snapshot, value));
    }
    if (module.table) run.push(core.assign(span, module.table, tableOf(translator, span, module)));
  }
  const body = core.branch(
    span,
    core.read(span, isLoaded),
    core.nil(span),
    core.block(span, [...run, core.nil(span)]),
  );
  return core.assign(span, loader, core.func(span, { name: loader.name, params: [], body }));
}

export function topLevelOf(
  translator: Translator,
  { source, script }: File,
  givesValue: boolean = false,
): Expr {
  return translator.inFrame(new Frame(), (frame) =>
    frame.close(
      translator.statements(source.span(0), script.statements, givesValue ? 'kept' : 'discarded'),
    ),
  );
}
