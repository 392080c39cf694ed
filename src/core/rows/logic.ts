// Rows that give booleans: comparisons, tests of kind, and truth.
import { binary, call, data, operand, operands, raw, unary } from '../code.js';
import type { Form, Intrinsic } from '../intrinsic.js';
import { ANY, BOOL, COUNTER, INT, type Kinds, NEVER, NIL, NUMBER, STRING } from '../types.js';
import { intRange, isSafe, only, type Type } from '../types.js';

const [LEFT, RIGHT] = [operand(0), operand(1)];

export const not: Intrinsic = {
  generic: unary('!', LEFT),
  result: BOOL,
  reads: true,
  negates: true,
};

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
  narrows: ([value], holds) => [only(value, holds ? NIL : ~NIL)],
};

/** The test for a `??`. */
export const isNotNil: Intrinsic = {
  ...isNil,
  generic: binary(LEFT, '!==', data(null)),
  narrows: ([value], holds) => [only(value, holds ? ~NIL : NIL)],
};

export interface Ordering {
  readonly refusesNil?: string;
  /** Whether strings order by code unit, as byte strings do. */
  readonly ordersStrings?: boolean;
  /** Whether strings order by code point. */
  readonly ordersText?: boolean;
}

/** All four orderings. The runtime has `less`, `lessOrEqual`, `greater` and `greaterOrEqual`. */
export function orderings(row: Ordering = {}): Record<string, Intrinsic> {
  return {
    '<': ordering('<', 'less', row),
    '<=': ordering('<=', 'lessOrEqual', row),
    '>': ordering('>', 'greater', row),
    '>=': ordering('>=', 'greaterOrEqual', row),
  };
}

export function ordering(
  symbol: '<' | '<=' | '>' | '>=',
  generic: Intrinsic['generic'],
  row: Ordering = {},
): Intrinsic {
  const forms: Form[] = [{ when: [NUMBER, NUMBER], code: binary(raw(0), symbol, raw(1)) }];
  if (row.ordersStrings) forms.push({ when: [STRING, STRING], code: binary(LEFT, symbol, RIGHT) });
  if (row.ordersText) {
    forms.push({ when: [STRING, STRING], if: hasPlainLiteral, code: binary(LEFT, symbol, RIGHT) });
  }
  const kept = row.refusesNil ? ~NIL : ANY;
  const isLess = symbol.startsWith('<');
  const allowsEqual = symbol.endsWith('=');
  const narrows: Intrinsic['narrows'] = (given, holds) => {
    const a = only(given[0], kept);
    const b = only(given[1], kept);
    // Only integers bound each other.
    if (a.kinds !== INT || b.kinds !== INT) return [a, b];
    const gap = allowsEqual === holds ? 0 : 1;
    return isLess === holds
      ? [below(a, b, gap), above(b, a, gap)]
      : [above(a, b, gap), below(b, a, gap)];
  };
  return { generic, refusesNil: row.refusesNil, forms, result: BOOL, reads: true, narrows };
}

/** Code units and code points order alike unless both strings have characters from U+D800 up. */
const hasPlainLiteral: Form['if'] = (_types, _result, args) =>
  args.some((arg) => arg.kind === 'Literal' && !/[\ud800-\uffff]/.test(String(arg.value)));

/** The part of `low` for which `low + gap <= high` can hold. */
function below(low: Type, high: Type, gap: number): Type {
  return within(low, low.min, Math.min(low.max, beside(high.max, -gap)));
}

function above(high: Type, low: Type, gap: number): Type {
  return within(high, Math.max(high.min, beside(low.min, gap)), high.max);
}

function within(type: Type, min: number, max: number): Type {
  return min > max ? NEVER : min === type.min && max === type.max ? type : intRange(min, max);
}

function beside(bound: number, step: number): number {
  return Math.abs(bound) === COUNTER ? bound : bound + step;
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
    // Only nil equals nil.
    const narrows: Intrinsic['narrows'] = ([a, b], holds) =>
      holds === (symbol === '!==') && b.kinds === NIL ? [only(a, ~NIL), b] : [a, b];
    return { generic: code, forms, result: BOOL, reads: true, narrows };
  };
  return [row('===', generic), row('!==', unary('!', call(generic, operands())))];
}

/** Forms of `truthiness`, for a language in which zero and the empty string are false. */
export const nonZeroForm: Form = { when: [NUMBER], code: binary(raw(0), '!==', data(0)) };
export const nonEmptyStringForm: Form = { when: [STRING], code: binary(LEFT, '!==', data('')) };

/** A language's truthiness. `forms` add to the one for booleans. */
export function truthiness(generic: string, forms: readonly Form[] = []): Intrinsic {
  return {
    generic,
    forms: [
      { when: [BOOL], code: LEFT },
      { when: [BOOL | NIL], code: binary(LEFT, '===', data(true)) },
      ...forms,
    ],
    result: BOOL,
    reads: true,
    keepsBooleans: true,
    narrows: ([value], holds) => [holds ? only(value, ~NIL) : value],
  };
}

/** Whether a value has one of these kinds. It costs nothing where inference can tell. */
export function kindTest(generic: Intrinsic['generic'], kinds: Kinds): Intrinsic {
  const forms = [
    { when: [kinds], code: data(true) },
    { when: [ANY & ~kinds], code: data(false) },
  ];
  const narrows: Intrinsic['narrows'] = ([value], holds) => [only(value, holds ? kinds : ~kinds)];
  return { generic, forms, result: BOOL, reads: true, narrows };
}

/** Gives its first operand back if it has one of these kinds. Otherwise the generic code raises. */
export function kindCheck(generic: Intrinsic['generic'], kinds: Kinds): Intrinsic {
  const isPlain: Form = { when: [kinds], code: LEFT };
  return { generic, forms: [isPlain], infer: (flow) => only(flow.operands[0], kinds) };
}
