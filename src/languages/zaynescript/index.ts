import type { Outline } from '../../../runtime/values/outline.js';
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { echoed } from '../../core/idioms.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import { Scope } from '../../core/scope.js';
import type { Export, Expr, Program } from '../../core/tree.js';
import type { Context, FrontEnd, Session } from '../../program/front-end.js';
import type { Source, Span } from '../../source/source.js';
import { awaiting, convention } from './access.js';
import type { Routine } from './ast.js';
import { println } from './library.js';
import { Modules } from './modules.js';
import { type Entry, readEntry } from './names.js';
import { scaffold } from './scaffold.js';
import { Translator } from './translator.js';

export const frontEnd: FrontEnd = {
  translate,
  openSession,
  isTestFile: (name) => /^test(_.*)?\.zs$|_test\.zs$/.test(name),
  scaffold,
};

function translate(entry: Source, context: Context): Program {
  const modules = new Modules(new Translator(context, false));
  const scope = new Scope<Entry>();
  const body = core.block(entry.span(0), modules.translate(modules.load(entry), scope));
  return { body, exports: context.purpose === 'build' ? exportsOf(scope) : [] };
}

function openSession(context: Context): Session {
  const modules = new Modules(new Translator(context, true));
  const scope = new Scope<Entry>();
  return {
    translate(piece) {
      const undo = [scope.checkpoint(), modules.checkpoint()];
      try {
        const file = modules.load(piece);
        const body = modules.translate(file, scope);
        if (file.body.at(-1)?.kind === 'expression') body.push(echo(body.pop() as Expr));
        return { body: core.block(piece.span(0), body) };
      } finally {
        if (context.faults.errorCount > 0) for (const restore of undo) restore();
      }
    },
    show: (name) => name,
    names: () => [
      ...[...scope.entries].flatMap(([name, { word, isImported }]) => {
        const kind = word === 'fn' || word === 'class' ? 'function' : 'variable';
        return isImported ? [] : ({ name, kind } as const);
      }),
      ...[...modules.named].map((name) => ({ name, kind: 'import' as const })),
    ],
  };
}

function echo(value: Expr): Expr {
  return echoed(value, (shown) => core.apply(value.span, println.call as Intrinsic, [shown]));
}

/** Every name that the file itself declares at the top level. */
function exportsOf(scope: Scope<Entry>): Export[] {
  return [...scope.entries].flatMap(([name, entry]): Export | [] => {
    const { word, routine, isImported, binding } = entry;
    if (isImported || !binding?.span) return [];
    const value = readEntry(binding.span, entry);
    if (word === 'class') return { name, value, outline: outlineOf(routine, false) };
    if (!routine?.isAsync) return { name, value };
    return {
      name,
      value: awaited(binding.span, name, value, routine),
      outline: outlineOf(routine, true),
    };
  });
}

function outlineOf(routine: Routine | undefined, isLater: boolean): Outline {
  const params = (routine?.params ?? []).map(({ text }) => ({ name: text, type: 'any' as const }));
  return { params, result: 'any', isLater };
}

/** An async function as one that waits for its result, which a language with no promises can call. */
function awaited(span: Span, name: string, callee: Expr, routine: Routine): Expr {
  const params = routine.params.map(({ text }) => ({ binding: new Binding(text) }));
  const args = params.map(({ binding }) => core.read(span, binding));
  const body = core.apply(span, awaiting, [core.call(span, callee, args, convention)]);
  return core.func(span, { name, params, body, isTask: true });
}
