// The rows behind the operators.
//
// To inference, INT is any unboxed number, fractions included: `+ - *` treat Ints and Numbers alike,
// so they are native on it. FLOAT is a number that may be boxed. A whole Number such as `5.0` differs
// from an Int only under `/`, in SQLite and in the name of its type, so inference follows each from
// where it is made, and it is boxed only if it can reach one of those.
import { binary, call, type Code, construct, data, once } from '../../core/code.js';
import { operand, operands, raw, unary } from '../../core/code.js';
import { type Flow, type Form, type Intrinsic, withForms } from '../../core/intrinsic.js';
import * as logic from '../../core/rows/logic.js';
import { ANY, BOOL, FLOAT, FUNCTION, INSTANCE, INT, NEVER, NIL, NUMBER } from '../../core/types.js';
import { OTHER, STRING, intRange, isAll, join, only, type Type } from '../../core/types.js';
import { typeOfKinds } from '../../core/types.js';
import { rt, type RuntimeName } from './runtime-names.js';

const [LEFT, RIGHT] = [operand(0), operand(1)];
const NUMBERS = [NUMBER, NUMBER];
const UNBOXED = typeOfKinds(INT);
/** BigInts and BigNums are among the other kinds. */
const NUMERIC = NUMBER | OTHER;

/** Notes that code can tell whether these values are Ints or Numbers. */
export function tellsKinds(flow: Flow, values: readonly Type[] = flow.operands): void {
  for (const type of values) flow.escape(only(type, INT));
}

/** The type of a Number that the operation makes. */
export function madeNumber(flow: Flow): Type {
  return join(UNBOXED, flow.followed(INT) ?? typeOfKinds(FLOAT));
}

/** The forms of a row whose rule gives `madeNumber`, and whose generic code boxes it. */
export function numberForms(generic: Code, when: number[], code: Code, boxes = false): Form[] {
  const needsNoBox: Form['if'] = (_, result) => !(result.kinds & FLOAT);
  return [
    { when, if: needsNoBox, code },
    { when: [], if: needsNoBox, code: call(rt('unboxed'), generic) },
    ...(boxes ? [{ when, code, isRaw: true }] : []),
  ];
}

/** An operator that refuses its operands names their types. */
function mayRefuse(flow: Flow): void {
  if (!flow.operands.every((type) => isAll(type, NUMBER))) tellsKinds(flow);
}

function arithmeticRule(flow: Flow): Type {
  const [a, b = a] = flow.operands.map(({ kinds }) => kinds);
  mayRefuse(flow);
  const big = (a | b) & OTHER && a & NUMERIC && b & NUMERIC ? OTHER : 0;
  return typeOfKinds((a & NUMBER && b & NUMBER ? INT : 0) | big);
}

function arithmetic(generic: RuntimeName, ...forms: Form[]): Intrinsic {
  return { generic, infer: arithmeticRule, forms };
}

function native(symbol: Parameters<typeof binary>[1], right: Code = raw(1)): Form {
  return { when: NUMBERS, code: binary(raw(0), symbol, right) };
}

function dividing(symbol: '/' | '%', check: RuntimeName): Form[] {
  const isNonZero: Form['if'] = (_types, _result, [, by]) =>
    by.kind === 'Literal' ? by.value !== 0 : by.kind === 'Apply' && nonZero.has(by.intrinsic);
  return [{ ...native(symbol), if: isNonZero }, native(symbol, call(check, raw(1)))];
}

const add: Intrinsic = {
  ...arithmetic('add', native('+'), { when: [STRING, STRING], code: binary(LEFT, '+', RIGHT) }),
  infer: (flow) => {
    const [a, b] = flow.operands;
    return join(arithmeticRule(flow), typeOfKinds(a.kinds & b.kinds & STRING));
  },
};

const divide: Intrinsic = {
  ...arithmetic('divide', { when: [INT, INT], code: rt('divideUnboxed') }),
  infer: (flow) => {
    tellsKinds(flow);
    return arithmeticRule(flow);
  },
};

