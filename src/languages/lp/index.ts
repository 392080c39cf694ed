import * as core from '../../core/build.js';
import { echoed } from '../../core/idioms.js';
import type { Expr, Program } from '../../core/tree.js';
import type { Context, FrontEnd, Session } from '../../program/front-end.js';
import { Abandoned } from '../../source/diagnostics.js';
import type { Source } from '../../source/source.js';
import type { Body } from './ast.js';
import { BUILTINS } from './builtins.js';
import { exportsOf, isFunction } from './exports.js';
import { parse } from './parser.js';
import { scaffold } from './scaffold.js';
import { translateProgram, translateTests, translateTopLevel } from './top-level.js';
import { Translator } from './translator.js';

export const frontEnd: FrontEnd = {
  translate,
  openSession,
  isTestFile: (name, text) => name.startsWith('test_') || /^def test_/m.test(text),
  scaffold,
};

function translate(entry: Source, context: Context): Program {
  const translator = new Translator(context, false);
  const [span, body] = [entry.span(0), parseWhole(entry, context)];
  if (context.purpose === 'test') return translateTests(translator, span, body);
  const program = translateProgram(translator, span, body);
  return { ...program, exports: context.purpose === 'build' ? exportsOf(translator) : [] };
}

/** What a faulty line defines is missing, so going on would report names that are not at fault. */
function parseWhole(source: Source, { faults }: Context): Body {
  const body = parse(source, faults);
  if (faults.errorCount > 0) throw new Abandoned(true);
  return body;
}

function openSession(context: Context): Session {
  const translator = new Translator(context, true);
  const { scope } = translator;
  return {
    translate(piece) {
      const [span, body] = [piece.span(0), parseWhole(piece, context)];
      const forget = scope.checkpoint();
      try {
        const { hoisted, statements } = translateTopLevel(translator, span, body);
        const last = body.at(-1)?.kind === 'expression' ? statements.pop() : undefined;
        return {
          body: core.block(span, [...hoisted, ...statements, ...(last ? [echo(last)] : [])]),
        };
      } finally {
        if (context.faults.errorCount > 0) forget();
      }
    },
    // As in Python, an entry that opens a block goes on until an empty line.
    wantsMore: (text) => /^@|^[^#\n]*:[ \t]*(#.*)?$/m.test(text) && !/\n[ \t]*\n$/.test(text),
    show: (name) => `print(${name})`,
    names: () => [
      ...[...scope.variables].flatMap(([name, variable]) => {
        if (variable.writes.length === 0) return [];
        return { name, kind: isFunction(variable) ? ('function' as const) : ('variable' as const) };
      }),
      ...[...scope.imports.keys()].map((name) => ({ name, kind: 'import' as const })),
    ],
  };
}

function echo(value: Expr): Expr {
  const { span } = value;
  const print = BUILTINS.get('print');
  return echoed(value, (shown) => print?.build(span, [core.list(span, [shown])]) ?? shown);
}
