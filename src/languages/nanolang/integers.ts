// The operators on `int`, which wraps at 64 bits and gives 0 for a division by zero.
import { binary, data, logical, operand } from '../../core/code.js';
import { type Intrinsic, withForms } from '../../core/intrinsic.js';
import * as arithmetic from '../../core/rows/arithmetic.js';
import { productRange, sumRange } from '../../core/rows/ranges.js';
import { INT, isSafe, type Type } from '../../core/types.js';

const [A, B, C, M] = [operand(0), operand(1), operand(2), operand(3)];

const wrapping = (generic: string): arithmetic.Operator => ({ generic, wraps: true });
const sum = arithmetic.addition(wrapping('addWrapping'));
const product = arithmetic.multiplication(wrapping('multiplyWrapping'));
const plainRemainder = arithmetic.truncatedRemainder(wrapping('remainderOrZero'));

const remainder = arithmetic.fusingProducts(
  withForms(
    plainRemainder,
    // A zero divisor gives NaN, which like -0 becomes 0.
    {
      when: [INT, INT],
      if: (types) => types.every(isSafe),
      code: logical(binary(A, '%', B), '||', data(0)),
    },
  ),
  product,
  'remainderOfProduct',
);

function isNativeStep(types: readonly Type[]): boolean {
  const [a, b, c, m] = types;
  const results = [productRange(a, b), sumRange(productRange(a, b), c)];
  return m.min > 0 && [...types, ...results].every((type) => isSafe(type) && type.min >= 0);
}

/** `(a * b + c) % m`, the step of most hashes and random numbers, without a BigInt in between. */
const congruentialStep: Intrinsic = {
  generic: 'remainderOfProductSum',
  forms: [
    {
      when: [INT, INT, INT, INT],
      if: isNativeStep,
      code: binary(binary(binary(A, '*', B), '+', C), '%', M),
    },
  ],
  infer: (flow) => {
    const [a, b, c, m] = flow.operands;
    return flow.apply(remainder, [flow.apply(sum, [flow.apply(product, [a, b]), c]), m]);
  },
};

const fuse: Intrinsic['fuse'] = (args) => {
  const [left, divisor] = args;
  const [first, addend] = left.kind === 'Apply' && left.intrinsic === sum ? left.args : [];
  if (first?.kind !== 'Apply' || first.intrinsic !== product) return remainder.fuse?.(args);
  return [congruentialStep, [...first.args, addend, divisor]];
};

export const INT_OPERATORS: Readonly<Record<string, Intrinsic>> = {
  '+': sum,
  '-': arithmetic.subtraction(wrapping('subtractWrapping')),
  '*': product,
  '/': arithmetic.truncatedDivision(wrapping('quotientOrZero')),
  '%': { ...remainder, fuse },
};

export const negateInt = arithmetic.negation(wrapping('negateWrapping'));
