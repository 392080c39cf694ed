// The rows of the operators on nums. To inference a whole num is an integer, however large, and any
// num may be a float. Both are raw doubles, so the only cost left is the check for overflow.
import { binary, call, choose, type Code, data, logical, operands } from '../../core/code.js';
import { math, operand, unary } from '../../core/code.js';
import type { Flow, Form, Intrinsic, Rule } from '../../core/intrinsic.js';
import { giveUp, numberRule } from '../../core/rows/arithmetic.js';
import * as ranges from '../../core/rows/ranges.js';
import type { Expr } from '../../core/tree.js';
import { FLOAT, INT, LIST, NUMBER, OTHER, STRING, TABLE } from '../../core/types.js';
import { intRange, isSafe, isWithin, join, NEVER, only, typeOfKinds } from '../../core/types.js';
import type { Type } from '../../core/types.js';
import { rt, type RuntimeName } from './runtime-names.js';

type Condition = NonNullable<Form['if']>;

const [LEFT, RIGHT] = [operand(0), operand(1)];
const ZERO = data(0);
export const refusesNil = rt('noneOperand');

const isSafeInt = (type: Type): boolean => type.kinds === INT && isSafe(type);
const sizeOf = (arg: Expr | undefined): number =>
  arg?.kind === 'Literal' ? Math.abs(Number(arg.value)) : NaN;
const onNums = (code: Code, applies?: Condition): Form => ({
  when: [NUMBER, NUMBER],
  if: applies,
  code,
});

function row(
  generic: RuntimeName,
  onInts: ranges.RangeRule,
  forms: readonly Form[],
  others: Rule = () => NEVER,
): Intrinsic {
  return { generic, refusesNil, forms, infer: numberRule({ generic, others }, onInts) };
}

/** For each operator that checks its result: the same without the check. */
const unchecked = new Map<Intrinsic, Intrinsic>();

/**
 * An infinity or a NaN lasts through sums, products and dividends. So `a * b + c` needs one check,
 * at the end, and `fuse` takes the checks off the operands.
 */
function checkedOnce(
  make: (check: (code: Code, isNeedless?: Condition) => Form[]) => Intrinsic,
): Intrinsic {
  const checked = (code: Code): Form => onNums(call(rt('finite'), code));
  const alone = make((code, isNeedless) => [
    ...(isNeedless ? [onNums(code, isNeedless)] : []),
    checked(code),
  ]);
  const outer = make((code) => [onNums(code, (types) => types.every(isSafeInt)), checked(code)]);
  const inner = make((code) => [onNums(code)]);
  const loosen = (arg: Expr): Expr => {
    const intrinsic = arg.kind === 'Apply' && unchecked.get(arg.intrinsic);
    return intrinsic ? { ...arg, intrinsic } : arg;
  };
  const fuse: Intrinsic['fuse'] = ([a, b]) => {
    const args = [isQuiet(b) ? loosen(a) : a, alone.generic === 'divide' ? b : loosen(b)];
    return args[0] === a && args[1] === b ? undefined : [outer, args];
  };
  const fusing = { ...alone, fuse };
  for (const intrinsic of [fusing, outer, inner]) unchecked.set(intrinsic, inner);
  return fusing;
}

/** Whether nobody could tell that it ran before an earlier overflow was noticed. */
function isQuiet(node: Expr): boolean {
  if (node.kind === 'GetField') return isQuiet(node.object);
  if (node.kind === 'Apply') return unchecked.has(node.intrinsic) && node.args.every(isQuiet);
  return node.kind === 'Literal' || node.kind === 'Read';
}

/** What is added to the largest double must be huge itself to carry it over. */
const hasSmallTerm: Condition = (types, _, args) =>
  types.some(isSafeInt) || args.some((arg) => sizeOf(arg) < 2 ** 900);

const hasSmallFactors: Condition = (types, _, args) =>
  types.every(isSafeInt) || args.some((arg) => sizeOf(arg) <= 1);

function joined(flow: Flow): Type {
  const [a, b] = flow.operands;
  const shared = a.kinds & b.kinds;
  const mixesSets = (a.kinds & OTHER && b.kinds & LIST) || (a.kinds & LIST && b.kinds & OTHER);
  if (shared & (TABLE | OTHER) || mixesSets) return giveUp(flow);
  const lists = shared & LIST ? flow.list(flow.items(only(join(a, b), LIST))) : NEVER;
  return join(lists, typeOfKinds(shared & STRING));
}

const vecs: Rule = ({ operands: [a] }) => only(a, OTHER);
const fractional = (): Type => typeOfKinds(FLOAT);

const add = checkedOnce((check) => {
  const sum = binary(LEFT, '+', RIGHT);
  const forms = [...check(sum, hasSmallTerm), { when: [STRING, STRING], code: rt('concatenate') }];
  return row('add', ranges.sumRange, forms, joined);
});

