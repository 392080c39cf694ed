import * as core from '../../core/build.js';
import { echoed } from '../../core/idioms.js';
import type { Expr, Program } from '../../core/tree.js';
import type { Context, FrontEnd, Session } from '../../program/front-end.js';
import { Abandoned } from '../../source/diagnostics.js';
import type { Source } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { Block } from './ast.js';
import { exportsOf } from './exports.js';
import * as ops from './operators.js';
import { parse } from './parser.js';
import { scaffold } from './scaffold.js';
import { Translator } from './translator.js';

export const frontEnd: FrontEnd = {
  translate,
  openSession,
  // A test is a script that fails by its exit status.
  isTestFile: (name) => /^test_.*\.lt$|_test\.lt$/.test(name),
  scaffold,
};

function translate(entry: Source, context: Context): Program {
  const { span, statements } = parseWhole(entry, context);
  const translator = new Translator(context, false);
  translator.loading.add(entry);
  const body = translator.withEarlyNames(span, statements.map(translator.statement));
  if (context.purpose === 'check') warnOfUnknownNames(translator);
  return { body, exports: context.purpose === 'build' ? exportsOf(translator.globals) : [] };
}

function openSession(context: Context): Session {
  const translator = new Translator(context, true);
  const { globals } = translator;
  const imports = new Set<string>();
  return {
    translate(piece) {
      const { span, statements } = parseWhole(piece, context);
      const restore = globals.checkpoint();
      const body = statements.map((statement) => {
        const code = translator.statement(statement);
        return statement.kind === 'expression' ? echo(code) : code;
      });
      const program = { body: translator.withEarlyNames(span, body) };
      if (context.faults.errorCount > 0) restore();
      else for (const node of statements) if (node.kind === 'use') imports.add(node.path);
      return program;
    },
    show: (name) => `print(${name})`,
    names: () => [
      ...[...globals.entries].map(([name, { holdsFunction }]) => ({
        name,
        kind: holdsFunction ? ('function' as const) : ('variable' as const),
      })),
      ...[...imports].map((name) => ({ name, kind: 'import' as const })),
    ],
  };
}

/** A statement that did not parse declares nothing, so checking the rest would only echo it. */
function parseWhole(source: Source, { faults }: Context): Block {
  const file = parse(source, faults);
  if (faults.errorCount > 0) throw new Abandoned();
  return file;
}

function echo(value: Expr): Expr {
  return echoed(value, (shown) => core.apply(value.span, ops.print, [shown]));
}

/** Where the static check does not look, a name that nothing declares is still sure to raise. */
function warnOfUnknownNames({ unknown, declared, faults }: Translator): void {
  for (const { text, span, reason } of unknown) {
    if (!declared.has(text))
      faults.warning('unknown-name', span, reason, didYouMean(text, declared));
  }
}
