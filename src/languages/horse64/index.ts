import type { Outline } from '../../../runtime/values/outline.js';
import * as core from '../../core/build.js';
import { echoed } from '../../core/idioms.js';
import type { Export, Expr, Program } from '../../core/tree.js';
import type { Context, FrontEnd, Session } from '../../program/front-end.js';
import type { Source, Span } from '../../source/source.js';
import { Declarations } from './declarations.js';
import type { Definition, Names } from './meanings.js';
import { Modules } from './modules.js';
import * as ops from './operators.js';
import { parse } from './parser.js';
import { rt } from './runtime-names.js';
import { scaffold } from './scaffold.js';
import { callToEnd, functionsOf, translateUnits } from './start-up.js';
import { translateStatements } from './statements.js';
import { Translator } from './translator.js';

export const frontEnd: FrontEnd = {
  translate,
  openSession,
  isTestFile: (name) => /^test_.*\.h64$/.test(name),
  scaffold,
};

const NUMBERS = { hasRawFloats: true, hasOnlyDoubles: true };

function translate(entry: Source, context: Context): Program {
  const { faults, files, purpose, settings } = context;
  const span = entry.span(0);
  const modules = new Modules(context, files.folderOf(entry));
  const { scope } = modules.load(entry);
  const translator = new Translator(faults, new Declarations(faults, false), false);
  const body = translateUnits(translator, span, modules.fresh);
  if (purpose === 'test') {
    const tests = functionsOf(scope, /^test_/).filter(({ name }) =>
      name.includes(settings.filter ?? ''),
    );
    const values = core.list(
      span,
      tests.map(({ binding }) => core.read(span, binding)),
    );
    return { ...NUMBERS, body, main: core.apply(span, ops.runTests, [values]) };
  }
  const [main] = functionsOf(scope, /^main$/);
  if (main?.params.some(({ value }) => !value)) {
    const hint = 'The arguments of the program are in `process.args`.';
    faults.error('main', main.binding.span ?? span, '`main` cannot need arguments', hint);
  } else if (!main && purpose === 'run' && faults.errorCount === 0) {
    const hint =
      functionsOf(scope, /^test_/).length > 0 ? 'Run its tests with `koine test`.' : undefined;
    faults.error('main', span, 'This file has no `func main` to run', hint);
  }
  const exports = purpose === 'build' ? exportsOf(translator, span, scope) : [];
  return { ...NUMBERS, body, main: main && runMain(span, main), exports };
}

function runMain(span: Span, main: Definition): Expr {
  if (!main.routine.isLater) return core.apply(span, ops.exitStatus, [callToEnd(main)]);
  return core.apply(span, ops.runLaterMain, [core.read(span, main.binding)]);
}

/** Functions, types and constants are public, unless their names start with `_`. */
function exportsOf(translator: Translator, span: Span, scope: Names): Export[] {
  return [...scope.entries].flatMap(([name, meaning]): Export[] => {
    if (/^(_|main$|modinit(_|$))/.test(name) || meaning.kind === 'enum') return [];
    if (meaning.kind === 'variable' && !meaning.isConstant) return [];
    if (meaning.kind === 'type') return [{ name, value: core.read(span, meaning.maker) }];
    const isLater = meaning.kind === 'function' && meaning.routine.isLater;
    return [
      {
        name,
        value: translator.valueOf(meaning, span),
        outline: isLater ? laterOutline(meaning) : undefined,
      },
    ];
  });
}

function laterOutline(definition: Definition): Outline {
  const params = definition.params.map(({ name, value }) => ({
    name: name.text,
    type: 'any' as const,
    isOptional: value !== undefined,
  }));
  return { params, result: 'any', isLater: true };
}

function openSession(context: Context): Session {
  const { faults } = context;
  const modules = new Modules(context, context.files.cwd);
  const module = modules.newModule();
  const [scope, imports] = [module.scope, module.scope.parent as Names];
  const declarations = new Declarations(faults, true);
  const translator = new Translator(faults, declarations, true);

  function translatePiece(piece: Source): Expr {
    const span = piece.span(0);
    const file = parse(piece, faults, true);
    modules.add(module, file);
    const body = [translateUnits(translator, span, modules.fresh.splice(0))];
    translator.within(scope, () => translateStatements(translator, file.statements, body));
    const last = file.statements.at(-1);
    if (last?.kind === 'expression' && last.later?.form !== 'ignore')
      body.push(echo(body.pop() as Expr));
    return core.block(span, body);
  }

  return {
    translate(piece) {
      const { skips } = translator.frame;
      const { latest } = skips;
      const undoes = [scope, imports, modules, declarations].map((state) => state.checkpoint());
      try {
        return { ...NUMBERS, body: translatePiece(piece) };
      } finally {
        skips.lastRepeated = -1;
        if (faults.errorCount > 0) {
          for (const undo of undoes) undo();
          skips.latest = latest;
        }
      }
    },
    show: (name) => `print(${name})`,
    names: () => [
      ...[...scope.entries].flatMap(([name, { kind }]) => {
        if (kind === 'function' || kind === 'type') return { name, kind: 'function' as const };
        return kind === 'enum' ? [] : { name, kind: 'variable' as const };
      }),
      ...[...imports.entries.keys()].map((name) => ({ name, kind: 'import' as const })),
    ],
  };
}

function echo(value: Expr): Expr {
  return echoed(value, (shown) => core.apply(value.span, { generic: rt('print') }, [shown]));
}
