// Rows that give booleans: comparisons, tests of kind, and truth.
import { binary, call, data, operand, operands, raw, unary } from '../code.js';
import type { Form, Intrinsic } from '../intrinsic.js';
import { ANY, BOOL, INT, isSafe, type Kinds, NIL, NUMBER, only, STRING } from '../types.js';

const [LEFT, RIGHT] = [operand(0), operand(1)];

export const not: Intrinsic = { generic: unary('!', LEFT), result: BOOL, reads: true };

/** JavaScript's `===`, for values that are never boxed. */
export const identical: Intrinsic = {
  generic: binary(LEFT, '===', RIGHT),
  result: BOOL,
  reads: true,
};

export const isNil: Intrinsic = {
  generic: binary(LEFT, '===', data(null)),
  result: BOOL,
  reads: true,
};

/** The test for a `??`. */
export const isNotNil: Intrinsic = { ...isNil, generic: binary(LEFT, '!==', data(null)) };

export interface Ordering {
  readonly generic: string;
  readonly refusesNil?: string;
  /** Whether strings order by code unit, as byte strings do. */
  readonly ordersStrings?: boolean;
}

export function ordering(symbol: '<' | '<=' | '>' | '>=', row: Ordering): Intrinsic {
  const forms: Form[] = [{ when: [NUMBER, NUMBER], code: binary(raw(0), symbol, raw(1)) }];
  if (row.ordersStrings) forms.push({ when: [STRING, STRING], code: binary(LEFT, symbol, RIGHT) });
  return { ...row, forms, result: BOOL, reads: true };
}

/**
 * `==` and `!=`, in a language where numbers compare by value.
 * @param byIdentity The kinds that equal only themselves, and never raise against another kind.
 */
export function equality(generic: string, byIdentity: Kinds): [Intrinsic, Intrinsic] {
  const row = (symbol: '===' | '!==', code: Intrinsic['generic']): Intrinsic => {
    const same = binary(LEFT, symbol, RIGHT);
    const alike = [INT | byIdentity, STRING, BOOL, NIL];
    const forms: Form[] = [
      { when: [byIdentity, ANY], code: same },
      { when: [ANY, byIdentity], code: same },
      ...alike.map((kinds) => ({ when: [kinds, kinds], code: same })),
      {
        when: [NUMBER, NUMBER],
        if: (types) => types.every(isSafe),
        code: binary(raw(0), symbol, raw(1)),
      },
    ];
    return { generic: code, forms, result: BOOL, reads: true };
  };
  return [row('===', generic), row('!==', unary('!', call(generic, operands())))];
}

/** A language's truthiness. `forms` add to the one for booleans. */
export function truthiness(generic: string, forms: readonly Form[] = []): Intrinsic {
  return { generic, forms: [{ when: [BOOL], code: LEFT }, ...forms], result: BOOL, reads: true };
}

/** Whether a value has one of these kinds. It costs nothing where inference can tell. */
export function kindTest(generic: Intrinsic['generic'], kinds: Kinds): Intrinsic {
  const forms = [
    { when: [kinds], code: data(true) },
    { when: [ANY & ~kinds], code: data(false) },
  ];
  return { generic, forms, result: BOOL, reads: true };
}

/** Gives its first operand back if it has one of these kinds. Otherwise the generic code raises. */
export function kindCheck(generic: Intrinsic['generic'], kinds: Kinds): Intrinsic {
  const isPlain: Form = { when: [kinds], code: LEFT };
  return { generic, forms: [isPlain], infer: (flow) => only(flow.operands[0], kinds) };
}
