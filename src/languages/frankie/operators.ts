// The rows behind Frankie's syntax: operators, indexing, loops and errors.
import { array, call, data, double, element, logical, operand, operands } from '../../core/code.js';
import { raw } from '../../core/code.js';
import { type Flow, type Intrinsic, withForms } from '../../core/intrinsic.js';
import * as arithmetic from '../../core/rows/arithmetic.js';
import * as containers from '../../core/rows/containers.js';
import { scanning } from '../../core/rows/library.js';
import * as logic from '../../core/rows/logic.js';
import { ANY_INT } from '../../core/rows/ranges.js';
import { characterForms } from '../../core/rows/text.js';
import type { Convention } from '../../core/tree.js';
import * as types from '../../core/types.js';
import { BOOL, FLOAT, INT, LIST, NIL, NUMBER, OTHER, STRING, TABLE } from '../../core/types.js';
import { isAll, join, NEVER, only, typeOfKinds, UNKNOWN, type Type } from '../../core/types.js';
import { TEXT } from '../../core/types.js';
import { NOTHING } from '../../core/types.js';
import { reading, rt, type RuntimeName } from './runtime-names.js';

const [FIRST, SECOND, THIRD] = [operand(0), operand(1), operand(2)];

export const convention: Convention = { check: rt('callable'), named: rt('callableWith') };

const strict = {
  refusesNil: rt('nilOperand'),
  checkInt: rt('intDivisor'),
  checkFloat: rt('floatDivisor'),
};

/** `[0] * n` and `"-" * n` repeat, which keeps what inference knows. */
function repetition(flow: Flow): Type {
  const [items, count] = flow.operands;
  if (!isAll(count, NUMBER)) return arithmetic.giveUp(flow);
  if (isAll(items, STRING)) return TEXT;
  return isAll(items, LIST) ? containers.someItems(flow) : arithmetic.giveUp(flow);
}

const multiply = withForms(
  arithmetic.multiplication({ ...strict, generic: rt('multiply'), others: repetition }),
  containers.repetitionForm(rt('multiply')),
);

const plainRemainder = arithmetic.floorRemainder({
  ...strict,
  generic: rt('modulo'),
  checkInt: rt('intModulus'),
  checkFloat: rt('floatModulus'),
});

const sum = arithmetic.addition({ ...strict, generic: rt('add') });

const power: Intrinsic = {
  generic: rt('power'),
  refusesNil: strict.refusesNil,
  // A negative power of an Integer is a Float.
  infer: arithmetic.numberRule({ generic: '' }, (_, n) =>
    n.min >= 0 ? ANY_INT : typeOfKinds(NUMBER),
  ),
  forms: [arithmetic.floatForm(call(rt('floatPower'), double(0), double(1)))],
};

export const [equal, unequal] = logic.equality(rt('equal'), NIL | STRING);

export const BINARY: Readonly<Record<string, Intrinsic>> = {
  '+': {
    ...sum,
    forms: [{ when: [STRING, STRING], code: rt('concatenate') }, ...(sum.forms ?? [])],
  },
  '-': arithmetic.subtraction({ ...strict, generic: rt('subtract') }),
  '*': multiply,
  '/': arithmetic.trueDivision({ ...strict, generic: rt('divide') }),
  '//': arithmetic.floorDivision({
    ...strict,
    generic: rt('floorDivide'),
    checkInt: rt('intFloorDivisor'),
    checkFloat: rt('floatFloorDivisor'),
  }),
  '%': arithmetic.fusingProducts(plainRemainder, multiply, rt('multiplyModulo')),
  '**': power,
  '==': equal,
  '!=': unequal,
  ...logic.orderings({ refusesNil: strict.refusesNil, ordersText: true }),
  '=~': reading('matchOffset', types.orNil(types.SIZE)),
  '|': { generic: rt('merge'), result: TABLE },
};

export const negate = arithmetic.negation({ ...strict, generic: rt('negate') });

export const truthy = logic.truthiness(rt('truthy'), [logic.nonZeroForm, logic.nonEmptyStringForm]);

export const display: Intrinsic = {
  generic: rt('display'),
  forms: [
    { when: [STRING], code: FIRST },
    { when: [FLOAT], code: call(rt('displayFloat'), raw(0)) },
  ],
  result: STRING,
  reads: true,
  items: 'scans',
};

export const PRINTERS: Readonly<Record<string, Intrinsic>> = {
  puts: scanning(reading('puts', NIL)),
  print: scanning(reading('print', NIL)),
  p: reading('inspect', NIL),
};

/** What `target[key]` gives when the key is there. */
function found(flow: Flow): Type {
  const [target, key] = flow.operands;
  let item = join(flow.items(target), target.kinds & STRING ? TEXT : NEVER);
  if (target.kinds & LIST && key.kinds & OTHER) item = join(item, containers.someItems(flow));
  return target.kinds & OTHER ? join(item, UNKNOWN) : item;
}

