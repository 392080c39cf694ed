// The rows behind Latch's syntax: operators, items, loops and errors.
import { array, binary, call, data, method, operand, operands, raw } from '../../core/code.js';
import type { Flow, Intrinsic } from '../../core/intrinsic.js';
import * as arithmetic from '../../core/rows/arithmetic.js';
import * as containers from '../../core/rows/containers.js';
import { scanning } from '../../core/rows/library.js';
import * as logic from '../../core/rows/logic.js';
import type { Convention } from '../../core/tree.js';
import * as types from '../../core/types.js';
import { ANY, BOOL, FLOAT, FUNCTION, INT, LIST, NEVER, NIL, OTHER } from '../../core/types.js';
import { STRING, TABLE, TEXT, join, only, type Type, typeOfKinds } from '../../core/types.js';
import { reading, rt, type RuntimeName } from './runtime-names.js';

const [FIRST, SECOND] = [operand(0), operand(1)];

export const convention: Convention = { check: rt('callable') };

/** Operands that are not numbers raise, unless `others` says what they give. */
const numeric = (generic: RuntimeName, others = (_: Flow): Type => NEVER): arithmetic.Division => ({
  generic,
  others,
  wraps: true,
  checkInt: rt('divisor'),
  checkFloat: rt('divisor'),
});

const multiply = arithmetic.multiplication(
  numeric('multiply', (flow) => {
    const lists = only(join(flow.operands[0], flow.operands[1]), LIST);
    return lists.kinds ? flow.list(flow.items(lists)) : NEVER;
  }),
);

const [equal, unequal] = logic.equality(rt('equal'), NIL);

export const range: Intrinsic = {
  generic: rt('range'),
  infer: (flow) => flow.list(only(join(flow.operands[0], flow.operands[1]), INT)),
};

export const BINARY: Readonly<Record<string, Intrinsic>> = {
  '+': arithmetic.addition(
    numeric('add', ({ operands: [a, b] }) => (a.kinds & b.kinds & STRING ? TEXT : NEVER)),
  ),
  '-': arithmetic.subtraction(numeric('subtract')),
  '*': multiply,
  '/': arithmetic.truncatedDivision(numeric('divide')),
  '%': arithmetic.fusingProducts(
    arithmetic.truncatedRemainder(numeric('remainder')),
    multiply,
    rt('remainderOfProduct'),
  ),
  '==': equal,
  '!=': unequal,
  ...logic.orderings(),
  in: {
    ...reading('isIn', BOOL),
    forms: [
      { when: [STRING, TABLE], code: method(SECOND, 'has', FIRST) },
      { when: [STRING, STRING | LIST], code: method(SECOND, 'includes', FIRST) },
    ],
  },
  '..': range,
};

export const negate = arithmetic.negation(numeric('negate'));

/** Takes the right side, and then the left unless that is surely a bool. */
export const rightOfLogical: Intrinsic = {
  ...reading('rightOfLogical', BOOL),
  forms: [{ when: [BOOL], if: ([, left]) => !left || left.kinds === BOOL, code: FIRST }],
};

export const truthy = logic.truthiness(rt('truthy'), [
  { when: [INT], code: binary(FIRST, '!==', data(0)) },
  logic.nonEmptyStringForm,
  { when: [ANY & ~(BOOL | INT | STRING)], code: binary(FIRST, '!==', data(null)) },
]);

export const display: Intrinsic = {
  ...reading('display', STRING),
  items: 'scans',
  forms: [
    { when: [STRING], code: FIRST },
    { when: [INT], code: binary(data(''), '+', FIRST) },
    { when: [FLOAT], code: call(rt('displayFloat'), raw(0)) },
  ],
};

/** Takes keys and values in turn. */
export const dict: Intrinsic = {
  generic: call(rt('newDict'), array(operands())),
  infer: (flow) => flow.table(TEXT, flow.operands.filter((_, at) => at % 2).reduce(join)),
};

export const getItem: Intrinsic = {
  generic: rt('getItem'),
  infer: containers.anItem,
  forms: [
    ...containers.listItemForms(rt('getItem')),
    containers.tableItemForm(call(rt('getItem'), operands())),
  ],
};

export const setItem: Intrinsic = {
  generic: rt('setItem'),
  infer: containers.stores(),
  forms: [...containers.listStoreForms(rt('setItem')), containers.tableStoreForm],
};

/** The fields of a dict, or of what a command or a server answered. */
function aField(flow: Flow): Type {
  const [object] = flow.operands;
  const ofReply = typeOfKinds(object.kinds & OTHER ? STRING | INT | TABLE : 0);
  return join(flow.items(only(object, TABLE)), ofReply);
}

export const getField: Intrinsic = {
  generic: rt('getField'),
  infer: aField,
  forms: [containers.tableItemForm(call(rt('getField'), operands()))],
};

export const fieldOrNull: Intrinsic = {
  generic: rt('fieldOrNull'),
  infer: containers.orNil(aField),
};

export const hasItem = { ...reading('hasItem', BOOL), forms: [containers.tableHasForm] };
export const hasField = { ...reading('hasField', BOOL), forms: [containers.tableHasForm] };
export const slice: Intrinsic = { generic: rt('slice'), infer: containers.someItems };

export const bound = logic.kindCheck(rt('expectInt'), INT);
export const walked = logic.kindCheck(rt('expectList'), LIST);
export const snapshot: Intrinsic = { generic: rt('snapshot'), infer: containers.someItems };
export const namedFunction = logic.kindCheck(rt('namedFunction'), FUNCTION);
export const expectFunction = logic.kindCheck(rt('expectFunction'), FUNCTION);

/** Takes the items, the number of workers and the body. */
export const parallel: Intrinsic = {
  generic: rt('parallel'),
  waits: rt('parallelSteps'),
  spawns: true,
  infer: (flow) => types.orNil(flow.call(flow.operands[2], [containers.anItem(flow)])),
};

/** Whether a variable has been given a value. */
export const isSet: Intrinsic = {
  generic: binary(FIRST, '!==', data(undefined)),
  result: BOOL,
  reads: true,
};

export const enterGuard = reading('enterGuard', types.SIZE);
export const setGuards = reading('setGuards', NIL);
export const describeError = reading('describeError', STRING);
export const semanticError = reading('semanticError', 0);
export const runtimeError = reading('refuse', 0);
export const print = scanning(reading('print', NIL));
export const stop = reading('stop', 0);
