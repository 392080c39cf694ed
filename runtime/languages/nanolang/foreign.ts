// Values that cross to and from JavaScript. Compiled code trusts its types, so all is checked here.
import type { Converter } from '../../values/language.js';
import { fieldOutline, itemOutline, type Outline } from '../../values/outline.js';
import { fieldKey, fieldsOf, Instance, slotsOf } from '../../values/shape.js';
import { Table } from '../../values/table.js';
import { inspect } from './display.js';
import { fail } from './errors.js';
import { type Named, recordOf, resolve } from './outlines.js';

/** Structs never change, so JavaScript gets a copy and not a view. */
export function structToJs(value: unknown, convert: Converter<unknown>, outline: Outline): unknown {
  if (!(value instanceof Instance)) return undefined;
  const record = recordOf(outline, (field) => slotsOf(value)[fieldKey(field)]) ?? 'any';
  return Object.fromEntries(
    fieldsOf(value).map(([name, field]) => [name, convert.toJs(field, fieldOutline(record, name))]),
  );
}

/** An object that lacks a field is left to the shared rules, which refuse it. */
export function structFromJs(
  value: unknown,
  convert: Converter<unknown>,
  outline: Outline,
): unknown {
  if (typeof value !== 'object' || value === null) return undefined;
  const record = recordOf(outline, (field) => Reflect.get(value, field));
  if (!record?.fields.every(([name]) => name in value)) return undefined;
  return structOf(record.fields, (name, type) => convert.fromJs(Reflect.get(value, name), type));
}

/** Compiled code reads slots by name, so a struct needs no class of its own. */
function structOf(
  fields: readonly (readonly [string, Outline])[],
  valueOf: (name: string, type: Outline) => unknown,
): Instance {
  const struct = new Instance();
  for (const [name, type] of fields) slotsOf(struct)[fieldKey(name)] = valueOf(name, type);
  return struct;
}

export function callable(callee: unknown): unknown {
  return typeof callee === 'function' ? callee : refuse(callee, 'a function');
}

/** Gives an imported value the type of the place where it goes. */
export function conform(value: unknown, given: Outline, named: Named = {}): unknown {
  const outline = resolve(given, named);
  if (typeof outline === 'string') return conformScalar(value, outline);
  if ('constant' in outline) return value;
  if ('params' in outline) {
    const callee = callable(value) as (...args: unknown[]) => unknown;
    return (...args: unknown[]) => conform(callee(...args), outline.result, named);
  }
  if ('list' in outline || 'tuple' in outline) {
    const length = 'tuple' in outline ? outline.tuple.length : undefined;
    if (!Array.isArray(value) || value.length !== (length ?? value.length)) {
      return refuse(value, length === undefined ? 'an array' : `a tuple of ${length}`);
    }
    return value.map((item, index) => conform(item, itemOutline(outline, index), named));
  }
  if (!(value instanceof Table)) return refuse(value, 'an object');
  if ('table' in outline) {
    return new Table(
      value.entries().map(([key, item]) => [key, conform(item, outline.table, named)]),
    );
  }
  const record = recordOf(outline, (field) => value.get(field)) ?? refuse(value, 'a variant');
  return structOf(record.fields, (name, type) =>
    value.has(name)
      ? conform(value.get(name), type, named)
      : refuse(value, `an object with ${name}`),
  );
}

function conformScalar(value: unknown, outline: Outline & string): unknown {
  const isBig = typeof value === 'bigint';
  if (outline === 'any') return value;
  if (outline === 'nil') return null;
  if (outline === 'float' && (isBig || typeof value === 'number')) return Number(value);
  if (outline === 'int' && (isBig || Number.isSafeInteger(value))) return value;
  return typeof value === (outline === 'bool' ? 'boolean' : outline)
    ? value
    : refuse(value, outline);
}

function refuse(value: unknown, wanted: string): never {
  return fail(`Expected ${wanted} from the import, but it gave ${inspect(value, 'any')}`);
}
