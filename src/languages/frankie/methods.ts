// Frankie's methods. A call whose receiver has a known type goes straight to that type's function.
import { parseSignature } from '../../../runtime/values/functions.js';
import { binary, call, type Code, data, object, once, operands, runtime } from '../../core/code.js';
import type { Form, Intrinsic, Rule, Traits } from '../../core/intrinsic.js';
import { giveUp } from '../../core/rows/arithmetic.js';
import * as rows from '../../core/rows/containers.js';
import { scanning } from '../../core/rows/library.js';
import { isNil } from '../../core/rows/logic.js';
import { textLengthForms } from '../../core/rows/text.js';
import * as types from '../../core/types.js';
import { FLOAT, LIST, NEVER, NIL, NUMBER, OTHER, STRING, TABLE, join } from '../../core/types.js';
import { only, typeOfKinds } from '../../core/types.js';
import { wordSet } from '../../syntax/scanner.js';
import { NOTHING, type Row, SIZE, SOME_ITEMS, SUM } from './library.js';
import { takes, TEXT, TEXTS, TO_FLOAT, TO_INT, TRUTH } from './library.js';
import { giving } from './library.js';
import { display } from './operators.js';
import type { RuntimeName } from './runtime-names.js';

type Rows = Readonly<Record<string, Row>>;

const STRING_METHODS: Rows = {
  length: ['textLength', '', { ...SIZE, forms: textLengthForms }],
  size: ['textLength', '', { ...SIZE, forms: textLengthForms }],
  'empty?': ['stringEmpty', '', TRUTH],
  first: ['stringFirst', '', giving(STRING | NIL)],
  last: ['stringLast', '', giving(STRING | NIL)],
  upcase: ['stringUpcase', '', TEXT],
  downcase: ['stringDowncase', '', TEXT],
  reverse: ['stringReverse', '', TEXT],
  strip: ['stringStrip', 'chars?', TEXT],
  lstrip: ['stringLstrip', 'chars?', TEXT],
  rstrip: ['stringRstrip', 'chars?', TEXT],
  chomp: ['stringChomp', '', TEXT],
  chop: ['stringChop', '', TEXT],
  chars: ['stringChars', '', TEXTS],
  lines: ['stringLines', '', TEXTS],
  bytes: ['stringBytes', '', { infer: rows.listOf(types.intRange(0, 255)) }],
  encode: ['stringEncode', 'encoding?', { infer: rows.listOf(types.intRange(0, 255)) }],
  ord: ['stringOrd', '', giving(types.intRange(0, 0x10ffff))],
  split: ['stringSplit', 'sep?', TEXTS],
  'include?': ['stringInclude', 'part', TRUTH],
  'start_with?': ['stringStartWith', 'prefix', TRUTH],
  'end_with?': ['stringEndWith', 'suffix', TRUTH],
  count: ['stringCount', 'part?', SIZE],
  center: ['stringCenter', 'width, pad?', TEXT],
  ljust: ['stringLjust', 'width, pad?', TEXT],
  rjust: ['stringRjust', 'width, pad?', TEXT],
  squeeze: ['stringSqueeze', 'char?', TEXT],
  tr: ['stringTr', 'from, to', TEXT],
  delete: ['stringDelete', 'chars', TEXT],
  replace: ['stringReplace', 'old, new', TEXT],
  gsub: ['gsub', 'pattern, replacement?', { result: STRING }],
  format: ['stringFormat', 'values', TEXT],
  // Python's own, which the reference lets through.
  upper: ['stringUpcase', '', TEXT],
  lower: ['stringDowncase', '', TEXT],
  title: ['stringTitle', '', TEXT],
  capitalize: ['stringCapitalize', '', TEXT],
  startswith: ['stringStartWith', 'prefix', TRUTH],
  endswith: ['stringEndWith', 'suffix', TRUTH],
  find: ['stringFind', 'sub, start?', giving(types.intRange(-1, 2 ** 32))],
  rfind: ['stringRfind', 'sub', giving(types.intRange(-1, 2 ** 32))],
  index: ['stringIndex', 'sub, start?', SIZE],
  isdigit: ['stringIsdigit', '', TRUTH],
  isalpha: ['stringIsalpha', '', TRUTH],
  isalnum: ['stringIsalnum', '', TRUTH],
  isspace: ['stringIsspace', '', TRUTH],
  isupper: ['stringIsupper', '', TRUTH],
  islower: ['stringIslower', '', TRUTH],
  zfill: ['stringZfill', 'width', TEXT],
  splitlines: ['stringSplitlines', '', TEXTS],
  join: ['stringJoin', 'items', TEXT],
};

/** For a method that may be given a block, which it calls with each item. */
function visiting(result: Rule): Traits {
  return { infer: (flow) => (flow.operands.length > 1 ? rows.visits(result)(flow) : result(flow)) };
}

