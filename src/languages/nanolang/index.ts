import * as core from '../../core/build.js';
import type { Expr, Program } from '../../core/tree.js';
import type { Context, FrontEnd, Translation } from '../../program/front-end.js';
import { Abandoned } from '../../source/diagnostics.js';
import type { Source } from '../../source/source.js';
import { checkDeclarations } from './declarations.js';
import { exportsOf } from './exports.js';
import { Loader } from './loader.js';
import type { Module } from './module.js';
import { scaffold } from './scaffold.js';
import { openSession } from './session.js';
import { canFail, checkShadowNames, runShadows, type Style } from './shadows.js';
import { Translator } from './translator.js';
import { describe, isInteger, VOID } from './types.js';

export const frontEnd: FrontEnd = {
  translate,
  openSession,
  isTestFile: (_name, text) => /^\s*shadow\s/m.test(text),
  scaffold,
};

function translate(source: Source, context: Context): Translation {
  const { purpose, faults, settings } = context;
  const loader = new Loader(context);
  const entry = loader.load(source);
  // What failed to parse or to load would be missed everywhere.
  if (faults.errorCount > 0) throw new Abandoned(true);
  const span = source.span(0);
  const start = (isTesting: boolean): Translator => {
    const translator = new Translator(context, entry, isTesting);
    for (const module of loader.modules) translator.linkage.addGlobals(module);
    return translator;
  };

  const translator = start(false);
  const main = callMain(translator, entry);
  const exported = purpose === 'build' ? exportsOf(translator, entry) : {};
  const program: Program = {
    body: translator.linkage.finish(span),
    main,
    ...exported,
    isAlwaysSet: translator.linkage.isAlwaysSet,
    hasRawFloats: true,
  };
  const checked =
    purpose === 'check' ? loader.modules.filter(({ isShipped }) => !isShipped) : [entry];
  for (const module of checked) checkDeclarations(translator, module, module.items);
  translator.linkage.finish(span);
  checkShadowNames(translator, entry);
  if (faults.errorCount > 0 || context.skipsPrecheck) return program;

  const style: Style = purpose === 'test' ? 'report' : settings.verbose ? 'verbose' : 'quiet';
  const shadows = entry
    .declarations('shadow')
    .filter(
      (shadow) =>
        shadow.name.text.includes(settings.filter ?? '') && (style !== 'quiet' || canFail(shadow)),
    );
  if (shadows.length === 0 && style !== 'report') return program;
  // The tests have globals of their own, so `main` starts afresh.
  const tester = start(true);
  const status = runShadows(tester, shadows, style, span, () => tester.linkage.finish(span));
  const { isAlwaysSet } = tester.linkage;
  const tests: Program = {
    body: core.block(span, []),
    main: status,
    isAlwaysSet,
    hasRawFloats: true,
  };
  return purpose === 'test' ? tests : { ...program, precheck: tests };
}

function callMain(translator: Translator, entry: Module): Expr | undefined {
  const { purpose, faults } = translator.context;
  const symbol = entry.own.functions.find('main');
  if (symbol?.kind !== 'function' || symbol.node.routine.body === undefined) {
    const isLibrary = entry.items.some(
      (item) => item.kind === 'reexport' || ('isPublic' in item && item.isPublic),
    );
    if (purpose === 'run' || (purpose !== 'test' && !isLibrary)) {
      const hint = 'Add `fn main() -> int { … }`, or mark what a library offers with `pub`.';
      faults.error('missing-main', entry.source.span(0), 'This program has no `main`', hint);
    }
    return undefined;
  }
  const { name } = symbol.node;
  const { params, result } = translator.linkage.signatureOf(symbol);
  if (params.length > 0) {
    faults.error('bad-main', name, '`main` takes no parameters', 'Arguments come from `get_argv`.');
  } else if (!isInteger(result) && result !== VOID) {
    faults.error('bad-main', name, `\`main\` must return int, not ${describe(result)}`);
  }
  const span = name.source.span(0);
  return core.call(span, core.read(span, translator.linkage.functionOf(symbol)), []);
}
