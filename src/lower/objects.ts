// Fields and methods become properties.
import type { Expression, MemberExpression } from 'estree';
import { methodKey } from '../../runtime/values/shape.js';
import type { Presence } from '../analyse/analysis.js';
import type { GetField, New, SetField, SetMethod } from '../core/tree.js';
import { NIL, NOTHING, TEXT } from '../core/types.js';
import { classOf, slotOf } from './classes.js';
import { applyIntrinsic, type Use } from './intrinsics.js';
import * as js from './js.js';
import { isSimple, type Lowering, type Value } from './lowering.js';
import { lowerOperands, lowerTagged, lowerValue } from './values.js';

export function lowerGetField(lowering: Lowering, node: GetField): Value {
  const { analysis } = lowering;
  const presence = analysis.slotPresence(node.object, node.name, true);
  const type = analysis.typeOf(node);
  const isRawSlot = analysis.reachesRawSlot(node.object, node.name);
  const object = lowerValue(lowering, node.object);
  if (presence === 'always' || !node.fallback) {
    return { js: slotOf(lowering.tagged(object), node.name, isRawSlot), isRaw: isRawSlot };
  }
  if (presence === 'never')
    return applyIntrinsic(lowering, node.fallback, useOf(lowering, node, presence, object));

  const scratch = isSimple(object.js) ? undefined : lowering.takeScratch();
  const first = scratch
    ? js.assign(js.id(scratch), lowering.tagged(object))
    : lowering.tagged(object);
  const again = useOf(lowering, node, presence, scratch ? { js: js.id(scratch) } : object);
  const isRaw = isRawSlot && lowering.holdsRaw(type);
  const fallback = lowering.held(applyIntrinsic(lowering, node.fallback, again), isRaw);
  const slot = js.optional(slotOf(first, node.name, isRawSlot));
  const found = isRaw ? slot : lowering.tagged({ js: slot, isRaw: isRawSlot });
  if (isRawSlot || !(type.kinds & NIL)) return { js: js.logical(found, '??', fallback), isRaw };
  // A slot that holds nil, like a leaf's child, should not take the slow path.
  const value = lowering.takeScratch();
  const isThere = js.binary(js.assign(js.id(value), found), '!==', js.literal(undefined));
  return { js: js.choose(isThere, js.id(value), fallback) };
}

export function lowerSetField(lowering: Lowering, node: SetField): Value {
  const { analysis } = lowering;
  const presence = analysis.slotPresence(node.object, node.name, false);
  const isRaw = analysis.reachesRawSlot(node.object, node.name);
  let [object, value] = lowerOperands(lowering, [node.object, node.value]);
  const slot = (): MemberExpression => slotOf(lowering.tagged(object), node.name, isRaw);
  const store = (): Expression => js.assign(slot(), lowering.held(value, isRaw));
  if (presence === 'always' || !node.fallback) return { js: store() };
  if (presence === 'never') {
    return applyIntrinsic(lowering, node.fallback, useOf(lowering, node, presence, object, value));
  }

  const isValueSimple = isSimple(value.js);
  if (!(isValueSimple ? isSimple(object.js) : lowering.isStable(object.js))) {
    object = lowering.save(object, node.span, 'object');
  }
  if (!isValueSimple) value = lowering.save(value, node.span);
  const use = useOf(lowering, node, presence, object, value);
  const isThere =
    presence === 'unless-nil'
      ? js.binary(object.js, '!==', js.literal(null))
      : js.binary(js.optional(slot()), '!==', js.literal(undefined));
  return { js: js.choose(isThere, store(), applyIntrinsic(lowering, node.fallback, use).js) };
}

export function lowerNew(lowering: Lowering, { shape, values }: New): Value {
  const args = lowerOperands(lowering, values).map((value, index) =>
    lowering.analysis.isRawSlot(shape, shape.fields[index]) ? value.js : lowering.tagged(value),
  );
  return { js: js.construct(classOf(lowering, shape), args) };
}

export function lowerSetMethod(lowering: Lowering, node: SetMethod): void {
  const method = lowerTagged(lowering, node.value);
  const prototype = js.member(classOf(lowering, node.shape), 'prototype');
  const store = js.assign(js.member(prototype, methodKey(node.name)), method);
  lowering.emit(node.span, js.statement(store));
}

/** The operands of a field's fallback. */
function useOf(
  { analysis }: Lowering,
  node: GetField | SetField,
  presence: Presence,
  object: Value,
  ...stored: Value[]
): Use {
  const { span } = node;
  const values = [object, { js: js.literal(node.name) }, ...stored];
  // With nothing but nil to work on, it can do nothing with the value either.
  if (presence === 'unless-nil')
    return { span, values, types: values.map(() => NOTHING), isRare: true };
  const types = [analysis.typeOf(node.object), TEXT];
  if (node.kind === 'SetField') types.push(analysis.typeOf(node.value));
  return { span, values, types, result: analysis.typeOf(node), isRare: presence === 'maybe' };
}
