// The program that runs a file's shadow tests.
import { bytesFromText } from '../../../runtime/values/bytes.js';
import * as core from '../../core/build.js';
import { reading } from '../../core/rows/library.js';
import { not } from '../../core/rows/logic.js';
import type { Scope } from '../../core/scope.js';
import type { Expr } from '../../core/tree.js';
import { INT, NIL } from '../../core/types.js';
import { Diagnostics } from '../../source/diagnostics.js';
import type { Span } from '../../source/source.js';
import type { Node, Of } from './ast.js';
import { isExtern } from './externs.js';
import { inFunction, quoted } from './functions.js';
import type { Module } from './module.js';
import { findFunction, unknownName } from './names.js';
import { binary } from './operators.js';
import { withOutline } from './outlines.js';
import { COMPARISONS } from './rows.js';
import type { Translator, Typed, Variable } from './translator.js';
import { describe, INVALID } from './types.js';

/** A long test has many asserts and many variables, and its code must not grow as their product. */
const VARIABLES_SHOWN = 12;

/** `report` lists the tests on standard output, `verbose` on standard error, and `quiet` nowhere. */
export type Style = 'report' | 'verbose' | 'quiet';

export function checkShadowNames(translator: Translator, module: Module): void {
  const tested = new Set<string>();
  for (const { name } of module.declarations('shadow')) {
    tested.add(name.text);
    if (!findFunction(module, name.text)) unknownName(translator, name, name.text, 'function');
  }
  for (const { name, routine } of module.declarations('function')) {
    if (tested.has(name.text) || name.text === 'main' || !routine.body) continue;
    const hint = `Add \`shadow ${name.text} { assert … }\`.`;
    translator.context.faults.warning(
      'missing-shadow',
      name,
      `\`${name.text}\` has no shadow test`,
      hint,
    );
  }
}

/** Whether a test could do anything but pass. */
export function canFail({ body }: Of<'shadow'>): boolean {
  const holds = (node: Node): boolean =>
    node.kind === 'assert' && node.test.kind === 'bool' && node.test.value;
  return body.kind !== 'block' || !body.body.every(holds);
}

/**
 * Runs the tests, and gives the exit status.
 * @param topLevel Gives the code to run before them, whose output is thrown away like theirs.
 */
export function runShadows(
  translator: Translator,
  shadows: readonly Of<'shadow'>[],
  style: Style,
  span: Span,
  topLevel: () => Expr = () => core.nil(span),
): Expr {
  const tests = shadows.map((shadow) =>
    core.list(span, [core.literal(span, shadow.name.text), translateShadow(translator, shadow)]),
  );
  const body = core.block(span, [topLevel(), core.list(span, tests)]);
  const args = [core.func(span, { name: 'tests', params: [], body }), core.literal(span, style)];
  return core.apply(span, { generic: 'runShadowTests', result: INT }, args);
}

/** A function, or the reason to skip the test. */
function translateShadow(translator: Translator, { span, name, body }: Of<'shadow'>): Expr {
  const { module } = translator.place;
  const tested = findFunction(module, name.text);
  const testedBody = tested?.kind === 'function' ? tested.node.routine.body : undefined;
  if (callsExtern(module, body) || callsExtern(module, testedBody)) {
    return core.literal(span, 'uses extern functions');
  }
  // A type error in a shadow does not fail the build.
  const faults = new Diagnostics();
  const code = translator.within({ faults, isUnsafe: true, isTesting: true }, () =>
    inFunction(translator, { type: INVALID }, false, () =>
      translator.expression(body, undefined, 'effect'),
    ),
  );
  const error = faults.list().find(({ severity }) => severity === 'error');
  if (error === undefined) {
    const steps = core.block(span, [code.expr, core.nil(span)]);
    return core.func(span, { name: `shadow ${name.text}`, params: [], body: steps });
  }
  const reason = `does not compile: line ${error.line}: ${error.message}`;
  translator.context.faults.warning(
    'skipped-shadow',
    name,
    `This test is skipped, as it ${reason}`,
    error.hint,
  );
  return core.literal(span, bytesFromText(reason));
}

/** Looks just where the reference does, so that the same tests are skipped. */
function callsExtern(module: Module, node: Node | undefined): boolean {
  const any = (nodes: readonly (Node | undefined)[]): boolean =>
    nodes.some((one) => callsExtern(module, one));
  switch (node?.kind) {
    case 'call':
      return (
        (node.callee.kind === 'name' && isExtern(findFunction(module, node.callee.text))) ||
        any(node.args)
      );
    case 'block':
      return node.form === undefined && any(node.body);
    case 'if':
      return (
        !node.isCond &&
        any([...node.arms.flatMap(({ test, body }) => [test, body]), node.otherwise])
      );
    case 'while':
      return any([node.test, node.body]);
    case 'return':
    case 'let':
    case 'unpack':
    case 'set':
      return any([node.value]);
    case 'operator':
      return any(node.operands);
    case 'array':
      return any(node.items);
    case 'member':
      return any([node.object]);
    default:
      return false;
  }
}

/** An `assert` during the tests: a failure is noted, with the values in sight, and the test goes on. */
export function countedAssertion(translator: Translator, test: Node): Expr {
  const { span } = test;
  const { line, column } = span.source.position(span.start);
  const place = bytesFromText(`${span.source.path}:${line}:${column}`);
  const check = (holds: Expr, sides: readonly Typed[]): Expr => {
    const values = [
      ...sides.map((side, index) => labelled(index === 0 ? 'left:  ' : 'right: ', side)),
      ...variablesIn(translator.place.scope).map(({ binding, type }) =>
        labelled(`${binding.name}: ${describe(type)} = `, { expr: core.read(span, binding), type }),
      ),
    ];
    const args = [core.literal(span, quoted(span)), core.literal(span, place), ...values];
    return core.branch(
      span,
      core.apply(span, not, [holds]),
      core.apply(span, reading('noteFailure', NIL), args),
    );
  };
  if (test.kind !== 'operator' || !(test.operator in COMPARISONS) || test.operands.length !== 2) {
    return check(translator.condition(test), []);
  }
  const operands = test.operands.map((operand) => translator.expression(operand));
  return core.withValues(
    operands.map(({ expr }) => expr),
    (getters) => {
      const sides = (): Typed[] =>
        operands.map(({ type }, index) => ({ expr: getters[index](), type }));
      const [left, right] = sides();
      return check(binary(translator, span, test.operator, left, right).expr, sides());
    },
  );
}

function labelled(label: string, { expr, type }: Typed): Expr {
  return core.template(expr.span, [
    core.literal(expr.span, label),
    withOutline('inspect', expr, type),
  ]);
}

/** The latest ones, in the order of their declarations. */
function variablesIn(innermost: Scope<Variable>): Variable[] {
  let variables: Variable[] = [];
  for (let scope: Scope<Variable> | undefined = innermost; scope; scope = scope.parent) {
    const visible = [...scope.entries.values()].slice(-VARIABLES_SHOWN);
    variables = visible.filter((one) => innermost.find(one.binding.name) === one).concat(variables);
  }
  return variables.filter(({ origin }) => origin !== 'function').slice(-VARIABLES_SHOWN);
}
