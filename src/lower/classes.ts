// Shapes become classes.
import type { Expression, MemberExpression, MethodDefinition, Statement } from 'estree';
import { fieldKey, rawFieldKey } from '../../runtime/values/shape.js';
import { Binding } from '../core/binding.js';
import type { Shape } from '../core/tree.js';
import { isAll, SCALAR, TABLE } from '../core/types.js';
import * as js from './js.js';
import type { Lowering } from './lowering.js';

const THIS: Expression = { type: 'ThisExpression' };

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

export function slotOf(object: Expression, name: string, isRaw: boolean): MemberExpression {
  return js.member(object, isRaw ? rawFieldKey(name) : fieldKey(name));
}

function declareClass(lowering: Lowering, shape: Shape, name: Binding): Statement[] {
  const rawFields = shape.fields.filter((field) => lowering.analysis.isRawSlot(shape, field));
  const params = shape.fields.slice(0, shape.filled).map((field) => new Binding(field));
  const stores = params.map((param) => {
    const isRaw = rawFields.includes(param.name);
    // The runtime makes instances too, from tagged values.
    const value = isRaw ? lowering.callRuntime('untag', js.id(param)) : js.id(param);
    return js.statement(js.assign(slotOf(THIS, param.name, isRaw), value));
  });
  const members = [
    js.method(
      'constructor',
      params.map((param) => js.id(param)),
      stores,
    ),
  ];
  if (shape.isCopied) members.push(copier(lowering, shape, name));
  const { base = shape.kind === TABLE ? 'Table' : 'Instance', data } = shape;
  const parent = typeof base === 'string' ? lowering.runtime(base) : classOf(lowering, base);
  const details = [
    js.literal(shape.name),
    js.data(shape.fields),
    ...(data === undefined ? [] : [js.data(data)]),
  ];
  return [
    { type: 'ClassDeclaration', id: js.id(name), body: { type: 'ClassBody', body: members } },
    js.statement(lowering.callRuntime('defineShape', js.id(name), parent, ...details)),
    ...(rawFields.length === 0
      ? []
      : [js.statement(lowering.callRuntime('defineRawSlots', js.id(name), js.data(rawFields)))]),
  ];
}

/** `copyWith(each)` copies an instance, and passes the fields that are no scalars through `each`. */
function copier(lowering: Lowering, shape: Shape, name: Binding): MethodDefinition {
  const { analysis } = lowering;
  const each = new Binding('each');
  const values = shape.fields.map((field) => {
    const value = slotOf(THIS, field, analysis.isRawSlot(shape, field));
    return isAll(analysis.typeOfSlot(shape, field), SCALAR) ? value : js.call(js.id(each), [value]);
  });
  return js.method('copyWith', [js.id(each)], [js.returns(js.construct(js.id(name), values))]);
}
