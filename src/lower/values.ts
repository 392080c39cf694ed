// Lowers an expression for its value. Statements that it needs are emitted first.
import type { Expression } from 'estree';
import { Binding } from '../core/binding.js';
import type { Expr, If, List, Logical, Read } from '../core/tree.js';
import { BOOL, isAll, NIL } from '../core/types.js';
import { lowerCall, lowerInvoke } from './calls.js';
import { classOf } from './classes.js';
import { lowerFunction } from './functions.js';
import { applyIntrinsic, lowerApply } from './intrinsics.js';
import * as js from './js.js';
import { isSimple, type Lowering, NOWHERE, type Value } from './lowering.js';
import { flagOf, readMixed } from './mixed.js';
import { lowerGetField, lowerNew } from './objects.js';
import { deliver, lowerInto } from './statements.js';

/** JavaScript's parsers recurse, so `1 + 2 + … + 10000` is cut into statements this deep. */
const MAX_DEPTH = 48;
/** A longer chain of branches reads better, and parses more safely, as statements. */
const MAX_CHOICES = 4;

export function lowerValue(lowering: Lowering, node: Expr): Value {
  const depth = ++lowering.depth;
  const value = lowering.withScratch(lowerNode, node);
  lowering.depth--;
  value.js.span ??= node.span;
  const isTooDeep = depth % MAX_DEPTH === 0 && !isSimple(value.js);
  return isTooDeep ? lowering.save(value, node.span) : value;
}

export function lowerTagged(lowering: Lowering, node: Expr): Expression {
  return lowering.tagged(lowerValue(lowering, node));
}

/** In f(x, if c then x = 2 end) the first argument must see the old x, so it is saved first. */
export function lowerOperands(lowering: Lowering, nodes: readonly Expr[]): Value[] {
  const { out } = lowering;
  const start = out.length;
  const untouched = lowering.clock;
  const values = new Array<Value>(nodes.length);
  /** Where each operand's statements end, and when, from the first operand that has any. */
  let marks: { end: number; time: number }[] | undefined;
  for (let index = 0; index < nodes.length; index++) {
    values[index] = lowerValue(lowering, nodes[index]);
    const end = out.length - start;
    if (end > 0) (marks ??= [])[index] = { end, time: lowering.clock };
  }
  if (marks === undefined) return values;
  const hoisted = out.splice(start);
  let emitted = 0;
  for (const [index, value] of values.entries()) {
    const { end, time } = marks[index] ?? { end: 0, time: untouched };
    while (emitted < end) out.push(hoisted[emitted++]);
    const canWait = end === hoisted.length || lowering.isStable(value.js, time);
    if (!canWait) values[index] = lowering.save(value, nodes[index].span);
  }
  return values;
}

export function lowerTaggedOperands(lowering: Lowering, nodes: readonly Expr[]): Expression[] {
  return lowerOperands(lowering, nodes).map((value) => lowering.tagged(value));
}

function lowerNode(lowering: Lowering, node: Expr): Value {
  switch (node.kind) {
    case 'Literal':
      return { js: js.literal(node.value), isRaw: node.isFloat };
    case 'Read':
      return lowerRead(lowering, node);
    case 'Block':
      if (node.label && lowering.analysis.usage.broken.has(node.label)) break;
      if (node.label || node.body.length === 0) return lowerThroughVariable(lowering, node);
      for (const child of node.body.slice(0, -1)) lowerInto(lowering, child, NOWHERE);
      return lowerValue(lowering, node.body[node.body.length - 1]);
    case 'If':
      if (needsStatements(node)) break;
      return lowerChoice(lowering, node);
    case 'Try':
      break;
    case 'Logical':
      return lowerLogical(lowering, node);
    case 'Func':
      return { js: lowerFunction(lowering, node) };
    case 'Call':
      return lowerCall(lowering, node);
    case 'Invoke':
      return lowerInvoke(lowering, node);
    case 'Apply':
      return lowerApply(lowering, node, false);
    case 'List':
      return { js: lowerList(lowering, node) };
    case 'Template':
      return { js: js.template(lowerTaggedOperands(lowering, node.parts)) };
    case 'ShapeValue':
      return { js: classOf(lowering, node.shape) };
    case 'New':
      return lowerNew(lowering, node);
    case 'GetField':
      return lowerGetField(lowering, node);
    default:
      lowerInto(lowering, node, NOWHERE);
      return { js: js.literal(null) };
  }
  return lowerThroughVariable(lowering, node);
}

function lowerList(lowering: Lowering, node: List): Expression {
  const isRaw = lowering.hasRawItems(lowering.analysis.typeOf(node));
  return js.array(lowerOperands(lowering, node.items).map((item) => lowering.held(item, isRaw)));
}

