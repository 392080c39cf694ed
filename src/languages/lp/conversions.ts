// Annotations convert. Each conversion is a row that costs nothing where the type is known.
import type { Scalar } from '../../../runtime/languages/lp/values.js';
import * as core from '../../core/build.js';
import { binary, call, type Code, data, double, logical, math, operand } from '../../core/code.js';
import { raw } from '../../core/code.js';
import { type Form, type Intrinsic, withForms } from '../../core/intrinsic.js';
import { ANY_INT } from '../../core/rows/ranges.js';
import type { Expr } from '../../core/tree.js';
import { BOOL, FLOAT, INT, type Kinds, NIL, NUMBER, STRING, TABLE } from '../../core/types.js';
import { intRange, isAll, isSafe, join, NEVER, only, type Type } from '../../core/types.js';
import type { Annotation } from './ast.js';
import { truthy } from './operators.js';
import { reading, rt, type RuntimeName } from './runtime-names.js';

const VALUE = operand(0);

/** A row that gives a float, which `code` gives raw. */
export function floatRow(code: Code, forms: readonly Form[] = []): Intrinsic {
  return {
    generic: call(rt('float'), code),
    forms: [...forms, { when: [], code, isRaw: true }],
    result: FLOAT,
    reads: true,
  };
}

function intOf(value: Type): Type {
  if (value.kinds & ~(INT | NIL | BOOL)) return ANY_INT;
  return join(
    only(value, INT),
    value.kinds === INT ? NEVER : intRange(0, value.kinds & BOOL ? 1 : 0),
  );
}

const toInt: Intrinsic = {
  generic: rt('toInt'),
  infer: ({ operands: [value] }) => intOf(value),
  forms: [
    { when: [INT], code: VALUE },
    { when: [INT | NIL], code: logical(VALUE, '??', data(0)) },
    { when: [FLOAT], code: call(rt('intOfFloat'), raw(0)) },
  ],
};

/** An integer that is cut down to these bounds. */
function narrowing(generic: RuntimeName, bounds: Type): Intrinsic {
  const fits = (value: Type): boolean => value.min >= bounds.min && value.max <= bounds.max;
  return {
    generic,
    infer: ({ operands: [value] }) => (fits(intOf(value)) ? intOf(value) : bounds),
    forms: [{ when: [INT], if: ([value]) => fits(value), code: VALUE }],
  };
}

const i32 = narrowing('toI32', intRange(-(2 ** 31), 2 ** 31 - 1));

const toStr: Intrinsic = {
  ...reading('toStr', STRING),
  items: 'scans',
  forms: [
    { when: [STRING], code: VALUE },
    { when: [INT], code: binary(data(''), '+', VALUE) },
    { when: [FLOAT], code: call(rt('floatText'), raw(0)) },
  ],
};

/** A count or a position for the library, which is never a BigInt. */
export const toSize = narrowing(
  'toSize',
  intRange(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
);

const CONVERSIONS: Readonly<Record<Scalar, { row: Intrinsic; kinds: Kinds }>> = {
  int: { row: toInt, kinds: INT },
  i32: {
    row: withForms(i32, {
      when: [INT],
      if: ([value]) => isSafe(value),
      code: binary(VALUE, '|', data(0)),
    }),
    kinds: INT,
  },
  i8: { row: narrowing('toI8', intRange(-128, 127)), kinds: INT },
  float: {
    row: floatRow(call(rt('toRawFloat'), VALUE), [
      { when: [NUMBER], code: double(0), isRaw: true },
    ]),
    kinds: FLOAT,
  },
  f32: { row: floatRow(math('fround', call(rt('toRawFloat'), VALUE))), kinds: FLOAT },
  str: { row: toStr, kinds: STRING },
  bool: { row: truthy, kinds: BOOL },
};

export function scalarNamed(name: string): Scalar | undefined {
  const plain = name.replace(/^i64$/, 'int').replace(/^f64$/, 'float');
  return Object.hasOwn(CONVERSIONS, plain) ? (plain as Scalar) : undefined;
}

export function scalarOf(annotation: Annotation | undefined): Scalar | undefined {
  return annotation?.dimensions.length === 0 ? scalarNamed(annotation.name) : undefined;
}

/** The annotation of an array's items. */
export function itemOf(annotation: Annotation | undefined): Annotation | undefined {
  return annotation?.dimensions.length
    ? { ...annotation, dimensions: annotation.dimensions.slice(1) }
    : undefined;
}

export function convert(value: Expr, type: Scalar | undefined): Expr {
  if (type === undefined) return value;
  const { row } = CONVERSIONS[type];
  if (value.kind === 'Apply' && value.intrinsic === row) return value;
  if (value.kind === 'Template' && type === 'str') return value;
  if (value.kind === 'Literal') {
    const constant = value.value ?? (type === 'str' ? null : 0);
    if (type === 'float' && typeof constant === 'number') return core.float(value.span, constant);
    if (type === 'int' && typeof constant === 'number' && !value.isFloat)
      return core.literal(value.span, constant);
    if (typeof constant === (type === 'str' ? 'string' : type === 'bool' ? 'boolean' : ''))
      return value;
  }
  return core.apply(value.span, row, [value]);
}

/**
 * Takes an object, a field's name and a value, and converts the value as the object's class says.
 * @param types How each class with such a field converts, if it does.
 */
export function fieldConversion(types: readonly (Scalar | undefined)[]): Intrinsic {
  const [first] = types;
  const isAgreed = types.every((type) => type === first);
  const forms: Form[] = [];
  if (isAgreed && first === 'float')
    forms.push({ when: [], if: (given) => isAll(given[2], FLOAT), code: raw(2), isRaw: true });
  const isKept = (type: Scalar | undefined, value: Type): boolean =>
    type === undefined || (!/\d/.test(type) && value.kinds === CONVERSIONS[type].kinds);
  forms.push({
    when: [],
    if: (given) => types.every((type) => isKept(type, given[2])),
    code: operand(2),
  });
  return {
    generic: rt('fieldValue'),
    forms,
    infer: (flow) => {
      // An object of no such class keeps the value outside its slots, where nothing is assumed.
      const [object, , value] = flow.operands;
      if (isAgreed) flow.escape(value);
      return types
        .map((type) => (type ? flow.apply(CONVERSIONS[type].row, [value]) : value))
        .reduce(join, object.kinds & TABLE ? value : NEVER);
    },
  };
}
