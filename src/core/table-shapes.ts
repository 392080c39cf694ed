import type { Shape } from './tree.js';
import { TABLE } from './types.js';

/** A longer literal is data to look things up in, which a Map does better than slots. */
const MAX_SLOTS = 16;

/** Gives table literals with the same constant keys the same shape. */
export class TableShapes {
  private readonly shapes = new Map<string, Shape>();

  /** Nothing, if a table with these keys should not start as slots. */
  of(keys: readonly string[], name: string = 'Literal'): Shape | undefined {
    if (keys.length === 0 || keys.length > MAX_SLOTS) return undefined;
    if (new Set(keys).size < keys.length) return undefined;
    const id = JSON.stringify([name, keys]);
    if (!this.shapes.has(id)) this.shapes.set(id, { name, kind: TABLE, fields: keys });
    return this.shapes.get(id);
  }
}