function lowerThroughVariable(lowering: Lowering, node: Expr): Value {
  const binding = new Binding('result');
  const isRaw = lowering.holdsRaw(lowering.analysis.typeOf(node));
  lowering.emit(undefined, js.declare('let', [js.id(binding)]));
  lowerInto(lowering, node, { to: 'variable', binding, isRaw });
  return { js: js.id(binding), isRaw };
}

function lowerRead(lowering: Lowering, node: Read): Value {
  const { binding, unset } = node;
  const flag = flagOf(lowering, binding);
  if (flag) return readMixed(lowering, node, flag);
  return unset ? lowerReadOr(lowering, node, unset) : readPlainly(lowering, node);
}

function readPlainly(lowering: Lowering, { binding, span }: Read): Value {
  return { js: lowering.variable(binding, span), isRaw: lowering.isRawVariable(binding) };
}

function lowerReadOr(lowering: Lowering, node: Read, unset: Expr): Value {
  const own = (): Value => readPlainly(lowering, node);
  const type = lowering.analysis.typeOfVariable(node.binding);
  const isSet = js.binary(own().js, '!==', js.literal(undefined));
  const value = lowerEither(lowering, node, isSet, own, () => lowerValue(lowering, unset));
  const { js: code } = value;
  const isPlain = code.type === 'ConditionalExpression' && code.consequent.type === 'Identifier';
  if (!isPlain || type.kinds & NIL) return value;
  return { ...value, js: js.logical(code.consequent, '??', code.alternate) };
}

function lowerChoice(lowering: Lowering, node: If): Value {
  const { then, otherwise } = node;
  return lowerEither(
    lowering,
    node,
    lowerValue(lowering, node.test).js,
    () => lowerValue(lowering, then),
    () => (otherwise ? lowerValue(lowering, otherwise) : { js: js.literal(null) }),
  );
}

/** A conditional expression, unless either side turns out to need statements. */
function lowerEither(
  lowering: Lowering,
  node: Expr,
  test: Expression,
  then: () => Value,
  otherwise: () => Value,
): Value {
  return joinSides(lowering, node, test, [lowering.capture(then), lowering.capture(otherwise)]);
}

function joinSides(
  lowering: Lowering,
  node: Expr,
  test: Expression,
  sides: readonly ReturnType<typeof lowering.capture<Value>>[],
): Value {
  const isRaw = lowering.holdsRaw(lowering.analysis.typeOf(node));
  if (sides.every(([statements]) => statements.length === 0)) {
    const [then, otherwise] = sides.map(([, value]) => lowering.held(value, isRaw));
    return { js: js.choose(test, then, otherwise), isRaw };
  }
  const binding = new Binding('result');
  const [then, otherwise] = sides.map(([statements, value]) => {
    if (js.endsInJump(statements)) return statements;
    const store = (): void =>
      deliver(lowering, value, { to: 'variable', binding, isRaw }, node.span);
    return [...statements, ...lowering.capture(store)[0]];
  });
  lowering.emit(undefined, js.declare('let', [js.id(binding)]));
  lowering.emit(node.span, js.branch(test, then, otherwise));
  return { js: js.id(binding), isRaw };
}

function lowerLogical(lowering: Lowering, node: Logical): Value {
  const { operator, test, span } = node;
  const type = lowering.analysis.typeOf(node.left);
  let left = lowerValue(lowering, node.left);
  const right = lowering.capture(() => lowerValue(lowering, node.right));
  const isPlain = right[0].length === 0;
  if (isPlain && (test === undefined || (isAll(type, BOOL) && test.keepsBooleans))) {
    return { js: js.logical(left.js, operator === 'and' ? '&&' : '||', lowering.tagged(right[1])) };
  }
  const steps: Expression[] = [];
  if (!isSimple(left.js)) {
    const scratch = lowering.takeScratch();
    steps.push(js.assign(js.id(scratch), left.js));
    left = { js: js.id(scratch), isRaw: left.isRaw };
  }
  const [before, holds] = lowering.capture(() =>
    test ? applyIntrinsic(lowering, test, { span, values: [left], types: [type] }).js : left.js,
  );
  // A test's operand is simple, so it never needs statements.
  lowering.out.push(...before);
  const kept: typeof right = [[], left];
  const sides = operator === 'and' ? [right, kept] : [kept, right];
  return joinSides(lowering, node, js.sequence([...steps, holds]), sides);
}

/** A guess that spares a chain of branches a variable for each link. */
function needsStatements(node: Expr | undefined, choices: number = 0): boolean {
  switch (node?.kind) {
    case 'If':
      if (choices >= MAX_CHOICES) return true;
      return (
        needsStatements(node.then, choices + 1) || needsStatements(node.otherwise, choices + 1)
      );
    case 'Block':
      return node.body.length > 1 || needsStatements(node.body[0], choices);
    case 'Assign':
    case 'Break':
    case 'Continue':
    case 'Return':
    case 'Throw':
    case 'Try':
      return true;
    default:
      return false;
  }
}
