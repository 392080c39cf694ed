// The built-in functions: how many arguments each takes, and its row.
import { call, double, method, operand, raw } from '../../core/code.js';
import type { Form, Intrinsic, Rule } from '../../core/intrinsic.js';
import * as containers from '../../core/rows/containers.js';
import { anItem, someItems } from '../../core/rows/containers.js';
import { scanning } from '../../core/rows/library.js';
import * as types from '../../core/types.js';
import { BOOL, FLOAT, INT, LIST, NIL, NUMBER, SIZE, STRING } from '../../core/types.js';
import { join, NEVER, typeOfKinds, type Type } from '../../core/types.js';
import { TEXT } from '../../core/types.js';
import { NOTHING } from '../../core/types.js';
import { wordSet } from '../../syntax/scanner.js';
import * as ops from './operators.js';
import { reading, rt, type RuntimeName } from './runtime-names.js';

export interface Arity {
  readonly least: number;
  readonly most: number;
}

export interface Builtin extends Arity {
  /** None for a function that is compiled as a loop. */
  readonly row?: Intrinsic;
  /** Whether no `fn` may take its name. */
  readonly isReserved: boolean;
  readonly changesList: boolean;
}

const RESERVED = wordSet(`print len str int float typeof push keys values range split trim lower
  upper starts_with ends_with contains replace sort filter map each`);
const CHANGE_LISTS = wordSet('push extend insert remove pop list_clear reverse');

const [FIRST, SECOND] = [operand(0), operand(1)];
const OFFSET = types.intRange(-1, SIZE.max);

const following = (generic: RuntimeName, infer: Rule, ...forms: Form[]): Intrinsic => ({
  generic,
  infer,
  forms,
});

export const strings = (generic: RuntimeName): Intrinsic =>
  following(generic, containers.listOf(TEXT));

/** A function of two strings that is one of JavaScript's own methods. */
const searching = (generic: RuntimeName, name: string, result: Intrinsic['result']): Intrinsic => ({
  ...reading(generic, result),
  forms: [{ when: [STRING, STRING], code: method(FIRST, name, SECOND) }],
});

const nothing: Rule = () => NOTHING;

/** Takes items out of its first operand. */
const taking =
  (result: Rule): Rule =>
  (flow) => {
    flow.reshape(flow.operands[0]);
    return result(flow);
  };

/** Puts the items of its second operand into the first. */
const merging: Rule = (flow) => {
  flow.store(flow.operands[0], flow.items(flow.operands[1]), TEXT);
  return NOTHING;
};

const itemOr =
  (absent: Type): Rule =>
  (flow) =>
    join(anItem(flow), flow.operands[2] ?? absent);

/** A key and its value. */
const aPair: Rule = (flow) => flow.list(join(TEXT, anItem(flow)), 1);

const total: Rule = (flow) => typeOfKinds(INT | (anItem(flow).kinds & FLOAT));

const toInt = following(
  'toInt',
  ({ operands: [value] }) => (value.kinds === INT ? value : typeOfKinds(INT)),
  { when: [INT], code: FIRST },
  { when: [FLOAT], code: call(rt('intOfFloat'), raw(0)) },
);

const toFloat: Intrinsic = {
  ...reading('toFloat', FLOAT),
  forms: [{ when: [NUMBER], code: double(0), isRaw: true }],
};

const length: Intrinsic = {
  ...reading('length', SIZE),
  forms: [{ ...containers.listLengthForm, when: [LIST | STRING] }, containers.tableSizeForm],
};

/** The least and the most arguments, and the row. */
const ROWS: Readonly<Record<string, readonly [number, number, Intrinsic?]>> = {
  print: [1, 1, ops.print],
  len: [1, 1, length],
  str: [1, 1, ops.display],
  int: [1, 1, toInt],
  float: [1, 1, toFloat],
  typeof: [1, 1, reading('typeName', STRING)],
  assert: [1, 2, reading('assert', NIL)],

  range: [2, 2, ops.range],
  map: [2, 2],
  filter: [2, 2],
  each: [2, 2],
  push: [2, 2, following('push', containers.stores(containers.itself), containers.pushForm)],
  extend: [2, 2, following('extend', merging)],
  insert: [3, 3, following('insert', containers.stores())],
  remove: [2, 2, following('remove', nothing)],
  pop: [1, 3, following('pop', taking(itemOr(NEVER)))],
  list_clear: [1, 1, following('clearList', nothing)],
  list_copy: [1, 1, following('copyList', someItems)],
  reverse: [1, 1, following('reverse', nothing)],
  sort: [1, 1, scanning(following('sort', someItems))],
  contains: [2, 2, searching('contains', 'includes', BOOL)],
  index: [2, 2, reading('indexOf', SIZE)],
  count: [2, 2, reading('countOf', SIZE)],
  sum: [1, 1, scanning(following('sum', total))],
  max: [1, 1, scanning(following('max', anItem))],
  min: [1, 1, scanning(following('min', anItem))],

  keys: [1, 1, strings('keysOf')],
  values: [1, 1, following('valuesOf', someItems)],
  items: [1, 1, following('itemsOf', (flow) => flow.list(aPair(flow)))],
  get: [2, 3, following('getOr', itemOr(NOTHING))],
  popitem: [1, 1, following('popItem', taking(aPair))],
  update: [2, 2, following('update', merging)],
  setdefault: [3, 3, following('setDefault', containers.stores(anItem))],
  fromkeys: [2, 2, following('fromKeys', (flow) => flow.table(TEXT, flow.operands[1]))],
  dict_clear: [1, 1, following('clearDict', taking(nothing))],
  dict_copy: [1, 1, following('copyDict', (flow) => flow.table(TEXT, anItem(flow)))],

  split: [2, 2, strings('split')],
  trim: [1, 1, reading('strip', STRING)],
  lower: [1, 1, reading('lower', STRING)],
  upper: [1, 1, reading('upper', STRING)],
  starts_with: [2, 2, searching('startsWith', 'startsWith', BOOL)],
  ends_with: [2, 2, searching('endsWith', 'endsWith', BOOL)],
  replace: [3, 3, reading('replace', STRING)],
  repeat: [2, 2, reading('repeat', STRING)],
  str_strip: [1, 2, reading('strip', STRING)],
  str_lstrip: [1, 2, reading('stripStart', STRING)],
  str_rstrip: [1, 2, reading('stripEnd', STRING)],
  str_replace: [3, 4, reading('replace', STRING)],
  str_split: [2, 3, strings('split')],
  str_splitlines: [1, 1, strings('splitLines')],
  str_join: [2, 2, reading('join', STRING)],
  str_lower: [1, 1, reading('lower', STRING)],
  str_upper: [1, 1, reading('upper', STRING)],
  str_capitalize: [1, 1, reading('capitalize', STRING)],
  str_find: [2, 2, searching('findFirst', 'indexOf', OFFSET)],
  str_rfind: [2, 2, searching('findLast', 'lastIndexOf', OFFSET)],
  str_count: [2, 2, reading('countParts', SIZE)],
  str_isdigit: [1, 1, reading('isDigits', BOOL)],
  str_isalpha: [1, 1, reading('isAlphabetic', BOOL)],
};

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries(ROWS).map(([name, [least, most, row]]) => [
    name,
    { least, most, row, isReserved: RESERVED.has(name), changesList: CHANGE_LISTS.has(name) },
  ]),
);
