import { bytesFromText } from '../../../runtime/values/bytes.js';
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import type { Expr, Program } from '../../core/tree.js';
import { INT } from '../../core/types.js';
import type { Context, FrontEnd, Session } from '../../program/front-end.js';
import { Abandoned } from '../../source/diagnostics.js';
import type { Source, Span } from '../../source/source.js';
import { closureOf, type StructDefinition } from './ast.js';
import { Interface } from './exports.js';
import { defineFunction, Frame, translateRoutine } from './functions.js';
import { defineLoader, load, loaderVariables, topLevelOf } from './imports.js';
import { Linker } from './linker.js';
import type { File } from './modules.js';
import * as ops from './operators.js';
import { scaffold } from './scaffold.js';
import { isMethod, type Method } from './survey.js';
import { Translator } from './translator.js';
import type { Variable } from './variables.js';

export const frontEnd: FrontEnd = {
  translate,
  openSession,
  isTestFile: (_name, text) => /^\s*test\s+["']/m.test(text),
  scaffold,
};

function translate(source: Source, context: Context): Program {
  const linker = new Linker(context, false);
  const translator = new Translator(context, linker.survey);
  const span = source.span(0);
  const entry = (translator.entry = linker.link(source));
  if (context.purpose !== 'check' && context.faults.errorCount > 0) throw new Abandoned(true);
  const exported = context.purpose === 'build' ? exportsOf(translator, linker, span) : {};
  const prelude = [
    ...definitions(translator, linker, linker.survey.variables),
    ...reflection(translator, span),
  ];
  return { ...programOf(translator, entry, prelude), ...exported };
}

/** Runs the first file, and then its `main` or its tests. */
function programOf(translator: Translator, entry: File, prelude: Expr[]): Program {
  const { context } = translator;
  const span = entry.source.span(0);
  const isTest = context.purpose === 'test';
  if (isTest) prelude.push(core.apply(span, ops.reading('startTests')));
  const main = isTest ? undefined : callMain(entry.module.globals.find('main'));
  if (main && entry.script.statements.some(({ kind }) => kind === 'defer'))
    return deferringPastMain(translator, entry, prelude, main);
  const body = core.block(span, [...prelude, topLevelOf(translator, entry)]);
  const tests = isTest || context.purpose === 'check' ? runTests(translator, entry) : undefined;
  return { body, main: isTest ? tests : main };
}

function openSession(context: Context): Session {
  const linker = new Linker(context, true);
  const translator = new Translator(context, linker.survey);
  const { survey, main } = linker;
  let declared = 0;
  return {
    translate(piece) {
      const span = piece.span(0);
      const known = main.files.find(({ source }) => source === piece);
      if (known) return { body: load(span, known) };
      const isFirst = main.files.length === 0 && context.purpose !== 'repl';
      const restore = main.globals.checkpoint();
      const entry = (translator.entry = linker.link(piece));
      // A later piece may require this one.
      entry.isImported ||= isFirst || piece.path.endsWith('.lat');
      const prelude = [
        ...definitions(translator, linker, survey.variables.slice(declared)),
        ...reflection(translator, span),
      ];
      const program = isFirst
        ? programOf(translator, entry, prelude)
        : { body: core.block(span, [...prelude, laterPiece(translator, entry)]) };
      if (context.faults.errorCount === 0)
        [declared, linker.files.length] = [survey.variables.length, 0];
      else {
        restore();
        for (const files of [linker.files, main.files]) files.splice(files.indexOf(entry), 1);
      }
      return program;
    },
    show: (name) => `print(try { repr(${name}) } catch _ { "(no value)" })`,
    names: () =>
      [...main.globals.entries.values()]
        .filter(({ writes }) => writes > 0)
        .map(({ name, routines, module }) => ({
          name,
          kind: module ? 'import' : routines.length > 0 ? 'function' : 'variable',
        })),
  };
}

/** A file that is required late, the text of a `lat_eval`, or an entry of the REPL. */
function laterPiece(translator: Translator, file: File): Expr {
  const { source } = file;
  if (source.path.endsWith('.lat')) return topLevelOf(translator, file);
  const use = ops.opaque(source.path.startsWith('<eval') ? 'giveEvaluated' : 'echo');
  return core.apply(source.span(0), use, [topLevelOf(translator, file, true)]);
}

/** Everything that exists before the first statement runs: globals, functions, methods, loaders. */
function definitions(
  translator: Translator,
  { files }: Linker,
  variables: readonly Variable[],
): Expr[] {
  const { entry, survey } = translator;
  const globals = variables
    .filter(({ isGlobal }) => isGlobal)
    .map(({ span, binding }) => core.declare(span, binding));
  const routines = new Set(
    files.flatMap(({ script }) => script.methods.map(({ routine }) => routine)),
  );
  const methods = [...survey.methods.values()]
    .flat()
    .filter(({ routine }) => routines.has(routine));
  const functions = new Set(
    files.flatMap(({ script }) => script.functions.map(({ name }) => name.variable as Variable)),
  );
  const loaded = files.filter((file) => file !== entry || file.isImported);
  return [
    ...globals,
    ...methods.map(({ routine, binding }) => core.declare(routine.span, binding)),
    ...loaded.flatMap(loaderVariables),
    ...[...functions].map((variable) => defineFunction(translator, variable)),
    ...methods.map(({ routine, binding }) =>
      core.assign(routine.span, binding, translateRoutine(translator, routine)),
    ),
    ...loaded.map((file) => defineLoader(translator, file, file === entry)),
    ...methods
      .filter(({ routine }) => survey.isOpen || isMethod(routine))
      .map((method) => attach(translator, method)),
  ];
}

function attach({ survey, shapes }: Translator, { owner, routine, binding }: Method): Expr {
  const { span, name } = routine;
  const value = core.read(span, binding);
  if (isMethod(routine) && survey.isUsersType(owner))
    return core.setMethod(span, { shape: shapes.base(owner, span), name, value });
  return core.apply(span, ops.opaque(isMethod(routine) ? 'extendType' : 'defineLateFunction'), [
    core.literal(span, owner),
    core.literal(span, name),
    value,
  ]);
}

/** The structs that JavaScript may pass are registered with the exports, so a run does not pay. */
function exportsOf(translator: Translator, { main }: Linker, span: Span): Partial<Program> {
  const face = new Interface(translator.survey);
  const { exports: [first, ...others] = [], outlines } = face.of(main);
  if (first?.value === undefined) return {};
  const value = core.block(span, [...register(translator, span, [...face.structs]), first.value]);
  return { exports: [{ ...first, value }, ...others], outlines };
}

function reflection(translator: Translator, span: Span): Expr[] {
  const { survey } = translator;
  if (!survey.uses('reflection')) return [];
  return register(translator, span, [...survey.structs.values()].flat());
}

/** Tells the runtime of structs that it may have to make by name. */
function register(
  { shapes }: Translator,
  span: Span,
  structs: readonly StructDefinition[],
): Expr[] {
  return structs.map((struct) =>
    core.apply(span, ops.opaque('registerStruct'), [core.shapeValue(span, shapes.struct(struct))]),
  );
}

function callMain(main: Variable | undefined): Expr | undefined {
  if (!main?.routines.length) return undefined;
  const span = main.span.source.span(0);
  return core.block(span, [
    core.call(span, core.read(span, main.binding), [], ops.convention),
    core.nil(span),
  ]);
}

/** The top level's `defer`s run after `main`, or as soon as an error ends the program. */
function deferringPastMain(
  translator: Translator,
  { source, script }: File,
  prelude: Expr[],
  main: Expr,
): Program {
  const span = source.span(0);
  const unwind = (): Expr => core.apply(span, ops.opaque('runDeferred'));
  const statements = translator.inFrame(new Frame(), (frame) => {
    const each = script.statements.map((node) => {
      if (node.kind !== 'defer') return translator.discarded(node);
      const action = translator.value(closureOf(node.span, node.body));
      return core.apply(span, ops.opaque('deferPastMain'), [action]);
    });
    return frame.close(core.block(span, each));
  });
  const binding = new Binding('error');
  const rescue = {
    binding,
    body: core.block(span, [unwind(), core.raise(span, core.read(span, binding))]),
  };
  return {
    body: core.block(span, [...prelude, core.attempt(span, statements, { rescue })]),
    main: core.attempt(span, main, { ensure: unwind() }),
  };
}

function runTests(translator: Translator, { source, script }: File): Expr {
  const span = source.span(0);
  const tests = script.tests.filter(({ name }) =>
    name.includes(translator.context.settings.filter ?? ''),
  );
  const names = tests.map(({ name }) => core.literal(span, bytesFromText(name)));
  const bodies = tests.map((test) => translateRoutine(translator, test));
  return core.apply(span, ops.opaque('runTests', INT), [
    core.list(span, names),
    core.list(span, bodies),
  ]);
}
