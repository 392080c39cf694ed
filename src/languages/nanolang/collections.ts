// The builtins on arrays, lists and maps.
import { Binding, Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { forEachChild } from '../../core/children.js';
import { binary, data, member, method, operand } from '../../core/code.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import * as rules from '../../core/rows/containers.js';
import { reading } from '../../core/rows/library.js';
import { isNotNil } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import * as kinds from '../../core/types.js';
import { convert, zeroOf } from './conversions.js';
import type { Builtin, Invocation } from './invocation.js';
import * as rows from './rows.js';
import { type Typed, trusted } from './translator.js';
import { arrayOf, BOOL, fits, functionOf, hole, INT, kindsOf, partsOf, settled } from './types.js';
import { STRING, type Type, type Types, VOID } from './types.js';

/** A builtin's type, given holes for the two type variables that it may need. */
type Scheme = (t: Type, u: Type) => [params: Types, result: Type];
type Code = Intrinsic | ((call: Invocation, args: Expr[], result: Type) => Expr);

function generic(scheme: Scheme, code: Code): Builtin {
  const translate = (call: Invocation): Typed => {
    const [params, result] = scheme(hole(), hole());
    // What makes a container takes its types from where it goes, as in `(array_new 3 0)`.
    const makes = !params.some((param) => 'parts' in param);
    if (makes && call.hint) fits(result, call.hint);
    const args = params.map((type, index) => call.checked(index, type));
    const expr =
      typeof code === 'function' ? code(call, args, result) : core.apply(call.span, code, args);
    return trusted(expr, result);
  };
  return { arity: scheme(INT, INT)[0].length, translate };
}

const [FIRST, SECOND] = [operand(0), operand(1)];
const nothing = (): kinds.Type => kinds.NOTHING;
const row = (name: string, infer: Intrinsic['infer']): Intrinsic => ({ generic: name, infer });
const mapOf = (key: Type, value: Type): Type => ({ kind: 'map', parts: [key, value] });
const step = (params: Types, result: Type): Type => functionOf({ params, result });

/** Adds the type's zero, which is given where there is no item, as a last operand. */
function orZero(intrinsic: Intrinsic, absence: string): Code {
  return ({ span }, args, result) => {
    const zero = zeroOf(settled(result), span);
    const item = core.apply(span, intrinsic, [...args, zero ?? core.nil(span)]);
    return zero ? item : core.or(span, item, rows.failure(span, absence), isNotNil);
  };
}

function mayAssign(node: Expr): boolean {
  let found = node.kind === 'Call' || node.kind === 'Assign';
  forEachChild(node, (child) => (found ||= mayAssign(child)));
  return found;
}

/** In line, so that each place in the program learns its own kind of array. */
const push: Code = ({ span }, [array, item]) => {
  const pushing = (get: () => Expr): Expr =>
    core.block(span, [core.apply(span, rules.append, [get(), item]), get()]);
  const isPlain = array.kind === 'Read' && !array.unset && !mayAssign(item);
  return isPlain
    ? pushing(() => core.read(array.span, array.binding))
    : core.withValue(array, 'array', pushing);
};

/** `map`, `filter` and `reduce` become loops, in which the function is called directly. */
function looping(
  start: (args: (() => Expr)[], call: Invocation) => Expr,
  turn: (call: Invocation, result: Binding, item: () => Expr, args: (() => Expr)[]) => Expr,
): Code {
  return (call, operands, type) =>
    core.withValues(operands, (args) => {
      const { span } = call;
      const [result, binding] = [
        new Binding('result', undefined, kindsOf(type)),
        new Binding('item'),
      ];
      const body = turn(call, result, () => core.read(span, binding), args);
      return core.block(span, [
        core.declare(span, result, start(args, call)),
        core.forEach(span, { label: new Label(), binding, items: args[0](), body }),
        core.read(span, result),
      ]);
    });
}

const empty = (_: unknown, { span }: Invocation): Expr => core.list(span, []);

const map = generic(
  (t, u) => [[arrayOf(t), step([t], u)], arrayOf(u)],
  looping(empty, ({ span }, result, item, [, f]) =>
    core.apply(span, rules.append, [core.read(span, result), core.call(span, f(), [item()])]),
  ),
);

const filter = generic(
  (t) => [[arrayOf(t), step([t], BOOL)], arrayOf(t)],
  looping(empty, ({ span }, result, item, [, f]) => {
    const keep = core.apply(span, rules.append, [core.read(span, result), item()]);
    return core.branch(span, core.call(span, f(), [item()]), keep);
  }),
);

const reduce = generic(
  (t, u) => [[arrayOf(t), u, step([u, t], u)], u],
  looping(
    ([, initial]) => initial(),
    ({ span }, result, item, [, , f]) =>
      core.assign(span, result, core.call(span, f(), [core.read(span, result), item()])),
  ),
);

/** `len` and `array_length` take whatever has a length. */
const length: Builtin = {
  arity: 1,
  translate(call) {
    const value = call.operand(0);
    const isSized = partsOf(value.type, 'list') || (value.type === STRING && call.name === 'len');
    const role = `The argument of \`${call.name}\``;
    const expr = isSized
      ? value.expr
      : convert(call.translator, value, arrayOf(hole()), call.args[0].span, role);
    return { expr: core.apply(call.span, rows.length, [expr]), type: INT };
  },
};

const at = generic((t) => [[arrayOf(t), INT], t], rows.arrayItem);
const copying = (name: string): Builtin =>
  generic((t) => [[arrayOf(t)], arrayOf(t)], row(name, rules.someItems));
const put = generic((k, v) => [[mapOf(k, v), k, v], VOID], rows.methodRow('set', rules.stores()));
const remove = generic((k, v) => [[mapOf(k, v), k], VOID], rows.methodRow('delete', nothing));
const size = generic((k, v) => [[mapOf(k, v)], INT], reading(member(FIRST, 'size'), kinds.SIZE));
const clear = generic((k, v) => [[mapOf(k, v)], VOID], rows.methodRow('clear', nothing));
const popping = row('popItem', (flow) => kinds.join(rules.anItem(flow), flow.operands[1]));

export const COLLECTION_BUILTINS: Readonly<Record<string, Builtin>> = {
  at,
  get: at,
  array_get: at,
  len: length,
  array_length: length,
  array_set: generic((t) => [[arrayOf(t), INT, t], VOID], rows.setArrayItem),
  array_new: generic(
    (t) => [[INT, t], arrayOf(t)],
    row('arrayNew', (flow) => flow.list(flow.operands[1])),
  ),
  array_push: generic((t) => [[arrayOf(t), t], arrayOf(t)], push),
  array_pop: generic(
    (t) => [[arrayOf(t)], t],
    orZero(popping, 'array_pop was given an empty array'),
  ),
  array_remove_at: generic(
    (t) => [[arrayOf(t), INT], arrayOf(t)],
    row('arrayRemoveAt', rules.itself),
  ),
  array_slice: generic(
    (t) => [[arrayOf(t), INT, INT], arrayOf(t)],
    row('arraySlice', rules.someItems),
  ),
  array_sort: copying('arraySort'),
  array_reverse: copying('arrayReverse'),
  array_concat: generic(
    (t) => [[arrayOf(t), arrayOf(t)], arrayOf(t)],
    rows.methodRow('concat', (flow) =>
      flow.list(kinds.join(rules.anItem(flow), flow.items(flow.operands[1]))),
    ),
  ),
  array_contains: generic(
    (t) => [[arrayOf(t), t], BOOL],
    reading(method(FIRST, 'includes', SECOND), kinds.BOOL),
  ),
  array_index_of: generic(
    (t) => [[arrayOf(t), t], INT],
    reading(method(FIRST, 'indexOf', SECOND), rows.POSITION),
  ),
  map,
  filter,
  reduce,
  array_map: map,
  array_filter: filter,
  array_fold: reduce,

  map_new: generic((k, v) => [[], mapOf(k, v)], rules.emptyTable),
  map_put: put,
  map_set: put,
  map_get: generic(
    (k, v) => [[mapOf(k, v), k], v],
    orZero(rows.mapItem, 'The map has no such key'),
  ),
  map_has: generic(
    (k, v) => [[mapOf(k, v), k], BOOL],
    reading(method(FIRST, 'has', SECOND), kinds.BOOL),
  ),
  map_remove: remove,
  map_delete: remove,
  map_length: size,
  map_size: size,
  map_clear: clear,
  map_free: clear,
  map_keys: generic(
    (k, v) => [[mapOf(k, v)], arrayOf(k)],
    rows.methodRow('keys', (flow) => flow.list(flow.keys(flow.operands[0]))),
  ),
  map_values: generic(
    (k, v) => [[mapOf(k, v)], arrayOf(v)],
    rows.methodRow('values', rules.someItems),
  ),
};

const newList: Intrinsic['infer'] = (flow) => flow.list(kinds.NEVER);

/** For each of a list's functions: its type, given the list's and the item's, and its code. */
const LIST_FUNCTIONS: Readonly<Record<string, [Scheme, Code]>> = {
  new: [(list) => [[], list], ({ span }) => core.list(span, [])],
  with_capacity: [(list) => [[INT], list], row('listWithCapacity', newList)],
  push: [(list, t) => [[list, t], VOID], rules.append],
  pop: [(list, t) => [[list], t], row('listPop', rules.anItem)],
  get: [(list, t) => [[list, INT], t], rows.listItem],
  set: [(list, t) => [[list, INT, t], VOID], rows.setListItem],
  insert: [(list, t) => [[list, INT, t], VOID], row('listInsert', rules.stores())],
  remove: [(list, t) => [[list, INT], t], row('listRemove', rules.anItem)],
  length: [(list) => [[list], INT], rows.length],
  capacity: [(list) => [[list], INT], reading('listCapacity', kinds.INT)],
  is_empty: [
    (list) => [[list], BOOL],
    reading(binary(member(FIRST, 'length'), '===', data(0)), kinds.BOOL),
  ],
  clear: [(list) => [[list], VOID], row('listClear', nothing)],
  free: [(list) => [[list], VOID], row('listClear', nothing)],
};

const LIST_FUNCTION = new RegExp(
  `^[lL]ist_(int|float|bool|string|[A-Z]\\w*?)_(${Object.keys(LIST_FUNCTIONS).join('|')})$`,
);

/** `list_int_push`, `List_Point_new` and the like. */
export function listBuiltin(name: string): Builtin | undefined {
  const [, itemName, action] = LIST_FUNCTION.exec(name) ?? [];
  if (action === undefined) return undefined;
  const [scheme, code] = LIST_FUNCTIONS[action];
  const translate = (call: Invocation): Typed => {
    const item = call.translator.type({ kind: 'named', span: call.span, name: itemName, args: [] });
    return generic(() => scheme({ kind: 'list', parts: [item] }, item), code).translate(call);
  };
  return { arity: scheme(INT, INT)[0].length, translate };
}
