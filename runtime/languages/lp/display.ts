// Values as text.
import { descend } from '../../values/descent.js';
import { KoineError } from '../../values/errors.js';
import { formatFixed, formatGeneral } from '../../values/float-text.js';
import { isNumeric, isInt, toDouble } from '../../values/numbers.js';
import { fieldKey, Instance, slotsOf } from '../../values/shape.js';
import { Table } from '../../values/table.js';
import { callHook } from './hooks.js';
import {
  type ClassData,
  classNameOf,
  type Dict,
  identityOf,
  type List,
  NativeObject,
  type Value,
} from './values.js';

export function floatText(value: number): string {
  return formatGeneral(value);
}

/** `str(value)`. */
export function toStr(value: Value): string {
  if (typeof value === 'string') return value;
  if (isNumeric(value)) return isInt(value) ? `${value}` : floatText(toDouble(value));
  if (value instanceof KoineError) return value.message;
  if (!(value instanceof Instance)) return repr(value);
  return toStr(callHook(value, '__str__') ?? exceptionMessage(value) ?? repr(value));
}

/** A value as it shows inside a container. `open` holds the containers around it. */
export function repr(value: Value, open?: Set<Value>): string {
  if (value === null) return 'None';
  if (typeof value === 'string') return `"${value}"`;
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (isNumeric(value)) return isInt(value) ? `${value}` : formatFixed(toDouble(value));
  if (Array.isArray(value) || value instanceof Table)
    return descend(containerText, value, open ?? new Set<Value>());
  if (value instanceof NativeObject) return value.show?.() ?? `<${value.typeName}>`;
  if (value instanceof KoineError) return `${value.type.name}("${value.message}")`;
  if (value instanceof Instance) return toStr(callHook(value, '__repr__') ?? plainText(value));
  const name = classNameOf(value);
  return name ? `<class '${name}'>` : `<function ${value.signature?.name ?? 'lambda'}>`;
}

/** Objects differ in their text, and so they are different keys of a dict. */
function plainText(instance: Instance<ClassData>): string {
  const { name } = instance.shape;
  const message = exceptionMessage(instance);
  if (message !== undefined) return `${name}(${repr(message)})`;
  return `<${name} object at 0x${identityOf(instance).toString(16)}>`;
}

function containerText(container: List | Dict, open: Set<Value>): string {
  const isList = Array.isArray(container);
  const [start, end] = !isList ? '{}' : container.isTuple ? '()' : '[]';
  if (open.has(container)) return `${start}...${end}`;
  open.add(container);
  const parts = isList
    ? container.map((item) => repr(item, open))
    : container.entries().map(([key, item]) => `"${key}": ${repr(item, open)}`);
  open.delete(container);
  return `${start}${parts.join(', ')}${start === '(' && parts.length === 1 ? ',' : ''}${end}`;
}

export function isException({ shape }: Instance<ClassData>): boolean {
  return shape.data.lineage.includes('BaseException');
}

function exceptionMessage(instance: Instance<ClassData>): Value | undefined {
  const args = slotsOf<Value>(instance)[fieldKey('args')];
  if (!isException(instance) || !Array.isArray(args)) return undefined;
  return args.length > 1 ? args : (args[0] ?? '');
}
