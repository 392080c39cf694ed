// The rows of method calls. One name may be a method of several types, or a closure in a Map.
import { arrayMethods } from '../../../runtime/languages/lattice/arrays.js';
import { mapMethods } from '../../../runtime/languages/lattice/maps.js';
import { stringMethods } from '../../../runtime/languages/lattice/strings.js';
import type { Methods } from '../../../runtime/languages/lattice/values.js';
import { forEachChild } from '../../core/children.js';
import { call, type Code, data, logical, member, method, operand } from '../../core/code.js';
import { runtime } from '../../core/code.js';
import type { Flow, Form, Intrinsic } from '../../core/intrinsic.js';
import { giveUp } from '../../core/rows/arithmetic.js';
import * as containers from '../../core/rows/containers.js';
import { gives } from '../../core/rows/library.js';
import { ANY_INT } from '../../core/rows/ranges.js';
import type { Expr } from '../../core/tree.js';
import {
  BOOL,
  FLOAT,
  FUNCTION,
  INSTANCE,
  LIST,
  NEVER,
  NIL,
  OTHER,
  SIZE,
} from '../../core/types.js';
import { STRING, TABLE, TEXT, intRange, isAll, join, only, orNil } from '../../core/types.js';
import { type Type, typeOfKinds } from '../../core/types.js';
import { wordSet } from '../../syntax/scanner.js';
import { callKept, UNIT } from './operators.js';
import { rt, type RuntimeName } from './runtime-names.js';

/** What a call gives, for the part of the receiver that has one kind. */
type Rule = (flow: Flow, receiver: Type, args: readonly Type[]) => Type;

const MUTATORS = wordSet(`
  push/1 pop/0 insert/2 remove_at/1 set/2 set/1 remove/1 merge/1 add/1 clear/0 push_u16/1 push_u32/1
  write_u8/2 write_u16/2 write_u32/2 write_u64/2 write_i64/2 fill/1 resize/1`);

const SCANNERS = wordSet('sum min max sort join');

export const isMutator = (name: string, count: number): boolean => MUTATORS.has(`${name}/${count}`);

/** Whether an iterator's method of this name takes items at once, and so runs its callbacks. */
export const takesItems = (name: string): boolean =>
  /^(next|collect|to_array|count|reduce|any|all)$/.test(name);

export function isBuiltinMethod(name: string): boolean {
  return (
    name === 'add' ||
    name === 'deref' ||
    RECEIVERS.some(({ methods }) => Object.hasOwn(methods, name))
  );
}

const [FIRST, SECOND, THIRD] = [operand(0), operand(1), operand(2)];
const BOOLEAN = typeOfKinds(BOOL);
const POSITION = intRange(-1, 2 ** 32);

const item: Rule = (flow, list) => flow.items(list);
const someItems: Rule = (flow, list) => flow.list(flow.items(list));
const lists = (flow: Flow, items: Type): Type => flow.list(flow.list(items, 1));
const flattened = (flow: Flow, items: Type): Type =>
  flow.list(join(only(items, ~LIST), flow.items(only(items, LIST))));
const called: Rule = (flow, list, [callback]) => flow.call(callback, [flow.items(list)]);
const calledOnEntries: Rule = (flow, map, [callback]) =>
  flow.call(callback, [TEXT, flow.items(map)]);
const after =
  (first: Rule, result: Rule): Rule =>
  (...given) => (first(...given), result(...given));
const storing: Rule = (flow, target, args) => (
  flow.store(target, args[args.length - 1], TEXT),
  UNIT
);

/** Spreads each rule over the names that its key lists. */
function rules(groups: Readonly<Record<string, Rule>>): ReadonlyMap<string, Rule> {
  return new Map(
    Object.entries(groups).flatMap(([names, rule]) =>
      names.split(' ').map((name) => [name, rule] as const),
    ),
  );
}

