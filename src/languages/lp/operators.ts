// The rows behind LP's operators and statements.
import { binary, call, data, double, math, member, operand, raw } from '../../core/code.js';
import { type Flow, type Form, type Intrinsic, withForms } from '../../core/intrinsic.js';
import * as arithmetic from '../../core/rows/arithmetic.js';
import * as bits from '../../core/rows/bits.js';
import { repetitionForm } from '../../core/rows/containers.js';
import * as logic from '../../core/rows/logic.js';
import { ANY_INT, excludesZero, productRange, wrapped } from '../../core/rows/ranges.js';
import type { Convention } from '../../core/tree.js';
import { BOOL, FLOAT, FUNCTION, INSTANCE, INT, LIST, NEVER, NIL } from '../../core/types.js';
import { NUMBER, OTHER, STRING, TABLE, isSafe, join, type Kinds, only } from '../../core/types.js';
import { type Type, typeOfKinds } from '../../core/types.js';
import { elementsOf } from './containers.js';
import { reading, rt, type RuntimeName } from './runtime-names.js';

const [LEFT, RIGHT] = [operand(0), operand(1)];

export const convention: Convention = { check: rt('callable'), named: rt('callableWith') };

/**
 * An operator, with what it gives for operands that are not both numbers.
 * @param sequences Which of strings and lists it takes.
 */
function operator(generic: RuntimeName, sequences: Kinds = 0): arithmetic.Operator {
  const others = (flow: Flow): Type => {
    const [a, b = a] = flow.operands;
    const kinds = a.kinds | b.kinds;
    if (kinds & (INSTANCE | OTHER)) return arithmetic.giveUp(flow);
    const made = generic.startsWith('bitwise') ? BOOL | INT : NUMBER;
    const isIntegral = !(kinds & FLOAT) && generic !== 'divide';
    const scalars =
      (kinds & BOOL ? made & (isIntegral ? ~FLOAT : ~0) : 0) | (kinds & sequences & STRING);
    const list = kinds & sequences & LIST ? flow.list(flow.items(only(join(a, b), LIST))) : NEVER;
    return join(typeOfKinds(scalars), list);
  };
  return { generic, wraps: true, refusesNil: rt('nilOperand'), others };
}

const onFloats = (name: RuntimeName): Form =>
  arithmetic.floatForm(call(name, double(0), double(1)));

const sum = arithmetic.addition(operator('add', STRING | LIST));
const product = withForms(
  arithmetic.multiplication(operator('multiply', STRING | LIST)),
  repetitionForm(rt('multiply')),
);

const remainder = withForms(
  arithmetic.floorRemainder({ ...operator('modulo', STRING), checkInt: rt('modulus') }),
  onFloats('moduloFloats'),
);

const quotient: Intrinsic = {
  ...arithmetic.floorDivision(operator('floorDivide')),
  forms: [
    {
      when: [INT, INT],
      if: ([a, b]) => isSafe(a) && isSafe(b) && excludesZero(b) && b.min > 0,
      code: math('floor', binary(LEFT, '/', RIGHT)),
    },
    { when: [INT, INT], code: rt('floorDivideInts') },
    onFloats('floorDivideFloats'),
  ],
};

const isTwo = ({ kinds, min, max }: Type): boolean => kinds === INT && min === 2 && max === 2;

const power: Intrinsic = {
  ...operator('power'),
  infer: (flow) => {
    const isSquare = flow.constant(1) === 2;
    return arithmetic.numberRule(operator('power'), (a) =>
      isSquare ? wrapped(productRange(a, a)) : ANY_INT,
    )(flow);
  },
  forms: [
    {
      when: [INT, INT],
      if: ([, n], result) => isTwo(n) && isSafe(result),
      code: binary(LEFT, '*', LEFT),
    },
    arithmetic.floatForm(binary(raw(0), '*', raw(0)), ([, n]) => isTwo(n)),
    onFloats('powerOfFloats'),
  ],
};

