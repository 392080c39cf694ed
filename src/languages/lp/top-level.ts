// A file's top level: what is hoisted, when `main` runs, and how tests run.
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { identical } from '../../core/rows/logic.js';
import type { Expr, Program } from '../../core/tree.js';
import { INT } from '../../core/types.js';
import type { Span } from '../../source/source.js';
import { type Body, contains, isName, type Statement } from './ast.js';
import { collectImports } from './imports.js';
import { readName } from './names.js';
import * as ops from './operators.js';
import { reading } from './runtime-names.js';
import { definitionOf } from './scopes.js';
import { define, translateStatement } from './statements.js';
import type { Translator } from './translator.js';

interface TopLevel {
  /** The declarations, then the functions and classes, which can be used before they appear. */
  readonly hoisted: Expr[];
  /** One for each statement. */
  readonly statements: Expr[];
}

export function translateTopLevel(translator: Translator, span: Span, body: Body): TopLevel {
  const { scope, survey } = translator;
  survey.add(body);
  scope.collect(body);
  for (const name of survey.globals) scope.define(name);
  collectImports(translator, body);
  translator.layOutClasses(body);
  const [functions, installs]: (readonly Expr[])[][] = [[], []];
  const statements = body.map((node) => {
    const isHoisted =
      (node.kind === 'def' || node.kind === 'class') &&
      scope.find(node.name.text)?.writes[0] === node;
    if (!isHoisted) return translateStatement(translator, node);
    const definition = define(translator, node, true);
    functions.push(definition.functions);
    installs.push(definition.installs);
    return core.block(node.span, definition.defaults);
  });
  const status = core.declare(span, translator.status, core.nil(span));
  return {
    hoisted: [status, ...scope.declarations(span), ...functions.flat(), ...installs.flat()],
    statements,
  };
}

const callsMain = (node: Statement): boolean =>
  contains(node, (part) => part.kind === 'call' && isName(part.callee, 'main'), true);
const asksName = (node: Statement): boolean =>
  contains(node, (part) => part.kind === 'name' && part.text === '__name__', true);

/** A module that is imported stops short of the first statement that concerns `main`. */
export function translateProgram(translator: Translator, span: Span, body: Body): Program {
  const { hoisted, statements } = translateTopLevel(translator, span, body);
  const found = body.findIndex((node) => callsMain(node) || asksName(node));
  const tail = statements.splice(found < 0 ? body.length : found);
  const main = definitionOf(translator.scope.find('main'));
  if (
    main?.kind === 'def' &&
    main.routine.params.every((param) => param.default) &&
    !body.some(callsMain)
  ) {
    tail.push(
      translator.value({
        kind: 'call',
        span: main.span,
        callee: { kind: 'name', ...main.name },
        args: [],
      }),
    );
  }
  checkFlush(translator);
  const status = core.apply(span, reading('exitStatus', INT), [core.read(span, translator.status)]);
  // As in C, threads that are still waiting end with the program.
  const end = translator.libraryUses.has('thread.spawn')
    ? core.apply(span, reading('exit', 0), [status])
    : status;
  return {
    body: core.block(span, [...hoisted, ...statements]),
    main: core.block(span, [core.escapable(span, 'main', () => core.block(span, tail)), end]),
  };
}

/** Each test gets the top level's definitions and assignments afresh, and nothing else of it. */
export function translateTests(translator: Translator, span: Span, body: Body): Program {
  const setUp = body.filter(
    (node) => /^(def|class|import|assign|update)$/.test(node.kind) && !callsMain(node),
  );
  const { hoisted, statements } = translateTopLevel(translator, span, setUp);
  const { filter = '' } = translator.context.settings;
  const tests = setUp.flatMap((node) =>
    node.kind === 'def' && node.name.text.startsWith('test_') && node.name.text.includes(filter)
      ? node.name
      : [],
  );
  const chosen = new Binding('test');
  const arms = tests.map((name) => ({
    test: core.apply(span, identical, [core.read(span, chosen), core.literal(span, name.text)]),
    body: core.call(span, readName(translator, { ...name, span }), [], ops.convention),
  }));
  const run = core.block(span, [
    ...hoisted,
    ...statements,
    core.firstOf(span, arms),
    core.nil(span),
  ]);
  const names = core.list(
    span,
    tests.map(({ text }) => core.literal(span, text)),
  );
  const status = core.apply(span, ops.runTests, [
    names,
    core.func(span, { name: 'tests', params: [{ binding: chosen }], body: run }),
  ]);
  return { body: core.nil(span), main: core.apply(span, reading('exit', 0), [status]) };
}

function checkFlush({ libraryUses, context }: Translator): void {
  const write = [...libraryUses].find(([name]) => name.startsWith('dsa.write'));
  if (write === undefined || libraryUses.has('dsa.flush')) return;
  context.faults.error(
    'missing-flush',
    write[1],
    `Nothing calls \`dsa.flush\`, so what \`${write[0]}\` writes would be lost`,
    'Call `dsa.flush()` before the program ends.',
  );
}