/** For a division of which one side is surely a Number. */
export const divideExactly = arithmetic('divideExactly', ...dividing('/', 'divisor'));

function bitwise(symbol: '&' | '|' | '^'): Intrinsic {
  const generic = call(rt('bitwise'), operands(), data(symbol));
  return {
    generic,
    forms: numberForms(generic, NUMBERS, binary(raw(0), symbol, raw(1))),
    infer: (flow) => {
      const result = arithmeticRule(flow);
      if (!(result.kinds & INT)) return result;
      // The kind of the result is that of the operands.
      const made = madeNumber(flow);
      if (made.kinds & FLOAT) tellsKinds(flow);
      return join(result, made);
    },
  };
}

function ordering(symbol: '<' | '<=' | '>' | '>=', generic: RuntimeName): Intrinsic {
  const infer = (flow: Flow): Type => {
    mayRefuse(flow);
    return typeOfKinds(BOOL);
  };
  return { generic, forms: [native(symbol)], infer };
}

const [equal, unequal] = logic
  .equality(rt('equal'), ANY & ~NUMERIC)
  .map((row, at) => withForms(row, native(at === 0 ? '===' : '!==')));

export const BINARY: Readonly<Record<string, Intrinsic>> = {
  '+': add,
  '-': arithmetic('subtract', native('-')),
  '*': arithmetic('multiply', native('*')),
  '/': divide,
  '%': arithmetic('modulo', ...dividing('%', 'modulus')),
  '<<': arithmetic('shiftUp'),
  '>>': arithmetic('shiftDown'),
  '&': bitwise('&'),
  '|': bitwise('|'),
  '^': bitwise('^'),
  '<': ordering('<', 'less'),
  '<=': ordering('<=', 'lessOrEqual'),
  '>': ordering('>', 'greater'),
  '>=': ordering('>=', 'greaterOrEqual'),
  '==': equal,
  '!=': unequal,
};

/** A sign leaves a whole Number what it was. */
function signed(generic: RuntimeName, code: Code): Intrinsic {
  const infer = ({ operands: [value] }: Flow): Type =>
    join(only(value, NUMERIC), value.kinds & INT ? UNBOXED : NEVER);
  return { generic, forms: [{ when: [INT], code }], infer };
}

export const SIGNS: Readonly<Record<string, Intrinsic>> = {
  '-': signed('negate', unary('-', LEFT)),
  '+': signed('affirm', LEFT),
};

/** `++` and `--`: takes the old value and gives the new one. */
export function step(by: 1 | -1): Intrinsic {
  const code = binary(raw(0), by > 0 ? '+' : '-', data(1));
  const generic = call(rt('step'), LEFT, data(by));
  return { generic, forms: [{ when: [NUMBER], code }], infer: arithmeticRule };
}

export const truthy = logic.truthiness(rt('truthy'), [
  logic.nonZeroForm,
  logic.nonEmptyStringForm,
  { when: [NIL | INSTANCE | FUNCTION], code: binary(LEFT, '!==', data(null)) },
]);

/** The rows of the Number literals that can divide without a check. */
const nonZero = new WeakSet<Intrinsic>();

/** A Number, as a row: a literal would be an integer, or a float that is always boxed. */
export function numberConstant(value: number): Intrinsic {
  const boxed = call('float', data(value));
  const row: Intrinsic =
    (value | 0) === value
      ? { generic: boxed, forms: numberForms(boxed, [], data(value), true), infer: madeNumber }
      : {
          generic: data(value),
          result: intRange(Math.floor(value), Math.ceil(value)),
          reads: true,
        };
  if (value !== 0) nonZero.add(row);
  return row;
}

export function bigConstant(text: string, isFloat: boolean): Intrinsic {
  const generic = isFloat
    ? once(`big${text}`, construct(rt('BigNum'), data(Number(text))))
    : data(BigInt(text));
  return { generic, result: OTHER };
}
