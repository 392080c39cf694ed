import * as core from '../../core/build.js';
import { echoed } from '../../core/idioms.js';
import type { Export, Expr, Program } from '../../core/tree.js';
import type { Context, FrontEnd, Session } from '../../program/front-end.js';
import type { Source } from '../../source/source.js';
import * as ops from './operators.js';
import { Requires } from './requires.js';
import { scaffold } from './scaffold.js';
import { isConstantName, type Scope, type Variable } from './scopes.js';
import { Translator } from './translator.js';

export const frontEnd: FrontEnd = {
  translate,
  openSession,
  isTestFile: (name) => /^test(_.*)?\.fk$|_test\.fk$/.test(name),
  defaultTestFile: 'test.fk',
  scaffold,
};

function translate(entry: Source, context: Context): Program {
  const requires = new Requires(context, false);
  const translator = new Translator(context, requires, false);
  const { globals } = translator;
  const span = entry.span(0);
  const file = requires.survey(entry);
  for (const { body } of requires.files.values()) globals.collect(body);
  file.isTranslated = true;
  const loaders = requires.loaders(translator.file);
  const statements = translator.file(file);
  const topLevel = (rest: Expr[]): Expr =>
    core.block(span, [...globals.declarations(span), ...loaders, ...rest]);
  if (context.purpose === 'test') return { body: topLevel([]), main: asTests(entry, statements) };
  return {
    body: topLevel([statements]),
    exports: context.purpose === 'build' ? exportsOf(globals) : [],
  };
}

function openSession(context: Context): Session {
  const requires = new Requires(context, true);
  const translator = new Translator(context, requires, true);
  const { globals } = translator;
  let isFirst = true;
  return {
    translate(piece) {
      const span = piece.span(0);
      const file = requires.survey(piece);
      const isTests = isFirst && context.purpose === 'test';
      const echoes = context.purpose === 'repl' && !piece.path.endsWith('.fk');
      const writes = new Map(
        [...globals.variables.values()].map((variable) => [variable, variable.writes.length]),
      );
      isFirst = false;
      globals.collect(file.body);
      const statements = translator.file(file, echoes ? 'result' : 'statement');
      if (context.faults.errorCount > 0) {
        for (const variable of globals.variables.values())
          variable.writes.length = writes.get(variable) ?? 0;
      }
      const declarations = globals.declarations(span);
      if (isTests)
        return { body: core.block(span, declarations), main: asTests(piece, statements) };
      return { body: core.block(span, [...declarations, echoes ? echo(statements) : statements]) };
    },
    show: (name) => `puts ${name}`,
    names: () => [
      ...[...globals.variables].flatMap(([name, variable]) => {
        if (variable.writes.length === 0) return [];
        return { name, kind: isFunction(variable) ? ('function' as const) : ('variable' as const) };
      }),
      ...[...requires.named].map((name) => ({ name, kind: 'import' as const })),
    ],
  };
}

function asTests(source: Source, body: Expr): Expr {
  const span = source.span(0);
  const run = core.func(span, { name: 'tests', params: [], body });
  return core.apply(span, ops.runTests, [core.literal(span, source.path), run]);
}

function echo(value: Expr): Expr {
  return echoed(value, (shown) => core.apply(value.span, ops.PRINTERS.puts, [shown]));
}

function isFunction({ writes }: Variable): boolean {
  const defines = (node: Variable['writes'][number]): boolean =>
    node.kind === 'def' ||
    node.kind === 'record' ||
    (node.kind === 'assign' && node.value.kind === 'lambda');
  return writes.length > 0 && writes.every(defines);
}

/** Functions, records and constants are public, unless their names start with `_`. */
function exportsOf(globals: Scope): Export[] {
  return [...globals.variables].flatMap(([name, variable]) => {
    const { binding } = variable;
    const isConstant = isConstantName(name.replace(/\d/g, ''));
    if (name.startsWith('_') || !binding.span || !(isFunction(variable) || isConstant)) return [];
    return { name, value: core.read(binding.span, binding, core.nil(binding.span)) };
  });
}
