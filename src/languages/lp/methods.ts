// The methods of strings, lists and dicts, as rows.
import type { dictMethods, listMethods } from '../../../runtime/languages/lp/index.js';
import type { stringMethods } from '../../../runtime/languages/lp/index.js';
import { call, data, logical, method, operand, operands, runtime } from '../../core/code.js';
import type { Flow, Form, Intrinsic } from '../../core/intrinsic.js';
import { giveUp } from '../../core/rows/arithmetic.js';
import * as shared from '../../core/rows/containers.js';
import { BOOL, FUNCTION, LIST, NEVER, NIL, NOTHING, SIZE, STRING } from '../../core/types.js';
import { TABLE, TEXT, intRange, join, only, type Type, typeOfKinds } from '../../core/types.js';
import { elementsOf, keyForms } from './containers.js';

/** The result for the part of the receiver that has the method's type. */
type Rule = (flow: Flow, receiver: Type) => Type;

const text: Rule = () => TEXT;
const texts: Rule = (flow) => flow.list(TEXT);
const bool: Rule = () => typeOfKinds(BOOL);
const size: Rule = () => SIZE;
const position: Rule = () => intRange(-1, SIZE.max);
const nothing: Rule = () => NOTHING;
const items: Rule = (flow, receiver) => flow.list(flow.items(receiver));

const adding =
  (added: (flow: Flow) => Type): Rule =>
  (flow, receiver) => {
    flow.store(receiver, added(flow), TEXT);
    return NOTHING;
  };

const reshaping =
  (rule: Rule): Rule =>
  (flow, receiver) => {
    flow.reshape(receiver);
    return rule(flow, receiver);
  };

const argument = (flow: Flow, index: number): Type => flow.operands[index] ?? NOTHING;
const itemOrDefault: Rule = (flow, receiver) => join(flow.items(receiver), argument(flow, 2));

/** Notes that a `key=` argument is called with each of these items. */
export function callKey(flow: Flow, key: Type | undefined, item: Type): void {
  if (key && key.kinds !== NIL) flow.call(only(key, ~NIL), [item]);
}

/** The values of a dict, or of the pairs that one is made of. */
export function entryValuesOf(flow: Flow, source: Type): Type {
  return join(
    flow.items(only(source, TABLE)),
    elementsOf(flow, elementsOf(flow, only(source, ~TABLE))),
  );
}

const STRING_RULES: Readonly<Record<keyof typeof stringMethods, Rule>> = {
  upper: text,
  lower: text,
  title: text,
  capitalize: text,
  swapcase: text,
  strip: text,
  lstrip: text,
  rstrip: text,
  removeprefix: text,
  removesuffix: text,
  center: text,
  ljust: text,
  rjust: text,
  zfill: text,
  reverse: text,
  repeat: text,
  replace: text,
  join: text,
  format: text,
  find: position,
  index: position,
  rfind: position,
  rindex: position,
  count: size,
  startswith: bool,
  endswith: bool,
  isdigit: bool,
  isnumeric: bool,
  isalpha: bool,
  isalnum: bool,
  isspace: bool,
  islower: bool,
  isupper: bool,
  istitle: bool,
  split: texts,
  rsplit: texts,
  splitlines: texts,
  partition: texts,
  rpartition: texts,
};

const LIST_RULES: Readonly<Record<keyof typeof listMethods, Rule>> = {
  append: adding((flow) => argument(flow, 1)),
  extend: adding((flow) => elementsOf(flow, argument(flow, 1))),
  insert: adding((flow) => argument(flow, 2)),
  pop: (flow, receiver) => join(flow.items(receiver), NOTHING),
  remove: nothing,
  clear: nothing,
  reverse: nothing,
  sort: (flow, receiver) => {
    callKey(flow, flow.operands[1], flow.items(receiver));
    return NOTHING;
  },
  copy: items,
  index: position,
  count: size,
  binary_search: position,
};

const DICT_RULES: Readonly<Record<keyof typeof dictMethods, Rule>> = {
  get: itemOrDefault,
  pop: reshaping(itemOrDefault),
  setdefault: (flow, receiver) => {
    flow.store(receiver, argument(flow, 2), TEXT);
    return flow.items(receiver);
  },
  update: adding((flow) => entryValuesOf(flow, argument(flow, 1))),
  clear: reshaping(nothing),
  keys: texts,
  values: items,
  items: (flow, receiver) => flow.list(flow.list(join(TEXT, flow.items(receiver)), 1)),
  copy: (flow, receiver) => flow.table(TEXT, flow.items(receiver)),
};

const TYPES: readonly { kinds: number; table: string; rules: Readonly<Record<string, Rule>> }[] = [
  { kinds: STRING, table: 'stringMethods', rules: STRING_RULES },
  { kinds: LIST, table: 'listMethods', rules: LIST_RULES },
  { kinds: TABLE, table: 'dictMethods', rules: DICT_RULES },
];

const INLINE_FORMS: ReadonlyMap<string, readonly Form[]> = new Map([
  ['append', [{ ...shared.pushForm, if: (types) => types.length === 2 }]],
  [
    'get',
    keyForms((key) => logical(method(operand(0), 'get', key), '??', operand(2)), {
      if: (types, result) => types.length === 3 && !(result.kinds & (NIL | FUNCTION)),
    }),
  ],
]);

export const METHOD_NAMES: ReadonlySet<string> = new Set(
  TYPES.flatMap(({ rules }) => Object.keys(rules)),
);

/** A call of a method on anything but an object whose class defines it. */
export function methodRow(name: string): Intrinsic {
  const owners = TYPES.filter(({ rules }) => Object.hasOwn(rules, name));
  const known = owners.reduce((all, { kinds }) => all | kinds, NIL);
  const direct = owners.map(({ kinds, table }): Form => ({
    when: [kinds],
    // A dict that came from JavaScript may hold a function of the same name.
    if: ([receiver]) => !(receiver.opaque & TABLE),
    code: method(runtime(table), name, operands()),
  }));
  return {
    generic: call('callMethod', operand(0), data(name), operands(1)),
    forms: [...(INLINE_FORMS.get(name) ?? []), ...direct],
    infer: (flow) => {
      const [receiver] = flow.operands;
      if (receiver.kinds & ~known || receiver.opaque & TABLE) return giveUp(flow);
      const given = owners.filter(({ kinds }) => receiver.kinds & kinds);
      return given
        .map(({ kinds, rules }) => rules[name](flow, only(receiver, kinds)))
        .reduce(join, NEVER);
    },
  };
}
