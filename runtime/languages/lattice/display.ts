import { writeBytes, writeErrorBytes } from '../../host/output.js';
import { descend } from '../../values/descent.js';
import { formatGeneral } from '../../values/float-text.js';
import { WholeFloat } from '../../values/numbers.js';
import { block, callSuspending, type Steps } from '../../values/tasks.js';
import { callable, closureField } from './callables.js';
import { bare } from './tags.js';
import { type Compound, isMap, Native, partsOf, unit, type Value } from './values.js';

export function displayFloat(value: number): string {
  // The NaN that arithmetic makes has its sign bit set on the reference's usual hardware.
  return Number.isNaN(value) ? '-nan' : formatGeneral(value);
}

export function display(value: Value): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return Number.isInteger(value) ? `${value}` : displayFloat(value);
  if (typeof value === 'function') return '<closure||>';
  if (typeof value !== 'object') return `${value}`;
  if (value === null) return 'nil';
  if (value instanceof WholeFloat) return displayFloat(value.value);
  if (Array.isArray(value)) return `[${descend(listed, value)}]`;
  if (value instanceof Native) return value.display(display);
  if (!isMap(value)) return descend(displayCompound, value);
  const entries = value.entries().map(([key, item]) => `"${key}": ${descend(display, item)}`);
  return `{${entries.join(', ')}}`;
}

const listed = (items: readonly Value[]): string => items.map(display).join(', ');

function displayCompound(value: Compound): string {
  const { name, slots, data } = value.shape;
  const parts = partsOf(value);
  if (data.type === 'Tuple') return `(${listed(parts)}${parts.length === 1 ? ',' : ''})`;
  if (data.type === 'Enum')
    return `${name}::${data.variant}${parts.length > 0 ? `(${listed(parts)})` : ''}`;
  const fields = [...slots.keys()].map((field, at) => `${field as string}: ${display(parts[at])}`);
  return `${name} { ${fields.join(', ')} }`;
}

export function* reprSteps(value: Value): Steps<string> {
  const hook = closureField(value, 'repr');
  const own = hook && bare(yield* callSuspending(callable(hook, 1), value));
  return typeof own === 'string' ? own : quoted(value);
}

export const repr = (value: Value): string =>
  closureField(value, 'repr') ? block(reprSteps(value)) : quoted(value);

const quoted = (value: Value): string =>
  typeof value === 'string' ? `"${value}"` : printed(value);

/** A buffer shows its bytes only when it is printed by itself. */
function printed(value: Value): string {
  return (value instanceof Native && value.detail?.()) || display(value);
}

export function printLine(value: Value): Value {
  writeBytes(`${typeof value === 'string' ? value : printed(value)}\n`);
  return unit;
}

export function print(...values: Value[]): Value {
  return printLine(values.map(printed).join(' '));
}

export function printRaw(...values: Value[]): Value {
  writeBytes(values.map(printed).join(' '));
  return unit;
}

export function eprint(...values: Value[]): Value {
  writeErrorBytes(`${values.map(printed).join(' ')}\n`);
  return unit;
}

/** Shows the value of a REPL entry. */
export function echo(value: Value): Value {
  return value === null || value === unit ? unit : printLine(repr(value));
}
