// Rows for bit operators on 64-bit integers. Their generic functions take integers or raise.
import { binary, type Code, data, operand, unary } from '../code.js';
import type { Form, Intrinsic } from '../intrinsic.js';
import { INT, intRange, isSafe, isWithin, type Type } from '../types.js';
import { numberRule, type Operator } from './arithmetic.js';
import * as ranges from './ranges.js';

const [LEFT, RIGHT] = [operand(0), operand(1)];
const unsigned = (code: Code): Code => binary(code, '>>>', data(0));
const isUint32 = (type: Type): boolean => isWithin(type, 0, 2 ** 32 - 1);

export function bitwise(symbol: '&' | '|' | '^', row: Operator): Intrinsic {
  const native = binary(LEFT, symbol, RIGHT);
  // JavaScript's operators see the low 32 bits of any safe integer exactly.
  const fits = (test: (type: Type) => boolean): Form['if'] => {
    return (types, result) => types.every(isSafe) && test(result);
  };
  return {
    ...row,
    infer: numberRule(row, symbol === '&' ? ranges.andRange : ranges.orRange),
    forms: [
      { when: [INT, INT], if: fits(ranges.isInt32), code: native },
      { when: [INT, INT], if: fits(isUint32), code: unsigned(native) },
      { when: [INT, INT], code: { '&': 'bitAnd', '|': 'bitOr', '^': 'bitXor' }[symbol] },
    ],
  };
}

export function complement(row: Operator): Intrinsic {
  return {
    ...row,
    infer: numberRule(row, (a) => intRange(-1 - a.max, -1 - a.min)),
    forms: [
      { when: [INT], if: ([a]) => ranges.isInt32(a), code: unary('~', LEFT) },
      { when: [INT], code: 'bitNot' },
    ],
  };
}

/** A count that may lie outside 0 to 63 is left to the generic function. */
export function shift(symbol: '<<' | '>>', row: Operator): Intrinsic {
  const rule: ranges.RangeRule = (a, count) => {
    if (!isWithin(count, 0, 63)) return ranges.ANY_INT;
    if (symbol === '<<') return ranges.wrapped(ranges.productRange(a, intRange(1, 2 ** count.max)));
    // Even a BigInt has only 64 bits.
    const bound = (limit: number): number => Math.ceil(Math.min(limit, 2 ** 63) / 2 ** count.min);
    return intRange(-bound(Math.max(0, -a.min)), bound(Math.max(0, a.max)));
  };
  const isNative: Form['if'] = ([a, count], result) =>
    ranges.isInt32(a) && ranges.isInt32(result) && isWithin(count, 0, 31);
  return {
    ...row,
    infer: numberRule(row, rule),
    forms: [
      { when: [INT, INT], if: isNative, code: binary(LEFT, symbol, RIGHT) },
      {
        when: [INT, INT],
        if: ([, count]) => isWithin(count, 0, 63),
        code: symbol === '<<' ? 'shiftLeft' : 'shiftRight',
      },
    ],
  };
}
