// The built-in methods of strs, bytes, lists, maps, sets and nums, as rows.
import { paramsOfMethod } from '../../../runtime/languages/horse64/signatures.js';
import { arrange, parseSignature } from '../../../runtime/values/functions.js';
import { call, data, host, method, once, operand, operands, runtime } from '../../core/code.js';
import type { Flow, Form, Intrinsic, Rule } from '../../core/intrinsic.js';
import { pushForm, tableHasForm } from '../../core/rows/containers.js';
import { gives } from '../../core/rows/library.js';
import { BOOL, INT, LIST, NIL, NUMBER, OTHER, STRING, TABLE } from '../../core/types.js';
import { intRange, isSafe, join, NEVER, only, orNil, SIZE } from '../../core/types.js';
import { type Kinds, type Type, typeOfKinds, UNKNOWN } from '../../core/types.js';
import { forAnyKey } from './operators.js';
import { rt } from './runtime-names.js';

/** The names, the kinds with a table of methods that have them, the rule, and any special forms. */
type Row = readonly [names: string, on: Kinds, rule: Rule, forms?: readonly Form[]];

const TABLES = [
  [STRING, rt('strMethods')],
  [LIST, rt('listMethods')],
  [TABLE, rt('mapMethods')],
] as const;

const lists = (flow: Flow): Type => only(flow.operands[0], LIST);
const anItem: Rule = (flow) => flow.items(lists(flow));
/** A str for a str, and bytes for bytes. */
const sameText: Rule = (flow) => only(flow.operands[0], STRING | OTHER);
/** A copy is taken for the original, which can hold no less. */
const sameKind: Rule = (flow) => only(flow.operands[0], STRING | LIST | TABLE | OTHER);

const adds: Rule = (flow) => {
  const item = flow.operands[flow.operands.length - 1];
  flow.store(lists(flow), item);
  if (flow.operands[0].kinds & OTHER) flow.escape(item);
  return typeOfKinds(NIL);
};

const deletes: Rule = (flow) => {
  flow.reshape(flow.operands[0]);
  return typeOfKinds(NIL);
};

const makesSet: Rule = (flow) => {
  flow.escape(anItem(flow));
  return typeOfKinds(OTHER);
};

const joins: Rule = ({ operands: [a, b] }) => typeOfKinds(STRING | ((a.kinds | b.kinds) & OTHER));

const ROWS: readonly Row[] = [
  ['sub subfirst sublast', STRING | LIST, sameKind],
  ['first last', STRING | LIST, (flow) => join(anItem(flow), sameText(flow))],
  ['find rfind', STRING | LIST, () => orNil(intRange(1, SIZE.max))],
  ['has', STRING | LIST | TABLE, gives(BOOL), [forAnyKey(tableHasForm)]],
  ['join', STRING | LIST, joins],
  ['starts ends startswith endswith', STRING, gives(BOOL)],
  ['trim ltrim rtrim rep replace lower upper glyph_sub', STRING, sameText],
  ['split', STRING, (flow) => flow.list(sameText(flow))],
  ['to_num', STRING, gives(NUMBER)],
  ['as_bytes', STRING, gives(OTHER)],
  ['add append', LIST, adds, [pushForm]],
  ['add_at', LIST, adds],
  ['pop pop_at', LIST, anItem],
  ['reverse sort', LIST, gives(NIL)],
  ['as_set', LIST, makesSet],
  ['del', LIST | TABLE, deletes],
  ['copy', LIST | TABLE, sameKind],
  ['alike', LIST | TABLE, gives(BOOL)],
  ['keys', TABLE, (flow) => flow.list(flow.keys(flow.operands[0]))],
  ['values', TABLE, (flow) => flow.list(flow.items(flow.operands[0]))],
  ['as_list', 0, (flow) => flow.list(UNKNOWN)],
  ['as_hex', 0, gives(STRING)],
  ['value', 0, () => intRange(0, 255)],
];

const asStr: Intrinsic = {
  generic: rt('display'),
  forms: [
    { when: [STRING], code: operand(0) },
    { when: [INT], if: ([value]) => isSafe(value), code: call(host('String'), operand(0)) },
    { when: [NUMBER], code: rt('displayNum') },
  ],
  result: STRING,
  reads: true,
};

function intrinsicOf(name: string, [, on, rule, special = []]: Row): Intrinsic {
  const direct = TABLES.filter(([kind]) => on & kind).map(([kind, table]) => ({
    when: [kind],
    code: method(runtime(table), name, operands()),
  }));
  return {
    generic: call(once(`${name}Method`, call(rt('dispatcher'), data(name))), operands()),
    forms: [...special, ...direct],
    infer: (flow) => (flow.operands[0].kinds === NIL ? NEVER : rule(flow)),
  };
}

export const METHODS: ReadonlyMap<string, Intrinsic> = new Map([
  ['as_str', asStr],
  ...ROWS.flatMap((row) =>
    row[0].split(' ').map((name) => [name, intrinsicOf(name, row)] as const),
  ),
]);

/** The row for a call whose arguments fit as they stand. Any other call is sorted out as it runs. */
export function methodRow(name: string, names: readonly (string | null)[]): Intrinsic | undefined {
  const row = METHODS.get(name);
  const order =
    row && arrange(parseSignature(name, paramsOfMethod(name)), [...names.keys()], names);
  const fits = Array.isArray(order) && names.every((_, index) => order[index] === index);
  return fits ? row : undefined;
}
