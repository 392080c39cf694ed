// Fills the holes of an intrinsic's code, so that each operand is evaluated once and in order.
import type { Expression, MemberExpression } from 'estree';
import type { Code, Representation } from '../core/code.js';
import type { Use } from './intrinsics.js';
import { askBeforeLoop } from './invariants.js';
import * as js from './js.js';
import { isSimple, type Lowering, type Value } from './lowering.js';

interface Mention {
  readonly index: number;
  /** Whether it may be skipped, or comes after some of the code has run. */
  readonly isLate: boolean;
}

type Operand = (index: number, as: Representation) => Expression;

const BRANCHING = new Set<Code['form']>(['logical', 'choose', 'optionalElement']);

export function fillCode(lowering: Lowering, code: Code | string, use: Use): Expression {
  const { values, types, span } = use;
  if (typeof code === 'string') {
    return js.at(
      span,
      js.call(
        lowering.runtime(code),
        values.map((value) => lowering.tagged(value)),
      ),
    );
  }
  const valueAt = values.every((value) => isSimple(value.js))
    ? (index: number) => values[index]
    : plan(lowering, code, use);
  const operand: Operand = (index, as) =>
    index < values.length
      ? lowering.represent(valueAt(index), types[index], as)
      : js.literal(undefined);
  const filled = build(lowering, code, operand, use);
  filled.span ??= span;
  return filled;
}

/** Gives the code for each mention of an operand, to be asked in the order of evaluation. */
function plan(lowering: Lowering, code: Code, use: Use): (index: number) => Value {
  const values = [...use.values];
  const lastBusy = values.findLastIndex((value) => !isSimple(value.js));
  const isBusy = values.map((value, index) => index <= lastBusy && !lowering.isStable(value.js));

  // The operands that do something must be met first where they are sure to run, in order.
  const counts = values.map(() => 0);
  let expected = isBusy.indexOf(true);
  let isInOrder = true;
  for (const { index, isLate } of mentionsIn(code, values.length)) {
    if (!isBusy[index] || counts[index]++ > 0) continue;
    isInOrder &&= index === expected && !isLate;
    expected = isBusy.indexOf(true, index + 1);
  }
  if (!isInOrder || expected >= 0) {
    const saved = values.map((value, index) =>
      isBusy[index] ? lowering.save(value, use.span) : value,
    );
    return (index) => saved[index];
  }
  return (index) => {
    const { js: first, isRaw } = values[index];
    if (counts[index] < 2) return values[index];
    const scratch = lowering.takeScratch();
    [counts[index], values[index]] = [0, { js: js.id(scratch), isRaw }];
    return { js: js.assign(js.id(scratch), first), isRaw };
  };
}

function mentionsIn(code: Code, count: number): Mention[] {
  const mentions: Mention[] = [];
  let hasRun = false;
  const walk = (part: Code, isOptional: boolean): void => {
    const isLate = isOptional || hasRun;
    if (part.form === 'operand' && part.index < count) mentions.push({ index: part.index, isLate });
    if (part.form === 'operands') {
      for (let index = part.from; index < count; index++) mentions.push({ index, isLate });
    }
    if (!('parts' in part)) return;
    const before = mentions.length;
    const branches = BRANCHING.has(part.form);
    for (const [at, inner] of part.parts.entries()) walk(inner, isOptional || (branches && at > 0));
    const isReference = part.form === 'member' && part.name !== 'length';
    if (mentions.length > before && !isReference) hasRun = true;
  };
  walk(code, false);
  return mentions;
}

function build(lowering: Lowering, code: Code, operand: Operand, use: Use): Expression {
  if (code.form === 'operand') return operand(code.index, code.as);
  const parts = 'parts' in code ? buildParts(lowering, code.parts, operand, use) : [];
  const [first, second, third] = parts;
  switch (code.form) {
    case 'operands':
      throw new Error('operands() belongs among arguments or items');
    case 'data':
      return js.data(code.value);
    case 'runtime':
      return lowering.runtime(code.name);
    case 'invariant':
      return askBeforeLoop(lowering, code.name, use.nodes?.[0]);
    case 'host':
      return js.word(code.name);
    case 'once':
      return lowering.constant(code.name, code.name, () =>
        build(lowering, code.code, operand, use),
      );
    case 'member':
      return js.member(first, code.name);
    case 'element':
      return js.element(first, second);
    case 'optionalElement':
      return js.optional(js.element(first, second));
    case 'unary':
      return code.operator === '!' && isBoolean(first)
        ? js.not(first)
        : js.unary(code.operator, first);
    case 'binary':
      return js.binary(first, code.operator, second);
    case 'logical':
      return js.logical(first, code.operator, second);
    case 'choose':
      return js.choose(first, second, third);
    case 'store':
      return js.assign(first as MemberExpression, second);
    case 'call':
      return js.call(first, parts.slice(1));
    case 'new':
      return js.construct(first, parts.slice(1));
    case 'array':
      return js.array(parts);
    case 'object':
      return js.object(code.keys.map((key, index) => [key, parts[index]]));
  }
}

function buildParts(
  lowering: Lowering,
  parts: readonly Code[],
  operand: Operand,
  use: Use,
): Expression[] {
  const one = (part: Code): Expression => build(lowering, part, operand, use);
  if (!parts.some(({ form }) => form === 'operands')) return parts.map(one);
  return parts.flatMap((part) =>
    part.form === 'operands'
      ? use.values.slice(part.from).map((_, index) => operand(part.from + index, 'tagged'))
      : one(part),
  );
}

/** `!!x` is not `x`, so only comparisons are turned round. */
function isBoolean(code: Expression): boolean {
  return code.type === 'BinaryExpression';
}
