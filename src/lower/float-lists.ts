// What an intrinsic does with lists that may hold raw floats. See analyse/float-lists.ts.
import type { Code } from '../core/code.js';
import type { ItemUse } from '../core/intrinsic.js';
import { FUNCTION, isAll, LIST, SCALAR, UNKNOWN } from '../core/types.js';
import type { Use } from './intrinsics.js';
import type { Lowering, Value } from './lowering.js';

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
  use: Use,
): void {
  if (floatLists === undefined) return;
  const { types, result = UNKNOWN } = use;
  if (items === 'scans') {
    for (const [index, type] of types.entries()) {
      if (canCopy(use, index)) floatLists.scan(type);
      else floatLists.expose(type);
    }
    floatLists.expose(result);
  } else if (items === 'moves') floatLists.unite(types[0], result);
  else if (items !== undefined) floatLists.unite(types[0]);
  else if (!isBlind(code)) for (const type of [...types, result]) floatLists.expose(type);
}

/** For code that scans: the same operands, with tags on the items of raw lists. */
export function withTaggedItems(lowering: Lowering, use: Use): Use {
  const tag = (value: Value, index: number): Value =>
    lowering.hasRawItems(use.types[index])
      ? { js: lowering.callRuntime('tagItems', value.js) }
      : value;
  return { ...use, values: use.values.map(tag) };
}

/** In `print(xs, xs.pop())` a copy of `xs` would be out of date, as it could be under a callback. */
function canCopy({ types, nodes }: Use, index: number): boolean {
  return (
    isAll(types[index], LIST | SCALAR) &&
    !types.some(({ kinds }) => kinds & FUNCTION) &&
    !!nodes?.slice(index + 1).every(({ kind }) => kind === 'Literal' || kind === 'Read')
  );
}