const AN_ITEM: Traits = { infer: rows.anItem };
const ITEM_OR_NIL: Traits = { infer: rows.orNil(rows.anItem) };
const GROUPS: Traits = { infer: (flow) => flow.list(rows.someItems(flow), 1) };
const TEST = visiting(() => typeOfKinds(types.BOOL));
const isEmpty = binary(rows.listLengthForm.code as Code, '===', data(0));

/** Those that only walk the items, and so also serve a range, a hash's keys and a string. */
const SEQUENCE_METHODS: Rows = {
  map: ['vectorMap', 'block?', { result: LIST }],
  map_with_index: ['vectorMapWithIndex', 'block?', { result: LIST }],
  flat_map: ['vectorFlatMap', 'block?', { result: LIST }],
  select: ['vectorSelect', 'block?', visiting(rows.someItems)],
  reject: ['vectorReject', 'block?', visiting(rows.someItems)],
  find: ['vectorFind', 'block', visiting(rows.orNil(rows.anItem))],
  detect: ['vectorFind', 'block', visiting(rows.orNil(rows.anItem))],
  'any?': ['vectorAny', 'block?', TEST],
  'all?': ['vectorAll', 'block?', TEST],
  'none?': ['vectorNone', 'block?', TEST],
  count: ['vectorCount', 'block?', visiting(() => types.SIZE)],
  reduce: ['vectorReduce', 'initial?, block?'],
  inject: ['vectorReduce', 'initial?, block?'],
  sort: ['vectorSort', '', scanning(SOME_ITEMS)],
  sort_by: ['vectorSortBy', 'block?', visiting(rows.someItems)],
  min_by: ['vectorMinBy', 'block?', visiting(rows.orNil(rows.anItem))],
  max_by: ['vectorMaxBy', 'block?', visiting(rows.orNil(rows.anItem))],
  sum_by: ['vectorSumBy', 'block?', visiting(() => typeOfKinds(NUMBER))],
  group_by: ['vectorGroupBy', 'block?', { result: TABLE }],
  sum: ['vectorSum', '', SUM],
  mean: ['vectorMean', '', scanning(giving(FLOAT))],
  min: ['vectorMin', '', scanning(AN_ITEM)],
  max: ['vectorMax', '', scanning(AN_ITEM)],
  reverse: ['vectorReverse', '', scanning(SOME_ITEMS)],
  uniq: ['vectorUniq', '', SOME_ITEMS],
  compact: ['vectorCompact', '', SOME_ITEMS],
  flatten: ['vectorFlatten', 'depth?', { result: LIST }],
  take: ['vectorTake', 'n?', SOME_ITEMS],
  drop: ['vectorDrop', 'n?', SOME_ITEMS],
  chunk: ['vectorSlices', 'n?', GROUPS],
  each_slice: ['vectorSlices', 'n?', GROUPS],
  each_cons: ['vectorWindows', 'n?', GROUPS],
  join: ['vectorJoin', 'sep?', scanning(TEXT)],
  tally: ['vectorTally', '', { infer: (flow) => flow.table(typeOfKinds(STRING), types.SIZE) }],
  zip: ['vectorZip', 'other', { result: LIST }],
  zip_with: ['vectorZipWith', 'other, block?', { result: LIST }],
  product: ['vectorProduct', 'other', { result: LIST }],
  to_a: ['vectorCopy', '', SOME_ITEMS],
};

const VECTOR_METHODS: Rows = {
  ...SEQUENCE_METHODS,
  length: ['vectorLength', '', { ...SIZE, forms: [rows.listLengthForm] }],
  size: ['vectorLength', '', { ...SIZE, forms: [rows.listLengthForm] }],
  'empty?': ['vectorEmpty', '', { ...TRUTH, forms: [{ when: [LIST], code: isEmpty }] }],
  first: ['vectorFirst', '', ITEM_OR_NIL],
  last: ['vectorLast', '', ITEM_OR_NIL],
  push: ['vectorPush', 'item', { infer: rows.stores(rows.itself), forms: [rows.pushForm] }],
  pop: ['vectorPop', '', AN_ITEM],
  'include?': ['vectorInclude', 'item', TRUTH],
  dig: ['anyDig', '...keys'],
  decode: ['vectorDecode', 'encoding?', TEXT],
  append: ['vectorAppend', 'item', { infer: rows.stores(), forms: [rows.pushForm] }],
  insert: ['vectorInsert', 'index, item', { infer: rows.stores() }],
  index: ['vectorIndex', 'item', SIZE],
  extend: ['vectorExtend', 'more', { result: NIL }],
  remove: ['vectorRemove', 'item', NOTHING],
  copy: ['vectorCopy', '', SOME_ITEMS],
  clear: ['vectorClear', '', NOTHING],
};

const FETCH: Traits = {
  infer: (flow) => join(rows.anItem(flow), flow.operands[2] ?? typeOfKinds(NIL)),
};

const REMOVE: Traits = {
  infer: (flow) => {
    flow.reshape(flow.operands[0]);
    return FETCH.infer?.(flow) ?? NEVER;
  },
};