const ARRAY_RULES = rules({
  'len length': gives(SIZE),
  contains: gives(BOOLEAN),
  index_of: gives(POSITION),
  join: gives(TEXT),
  'push insert': storing,
  'pop remove_at': (...given) => orNil(item(...given)),
  'first last': (...given) => join(item(...given), UNIT),
  'min max': item,
  sum: (...given) => join(ANY_INT, only(item(...given), FLOAT)),
  'slice take drop reverse sort unique': someItems,
  'flat flatten': (flow, list) => flattened(flow, flow.items(list)),
  chunk: (flow, list) => lists(flow, flow.items(list)),
  zip: (flow, list, [other]) => lists(flow, join(flow.items(list), flow.items(other))),
  enumerate: (flow, list) => lists(flow, join(flow.items(list), SIZE)),
  map: (flow, ...given) => flow.list(called(flow, ...given)),
  flat_map: (flow, ...given) => flattened(flow, called(flow, ...given)),
  filter: after(called, someItems),
  each: after(called, gives(NIL)),
  for_each: after(called, gives(UNIT)),
  find: after(called, (...given) => join(item(...given), UNIT)),
  find_index: after(called, gives(POSITION)),
  'any all': after(called, gives(BOOLEAN)),
  partition: after(called, (flow, list) => lists(flow, flow.items(list))),
  group_by: after(called, (flow, ...given) => flow.table(TEXT, someItems(flow, ...given))),
  sort_by: after(
    (flow, list, [order]) => flow.call(order, [flow.items(list), flow.items(list)]),
    someItems,
  ),
  reduce: containers.folded(1, 2),
});

const STRING_RULES = rules({
  'len length count': gives(SIZE),
  'index_of last_index_of': gives(POSITION),
  'is_empty contains starts_with ends_with is_alpha is_digit is_alphanumeric': gives(BOOLEAN),
  'split chars': (flow) => flow.list(TEXT, 2),
  bytes: (flow) => flow.list(intRange(0, 255), 2),
});

const MAP_RULES = rules({
  'len length': gives(SIZE),
  'has contains': gives(BOOLEAN),
  get: (...given) => orNil(item(...given)),
  set: storing,
  remove: gives(UNIT),
  merge: (flow, map, [other]) => storing(flow, map, [flow.items(other)]),
  keys: (flow) => flow.list(TEXT),
  values: someItems,
  entries: (flow, map) => lists(flow, join(TEXT, flow.items(map))),
  for_each: after(calledOnEntries, gives(UNIT)),
  any: after(calledOnEntries, gives(BOOLEAN)),
  // Given anything but a closure, it calls the Map's own entry `all`.
  all: (flow, map, args) =>
    isAll(args[0], FUNCTION) ? (calledOnEntries(flow, map, args), BOOLEAN) : giveUp(flow),
  filter: after(calledOnEntries, (flow, map) => flow.table(TEXT, flow.items(map))),
  map: (flow, ...given) => flow.table(TEXT, calledOnEntries(flow, ...given)),
});

interface Receiver {
  readonly kind: number;
  readonly table: RuntimeName;
  readonly methods: Methods<never>;
  readonly rules: ReadonlyMap<string, Rule>;
}

const RECEIVERS: readonly Receiver[] = [
  { kind: LIST, table: 'arrayMethods', methods: arrayMethods, rules: ARRAY_RULES },
  { kind: STRING, table: 'stringMethods', methods: stringMethods, rules: STRING_RULES },
  { kind: TABLE, table: 'mapMethods', methods: mapMethods, rules: MAP_RULES },
];

function returnsEarly(node: Expr): boolean {
  let found = node.kind === 'Return';
  forEachChild(node, (child) => (found ||= returnsEarly(child)));
  return found;
}

/** JavaScript's own method, which V8 inlines. It passes more arguments, and takes any truth. */
function nativeForm(code: Code, count: number, isPredicate: boolean = false): Form {
  const fits: Form['if'] = (_types, _result, [, callback]) =>
    callback?.kind === 'Func' &&
    callback.params.length === count &&
    !callback.rest &&
    (!isPredicate || (callback.body.type?.kinds === BOOL && !returnsEarly(callback.body)));
  return { when: [LIST, FUNCTION], if: fits, code };
}

const lengthForms = [
  { when: [LIST | STRING], code: member(FIRST, 'length') },
  containers.tableSizeForm,
];
const onText = (name: string): Form => ({
  when: [STRING, STRING],
  code: method(FIRST, name, SECOND),
});

