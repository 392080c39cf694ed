// Shapes become classes, and their fields and methods become properties.
import type { Expression, MemberExpression, MethodDefinition, Statement } from 'estree';
import { fieldKey, methodKey, rawFieldKey } from '../../runtime/values/shape.js';
import type { Presence } from '../analyse/analysis.js';
import { Binding } from '../core/binding.js';
import type { GetField, New, SetField, SetMethod, Shape } from '../core/tree.js';
import { NIL, NOTHING, TABLE, TEXT } from '../core/types.js';
import { applyIntrinsic, type Use } from './intrinsics.js';
import * as js from './js.js';
import { isSimple, type Lowering, type Value } from './lowering.js';
import { lowerOperands, lowerTagged, lowerValue } from './values.js';

export function classOf(lowering: Lowering, shape: Shape): Expression {
  let binding = lowering.classes.get(shape);
  if (binding === undefined) {
    lowering.classes.set(shape, (binding = new Binding(shape.name)));
    const declaration = declareClass(lowering, shape, binding);
    lowering.preamble.push(...declaration);
  }
  if (!lowering.analysis.isOpen) return js.id(binding);
  // Every unit of an open program must use the class of the first that had the shape.
  const left = js.member(js.id(lowering.globals), lowering.keyOf(shape));
  return { type: 'AssignmentExpression', operator: '??=', left, right: js.id(binding) };
}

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

function slotOf(object: Expression, name: string, isRaw: boolean): MemberExpression {
  return js.member(object, isRaw ? rawFieldKey(name) : fieldKey(name));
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

function declareClass(lowering: Lowering, shape: Shape, name: Binding): Statement[] {
  const rawFields = shape.fields.filter((field) => lowering.analysis.isRawSlot(shape, field));
  const params = shape.fields.slice(0, shape.filled).map((field) => new Binding(field));
  const stores = params.map((param) => {
    const isRaw = rawFields.includes(param.name);
    // The runtime makes instances too, from tagged values.
    const value = isRaw ? lowering.callRuntime('untag', js.id(param)) : js.id(param);
    return js.statement(js.assign(slotOf({ type: 'ThisExpression' }, param.name, isRaw), value));
  });
  const constructor: MethodDefinition = {
    type: 'MethodDefinition',
    kind: 'constructor',
    key: js.word('constructor'),
    value: {
      type: 'FunctionExpression',
      params: params.map((param) => js.id(param)),
      body: js.block(stores),
    },
    computed: false,
    static: false,
  };
  const { base = shape.kind === TABLE ? 'Table' : 'Instance', data } = shape;
  const parent = typeof base === 'string' ? lowering.runtime(base) : classOf(lowering, base);
  const details = [
    js.literal(shape.name),
    js.data(shape.fields),
    ...(data === undefined ? [] : [js.data(data)]),
  ];
  return [
    { type: 'ClassDeclaration', id: js.id(name), body: { type: 'ClassBody', body: [constructor] } },
    js.statement(lowering.callRuntime('defineShape', js.id(name), parent, ...details)),
    ...(rawFields.length === 0
      ? []
      : [js.statement(lowering.callRuntime('defineRawSlots', js.id(name), js.data(rawFields)))]),
  ];
}
