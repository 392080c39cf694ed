// Calls of function values and of methods.
import type { Expression } from 'estree';
import { methodKey } from '../../runtime/values/shape.js';
import { fits } from '../analyse/usage.js';
import { placeArguments } from '../core/signature.js';
import type { Call, Func, Invoke } from '../core/tree.js';
import { INSTANCE, isAll, NIL } from '../core/types.js';
import { takesRaw } from './functions.js';
import { applyIntrinsic } from './intrinsics.js';
import * as js from './js.js';
import { isSimple, type Lowering, type Value } from './lowering.js';
import { lowerOperands } from './values.js';

export function lowerCall(lowering: Lowering, node: Call): Value {
  const [callee, ...args] = lowerOperands(lowering, [node.callee, ...node.args]);
  const func = lowering.analysis.usage.functionOf(node.callee);
  if (func && fits(func, node)) return callKnown(lowering, node, func, callee.js, args);
  const tagged = args.map((arg) => lowering.tagged(arg));
  return { js: callUnknown(lowering, node, lowering.tagged(callee), tagged, node.names) };
}

export function lowerInvoke(lowering: Lowering, node: Invoke, isStatement = false): Value {
  const { analysis } = lowering;
  const nodes = [node.object, ...node.args];
  const values = lowerOperands(lowering, nodes);
  const presence = analysis.methodPresence(node.object, node.name);
  if (presence === 'never' && node.builtin) {
    const types = analysis.typesOf(nodes);
    const suspends = analysis.suspension.points.has(node);
    const use = { span: node.span, values, types, result: analysis.typeOf(node), nodes, suspends };
    return applyIntrinsic(lowering, node.builtin, { ...use, isStatement });
  }

  // The lookup may give a builtin.
  if (presence !== 'always' && !isAll(analysis.typeOf(node.object), INSTANCE | NIL)) {
    for (const part of [...nodes, node]) lowering.floatLists?.expose(analysis.typeOf(part));
  }
  const [object, ...args] = values.map((value) => lowering.tagged(value));
  const scratch = isSimple(object) ? undefined : lowering.takeScratch();
  const first = scratch ? js.assign(js.id(scratch), object) : object;
  const again = (): Expression => (scratch ? js.id(scratch) : { ...object });
  const lookUp = (receiver: Expression): Expression =>
    lowering.callRuntime(node.lookup, receiver, js.literal(node.name));
  const own = js.member(first, methodKey(node.name));
  const method =
    presence === 'never'
      ? lookUp(first)
      : presence === 'always'
        ? own
        : js.logical(js.optional(own), '??', lookUp(again()));
  const names = node.names && [null, ...node.names];
  return { js: callUnknown(lowering, node, method, [again(), ...args], names) };
}

function callKnown(
  lowering: Lowering,
  node: Call,
  func: Func,
  callee: Expression,
  given: Value[],
): Value {
  const values =
    node.names || given.length !== func.params.length
      ? inOrder(lowering, node, func, given)
      : given;
  const args = values.map((value, position) =>
    value
      ? lowering.held(value, takesRaw(lowering, func, func.params[position]))
      : js.literal(undefined),
  );
  const { points, coroutines } = lowering.analysis.suspension;
  const code =
    points.has(node) && coroutines.has(func)
      ? js.delegate(js.at(node.span, js.call(js.member(callee, 'steps'), args)))
      : js.call(callee, args);
  return { js: code, isRaw: lowering.hasRawResult(func) };
}

/** Named arguments are evaluated as written, whatever the order of the parameters. */
function inOrder(
  lowering: Lowering,
  node: Call,
  func: Func,
  given: Value[],
): (Value | undefined)[] {
  const order = placeArguments(func, [...given.keys()], node.names) ?? [];
  const isReordered = order
    .filter((index) => index !== undefined)
    .some((index, at) => index !== at);
  const values = given.map((value) =>
    isReordered && !lowering.isStable(value.js) ? lowering.save(value, node.span) : value,
  );
  return order.map((index) => (index === undefined ? undefined : values[index]));
}

function callUnknown(
  lowering: Lowering,
  node: Call | Invoke,
  value: Expression,
  args: Expression[],
  names: Call['names'],
): Expression {
  const { check, named } = node.convention;
  let callee = value;
  if (names) {
    if (named === undefined) throw new Error('named arguments need a convention that takes them');
    callee = lowering.callRuntime(named, value, js.data(names));
  } else if (check && lowering.analysis.needsCheck(node)) {
    callee = lowering.callRuntime(check, value, js.literal(args.length));
  }
  if (!lowering.analysis.suspension.points.has(node)) return js.call(callee, args);
  return js.delegate(js.at(node.span, lowering.callRuntime('callSuspending', callee, ...args)));
}
