// The rows behind Lattice's syntax: operators, indexing, loops, sharing and checks.
import { array, binary, call, choose, data, element, logical, member } from '../../core/code.js';
import { operand, operands, raw } from '../../core/code.js';
import { type Flow, type Form, type Intrinsic, withForms } from '../../core/intrinsic.js';
import * as arithmetic from '../../core/rows/arithmetic.js';
import * as bits from '../../core/rows/bits.js';
import * as containers from '../../core/rows/containers.js';
import { gives } from '../../core/rows/library.js';
import * as logic from '../../core/rows/logic.js';
import type { Convention } from '../../core/tree.js';
import { ANY, BOOL, FLOAT, FUNCTION, INSTANCE, INT, LIST, NEVER, NIL } from '../../core/types.js';
import { NUMBER, OTHER, SCALAR, STRING, TABLE, TEXT, UNKNOWN, join } from '../../core/types.js';
import { type Kinds, only, type Type, typeOfKinds } from '../../core/types.js';
import { rt, type RuntimeName } from './runtime-names.js';

const [FIRST, SECOND] = [operand(0), operand(1)];
export const UNIT = typeOfKinds(OTHER);

/** The kinds that have no parts, and so are never shared, lent or frozen. */
export const PLAIN = SCALAR | FUNCTION;
const RAW_FLOAT: Form = { when: [FLOAT], code: raw(0), isRaw: true };

export const convention: Convention = { check: rt('callable') };

/** A runtime function that only looks at its operands. */
export function reading(name: RuntimeName, result: Kinds | Type = NIL): Intrinsic {
  return { generic: name, infer: gives(result) };
}

/** One that inference knows nothing about. */
export const opaque = (name: RuntimeName, result?: Kinds): Intrinsic => ({ generic: name, result });

/** Notes a call of a closure that the runtime was given at another time. */
export function callKept(flow: Flow): Type {
  return flow.call(typeOfKinds(FUNCTION), flow.operands);
}

/** A runtime function that may call the user's code, and has a form `nameSteps` that suspends with it. */
export function callingBack(name: RuntimeName, result: Kinds = ANY): Intrinsic {
  return { generic: name, relays: `${name}Steps`, infer: (flow) => only(callKept(flow), result) };
}

const numeric = (name: RuntimeName): arithmetic.Division => ({
  generic: name,
  wraps: true,
  others: () => NEVER,
});

const sum = arithmetic.addition({
  ...numeric('add'),
  others: ({ operands: [a, b] }) => ((a.kinds | b.kinds) & STRING ? TEXT : NEVER),
});
const product = arithmetic.multiplication(numeric('multiply'));
const remainder = arithmetic.truncatedRemainder({ ...numeric('modulo'), checkInt: rt('modulus') });
const joined = binary(FIRST, '+', SECOND);

export const [equal, unequal] = logic.equality(rt('equal'), NIL | STRING | BOOL);

/** For a program in which a struct may have an `eq` field, which `==` calls. */
export const hookedEqual: Intrinsic = {
  ...logic.equality(rt('equalByHook'), NIL | STRING | BOOL)[0],
  relays: rt('equalByHookSteps'),
  infer: (flow) => {
    if (flow.operands.every(({ kinds }) => kinds & INSTANCE)) callKept(flow);
    return typeOfKinds(BOOL);
  },
};

export const BINARY: Readonly<Record<string, Intrinsic>> = {
  '+': withForms(sum, { when: [STRING, INT], code: joined }, { when: [INT, STRING], code: joined }),
  '-': arithmetic.subtraction(numeric('subtract')),
  '*': product,
  '/': arithmetic.truncatedDivision({ ...numeric('divide'), checkInt: rt('divisor') }),
  '%': arithmetic.fusingProducts(remainder, product, rt('multiplyModulo')),
  '&': bits.bitwise('&', numeric('and')),
  '|': bits.bitwise('|', numeric('or')),
  '^': bits.bitwise('^', numeric('xor')),
  '<<': bits.shift('<<', numeric('leftShift')),
  '>>': bits.shift('>>', numeric('rightShift')),
  '==': equal,
  '!=': unequal,
  ...logic.orderings(),
};

