// The intrinsics behind operators and polymorphic builtins. The checker has proved the operands'
// types, so the generic code of a row is often the native operator already.
import * as core from '../../core/build.js';
import { binary, call, data, element, host, logical, member, method } from '../../core/code.js';
import { operand, operands, unary } from '../../core/code.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import * as containers from '../../core/rows/containers.js';
import { reading } from '../../core/rows/library.js';
import { identical, ordering } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import { BOOL, FLOAT, INT, LIST, NIL, SIZE, STRING, intRange, isSafe } from '../../core/types.js';
import { isWithin, join, typeOfKinds } from '../../core/types.js';
import type { Span } from '../../source/source.js';

const [FIRST, SECOND, THIRD] = [operand(0), operand(1), operand(2)];

export const FLOAT_OPERATORS: Readonly<Record<string, Intrinsic>> = Object.fromEntries(
  (['+', '-', '*', '/'] as const).map((sign) => [
    sign,
    reading(binary(FIRST, sign, SECOND), FLOAT),
  ]),
);

export const COMPARISONS: Readonly<Record<string, Intrinsic>> = {
  '==': identical,
  '!=': reading(binary(FIRST, '!==', SECOND), BOOL),
  ...Object.fromEntries(
    (['<', '<=', '>', '>='] as const).map((sign) => [
      sign,
      ordering(sign, binary(FIRST, sign, SECOND)),
    ]),
  ),
};

export const negateFloat = reading(unary('-', FIRST), FLOAT);
export const concatenation = reading(binary(FIRST, '+', SECOND), STRING);
export const elementwise: Intrinsic = { generic: 'elementwise', result: LIST };

export const toFloat: Intrinsic = {
  ...reading(call(host('Number'), FIRST), FLOAT),
  forms: [{ when: [INT], if: ([type]) => isSafe(type), code: FIRST, isRaw: true }],
};

/** An index, or -1. */
export const POSITION = intRange(-1, 2 ** 32);
export const BYTE = intRange(0, 255);
export const toByte: Intrinsic = {
  ...reading('toByte', BYTE),
  forms: [
    { when: [INT], if: ([type]) => isWithin(type, 0, 255), code: FIRST },
    { when: [INT], if: ([type]) => isSafe(type), code: binary(FIRST, '&', data(255)) },
  ],
};

export const absoluteInt: Intrinsic = {
  generic: 'absoluteInt',
  infer: ({ operands: [type] }) =>
    isSafe(type) ? intRange(0, Math.max(-type.min, type.max)) : typeOfKinds(INT),
  forms: [{ when: [INT], if: ([type]) => isSafe(type), code: method(host('Math'), 'abs', FIRST) }],
};

export const plainText = reading(binary(data(''), '+', FIRST), STRING);
export const floatText = reading('floatToString', STRING);
export const printedFloat = reading('formatGeneral', STRING);
export const print = reading('writeBytes', NIL);
export const printLine = reading(call('writeBytes', binary(FIRST, '+', data('\n'))), NIL);

export const length = reading(member(FIRST, 'length'), SIZE);
export const tupleItem: Intrinsic = { generic: element(FIRST, SECOND), infer: containers.anItem };

/** Rows for reading and writing an item, around the runtime's functions that check the index. */
function indexing(read: string, write: string): [Intrinsic, Intrinsic] {
  return [
    { generic: read, forms: containers.listItemForms(read), infer: containers.anItem },
    { generic: write, forms: containers.listStoreForms(write), infer: containers.stores() },
  ];
}

export const [arrayItem, setArrayItem] = indexing('arrayItem', 'setArrayItem');
export const [listItem, setListItem] = indexing('listItem', 'setListItem');

/** `(table, key, otherwise)`. */
export const mapItem: Intrinsic = {
  generic: logical(method(FIRST, 'get', SECOND), '??', THIRD),
  infer: (flow) => join(containers.anItem(flow), flow.operands[2]),
};

/** A method of the first operand. */
export function methodRow(name: string, infer: Intrinsic['infer']): Intrinsic {
  return { generic: method(FIRST, name, operands(1)), infer };
}

/** Ends the program with a message. */
export function failure(span: Span, message: string, how: 'fail' | 'violate' = 'fail'): Expr {
  return core.apply(span, reading(how, 0), [core.literal(span, message)]);
}

export function unmatched(span: Span): Expr {
  return failure(span, 'No arm of the match fits the value');
}
