// Frankie's global functions.
import { arrange, parseSignature, type Signature } from '../../../runtime/values/functions.js';
import { binary, call, choose, data, double, math, once, operand, raw } from '../../core/code.js';
import { runtime } from '../../core/code.js';
import type { Flow, Form, Intrinsic, Traits } from '../../core/intrinsic.js';
import { giveUp } from '../../core/rows/arithmetic.js';
import { anItem, listLengthForm, listOf, onlyFor, someItems } from '../../core/rows/containers.js';
import { gives, scanning } from '../../core/rows/library.js';
import { kindTest } from '../../core/rows/logic.js';
import { textLengthForms } from '../../core/rows/text.js';
import type { Data } from '../../core/tree.js';
import * as types from '../../core/types.js';
import { BOOL, FLOAT, FUNCTION, INT, LIST, NEVER, NIL, NUMBER, OTHER } from '../../core/types.js';
import { STRING, TABLE, intRange, isAll, isSafe, join, only, type Type } from '../../core/types.js';
import { typeOfKinds } from '../../core/types.js';
import { wordSet } from '../../syntax/scanner.js';
import { display } from './operators.js';
import type { RuntimeName } from './runtime-names.js';

/** The runtime's name, the parameters as in `'x, n?, ...rest'`, and what inference may assume. */
export type Row = readonly [RuntimeName, string, Traits?];

export interface LibraryFunction {
  readonly signature: Signature;
  readonly intrinsic: Intrinsic;
  /** The function as a value. */
  readonly value: Intrinsic;
}

/** Only reads its arguments, and gives a value that holds nothing of them. */
export const giving = (result: types.Kinds | Type): Traits => ({ infer: gives(result) });

export const [TEXT, TRUTH, SIZE, NOTHING] = [STRING, BOOL, types.SIZE, NIL].map(giving);
export const TEXTS: Traits = { infer: listOf(typeOfKinds(STRING)) };
export const SOME_ITEMS: Traits = { infer: onlyFor(LIST, someItems, giveUp) };
const [REAL, OBJECT, WHOLE] = [FLOAT, OTHER, INT].map(giving);

/** The sum of no Floats is the Integer 0. */
export const SUM: Traits = {
  items: 'scans',
  infer: onlyFor(LIST, (flow) => typeOfKinds(isAll(anItem(flow), INT) ? INT : NUMBER), giveUp),
};

const same: Form = { when: [INT], code: operand(0) };

export const TO_INT: Traits = {
  infer: ({ operands: [value] }) => (isAll(value, INT) ? value : typeOfKinds(INT)),
  forms: [same, { when: [FLOAT], code: call('wholePart', raw(0)) }],
};

export const TO_FLOAT: Traits = {
  ...REAL,
  forms: [{ when: [NUMBER], if: ([value]) => isSafe(value), code: double(0), isRaw: true }],
};

const rounding = (name: 'floor' | 'ceil'): Traits => ({
  ...TO_INT,
  forms: [same, { when: [FLOAT], code: call('wholePart', math(name, raw(0))) }],
});

function extreme(symbol: '<' | '>'): Traits {
  const pick = choose(binary(raw(1), symbol, raw(0)), raw(1), raw(0));
  const isPair: Form['if'] = (operands) => operands.length === 2;
  const ofOne = onlyFor(LIST, anItem, giveUp);
  return {
    infer: (flow) => (flow.operands.length === 1 ? ofOne(flow) : flow.operands.reduce(join, NEVER)),
    forms: [
      {
        when: [INT, INT],
        if: (all) => all.length === 2 && all.every(isSafe),
        code: math(symbol === '<' ? 'min' : 'max', raw(0), raw(1)),
      },
      { when: [INT, INT], if: isPair, code: pick },
      { when: [FLOAT, FLOAT], if: isPair, code: pick, isRaw: true },
    ],
  };
}

function magnitude({ operands: [value] }: Flow): Type {
  const ints = value.kinds & (INT | BOOL) ? intRange(0, Math.max(1, value.max, -value.min)) : NEVER;
  return join(ints, only(value, FLOAT));
}

const ABS: Traits = {
  infer: magnitude,
  forms: [
    { when: [INT], if: ([value]) => isSafe(value), code: math('abs', raw(0)) },
    { when: [FLOAT], code: math('abs', raw(0)), isRaw: true },
  ],
};

