// Inference for shapes: making them, their slots and their methods.
import type { Expr, GetField, New, SetField, SetMethod } from '../core/tree.js';
import * as types from '../core/types.js';
import { INSTANCE, join, NEVER, only, TABLE, typeOfKinds, UNKNOWN } from '../core/types.js';
import type { Type } from '../core/types.js';
import type { Cell } from './cells.js';
import { objectsOf } from './heap.js';
import { applyRow, hasValue } from './infer-calls.js';
import type { Inference } from './infer.js';

export function inferNew(inference: Inference, { shape, values }: New): Type {
  const object = inference.heap.ofShape(shape);
  for (const [index, cell] of [...object.slots.values()].entries()) {
    const value: Expr | undefined = values[index];
    if (value && !(value.kind === 'Literal' && value.value === undefined)) {
      inference.solver.add(cell, inference.infer(value));
      continue;
    }
    cell.mayBeAbsent = true;
    if (shape.absentIsNil) inference.solver.add(cell, typeOfKinds(types.NIL));
  }
  return object.type;
}

export function inferGetField(inference: Inference, node: GetField): Type {
  const receiver = inference.infer(node.object);
  const { cells, rest } = slotsOf(inference, receiver, node.name);
  let type = receiver.opaque & (INSTANCE | TABLE) ? UNKNOWN : NEVER;
  for (const cell of cells) type = join(type, inference.solver.read(cell));
  if (node.fallback === undefined) return type;
  const operands = [rest, typeOfKinds(types.STRING)];
  return join(type, applyRow(inference, node, node.fallback, operands, []));
}

export function inferSetField(inference: Inference, node: SetField): void {
  const receiver = inference.infer(node.object);
  const value = inference.infer(node.value);
  const { cells, rest } = slotsOf(inference, receiver, node.name);
  if (receiver.opaque & (INSTANCE | TABLE)) inference.solver.escape(value);
  for (const cell of cells) inference.solver.add(cell, value);
  if (node.fallback === undefined) return;
  applyRow(inference, node, node.fallback, [rest, typeOfKinds(types.STRING), value], []);
}

export function inferSetMethod(inference: Inference, node: SetMethod): void {
  const { heap, solver, usage } = inference;
  const method = inference.infer(node.value);
  solver.add(heap.method(node.shape, node.name), method);
  if (!node.isHook) return;
  for (const shape of usage.descendantsOf(node.shape)) {
    for (const { func } of objectsOf(method)) {
      const others = func?.params.map(() => UNKNOWN) ?? [];
      if (func) solver.escape(inference.enter(func, [heap.ofShape(shape).type, ...others]));
    }
  }
}

/** The slots that `name` may be, and the part of the receiver that is left to the fallback. */
function slotsOf(
  inference: Inference,
  receiver: Type,
  name: string,
): { cells: Cell[]; rest: Type } {
  const cells: Cell[] = [];
  let rest = join(only(receiver, ~types.TRACKED), typeOfKinds(receiver.opaque));
  for (const object of objectsOf(receiver)) {
    const cell = object.slots.get(name);
    if (cell) cells.push(cell);
    if (!cell || hasValue(inference.solver.read(object.reshaped))) rest = join(rest, object.type);
  }
  return { cells, rest };
}
