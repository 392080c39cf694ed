// Fills the holes of an intrinsic's code, so that each operand is evaluated once and in order.
import type { Expression, MemberExpression } from 'estree';
import type { Code, Representation } from '../core/code.js';
import { appended } from '../source/lists.js';
import type { Use } from './intrinsics.js';
import { askBeforeLoop } from './invariants.js';
import * as js from './js.js';
import { isSimple, type Lowering, type Value } from './lowering.js';

interface Mention {
  readonly index: number;
  /** Whether it may be skipped, or comes after some of the code has run. */
  readonly isLate: boolean;
}

type Plan = (index: number) => Value;

const BRANCHING = new Set<Code['form']>(['logical', 'choose', 'optionalElement']);

export function fillCode(lowering: Lowering, code: Code | string, use: Use): Expression {
  const { values, span } = use;
  if (typeof code === 'string') {
    const args = values.map((value) => lowering.tagged(value));
    return js.at(span, js.call(lowering.runtime(code), args));
  }
  const isPlain = values.every(isSimpleValue) || isStraight(code, values.length);
  const filled = new Filler(lowering, use, isPlain ? undefined : plan(lowering, code, use)).build(
    code,
  );
  filled.span ??= span;
  return filled;
}

const isSimpleValue = (value: Value): boolean => isSimple(value.js);

const straightness = new WeakMap<Code, boolean[]>();

/** Whether the code meets each of so many operands once and in order, as most does. */
function isStraight(code: Code, count: number): boolean {
  let answers = straightness.get(code);
  if (answers === undefined) straightness.set(code, (answers = []));
  if (answers[count] === undefined) {
    const mentions = mentionsIn(code, count);
    const isInOrder = mentions.every(({ index, isLate }, at) => index === at && !isLate);
    answers[count] = isInOrder && mentions.length === count;
  }
  return answers[count];
}

/** Gives the code for each mention of an operand, to be asked in the order of evaluation. */
function plan(lowering: Lowering, code: Code, use: Use): Plan {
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

class Filler {
  constructor(
    private readonly lowering: Lowering,
    private readonly use: Use,
    private readonly plan: Plan | undefined,
  ) {}

  build(code: Code): Expression {
    const { lowering } = this;
    switch (code.form) {
      case 'operand':
        return this.operand(code.index, code.as);
      case 'binary':
        return js.binary(this.build(code.parts[0]), code.operator, this.build(code.parts[1]));
      case 'logical':
        return js.logical(this.build(code.parts[0]), code.operator, this.build(code.parts[1]));
      case 'call':
        return js.call(this.build(code.parts[0]), this.buildAll(code.parts, 1));
      case 'new':
        return js.construct(this.build(code.parts[0]), this.buildAll(code.parts, 1));
      case 'operands':
        throw new Error('operands() belongs among arguments or items');
      case 'data':
        return js.data(code.value);
      case 'runtime':
        return lowering.runtime(code.name);
      case 'invariant':
        return askBeforeLoop(lowering, code.name, this.use.nodes?.[0]);
      case 'host':
        return js.word(code.name);
      case 'once':
        return this.once(code.name, code.code);
      case 'member':
        return js.member(this.build(code.parts[0]), code.name);
      case 'element':
        return js.element(this.build(code.parts[0]), this.build(code.parts[1]));
      case 'optionalElement':
        return js.optional(js.element(this.build(code.parts[0]), this.build(code.parts[1])));
      case 'unary': {
        const value = this.build(code.parts[0]);
        return code.operator === '!' && isBoolean(value)
          ? js.not(value)
          : js.unary(code.operator, value);
      }
      case 'choose': {
        const [test, then, otherwise] = this.buildAll(code.parts);
        return js.choose(test, then, otherwise);
      }
      case 'store':
        return js.assign(this.build(code.parts[0]) as MemberExpression, this.build(code.parts[1]));
      case 'array':
        return js.array(this.buildAll(code.parts));
      case 'object':
        return this.object(code.keys, this.buildAll(code.parts));
    }
  }

  private operand(index: number, as: Representation): Expression {
    const { values, types } = this.use;
    if (index >= values.length) return js.literal(undefined);
    return this.lowering.represent(this.plan?.(index) ?? values[index], types[index], as);
  }

  private buildAll(parts: readonly Code[], from: number = 0): Expression[] {
    let built: Expression[] | undefined;
    for (let at = from; at < parts.length; at++) {
      const part = parts[at];
      if (part.form !== 'operands') built = appended(built, this.build(part));
      else {
        for (let index = part.from; index < this.use.values.length; index++) {
          built = appended(built, this.operand(index, 'tagged'));
        }
      }
    }
    return built ?? [];
  }

  private once(name: string, code: Code): Expression {
    return this.lowering.constant(name, name, () => this.build(code));
  }

  private object(keys: readonly string[], values: Expression[]): Expression {
    return js.object(keys.map((key, index) => [key, values[index]]));
  }
}

/** `!!x` is not `x`, so only comparisons are turned round. */
function isBoolean(code: Expression): boolean {
  return code.type === 'BinaryExpression';
}