export const BINARY: Readonly<Record<string, Intrinsic>> = {
  '+': sum,
  '-': arithmetic.subtraction(operator('subtract')),
  '*': product,
  '/': arithmetic.trueDivision(operator('divide')),
  '//': quotient,
  '%': arithmetic.fusingProducts(remainder, product, rt('multiplyModulo')),
  '**': power,
  '&': bits.bitwise('&', operator('bitwiseAnd')),
  '|': bits.bitwise('|', operator('bitwiseOr')),
  '^': bits.bitwise('^', operator('bitwiseXor')),
  '<<': bits.shift('<<', operator('leftShift')),
  '>>': bits.shift('>>', operator('rightShift')),
};

/** `+=` extends a list in place. */
const addInPlace: Intrinsic = {
  ...sum,
  generic: rt('addInPlace'),
  infer: (flow) => {
    const list = only(flow.operands[0], LIST);
    if (list.kinds !== 0) flow.store(list, elementsOf(flow, flow.operands[1]));
    return join(list, flow.apply(sum, flow.operands));
  },
};

/** The rows of `op=`. Some change a list, a set or an object in place. */
export const UPDATES: Readonly<Record<string, Intrinsic>> = {
  ...BINARY,
  '+': addInPlace,
  '-': { ...BINARY['-'], generic: rt('subtractInPlace') },
  '&': { ...BINARY['&'], generic: rt('andInPlace') },
  '|': { ...BINARY['|'], generic: rt('orInPlace') },
  '^': { ...BINARY['^'], generic: rt('xorInPlace') },
};

export const UNARY: Readonly<Record<string, Intrinsic>> = {
  '-': arithmetic.negation(operator('negate')),
  '+': { generic: rt('positive'), infer: arithmetic.numberRule(operator('positive'), (a) => a) },
  '~': bits.complement(operator('invert')),
};

const [equal, unequal] = logic.equality(rt('equal'), NIL | STRING);

export const COMPARISONS: Readonly<Record<string, Intrinsic>> = {
  '==': equal,
  '!=': unequal,
  ...logic.orderings({ refusesNil: rt('nilOperand'), ordersStrings: true }),
  is: reading('isSame', BOOL),
};

export const truthy = logic.truthiness(rt('toBool'), [
  logic.nonZeroForm,
  logic.nonEmptyStringForm,
  { when: [LIST], code: binary(member(LEFT, 'length'), '>', data(0)) },
]);

const TESTED_KINDS: Readonly<Record<string, Kinds>> = {
  int: INT,
  float: FLOAT,
  numeric: NUMBER,
  str: STRING,
  bool: BOOL,
  dict: TABLE,
};

/** Whether a value's type, or one of its bases, has this name. */
export function typeTest(name: string): Intrinsic {
  const generic = call(rt('isOfType'), LEFT, data(name));
  return Object.hasOwn(TESTED_KINDS, name)
    ? logic.kindTest(generic, TESTED_KINDS[name])
    : { generic, result: BOOL, reads: true };
}

export const typeOf: Intrinsic = { generic: rt('typeOf'), infer: () => typeOfKinds(FUNCTION) };
export const newError: Intrinsic = { generic: rt('newError'), infer: () => typeOfKinds(OTHER) };
export const toError: Intrinsic = { generic: rt('toError'), result: OTHER };
export const errorValue: Intrinsic = { generic: rt('errorValue'), result: OTHER | INSTANCE };
export const enterContext: Intrinsic = {
  generic: rt('enterContext'),
  waits: rt('enterContextSteps'),
};
export const leaveContext: Intrinsic = { generic: rt('leaveContext'), result: BOOL };
export const callSpread: Intrinsic = { generic: rt('callSpread') };
export const runTests: Intrinsic = { generic: rt('runTests'), result: INT };
export const spawn: Intrinsic = {
  generic: rt('threadSpawn'),
  spawns: true,
  infer: (flow) => {
    flow.escape(flow.call(flow.operands[0], flow.operands.slice(1)));
    return typeOfKinds(OTHER);
  },
};

/** Takes a pointer, the name of a class and a function that makes one of its objects. */
export const cast: Intrinsic = {
  generic: rt('memoryCast'),
  infer: (flow) =>
    join(flow.call(flow.operands[2], []), join(only(flow.operands[0], INSTANCE), typeOfKinds(NIL))),
};
