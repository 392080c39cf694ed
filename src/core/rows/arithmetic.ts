// Rows for the operators on numbers. A language supplies its generic function and its rules.
import { binary, call, type Code, data, double, math, operand, raw, unary } from '../code.js';
import { type Flow, type Form, type Intrinsic, type Rule, withForms } from '../intrinsic.js';
import type { Expr } from '../tree.js';
import { FLOAT, INT, isAll, isSafe, join, NEVER, NUMBER, STRING } from '../types.js';
import { typeOfKinds, UNKNOWN, type Type } from '../types.js';
import * as ranges from './ranges.js';

export interface Operator {
  /** The runtime function for any operands. */
  readonly generic: string;
  /** Whether integers wrap at 64 bits. Otherwise they grow. */
  readonly wraps?: boolean;
  readonly refusesNil?: string;
  /** The result when an operand is no number. By default inference gives up. */
  readonly others?: Rule;
}

export interface Division extends Operator {
  /** Runtime functions that give a divisor back, or raise if it is zero. */
  readonly checkInt?: string;
  readonly checkFloat?: string;
}

type Operation = (a: Code, b: Code) => Code;

const [LEFT, RIGHT] = [operand(0), operand(1)];

export function giveUp(flow: Flow): Type {
  for (const type of flow.operands) flow.escape(type);
  return UNKNOWN;
}

/** The rule of an operator that gives a float as soon as either side is one. */
export function numberRule(row: Operator, onInts: ranges.RangeRule): Rule {
  return (flow) => {
    const a = flow.operands[0];
    const b = flow.operands[1] ?? a;
    const kinds = a.kinds | b.kinds;
    let result = kinds & ~NUMBER ? (row.others ?? giveUp)(flow) : NEVER;
    if (kinds & FLOAT && a.kinds & NUMBER && b.kinds & NUMBER)
      result = join(result, typeOfKinds(FLOAT));
    if (!(a.kinds & b.kinds & INT)) return result;
    const range = onInts(a, b);
    return join(result, row.wraps && range.kinds === INT ? ranges.wrapped(range) : range);
  };
}

/** The form for two numbers of which at least one is surely a float. */
export function floatForm(code: Code, applies?: Form['if']): Form {
  return {
    when: [NUMBER, NUMBER],
    if: (types, ...rest) =>
      types.some(({ kinds }) => kinds === FLOAT) && (applies?.(types, ...rest) ?? true),
    code,
    isRaw: true,
  };
}

const allSafe = (types: readonly Type[], result: Type): boolean =>
  isSafe(result) && types.every(isSafe);
const isNatural = ({ min }: Type): boolean => min >= 0;

/** Adding zero turns -0 into 0. */
const withoutMinusZero = (code: Code): Code => binary(code, '+', data(0));

function ringOperator(
  row: Operator,
  symbol: '+' | '-' | '*',
  name: string,
  rule: ranges.RangeRule,
): Intrinsic {
  const native = binary(LEFT, symbol, RIGHT);
  const isPlain = (types: readonly Type[]): boolean => symbol !== '*' || types.every(isNatural);
  return {
    ...row,
    infer: numberRule(row, rule),
    forms: [
      {
        when: [INT, INT],
        if: (types, result) => allSafe(types, result) && isPlain(types),
        code: native,
      },
      { when: [INT, INT], if: allSafe, code: withoutMinusZero(native) },
      { when: [INT, INT], code: `${name}${row.wraps ? 'Wrapping' : 'Ints'}` },
      floatForm(binary(double(0), symbol, double(1))),
    ],
  };
}

/** Two strings join. */
export function addition(row: Operator): Intrinsic {
  const others = (flow: Flow): Type =>
    flow.operands.every((type) => isAll(type, STRING))
      ? typeOfKinds(STRING)
      : (row.others ?? giveUp)(flow);
  const numbers = ringOperator({ ...row, others }, '+', 'add', ranges.sumRange);
  const strings = { when: [STRING, STRING], code: binary(LEFT, '+', RIGHT) };
  return withForms(numbers, strings);
}

export function subtraction(row: Operator): Intrinsic {
  return ringOperator(row, '-', 'subtract', ranges.differenceRange);
}

export function multiplication(row: Operator): Intrinsic {
  return ringOperator(row, '*', 'multiply', ranges.productRange);
}

export function negation(row: Operator): Intrinsic {
  return {
    ...row,
    infer: numberRule(row, ranges.negated),
    forms: [
      { when: [INT], if: allSafe, code: binary(data(0), '-', LEFT) },
      { when: [INT], code: row.wraps ? 'negateWrapping' : 'negateInt' },
      { when: [FLOAT], code: unary('-', raw(0)), isRaw: true },
    ],
  };
}

function isNonZero(types: readonly Type[], _result: Type, args: readonly Expr[]): boolean {
  return ranges.excludesZero(types[1]) || (args[1]?.kind === 'Literal' && args[1].value !== 0);
}

/** Forms for a float operation: with the divisor as it is where it cannot be zero, or may be. */
function floatDivisions(row: Division, divide: Operation): Form[] {
  const plain = divide(double(0), double(1));
  if (row.checkFloat === undefined) return [floatForm(plain)];
  return [
    floatForm(plain, isNonZero),
    floatForm(divide(double(0), call(row.checkFloat, double(1)))),
  ];
}