export const negate = arithmetic.negation(numeric('negate'));
export const complement = bits.complement(numeric('complement'));

export const truthy = logic.truthiness(rt('truthy'), [logic.nonZeroForm, logic.nonEmptyStringForm]);

export const display: Intrinsic = {
  ...reading('display', STRING),
  items: 'scans',
  forms: [
    { when: [STRING], code: FIRST },
    { when: [INT | BOOL], code: binary(data(''), '+', FIRST) },
    { when: [FLOAT], code: call(rt('displayFloat'), raw(0)) },
  ],
};

function found(flow: Flow): Type {
  const [target, key] = flow.operands;
  let item = join(flow.items(target), typeOfKinds(target.kinds & STRING));
  if (target.kinds & TABLE) item = join(item, typeOfKinds(NIL));
  if (target.kinds & LIST && key.kinds & OTHER) item = join(item, containers.someItems(flow));
  // A tuple's slots are reached here without inference seeing which.
  flow.escape(only(target, INSTANCE));
  return target.kinds & (INSTANCE | OTHER) ? join(item, UNKNOWN) : item;
}

export const index: Intrinsic = {
  generic: rt('index'),
  infer: found,
  forms: [
    ...containers.listItemForms(rt('index')),
    containers.tableItemForm(data(null)),
    {
      when: [STRING, INT],
      code: logical(element(FIRST, SECOND), '??', call(rt('index'), operands())),
    },
  ],
};

/** The same on the path of a write, where a Ref need not mark the part. */
export const indexToChange: Intrinsic = { ...index, generic: rt('indexToChange') };

/** Takes the two bounds. */
export const slice: Intrinsic = {
  generic: rt('slice'),
  items: 'moves',
  infer: (flow) => {
    const [{ kinds }] = flow.operands;
    const items = kinds & LIST ? containers.someItems(flow) : NEVER;
    return kinds & OTHER ? UNKNOWN : join(items, typeOfKinds(kinds & STRING));
  },
};

function stored(flow: Flow): Type {
  const [target, key, value] = flow.operands;
  if (target.kinds & OTHER) flow.escape(value);
  flow.store(target, value, TEXT);
  // A range splices.
  if (key.kinds & OTHER) flow.store(target, flow.items(value), TEXT);
  return typeOfKinds(NIL);
}

export const setIndex: Intrinsic = {
  generic: rt('setIndex'),
  infer: stored,
  forms: [...containers.listStoreForms(rt('setIndex')), containers.tableStoreForm],
};

/** For a value with no slot of that name. An enum's `tag` and `payload` are among those. */
export const field: Intrinsic = {
  generic: rt('field'),
  forms: [containers.tableItemForm(data(null))],
  infer: (flow) => {
    const [target] = flow.operands;
    const entry = join(flow.items(only(target, TABLE)), typeOfKinds(target.kinds & TABLE && NIL));
    return target.kinds & OTHER ? UNKNOWN : entry;
  },
};

export const enumField: Intrinsic = {
  ...field,
  infer: (flow) =>
    flow.operands[0].kinds & INSTANCE ? arithmetic.giveUp(flow) : flow.apply(field, flow.operands),
};

export const setField: Intrinsic = {
  generic: rt('setField'),
  infer: stored,
  forms: [containers.tableStoreForm],
};

export const bound = logic.kindCheck(rt('bound'), INT);

/** What a loop walks. */
export const iterable: Intrinsic = {
  generic: rt('iterable'),
  forms: [{ when: [LIST], code: FIRST }],
  infer: (flow) => {
    const [value] = flow.operands;
    return join(only(value, LIST | OTHER), value.kinds & TABLE ? flow.list(TEXT) : NEVER);
  },
};

/** The same for a task, which takes the item of each turn from `itemOfTurn`. */
export const turnsOf: Intrinsic = { ...iterable, generic: rt('turnsOf') };

/** Takes what is walked, and what the turn gave. */
export const itemOfTurn: Intrinsic = {
  generic: rt('itemOfTurn'),
  relays: rt('itemOfTurnSteps'),
  forms: [{ when: [ANY & ~OTHER], code: SECOND }],
  infer: (flow) => (flow.operands[0].kinds & OTHER ? callKept(flow) : flow.operands[1]),
};

