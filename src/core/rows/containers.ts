// Forms and inference rules for lists and tables, from which languages put their rows together.
import { binary, call, choose, type Code, data, element, logical, member } from '../code.js';
import { method, operand, operands, store } from '../code.js';
import type { Flow, Form, Intrinsic, Rule } from '../intrinsic.js';
import { INT, isAll, join, LIST, NEVER, NIL, only, STRING, TABLE, typeOfKinds } from '../types.js';
import type { Type } from '../types.js';
import { NOTHING } from '../types.js';

const [CONTAINER, KEY, VALUE] = [operand(0), operand(1), operand(2)];

const offset = (base: number): Code => (base === 0 ? KEY : binary(KEY, '-', data(base)));
const isInlineIndex = (base: number): Form['if'] => {
  // A BigInt cannot be offset, and a negative constant would always take the slow path.
  return ([, index]) => index.max >= base && (base === 0 || Number.isFinite(index.max - index.min));
};

/**
 * `list[index]`, in line so that each place learns its own kind of array. The runtime's `slow` takes
 * the same operands, and is called for an index out of range or an item that is nil.
 */
export function listItemForms(slow: string, base: number = 0): Form[] {
  const fallback = call(slow, operands());
  const inline = (item: Code): Code => logical(item, '??', fallback);
  const fits = isInlineIndex(base);
  const forms: Form[] = [
    { when: [LIST, INT], if: fits, code: inline(element(CONTAINER, offset(base))) },
    { when: [LIST | NIL, INT], if: fits, code: inline(element(CONTAINER, offset(base), true)) },
    { when: [LIST | NIL, INT], code: slow },
  ];
  return forms.map((form) => ({ ...form, items: 'gives' }));
}

/** `list[index] = value` as a statement. `slow` is called for an index out of range. */
export function listStoreForms(slow: string, base: number = 0): Form[] {
  const write = (inRange: Code): Code =>
    choose(inRange, store(element(CONTAINER, offset(base)), VALUE), call(slow, operands()));
  const below = binary(KEY, base === 0 ? '<' : '<=', member(CONTAINER, 'length'));
  const inRange = logical(binary(KEY, '>=', data(base)), '&&', below);
  const isList = binary(CONTAINER, '!==', data(null));
  const fits = isInlineIndex(base);
  const isNatural: Form['if'] = (types, ...rest) =>
    types[1].min >= base && !!fits?.(types, ...rest);
  const forms: Form[] = [
    { when: [LIST, INT], if: isNatural, code: write(below) },
    { when: [LIST, INT], if: fits, code: write(inRange) },
    { when: [LIST | NIL, INT], if: isNatural, code: write(logical(isList, '&&', below)) },
    { when: [LIST | NIL, INT], if: fits, code: write(logical(isList, '&&', inRange)) },
    { when: [LIST | NIL, INT], code: slow },
  ];
  return forms.map((form) => ({ ...form, isStatement: true, items: 'takes' }));
}

export const listLengthForm: Form = { when: [LIST], code: member(CONTAINER, 'length') };
export const tableSizeForm: Form = { when: [TABLE], code: member(CONTAINER, 'size') };
export const pushForm: Form = {
  when: [LIST],
  code: method(CONTAINER, 'push', KEY),
  isStatement: true,
  items: 'takes',
};

/** `list * count`, for a language whose `generic` function repeats a list. */
export function repetitionForm(generic: string): Form {
  return { when: [LIST, INT], code: generic, items: 'moves' };
}

// These suit a language whose strings are their own table keys.
export const tableHasForm: Form = { when: [TABLE, STRING], code: method(CONTAINER, 'has', KEY) };
export const tableStoreForm: Form = {
  when: [TABLE, STRING],
  code: method(CONTAINER, 'set', KEY, VALUE),
  isStatement: true,
  items: 'moves',
};

/** `table[key]`, with `missing` for a key that is absent or holds nil. */
export function tableItemForm(missing: Code): Form {
  const code = logical(method(CONTAINER, 'get', KEY), '??', missing);
  return { when: [TABLE, STRING], code, items: 'moves' };
}

/** The type of a literal `{}`, whose contents inference then follows. */
export const emptyTable: Intrinsic = {
  generic: 'newTable',
  infer: (flow) => flow.table(NEVER, NEVER),
};

/** Makes a table of its operands, which are keys and values in turn. */
export const tableOfPairs: Rule = (flow) => {
  const table = flow.table(NEVER, NEVER);
  for (let at = 0; at < flow.operands.length; at += 2)
    flow.store(table, flow.operands[at + 1], flow.operands[at]);
  return table;
};

/** Adds to a list that the compiler made itself, as a statement. */
export const append: Intrinsic = {
  generic: method(CONTAINER, 'push', KEY),
  items: 'takes',
  infer: (flow) => {
    flow.store(flow.operands[0], flow.operands[1]);
    return typeOfKinds(INT);
  },
};

/** Gives its first operand. */
export const itself: Rule = (flow) => flow.operands[0];

/** Gives one of the first operand's items. */
export const anItem: Rule = (flow) => flow.items(flow.operands[0]);

/** Gives a new list of some of the first operand's items: a slice, a copy, a sorted copy. */
export const someItems: Rule = (flow) => flow.list(anItem(flow));

export const listOf =
  (items: Type): Rule =>
  (flow) =>
    flow.list(items);

export const orNil =
  (rule: Rule): Rule =>
  (flow) =>
    join(rule(flow), NOTHING);

/** Stores its last operand in the first, under the one between them if there is one. */
export function stores(result: Rule = () => NOTHING): Rule {
  return (flow) => {
    const { operands: all } = flow;
    flow.store(all[0], all[all.length - 1], all.length > 2 ? all[1] : undefined);
    return result(flow);
  };
}

/** Calls its last operand with each item, and gives a list of the results. */
export const mapped: Rule = (flow) => flow.list(callOnItems(flow));

/** Calls its last operand with each item, and otherwise follows `result`. */
export function visits(result: Rule): Rule {
  return (flow) => {
    callOnItems(flow);
    return result(flow);
  };
}

/** Calls operand `step` with the value so far and each item, starting from operand `start`. */
export function folded(step: number, start: number): Rule {
  return (flow) => {
    // The list is only a cell in which the value so far can grow.
    const soFar = flow.list(flow.operands[start]);
    flow.store(soFar, flow.call(flow.operands[step], [flow.items(soFar), anItem(flow)]));
    return flow.items(soFar);
  };
}

/** Follows `rule` while the first operand has only these kinds or nil, and gives up otherwise. */
export function onlyFor(kinds: number, rule: Rule, otherwise: Rule): Rule {
  return (flow) => {
    const [first] = flow.operands;
    if (first.kinds === NIL) return NEVER;
    return isAll(only(first, ~NIL), kinds) ? rule(flow) : otherwise(flow);
  };
}

function callOnItems(flow: Flow): Type {
  return flow.call(flow.operands[flow.operands.length - 1], [anItem(flow)]);
}
