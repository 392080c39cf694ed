// Fills the holes of an intrinsic's code, so that each operand is evaluated once and in order.
import type { Expression, MemberExpression } from 'estree';
import type { Binding } from '../core/binding.js';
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

const BRANCHING = new Set<Code['form']>(['logical', 'choose', 'optionalElement']);

export function fillCode(lowering: Lowering, code: Code, use: Use): Expression {
  const values = [...use.values];
  const mentions = mentionsIn(code, values.length);
  const lastBusy = values.findLastIndex((value) => !isSimple(value.js));
  const canRepeat = (index: number): boolean =>
    index > lastBusy || lowering.isStable(values[index].js);

  // The operands that do something must be met first where they are sure to run, in order.
  const busy = [...values.keys()].filter((index) => !canRepeat(index));
  const firsts = new Map<number, Mention>();
  const repeated = new Set<number>();
  for (const mention of mentions) {
    if (canRepeat(mention.index)) continue;
    if (firsts.has(mention.index)) repeated.add(mention.index);
    else firsts.set(mention.index, mention);
  }
  const met = [...firsts.values()];
  if (!busy.every((index, at) => met[at]?.index === index && !met[at].isLate)) {
    for (const index of busy) values[index] = lowering.save(values[index], use.span);
    repeated.clear();
  }

  const scratch = new Map<number, Binding>();
  const operand = (index: number, as: Representation): Expression => {
    let value: Value | undefined = values[index];
    if (value === undefined) return js.literal(undefined);
    if (repeated.has(index)) {
      const known = scratch.get(index);
      const binding = known ?? lowering.takeScratch();
      scratch.set(index, binding);
      value = {
        isRaw: value.isRaw,
        js: known ? js.id(binding) : js.assign(js.id(binding), value.js),
      };
    }
    return lowering.represent(value, use.types[index], as);
  };
  const filled = build(lowering, code, operand, use);
  filled.span ??= use.span;
  return filled;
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

function build(
  lowering: Lowering,
  code: Code,
  operand: (index: number, as: Representation) => Expression,
  use: Use,
): Expression {
  const inner = (part: Code): Expression[] => {
    if (part.form !== 'operands') return [build(lowering, part, operand, use)];
    const length = Math.max(0, use.values.length - part.from);
    return Array.from({ length }, (_, offset) => operand(part.from + offset, 'tagged'));
  };
  const parts = 'parts' in code ? code.parts.flatMap(inner) : [];
  const [first, second, third] = parts;
  switch (code.form) {
    case 'operand':
      return operand(code.index, code.as);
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
      return lowering.constant(code.name, code.name, () => inner(code.code)[0]);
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

/** `!!x` is not `x`, so only comparisons are turned round. */
function isBoolean(code: Expression): boolean {
  return code.type === 'BinaryExpression';
}
