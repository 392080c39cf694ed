// What an intrinsic does with lists that may hold raw floats. See analyse/float-lists.ts.
import type { Code } from '../core/code.js';
import type { ItemUse } from '../core/intrinsic.js';
import { UNKNOWN } from '../core/types.js';
import type { Use } from './intrinsics.js';
import type { Lowering } from './lowering.js';

const BLIND_FORMS = new Set<Code['form']>([
  'operand',
  'data',
  'member',
  'unary',
  'binary',
  'logical',
  'choose',
]);

/** Whether code such as `list.length` or `list === null` plainly has no way to reach an item. */
export function isBlind(code: Code | string): boolean {
  if (typeof code === 'string' || !BLIND_FORMS.has(code.form)) return false;
  return !('parts' in code) || code.parts.every(isBlind);
}

export function noteItemUse(
  { floatLists }: Lowering,
  code: Code | string,
  items: ItemUse | undefined,
  { types, result = UNKNOWN }: Use,
): void {
  if (floatLists === undefined) return;
  if (items === 'moves') floatLists.unite(types[0], result);
  else if (items !== undefined) floatLists.unite(types[0]);
  else if (!isBlind(code)) for (const type of [...types, result]) floatLists.expose(type);
}