const SQRT: Traits = {
  ...REAL,
  forms: [
    {
      when: [NUMBER],
      if: ([value]) => isSafe(value),
      code: call('sqrtOfFloat', double(0)),
      isRaw: true,
    },
  ],
};

const sized: Traits = {
  forms: [listLengthForm, ...textLengthForms],
  infer: ({ operands: [value] }) => (value.kinds & OTHER ? intRange(0, Infinity) : types.SIZE),
};
const is = (kinds: types.Kinds): Traits => kindTest('', kinds);

const ROWS: Readonly<Record<string, Row>> = {
  abs: ['abs', 'x', ABS],
  sqrt: ['sqrt', 'x', SQRT],
  floor: ['floor', 'x', rounding('floor')],
  ceil: ['ceil', 'x', rounding('ceil')],
  round: ['round', 'x, n?', REAL],
  min: ['min', '...values', scanning(extreme('<'))],
  max: ['max', '...values', scanning(extreme('>'))],
  clamp: ['clamp', 'x, lo, hi', { infer: (flow) => flow.operands.reduce(join) }],
  sum: ['sum', 'v', SUM],
  mean: ['mean', 'v', scanning(REAL)],
  median: ['median', 'v'],
  stdev: ['stdev', 'v', scanning(REAL)],
  variance: ['variance', 'v', scanning(REAL)],
  seq: ['seq', 'start, stop, step?', { infer: listOf(typeOfKinds(NUMBER)) }],
  linspace: ['linspace', 'start, stop, n', { infer: listOf(typeOfKinds(NUMBER)) }],
  rep: [
    'rep',
    'x, times',
    {
      infer: (flow) =>
        isAll(flow.operands[0], types.SCALAR) ? flow.list(flow.operands[0]) : giveUp(flow),
    },
  ],
  vec: ['vec', 'x', SOME_ITEMS],
  length: ['length', 'x', sized],
  len: ['len', 'x', sized],
  zip: ['zip', '...vecs', { result: LIST }],
  unzip: ['unzip', 'vec', { result: LIST }],
  times: ['times', 'n, fn?'],

  to_int: ['toInt', 'x', TO_INT],
  int: ['int', 'x, base?', WHOLE],
  to_float: ['toFloat', 'x', TO_FLOAT],
  float: ['anyToF', 'x', TO_FLOAT],
  to_str: ['toStr', 'x', display],
  str: ['toStr', 'x', display],
  chr: ['chr', 'code', TEXT],
  ord: ['ord', 'character', SIZE],
  is_integer: ['isInteger', 'x', is(INT)],
  is_float: ['isFloat', 'x', is(FLOAT)],
  is_string: ['isString', 'x', is(STRING)],
  is_vector: ['isVector', 'x', is(LIST)],
  is_nil: ['isNil', 'x', is(NIL)],
  is_bool: ['isBool', 'x', is(BOOL)],

  p: ['inspect', 'value', scanning(NOTHING)],
  pp: ['pp', 'value', scanning(NOTHING)],
  sprintf: ['sprintf', 'fmt, ...args', TEXT],
  format: ['sprintf', 'fmt, ...args', TEXT],
  paste: ['pasteWords', '...parts', TEXT],
  template: ['template', 'tmpl, values', TEXT],
  input: ['input', 'prompt?', TEXT],
  input_int: ['inputInt', 'prompt?', WHOLE],
  input_float: ['inputFloat', 'prompt?', REAL],

  regex: ['regex', 'pattern, flags?', OBJECT],
  match: ['match', 'string, pattern', giving(OTHER | NIL)],
  match_all: ['matchAll', 'string, pattern', giving(LIST)],
  matches: ['matches', 'string, pattern', TRUTH],
  sub: ['sub', 'string, pattern, replacement', { result: STRING }],
  gsub: ['gsub', 'string, pattern, replacement?', { result: STRING }],

  file_read: ['fileRead', 'path', TEXT],
  file_lines: ['fileLines', 'path', TEXTS],
  file_write: ['fileWrite', 'path, content', TRUTH],
  file_append: ['fileAppend', 'path, content', TRUTH],
  file_exists: ['fileExists', 'path', TRUTH],
  file_delete: ['fileDelete', 'path', TRUTH],
  file_copy: ['fileCopy', 'src, dst', TEXT],
  file_rename: ['fileRename', 'src, dst', TRUTH],
  file_mkdir: ['fileMkdir', 'path, recursive?', TRUTH],
  file_open: ['fileOpen', 'path, mode?', OBJECT],
  dir_exists: ['dirExists', 'path', TRUTH],
  dir_list: ['dirList', 'path?', TEXTS],

  json_parse: ['jsonParse', 's'],
  json_dump: ['jsonDump', 'obj, pretty?', TEXT],
  json_read: ['jsonRead', 'path'],
  json_write: ['jsonWrite', 'path, obj, pretty?', TRUTH],
  csv_parse: ['csvParse', 'text, headers?', giving(LIST)],
  csv_dump: ['csvDump', 'data, headers?', TEXT],
  csv_read: ['csvRead', 'path, headers?', giving(LIST)],
  csv_write: ['csvWrite', 'path, data, headers?', TRUTH],
  url_encode: ['urlEncode', 'params', TEXT],
  url_decode: ['urlDecode', 's', giving(TABLE)],

  now: ['now', '', OBJECT],
  today: ['today', '', OBJECT],
  date_parse: ['dateParse', 's, fmt?', OBJECT],
  date_from: ['dateFrom', 'year, month, day, hour?, minute?, second?', OBJECT],

  random: ['random', '', REAL],
  rand: ['rand', 'n?', giving(NUMBER)],
  rand_int: ['randInt', 'a, b', WHOLE],
  rand_float: ['randFloat', 'a, b', REAL],
  rand_seed: ['randSeed', 'n'],
  shuffle: ['shuffle', 'vec', SOME_ITEMS],
  sample: ['sample', 'vec, n?', SOME_ITEMS],

  exit: ['exit', 'code?', { result: 0, reads: true }],
  argv: ['argv', '', TEXTS],
  env: ['env', 'key, default?'],
  sleep: ['sleep', 'seconds'],

  http_get: ['httpGet', 'url, headers?', OBJECT],
  http_post: ['httpPost', 'url, data?, headers?', OBJECT],
  http_put: ['httpPut', 'url, data?, headers?', OBJECT],
  http_delete: ['httpDelete', 'url, headers?', OBJECT],
  web_app: ['webApp', '', OBJECT],
  response: ['response', 'body?, status?, headers?'],
  html_response: ['htmlResponse', 'body?, status?, headers?'],
  json_response: ['jsonResponse', 'data, status?, headers?'],
  redirect: ['redirect', 'location, status?'],
  halt: ['halt', 'status?, body?'],
  db_open: ['dbOpen', 'path?', { ...OBJECT, needs: 'better-sqlite3' }],

  assert_true: ['assertTrue', 'value, msg?', NOTHING],
  assert_nil: ['assertNil', 'value, msg?', NOTHING],
  assert_eq: ['assertEq', 'actual, expected, msg?', NOTHING],
  assert_neq: ['assertNeq', 'actual, expected, msg?', NOTHING],
  assert_match: ['assertMatch', 'value, pattern, msg?', NOTHING],
  assert_raises: ['assertRaises', 'fn, msg?', { result: NIL }],
  assert_raises_typed: ['assertRaisesTyped', 'fn, error_type, msg?', { result: NIL }],
  describe: ['describe', 'title, block', { result: NIL }],
};

export const LIBRARY_NAMES = Object.keys(ROWS);

/** A call of one of these reaches the library even past a variable, so `max = max(v)` is safe. */
export const ALWAYS_CALLED = wordSet(`sum mean min max abs sqrt floor ceil round length vec to_int
  to_float to_str`);

/** `paste`, with its separator first. */
export const pasteWith: Intrinsic = { generic: 'paste' satisfies RuntimeName, ...TEXT };

const functions = new Map<string, LibraryFunction>();

export function libraryFunction(name: string): LibraryFunction | undefined {
  if (!Object.hasOwn(ROWS, name) || functions.has(name)) return functions.get(name);
  const [generic, params, traits] = ROWS[name];
  const signature = parseSignature(name, params);
  const code = call(
    'libraryValue' satisfies RuntimeName,
    runtime(generic),
    data(signature as unknown as Data),
  );
  const value = { generic: once(`${name}Function`, code), result: FUNCTION, needs: traits?.needs };
  const described = { signature, intrinsic: { ...traits, generic }, value };
  functions.set(name, described);
  return described;
}

export function takes(signature: Signature, count: number): boolean {
  return Array.isArray(arrange(signature, Array<null>(count).fill(null), []));
}
