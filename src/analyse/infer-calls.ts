// Inference for calls: of function values, of methods, and of intrinsics.
import type { Flow, Intrinsic } from '../core/intrinsic.js';
import { placeArguments } from '../core/signature.js';
import type { Apply, Call, Convention, Expr, Invoke } from '../core/tree.js';
import * as types from '../core/types.js';
import { FUNCTION, INSTANCE, join, NEVER, NIL, only, UNKNOWN, type Type } from '../core/types.js';
import type { CallSite } from './call-graph.js';
import { objectsOf } from './heap.js';
import type { Inference } from './infer.js';

type Names = readonly (string | null)[] | undefined;

export const hasValue = (type: Type): boolean => type.kinds !== 0;

export function inferCall(inference: Inference, node: Call): Type {
  const callee = inference.infer(node.callee);
  const args = inference.inferAll(node.args);
  if (!args.every(hasValue)) return NEVER;
  const site = inference.graph.at(node, inference.func);
  return callValue(inference, site, callee, args, node.names, node.convention);
}

export function inferInvoke(inference: Inference, node: Invoke): Type {
  const { heap, solver, usage } = inference;
  const receiver = inference.infer(node.object);
  const args = inference.inferAll(node.args);
  if (!args.every(hasValue)) return NEVER;
  const site = inference.graph.at(node, inference.func);
  const names = node.names && [null, ...node.names];
  let result = NEVER;
  let strangers = receiver.opaque & INSTANCE ? types.typeOfKinds(INSTANCE) : NEVER;
  for (const object of objectsOf(only(receiver, INSTANCE))) {
    const definer = object.shape && usage.definerOf(object.shape, node.name);
    if (definer === undefined) {
      strangers = join(strangers, object.type);
      continue;
    }
    const method = solver.read(heap.method(definer, node.name));
    const passed = [object.type, ...args];
    result = join(result, callValue(inference, site, method, passed, names, node.convention));
  }
  // A method call on nil raises, unless the builtin takes nil.
  const others = only(receiver, ~INSTANCE);
  if (node.builtin && hasValue(others)) {
    const operands = [node.object, ...node.args];
    result = join(result, applyRow(inference, node, node.builtin, [others, ...args], operands));
  } else if (others.kinds & ~NIL) {
    strangers = join(strangers, others);
  }
  if (hasValue(others)) site.isChecked = true;
  return hasValue(strangers) ? callUnknown(inference, site, [strangers, ...args], result) : result;
}

export function inferApply(inference: Inference, node: Apply): Type {
  const operands = inference.inferAll(node.args);
  const { waits, spawns, relays } = node.intrinsic;
  if (waits || spawns || relays) {
    const site = inference.graph.at(node, inference.func);
    site.isOpaque ||= operands.some((operand) => operand.opaque & FUNCTION);
  }
  return applyRow(inference, node, node.intrinsic, operands, node.args);
}

/** @param place The node that stands for whatever the row makes or calls. */
export function applyRow(
  inference: Inference,
  place: Expr,
  intrinsic: Omit<Intrinsic, 'generic'>,
  given: readonly Type[],
  args: readonly Expr[],
): Type {
  const operands = intrinsic.refusesNil ? given.map((type) => only(type, ~NIL)) : given;
  if (!operands.every(hasValue)) return NEVER;
  if (intrinsic.infer) return intrinsic.infer(new RowFlow(inference, place, operands, args));
  const { result = UNKNOWN, reads } = intrinsic;
  const type = typeof result === 'number' ? types.typeOfKinds(result) : result;
  if (reads && (type.kinds & ~types.SCALAR) === 0) return type;
  for (const operand of operands) {
    inference.solver.escape(operand);
    for (const { func } of objectsOf(operand)) {
      if (func) callSiteOf(inference, place).targets.add(func);
    }
  }
  return type;
}

function callSiteOf(inference: Inference, place: Expr): CallSite {
  const calls = place.kind === 'Apply' || place.kind === 'Invoke';
  if (calls) return inference.graph.at(place, inference.func);
  return { caller: undefined, targets: new Set(), isOpaque: false, isChecked: false };
}

function callValue(
  inference: Inference,
  site: CallSite,
  callee: Type,
  args: readonly Type[],
  names?: Names,
  convention: Convention = {},
): Type {
  let result = NEVER;
  let isKnown = callee.opaque === 0 && (callee.kinds & ~(FUNCTION | NIL)) === 0;
  for (const { func } of objectsOf(callee)) {
    if (func === undefined) continue;
    site.targets.add(func);
    const placed = convention.distrusts?.(func) ? undefined : placeArguments(func, args, names);
    if (placed) result = join(result, inference.enter(func, placed));
    else isKnown = false;
  }
  if (callee.kinds & NIL) site.isChecked = true;
  return isKnown ? result : callUnknown(inference, site, [callee, ...args], result);
}

function callUnknown(
  inference: Inference,
  site: CallSite,
  involved: readonly Type[],
  known: Type,
): Type {
  for (const type of involved) inference.solver.escape(type);
  site.isOpaque = site.isChecked = true;
  return join(known, UNKNOWN);
}

class RowFlow implements Flow {
  constructor(
    private readonly inference: Inference,
    private readonly place: Expr,
    readonly operands: readonly Type[],
    private readonly args: readonly Expr[],
  ) {}

  constant(index: number): ReturnType<Flow['constant']> {
    const arg: Expr | undefined = this.args[index];
    return arg?.kind === 'Literal' ? arg.value : undefined;
  }

  items(container: Type): Type {
    return this.inference.heap.items(container);
  }

  keys(container: Type): Type {
    return this.inference.heap.keys(container);
  }

  store(container: Type, value: Type, key?: Type): void {
    this.inference.heap.store(container, value, key);
  }

  reshape(container: Type): void {
    this.inference.heap.reshape(container);
  }

  list(items: Type, depth?: number): Type {
    const list = this.inference.heap.container(this.place, types.LIST, depth).type;
    this.store(list, items);
    return list;
  }

  table(keys: Type, values: Type): Type {
    const table = this.inference.heap.container(this.place, types.TABLE).type;
    this.store(table, values, keys);
    return table;
  }

  followed(kind: types.Kinds): Type | undefined {
    const { heap, solver } = this.inference;
    const scalar = heap.container(this.place, kind);
    // Escaping fills the cell, and this rule is then asked again.
    return hasValue(solver.read(scalar.items)) ? undefined : scalar.type;
  }

  call(callee: Type, args: readonly Type[]): Type {
    if (!args.every(hasValue)) return NEVER;
    return callValue(this.inference, callSiteOf(this.inference, this.place), callee, args);
  }

  apply(row: Omit<Intrinsic, 'generic'>, operands: readonly Type[]): Type {
    return applyRow(this.inference, this.place, row, operands, []);
  }

  escape(value: Type): void {
    this.inference.solver.escape(value);
  }
}