export const index: Intrinsic = {
  generic: rt('index'),
  infer: (flow) => (flow.operands[0].kinds === NIL ? NEVER : types.orNil(found(flow))),
  forms: [
    ...containers.listItemForms(rt('index')),
    containers.tableItemForm(data(null)),
    ...characterForms(rt('character')),
  ],
};

/** The old value in `target[key] += 1`, which must be there. */
export const existing: Intrinsic = {
  generic: rt('existing'),
  infer: found,
  forms: [
    ...containers.listItemForms(rt('existing')),
    containers.tableItemForm(call(rt('existing'), operands())),
  ],
};

export const setIndex: Intrinsic = {
  generic: rt('setIndex'),
  infer: containers.stores(),
  forms: [...containers.listStoreForms(rt('setIndex')), containers.tableStoreForm],
};

export const slice: Intrinsic = {
  generic: rt('slice'),
  items: 'moves',
  infer: (flow) => {
    const [{ kinds }] = flow.operands;
    return join(kinds & LIST ? containers.someItems(flow) : NEVER, kinds & STRING ? TEXT : NEVER);
  },
};

/** Takes keys and values in turn. */
export const hash: Intrinsic = {
  generic: call(rt('hashOf'), array(operands())),
  infer: containers.tableOfPairs,
};

export const range: Intrinsic = { generic: rt('newRange'), infer: () => typeOfKinds(OTHER) };

/** A bound of a range, or the count of `times`. */
export const bound: Intrinsic = {
  ...logic.kindCheck(rt('bound'), INT),
  infer: ({ operands: [value] }) =>
    join(only(value, INT), value.kinds & BOOL ? types.intRange(0, 1) : NEVER),
};

/** What a loop walks: a vector's items, a hash's keys, a string's characters or a range. */
export const iterable: Intrinsic = {
  generic: rt('iterable'),
  forms: [{ when: [LIST], code: FIRST }],
  infer: (flow) => {
    const [value] = flow.operands;
    const made = join(flow.keys(value), value.kinds & STRING ? TEXT : NEVER);
    return join(
      only(value, LIST | OTHER),
      value.kinds & (TABLE | STRING) ? flow.list(made) : NEVER,
    );
  },
};

// A block of two parameters gets a hash's key and value, but a vector's index and item. These take
// the thing walked, its current item and the item's index.
export const pairFirst: Intrinsic = {
  generic: rt('pairFirst'),
  forms: [
    { when: [TABLE], code: SECOND },
    { when: [LIST | STRING], code: THIRD },
  ],
  infer: ({ operands: [subject, item, at] }) =>
    join(subject.kinds & TABLE ? item : NEVER, subject.kinds & ~TABLE ? at : NEVER),
};

export const pairSecond: Intrinsic = {
  generic: rt('pairSecond'),
  forms: [{ when: [LIST | STRING], code: SECOND }],
  infer: (flow) => {
    const [subject, item] = flow.operands;
    return join(flow.items(only(subject, TABLE)), subject.kinds & ~TABLE ? item : NEVER);
  },
};

/** One part of `a, b = value`. */
export const unpacked: Intrinsic = {
  generic: rt('unpacked'),
  forms: [
    { when: [LIST], code: logical(element(FIRST, SECOND), '??', data(null)), items: 'gives' },
  ],
  infer: (flow) =>
    join(join(flow.items(only(flow.operands[0], LIST)), only(flow.operands[0], ~LIST)), NOTHING),
};

/** Takes two integers, and whether the second is left out. */
export const rangeItems: Intrinsic = {
  generic: rt('rangeItems'),
  infer: (flow) => flow.list(join(flow.operands[0], flow.operands[1])),
};

export const boundMethod: Intrinsic = { generic: rt('boundMethod') };
export const callIfFunction: Intrinsic = { generic: rt('callIfFunction') };
export const unknownName = reading('unknownName', 0);
export const wrongCall = reading('wrongCall', 0);
export const keepConstant: Intrinsic = { generic: rt('keepConstant') };
export const newError: Intrinsic = { generic: rt('newError'), infer: () => typeOfKinds(OTHER) };
export const isError = reading('isError', BOOL);
export const messageOf = reading('messageOf', STRING);
export const requireLate: Intrinsic = { generic: rt('requireLate'), result: NIL };
export const requireIncluded: Intrinsic = { generic: rt('requireIncluded'), result: NIL };
export const runTests: Intrinsic = { generic: rt('runTests'), result: INT };

/** A runtime function that is called only for what it does. */
export const action = (name: RuntimeName): Intrinsic => reading(name, NIL);
