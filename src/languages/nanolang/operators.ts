// Operators. The operands' types choose the row.
import { Binding } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { not } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import type { Of } from './ast.js';
import { conversionHint, convert } from './conversions.js';
import { INT_OPERATORS, negateInt } from './integers.js';
import * as rows from './rows.js';
import { invalid, type Translator, trusted, type Typed } from './translator.js';
import { actual, arrayOf, BOOL, describe, fits, FLOAT, INT, INVALID, isInteger } from './types.js';
import { kindsOf, partsOf, settled, STRING, type Type } from './types.js';

export function translateOperator(translator: Translator, node: Of<'operator'>): Typed {
  const { span, operator, operands } = node;
  const count = operands.length;
  const isUnary = operator === 'not' || (operator === '-' && count === 1);
  if (isUnary ? count !== 1 : count !== 2 && !(operator === '+' && count > 2)) {
    return wrongCount(translator, node);
  }
  if (operator === 'not' || operator === 'and' || operator === 'or') {
    const [a, b] = operands.map((operand) =>
      translator.check(operand, BOOL, `An operand of \`${operator}\``),
    );
    const expr = operator === 'not' ? core.apply(span, not, [a]) : core[operator](span, a, b);
    return { expr, type: BOOL };
  }
  const first = translator.expression(operands[0]);
  if (isUnary) return negation(translator, span, first);
  if (count === 2)
    return binary(translator, span, operator, first, translator.expression(operands[1]));
  return joined(translator, node, first);
}

/** `(+ a b c)`, which only strings can do. */
function joined(translator: Translator, node: Of<'operator'>, first: Typed): Typed {
  const others = node.operands.slice(1).map((operand) => translator.expression(operand));
  if (first.type !== STRING && first.type !== INVALID) return wrongCount(translator, node);
  return others.reduce((left, right) => binary(translator, node.span, '+', left, right), first);
}

function wrongCount(translator: Translator, { span, operator, operands }: Of<'operator'>): Typed {
  const wanted = operator === 'not' ? 'one operand' : 'two operands';
  const hint =
    operands[0]?.kind === 'operator' && operands.length === 1
      ? 'Each operand is a whole expression, so `a -b` is one. Write `(- b)` to negate.'
      : undefined;
  return translator.fail(
    'arity',
    span,
    `\`${operator}\` takes ${wanted}, but has ${operands.length}`,
    hint,
  );
}

function negation(translator: Translator, span: Span, { expr, type: given }: Typed): Typed {
  const type = settled(given);
  if (type === FLOAT) return { expr: core.negated(span, expr, rows.negateFloat), type };
  if (isInteger(type)) return { expr: core.negated(span, expr, negateInt), type: INT };
  if (type.kind === 'array') {
    return elementwise(span, [{ expr, type }], ([item]) => negation(translator, span, item));
  }
  if (type === INVALID) return invalid(span);
  return translator.fail(
    'type-mismatch',
    span,
    `\`-\` takes a number, but this is ${describe(type)}`,
  );
}

export function binary(
  translator: Translator,
  span: Span,
  operator: string,
  a: Typed,
  b: Typed,
): Typed {
  const left = typedLike(translator, a, b.type);
  const right = typedLike(translator, b, a.type);
  if (left.type === INVALID || right.type === INVALID) return invalid(span);
  const args = [left.expr, right.expr];
  const shared =
    isInteger(left.type) && isInteger(right.type) ? INT : left.type === right.type && left.type;

  if (operator in rows.COMPARISONS) {
    const isOrdered = shared === INT || shared === FLOAT || shared === STRING;
    const isEquality = operator === '==' || operator === '!=';
    if (isOrdered || (isEquality && canEqual(left.type, right.type))) {
      return { expr: core.apply(span, rows.COMPARISONS[operator], args), type: BOOL };
    }
  } else if (shared === INT) {
    return { expr: core.apply(span, INT_OPERATORS[operator], args), type: INT };
  } else if (shared === FLOAT && operator !== '%') {
    return { expr: core.apply(span, rows.FLOAT_OPERATORS[operator], args), type: FLOAT };
  } else if (shared === STRING && operator === '+') {
    return { expr: core.apply(span, rows.concatenation, args), type: STRING };
  } else if (left.type.kind === 'array' || right.type.kind === 'array') {
    return elementwise(span, [left, right], ([x, y]) => binary(translator, span, operator, x, y));
  }
  const message = `\`${operator}\` cannot take ${describe(left.type)} and ${describe(right.type)}`;
  return translator.fail('type-mismatch', span, message, hintFor(operator, left.type, right.type));
}

const hasEquality = ({ kind }: Type): boolean => !['data', 'tuple', 'void'].includes(kind);

const canEqual = (a: Type, b: Type): boolean => hasEquality(a) && hasEquality(b) && fits(a, b);

/** An operand whose type is still open takes that of the other. */
function typedLike(translator: Translator, operand: Typed, other: Type): Typed {
  const model = actual(other);
  const type = settled(operand.type, model.kind === 'hole' ? INT : model);
  if (type.kind !== 'foreign' || model.kind === 'foreign') return { expr: operand.expr, type };
  return {
    expr: convert(translator, operand, model, operand.expr.span, 'This'),
    type: settled(model),
  };
}

function hintFor(operator: string, left: Type, right: Type): string | undefined {
  if (left === FLOAT && right === FLOAT) return 'Use `(fmod a b)`.';
  if (left.kind === 'foreign') return 'Give one of them a type first, with `let`.';
  if (left.kind === 'data') return left.definition.tag ? 'Use `match`.' : 'Use their fields.';
  if (left === BOOL && operator in rows.COMPARISONS) {
    return 'Infix operators all group to the left, so `a < b and c < d` needs parentheses.';
  }
  const isLeftNarrower = right === STRING || (right === FLOAT && left !== STRING);
  return isLeftNarrower ? conversionHint(left, right) : conversionHint(right, left);
}

/** Applies an operator to each item of the operands that are arrays. */
function elementwise(
  span: Span,
  operands: readonly Typed[],
  apply: (items: Typed[]) => Typed,
): Typed {
  const items = operands.map(({ type }, index) => {
    const item = partsOf(type, 'array')?.[0] ?? type;
    return {
      binding: new Binding(index === 0 ? 'left' : 'right', undefined, kindsOf(item)),
      type: item,
    };
  });
  const body = apply(items.map(({ binding, type }) => ({ expr: core.read(span, binding), type })));
  // An empty span keeps traces from showing the function.
  const step = core.func(span.source.span(span.start), {
    name: 'operator',
    params: items.map(({ binding }) => ({ binding })),
    body: body.expr,
  });
  const args: Expr[] = [step, ...operands.map(({ expr }) => expr)];
  return trusted(core.apply(span, rows.elementwise, args), arrayOf(body.type));
}