/** Without `checkInt`, a divisor that may be zero is left to the generic function. */
function intDivisions(
  row: Division,
  natural: Operation,
  helper: string,
  small: Operation = natural,
): Form[] {
  const divisors: [Code, NonNullable<Form['if']>][] = [[RIGHT, isNonZero]];
  if (row.checkInt) divisors.push([call(row.checkInt, RIGHT), () => true]);
  const areNatural = (types: readonly Type[]): boolean =>
    types.every((type) => isSafe(type) && isNatural(type));
  return divisors.flatMap(([divisor, applies]): Form[] => [
    {
      when: [INT, INT],
      if: (types, result, args) =>
        applies(types, result, args) && areNatural(types) && ranges.isInt32(result),
      code: small(LEFT, divisor),
    },
    {
      when: [INT, INT],
      if: (types, ...rest) => applies(types, ...rest) && areNatural(types),
      code: natural(LEFT, divisor),
    },
    { when: [INT, INT], if: applies, code: call(helper, LEFT, divisor) },
  ]);
}

const over = (a: Code, b: Code): Code => binary(a, '/', b);
const modulo = (a: Code, b: Code): Code => binary(a, '%', b);
const wholeOver = (a: Code, b: Code): Code => math('floor', over(a, b));

/** V8 keeps what `Math.floor` gives as a double, which slows every index computed from it. */
const smallOver = (a: Code, b: Code): Code => binary(over(a, b), '|', data(0));

/** Always gives a float. */
export function trueDivision(row: Division): Intrinsic {
  const ints = (divisor: Code, applies: NonNullable<Form['if']>): Form => ({
    when: [INT, INT],
    if: (types, ...rest) => types.every(isSafe) && applies(types, ...rest),
    code: over(LEFT, divisor),
    isRaw: true,
  });
  const checked = row.checkInt ? call(row.checkInt, RIGHT) : RIGHT;
  return {
    ...row,
    infer: numberRule(row, () => typeOfKinds(FLOAT)),
    forms: [ints(RIGHT, isNonZero), ints(checked, () => true), ...floatDivisions(row, over)],
  };
}

/** Rounds down, for floats too. */
export function floorDivision(row: Division): Intrinsic {
  const floats = floatDivisions(row, (a, b) => call('floorQuotientOfFloats', a, b));
  return {
    ...row,
    infer: numberRule(row, ranges.quotientRange),
    forms: [
      ...intDivisions(row, wholeOver, 'floorQuotient', smallOver),
      ...(row.checkFloat ? floats : []),
    ],
  };
}

/** C's division: integers round towards zero, and floats do not round. */
export function truncatedDivision(row: Division): Intrinsic {
  return {
    ...row,
    infer: numberRule(row, ranges.quotientRange),
    forms: [
      ...intDivisions(row, wholeOver, 'truncatedQuotient', smallOver),
      ...floatDivisions(row, over),
    ],
  };
}

/** Takes the divisor's sign. Floats are left to the generic function unless `checkFloat` is given. */
export function floorRemainder(row: Division): Intrinsic {
  const floats = floatDivisions(row, (a, b) => call('floorRemainderOfFloats', a, b));
  return {
    ...row,
    infer: numberRule(row, ranges.floorRemainderRange),
    forms: [...intDivisions(row, modulo, 'floorRemainder'), ...(row.checkFloat ? floats : [])],
  };
}

/** Takes the dividend's sign. Floats are as for `floorRemainder`. */
export function truncatedRemainder(row: Division): Intrinsic {
  const signed: Form = {
    when: [INT, INT],
    if: (types, ...rest) =>
      types.every(isSafe) && !isNatural(types[0]) && isNonZero(types, ...rest),
    code: withoutMinusZero(modulo(LEFT, RIGHT)),
  };
  const floats = row.checkFloat ? floatDivisions(row, modulo) : [];
  return {
    ...row,
    infer: numberRule(row, ranges.truncatedRemainderRange),
    forms: [signed, ...intDivisions(row, modulo, 'truncatedRemainder'), ...floats],
  };
}

/**
 * Makes `a * b % m` one operation, since the product alone would often need a BigInt.
 * @param generic The runtime function for all three operands.
 */
export function fusingProducts(
  remainder: Intrinsic,
  product: Intrinsic,
  generic: string,
): Intrinsic {
  const isNative = ([a, b, m]: readonly Type[]): boolean =>
    [a, b].every(isNatural) && m.min > 0 && [a, b, m, ranges.productRange(a, b)].every(isSafe);
  const fused: Intrinsic = {
    generic,
    refusesNil: remainder.refusesNil,
    forms: [
      { when: [INT, INT, INT], if: isNative, code: modulo(binary(LEFT, '*', RIGHT), operand(2)) },
    ],
    infer: (flow) => {
      const [a, b, m] = flow.operands;
      return flow.apply(remainder, [flow.apply(product, [a, b]), m]);
    },
  };
  return {
    ...remainder,
    // The divisor is evaluated before the product can fail, so it must have no effect.
    fuse: ([left, m]) =>
      left.kind === 'Apply' &&
      left.intrinsic === product &&
      (m.kind === 'Literal' || m.kind === 'Read')
        ? [fused, [...left.args, m]]
        : undefined,
  };
}
