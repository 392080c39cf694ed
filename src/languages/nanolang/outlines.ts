// Types as the runtime reads them: to print values, and to check those that JavaScript gives.
import type { Outline, RecordOutline } from '../../../runtime/values/outline.js';
import * as core from '../../core/build.js';
import { call, data, operand } from '../../core/code.js';
import type { Data, Expr } from '../../core/tree.js';
import { STRING } from '../../core/types.js';
import { actual, type DataType, describe, signatureOf, type Type, type Variant } from './types.js';

/** A generic type that holds itself with ever larger arguments has no finite outline. */
const MAX_NAME = 200;

export class Outlines {
  /** The structs and unions met so far. Outlines refer to them by name, as they may be recursive. */
  readonly named: Record<string, Outline> = Object.create(null);
  private readonly names = new Map<string, string>();

  of(given: Type): Outline {
    const type = actual(given);
    switch (type.kind) {
      case 'int':
      case 'float':
      case 'bool':
      case 'string':
        return type.kind;
      case 'u8':
        return 'int';
      case 'bstring':
        return 'string';
      case 'void':
        return 'nil';
      case 'array':
      case 'list':
        return { list: this.of(type.parts[0]) };
      case 'map':
        return { table: this.of(type.parts[1]) };
      case 'tuple':
        return { tuple: type.parts.map((part) => this.of(part)) };
      case 'function':
        return this.ofFunction(type);
      case 'data':
        return this.ofData({ ...type, variant: undefined });
      default:
        return 'any';
    }
  }

  ofFunction(type: Type, names: readonly string[] = []): Outline {
    const { params, result } = signatureOf('parts' in type ? type.parts : []);
    return {
      params: params.map((param, at) => ({
        name: names[at] ?? `arg${at + 1}`,
        type: this.of(param),
      })),
      result: this.of(result),
    };
  }

  private ofData(type: DataType): Outline {
    const { variants, tag, identity } = type.definition;
    const written = describe(type);
    if (written.length > MAX_NAME && type.parts.length > 0) return 'any';
    let name = this.names.get(written + identity);
    if (name !== undefined) return { named: name };
    name =
      written
        .replace(/\bforeign\b/g, 'any')
        .replace(/\W+/g, '_')
        .replace(/^_|_$/g, '') || 'record';
    while (name in this.named) name += '_';
    this.names.set(written + identity, name);
    this.named[name] = 'any';
    const record = (variant: Variant): RecordOutline => ({
      name: variant.shape.name,
      fields: [
        ...(tag ? [[tag, { constant: variant.name }] as const] : []),
        ...[...variant.fields(type.parts)].map(([field, part]) => [field, this.of(part)] as const),
      ],
    });
    this.named[name] = tag ? { oneOf: variants.map(record) } : record(variants[0]);
    return { named: name };
  }
}

/** Calls one of the runtime's functions that take a value and the outline of its type. */
export function withOutline(
  name: 'display' | 'inspect' | 'conform',
  value: Expr,
  type: Type,
): Expr {
  const outlines = new Outlines();
  const outline = data(outlines.of(type) as Data);
  const named = Object.keys(outlines.named).length > 0 ? [data({ ...outlines.named } as Data)] : [];
  const generic = call(name, operand(0), outline, ...named);
  const row = name === 'conform' ? { generic } : { generic, result: STRING, reads: true };
  return core.apply(value.span, row, [value]);
}