/** Joins the pieces of a literal with `...`. A piece that is no array is one item. */
export const concatenate: Intrinsic = {
  generic: call(rt('concatenate'), array(operands())),
  infer: (flow) => {
    const itemsOf = (piece: Type): Type => join(flow.items(only(piece, LIST)), only(piece, ~LIST));
    return flow.list(flow.operands.map(itemsOf).reduce(join));
  },
};

/** Gives its first operand, or an equal value. One with no parts is left alone. */
export function passing(name: RuntimeName, untouched: Kinds = PLAIN): Intrinsic {
  return {
    generic: name,
    forms: [RAW_FLOAT, { when: [untouched], code: FIRST }],
    infer: containers.itself,
  };
}

/** The same for the bookkeeping of copy on write, which never looks at a list's items. */
function marking(name: RuntimeName, untouched?: Kinds): Intrinsic {
  return { ...passing(name, untouched), items: 'moves' };
}

export const share = marking('share');
export const takeOut = marking('takeOut');
export const shareInstance = marking('shareInstance', ANY & ~INSTANCE);
export const shareItems = marking('shareItems');
export const lend = marking('lend');
export const release: Intrinsic = {
  ...reading('release'),
  items: 'moves',
  forms: [{ when: [PLAIN], code: data(null) }],
};
export const bare = marking('bare', ANY & ~OTHER);

/** The test of `??`, for a value that may be in a box. */
export const isPresent: Intrinsic = {
  generic: binary(call(rt('bare'), FIRST), '!==', data(null)),
  result: BOOL,
  reads: true,
};
export const offer: Intrinsic = { ...release, generic: rt('offer') };
export const offerToMethod: Intrinsic = { ...release, generic: rt('offerToMethod') };
export const accept: Intrinsic = { ...reading('accept'), items: 'moves' };
export const writable = marking('writable');

/** Only for the test of a branch: it gives the marks themselves. */
export const isMarked: Intrinsic = {
  generic: element(FIRST, data('marks'), true),
  items: 'moves',
  forms: [
    { when: [PLAIN], code: data(false) },
    { when: [ANY & ~NIL], code: member(FIRST, 'marks') },
  ],
  result: BOOL,
  reads: true,
};

export const isInstanceOf: Intrinsic = {
  generic: binary(FIRST, 'instanceof', SECOND),
  result: BOOL,
  reads: true,
};

const KINDS = new Map(
  Object.entries({
    Int: INT,
    Float: FLOAT,
    Number: NUMBER,
    String: STRING,
    Bool: BOOL,
    Nil: NIL,
    Array: LIST,
    Map: TABLE,
    Fn: FUNCTION,
    Closure: FUNCTION,
  }),
);

/** Takes a value, the name of its type, and what to call it if it has another. */
export function typeCheck(type: string): Intrinsic {
  const kinds = KINDS.get(type);
  const generic = rt('expectType');
  if (kinds !== undefined) {
    const row = logic.kindCheck(generic, kinds);
    return kinds & FLOAT ? { ...row, forms: [RAW_FLOAT, ...(row.forms ?? [])] } : row;
  }
  const isNative = /^(Set|Range|Channel|Buffer|Ref|Iterator|Unit)$/.test(type);
  const hasName = binary(member(member(FIRST, 'shape'), 'name'), '===', SECOND);
  return {
    generic,
    forms: [{ when: [INSTANCE], code: choose(hasName, FIRST, call(generic, operands())) }],
    infer: ({ operands: [value] }) => only(value, isNative ? OTHER | INSTANCE : INSTANCE),
  };
}

/** The same for a value that may be in a box, which it stays in. */
export function taggedTypeCheck(type: string): Intrinsic {
  const kinds = (KINDS.get(type) ?? INSTANCE) | OTHER;
  return { generic: rt('expectType'), infer: ({ operands: [value] }) => only(value, kinds) };
}

/** Takes names and values in turn. */
export const mapOf: Intrinsic = {
  generic: call(rt('mapOfPairs'), array(operands())),
  infer: (flow) =>
    flow.table(TEXT, flow.operands.filter((_, at) => at % 2 === 1).reduce(join, NEVER)),
};

/** Raises its operand. */
export const fail = reading('fail', 0);