const FORMS = new Map<string, readonly Form[]>(
  Object.entries({
    'len/0': lengthForms,
    'length/0': lengthForms,
    'push/1': [containers.pushForm],
    'pop/0': [
      { when: [LIST], code: logical(method(FIRST, 'pop'), '??', data(null)), items: 'gives' },
    ],
    'get/1': [containers.tableItemForm(data(null))],
    'has/1': [containers.tableHasForm],
    'contains/1': [containers.tableHasForm, onText('includes')],
    'starts_with/1': [onText('startsWith')],
    'set/2': [containers.tableStoreForm],
    'map/1': [nativeForm(method(FIRST, 'map', SECOND), 1)],
    'filter/1': [nativeForm(call(rt('shareItems'), method(FIRST, 'filter', SECOND)), 1, true)],
    'any/1': [nativeForm(method(FIRST, 'some', SECOND), 1, true)],
    'all/1': [nativeForm(method(FIRST, 'every', SECOND), 1, true)],
    'reduce/2': [nativeForm(method(FIRST, 'reduce', SECOND, THIRD), 2)],
  }),
);

/** The methods that give the same kind for a Set, a Buffer, a Range and the rest. */
const OTHER_RESULTS = new Map([
  ['len', SIZE],
  ['has', BOOLEAN],
  ['contains', BOOLEAN],
]);

/** What the rest of the program means for the calls of one method. */
interface Circumstances {
  /** Whether an `impl` gives a builtin type a method of this name. */
  readonly isExtended?: boolean;
  /** Whether operands come in boxes, for the sake of the user's methods. */
  readonly takesBoxes?: boolean;
  /** Whether a task may have to suspend inside it. */
  readonly relays?: boolean;
  /** Whether that may be inside an iterator. */
  readonly pulls?: boolean;
}

/** Takes the receiver and `count` arguments. */
export function methodRow(
  name: string,
  count: number,
  circumstances: Circumstances = {},
): Intrinsic {
  const { isExtended, takesBoxes, pulls } = circumstances;
  const given = Array.from({ length: count + 1 }, (_, index) => operand(index));
  let generic = call(call(rt('methodFor'), FIRST, data(name), data(count)), ...given);
  if (takesBoxes) generic = call(rt('callMethod'), ...given, data(name));
  else if (count === 0 && (name === 'get' || name === 'deref'))
    generic = call(rt('peek'), FIRST, data(name));
  const unknown = circumstances.relays ? callKept : giveUp;
  const relays = circumstances.relays ? call(rt('methodSteps'), ...given, data(name)) : undefined;
  if (name === 'recv' && count === 0) return { generic, waits: rt('receiveSteps') };
  if (isExtended || takesBoxes || (name === 'sort' && count === 1))
    return { generic, relays, infer: unknown };
  const owners = RECEIVERS.filter(
    ({ methods }) => Object.hasOwn(methods, name) && methods[name].length === count + 1,
  );
  const forms = owners.map(({ kind, table }): Form => ({
    when: [kind],
    code: method(runtime(table), name, ...given),
    items: kind === LIST && SCANNERS.has(name) ? 'scans' : undefined,
  }));
  const infer = (flow: Flow): Type => {
    const [receiver, ...args] = flow.operands;
    let result = NEVER;
    for (const { kind, rules } of owners) {
      const rule = rules.get(name) ?? gives(TEXT);
      if (receiver.kinds & kind) result = join(result, rule(flow, only(receiver, kind), args));
    }
    if (receiver.kinds & TABLE && !owners.some(({ kind }) => kind === TABLE)) {
      result = join(result, flow.call(only(flow.items(only(receiver, TABLE)), FUNCTION), args));
    }
    if (receiver.kinds & OTHER && pulls) callKept(flow);
    if (receiver.kinds & INSTANCE) return join(result, unknown(flow));
    if (!(receiver.kinds & OTHER)) return result;
    const known = OTHER_RESULTS.get(name);
    for (const type of known ? [] : args) flow.escape(type);
    return join(result, known ?? flow.apply({}, [UNIT]));
  };
  return { generic, relays, infer, forms: [...(FORMS.get(`${name}/${count}`) ?? []), ...forms] };
}