const subtract = checkedOnce((check) =>
  row('subtract', ranges.differenceRange, check(binary(LEFT, '-', RIGHT), hasSmallTerm), vecs),
);

const multiply = checkedOnce((check) =>
  row('multiply', ranges.productRange, check(binary(LEFT, '*', RIGHT), hasSmallFactors), vecs),
);

const isNonZero: Condition = ([, b], _, args) => ranges.excludesZero(b) || sizeOf(args[1]) > 0;

const divide = checkedOnce((check) => {
  const shrinks: Condition = ([, b], _, args) => b.kinds === INT || sizeOf(args[1]) >= 1;
  const byNonZero = check(binary(LEFT, '/', RIGHT), shrinks).map((form): Form => ({
    ...form,
    if: (...facts) => isNonZero(...facts) && (form.if?.(...facts) ?? true),
  }));
  const byAny = check(binary(LEFT, '/', call(rt('divisor'), RIGHT)), shrinks);
  return row('divide', fractional, [...byNonZero, ...byAny]);
});

const isAtLeast = (type: Type, min: number): boolean => type.kinds === INT && type.min >= min;
const remainder = binary(LEFT, '%', RIGHT);
const remainderIf = (test: Code): Code => choose(test, remainder, call(rt('modulo'), operands()));
const isNatural = binary(LEFT, '>=', ZERO);

const modulo = row('modulo', ranges.floorRemainderRange, [
  onNums(remainder, ([a, b]) => isAtLeast(a, 0) && isAtLeast(b, 1)),
  onNums(remainderIf(isNatural), ([, b]) => isAtLeast(b, 1)),
  onNums(remainderIf(logical(isNatural, '&&', binary(RIGHT, '>', ZERO)))),
]);

const toThe =
  (exponent: number): Condition =>
  (_types, _result, [, arg]) =>
    arg?.kind === 'Literal' && arg.value === exponent;

const power = row('power', (_, n) => typeOfKinds(n.min >= 0 ? INT : NUMBER), [
  onNums(call(rt('finite'), binary(LEFT, '*', LEFT)), toThe(2)),
  onNums(choose(isNatural, math('sqrt', LEFT), call(rt('power'), operands())), toThe(0.5)),
]);

export const negate = row('negate', ranges.negated, [
  { when: [NUMBER], code: binary(ZERO, '-', LEFT) },
]);

const ALL_BITS = intRange(-(2 ** 31), 2 ** 32 - 1);

/** The values of an operand that a bit operator takes, once rounded. */
function bitsOf(type: Type): Type {
  if (type.kinds & FLOAT) return ALL_BITS;
  const clamp = (bound: number): number => Math.min(Math.max(bound, ALL_BITS.min), ALL_BITS.max);
  return intRange(clamp(type.min), clamp(type.max));
}

function bitRow(
  generic: RuntimeName,
  rule: ranges.RangeRule,
  code: Code,
  fits: Condition,
): Intrinsic {
  const infer: Rule = ({ operands: [a, b = a] }) =>
    a.kinds & NUMBER && b.kinds & NUMBER ? rule(bitsOf(a), bitsOf(b)) : NEVER;
  const applies: Condition = (types, ...rest) =>
    types.every((type) => type.kinds === INT && isWithin(type, ALL_BITS.min, ALL_BITS.max)) &&
    fits(types, ...rest);
  return { generic, refusesNil, infer, forms: [{ when: [], if: applies, code }] };
}

const givesInt32: Condition = (_, result) => ranges.isInt32(result);
const hasSmallCount: Condition = ([, count]) => isWithin(count, 0, 30);
const shifted: ranges.RangeRule = (a, count) =>
  ranges.productRange(a, intRange(1, 2 ** Math.max(0, count.max)));
const halved: ranges.RangeRule = (a) => intRange(0, a.min < 0 ? ALL_BITS.max : a.max);

export const invert = bitRow(
  'invertBits',
  (a) => intRange(-1 - a.max, -1 - a.min),
  unary('~', LEFT),
  givesInt32,
);

export const ARITHMETIC: Readonly<Record<string, Intrinsic>> = {
  '+': add,
  '-': subtract,
  '*': multiply,
  '/': divide,
  '%': modulo,
  '^': power,
  '&': bitRow('andBits', ranges.andRange, binary(LEFT, '&', RIGHT), givesInt32),
  '|': bitRow('orBits', ranges.orRange, binary(LEFT, '|', RIGHT), givesInt32),
  '^^': bitRow('xorBits', ranges.orRange, binary(LEFT, '^', RIGHT), givesInt32),
  '<<': bitRow(
    'shiftBitsLeft',
    shifted,
    binary(LEFT, '*', binary(data(1), '<<', RIGHT)),
    hasSmallCount,
  ),
  '>>': bitRow('shiftBitsRight', halved, binary(LEFT, '>>>', RIGHT), hasSmallCount),
};
