// `type`, `isinstance` and `is int`.
import { KoineError } from '../../values/errors.js';
import { withSignature } from '../../values/functions.js';
import { isNumeric } from '../../values/numbers.js';
import { Instance } from '../../values/shape.js';
import { fail, namesOf, wrongType } from './errors.js';
import { classNameOf, IS_TYPE, type Lambda, typeName, type Value } from './values.js';

export function typeOf(value: Value): Lambda {
  const name = typeName(value);
  const refuse = (): never => fail('TypeError', 'the result of type() cannot be called');
  return withSignature<Value>(refuse, { name, params: [], required: 0, rest: true, data: IS_TYPE });
}

/** Whether a value's type, or one of its bases, has this name. */
export function isOfType(value: Value, name: string): boolean {
  if (value instanceof Instance) return value.shape.data.lineage.includes(name);
  if (value instanceof KoineError) return namesOf(value.type).includes(name);
  return name === 'numeric' ? isNumeric(value) : typeName(value) === name;
}

export function isInstance(value: Value, type: Value): boolean {
  if (Array.isArray(type)) return type.some((choice) => isInstance(value, choice));
  const name = classNameOf(type) ?? wrongType('a type', type);
  return isOfType(value, name) || (name === 'int' && typeof value === 'boolean');
}
