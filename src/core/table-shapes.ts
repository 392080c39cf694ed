import type { Span } from '../source/source.js';
import * as core from './build.js';
import type { Intrinsic } from './intrinsic.js';
import { emptyTable } from './rows/containers.js';
import type { Expr, Shape } from './tree.js';
import { TABLE } from './types.js';

/** A longer literal is data to look things up in, which a Map does better than slots. */
const MAX_SLOTS = 16;

export interface TableLiteral {
  /** Makes a table that has no slots, of keys and values in turn. */
  readonly row: Intrinsic;
  readonly name?: string;
  /** The slot that a key may have. By default a literal string has its own. */
  readonly slotOf?: (key: Expr) => string | undefined;
}

function literalText(key: Expr): string | undefined {
  return key.kind === 'Literal' && typeof key.value === 'string' ? key.value : undefined;
}

/** Gives table literals with the same constant keys the same shape. */
export class TableShapes {
  private readonly shapes = new Map<string, Shape>();

  /** A table of these keys and values, which starts as slots if its keys allow. */
  literal(
    span: Span,
    entries: readonly (readonly Expr[])[],
    { row, name, slotOf = literalText }: TableLiteral,
  ): Expr {
    if (entries.length === 0) return core.apply(span, emptyTable);
    const slots = entries.flatMap(([key]) => slotOf(key) ?? []);
    const shape = slots.length === entries.length ? this.of(slots, name) : undefined;
    const values = entries.map(([, value]) => value);
    return shape ? core.create(span, shape, values) : core.apply(span, row, entries.flat());
  }

  /** Nothing, if a table with these keys should not start as slots. */
  of(keys: readonly string[], name: string = 'Literal'): Shape | undefined {
    if (keys.length === 0 || keys.length > MAX_SLOTS) return undefined;
    if (new Set(keys).size < keys.length) return undefined;
    const id = JSON.stringify([name, keys]);
    if (!this.shapes.has(id)) this.shapes.set(id, { name, kind: TABLE, fields: keys });
    return this.shapes.get(id);
  }
}