const HASH_METHODS: Rows = {
  keys: ['hashKeys', '', { infer: (flow) => flow.list(flow.keys(flow.operands[0])) }],
  values: ['hashValues', '', { infer: rows.someItems }],
  size: ['hashSize', '', { ...SIZE, forms: [rows.tableSizeForm] }],
  length: ['hashSize', '', { ...SIZE, forms: [rows.tableSizeForm] }],
  count: ['hashSize', '', SIZE],
  'empty?': ['hashEmpty', '', TRUTH],
  'has_key?': ['hashHasKey', 'key', { ...TRUTH, forms: [rows.tableHasForm] }],
  'include?': ['hashHasKey', 'key', { ...TRUTH, forms: [rows.tableHasForm] }],
  fetch: ['hashFetch', 'key, default?', FETCH],
  store: ['hashStore', 'key, value', { infer: rows.stores(rows.itself) }],
  delete: ['hashDelete', 'key', REMOVE],
  merge: ['hashMerge', 'other', { result: TABLE }],
  merge_bang: ['hashMergeBang', 'other', { result: TABLE }],
  dig: ['anyDig', '...keys'],
  to_a: ['hashToA', '', { result: LIST }],
  map_hash: ['hashMapHash', 'block', { result: TABLE }],
  get: ['hashFetch', 'key, default?', FETCH],
  items: ['hashToA', '', { result: LIST }],
  pop: ['hashPop', 'key, default?', REMOVE],
  update: ['hashUpdate', 'other', { result: NIL }],
  copy: ['hashCopy', '', { result: TABLE }],
  clear: ['hashClear', '', { result: NIL }],
};

const ANY_METHODS: Rows = {
  to_s: ['anyToS', '', display],
  to_i: ['anyToI', '', TO_INT],
  to_f: ['anyToF', '', TO_FLOAT],
  'nil?': ['anyIsNil', '', { ...isNil, forms: [{ when: [], code: isNil.generic }] }],
  times: ['times', '', { result: LIST | NIL }],
};

const BY_KIND = [
  [STRING, 'string', STRING_METHODS],
  [LIST, 'vector', VECTOR_METHODS],
  [TABLE, 'hash', HASH_METHODS],
] as const;

/** Whatever answers to these gives an Integer. */
const COUNTING = wordSet('length size');

export const METHOD_NAMES = [STRING_METHODS, VECTOR_METHODS, HASH_METHODS, ANY_METHODS].flatMap(
  Object.keys,
);

const known = new Map<string, Intrinsic>();

/** The row for calling a method with `count` arguments, a block included, on any receiver. */
export function methodRow(name: string, count: number): Intrinsic {
  const key = `${name}/${count}`;
  if (!known.has(key)) known.set(key, describeMethod(name, count));
  return known.get(key) as Intrinsic;
}

function describeMethod(name: string, count: number): Intrinsic {
  const rowIn = (table: Rows): Row | undefined =>
    Object.hasOwn(table, name) ? table[name] : undefined;
  const fits = (row: Row | undefined): row is Row =>
    !!row && takes(parseSignature(name, row[1]), count);
  const universal = rowIn(ANY_METHODS);
  if (fits(universal)) return { ...universal[2], generic: universal[0] };

  const cases = BY_KIND.flatMap(([kinds, key, table]) => {
    const row = rowIn(table);
    return fits(row) ? { kinds, key, generic: row[0], traits: row[2] ?? {} } : [];
  });
  const choices: Record<string, Code> = Object.fromEntries(
    cases.map(({ key, generic }) => [key, runtime(generic)]),
  );
  const sequence = rowIn(SEQUENCE_METHODS);
  if (fits(sequence)) choices.sequence = runtime(sequence[0]);
  const misfits = BY_KIND.filter(([, key, table]) => rowIn(table) && !choices[key]).map(
    ([, key]) => key,
  );
  if (misfits.length > 0) choices.misfits = data(misfits);
  const dispatch = call('dispatcher' satisfies RuntimeName, data(name), object(choices));
  return {
    generic: call(once(`${name}${count || ''}Method`, dispatch), operands()),
    items: cases.find(({ kinds }) => kinds === LIST)?.traits.items,
    forms: cases.flatMap(({ kinds, generic, traits }): Form[] => [
      ...(traits.forms ?? []),
      { when: [kinds], code: generic, items: traits.items },
    ]),
    infer(flow) {
      const [receiver] = flow.operands;
      let result = NEVER;
      let rest = receiver.kinds & ~NIL;
      for (const { kinds, traits } of cases) {
        if (receiver.kinds & kinds)
          result = join(
            result,
            flow.apply(traits, [only(receiver, kinds), ...flow.operands.slice(1)]),
          );
        rest &= ~kinds;
      }
      if (rest === 0) return result;
      if (!COUNTING.has(name)) return join(result, giveUp(flow));
      return join(result, rest & OTHER ? types.intRange(0, Infinity) : NEVER);
    },
  };
}
