// `if`, `cond`, `match` and `?`.
import { Label } from '../../core/binding.js';
import * as core from '../../core/build.js';
import { identical } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import type { Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { MatchArm, Node, Of } from './ast.js';
import { convert, joinInto } from './conversions.js';
import { leave } from './functions.js';
import { construct, resultOf } from './results.js';
import { unmatched } from './rows.js';
import type { Exit, Translator, Typed, Use } from './translator.js';
import { describe, hole, INVALID, isInteger, NEVER, settled, type Type, VOID } from './types.js';

/** Gathers the branches of one construct, which must agree on a type if their value is used. */
class Outcomes {
  readonly exit: Exit = { type: hole(), label: new Label('match') };
  private hasValue = false;
  private hasNone = false;

  constructor(
    private readonly translator: Translator,
    private readonly hint: Type | undefined,
    private readonly use: Use,
  ) {}

  get type(): Type {
    if (this.hasNone) return VOID;
    return this.hasValue || this.exit.isUsed ? this.exit.type : NEVER;
  }

  add(body: Node | undefined): Expr | undefined {
    const { translator, use, exit, hint = exit.type } = this;
    const value = body && translator.expression(body, hint, use);
    if (value?.type === NEVER) return value.expr;
    if (body === undefined || value === undefined || use === 'effect' || value.type === VOID) {
      this.hasNone = true;
      return value?.expr;
    }
    this.hasValue = true;
    const span = (body.kind === 'block' && body.body.at(-1)?.span) || body.span;
    const expr = use === 'tail' ? convert(translator, value, hint, span, 'The result') : value.expr;
    return joinInto(
      translator,
      { expr, type: use === 'tail' ? hint : value.type },
      exit.type,
      span,
    );
  }
}

export function translateBranches(
  translator: Translator,
  node: Of<'if'>,
  hint: Type | undefined,
  use: Use,
): Typed {
  const outcomes = new Outcomes(translator, hint, use);
  const arms = node.arms.map(({ test, body }) => ({
    test: translator.condition(test),
    body: outcomes.add(body) as Expr,
  }));
  const expr = core.firstOf(node.span, arms, outcomes.add(node.otherwise));
  return { expr, type: outcomes.type };
}

export function translateMatch(
  translator: Translator,
  node: Of<'match'>,
  hint: Type | undefined,
  use: Use,
): Typed {
  const { span } = node;
  const subject = translator.expression(node.subject);
  const type = settled(subject.type);
  const outcomes = new Outcomes(translator, hint, use);
  const missing = new Set(
    type.kind === 'data' ? type.definition.variants.map(({ name }) => name) : '_',
  );
  const expr = core.withValue(subject.expr, 'subject', (get) => {
    const declarations: Expr[] = [];
    const arms = node.arms.map((arm) =>
      translator.within(use === 'value' ? { armExit: outcomes.exit } : {}, () => {
        const tests = arm.patterns.map((pattern) => testOf(translator, pattern, type, get));
        const declaration = bind(translator, arm, type, get);
        // A guard sees the binding, so then it is declared before any arm is tried.
        if (declaration && arm.guard) declarations.push(declaration);
        let test = tests.length > 0 ? tests.reduce((a, b) => core.or(b.span, a, b)) : undefined;
        const guard = arm.guard && translator.condition(arm.guard);
        if (guard) test = test ? core.and(guard.span, test, guard) : guard;
        else if (test === undefined) missing.clear();
        else for (const name of arm.patterns) if (name.kind === 'name') missing.delete(name.text);
        const body = outcomes.add(arm.body) as Expr;
        return {
          // The arm that completes the match needs no test.
          test: missing.size === 0 ? undefined : test,
          body: declaration && !guard ? core.block(body.span, [declaration, body]) : body,
        };
      }),
    );
    const last = arms.findIndex(({ test }) => test === undefined);
    const tested = (last < 0 ? arms : arms.slice(0, last)) as { test: Expr; body: Expr }[];
    const otherwise = arms[last]?.body ?? (use === 'effect' ? undefined : unmatched(span));
    return core.block(span, [...declarations, core.firstOf(span, tested, otherwise)]);
  });
  if (missing.size > 0 && type.kind === 'data') {
    const message = `This match has no arm for ${[...missing].join(', ')}`;
    translator.place.faults.warning('inexhaustive', node.subject.span, message);
  }
  const { label, isUsed } = outcomes.exit;
  return { expr: isUsed ? core.block(span, [expr], label) : expr, type: outcomes.type };
}

function testOf(translator: Translator, pattern: Node, type: Type, subject: () => Expr): Expr {
  const { span } = pattern;
  const equals = (a: Expr, b: Expr): Expr => core.apply(span, identical, [a, b]);
  if (type === INVALID) return core.nil(span);
  if (pattern.kind !== 'name') {
    return equals(subject(), translator.check(pattern, type, 'This pattern'));
  }
  const { text } = pattern;
  const enumerated = isInteger(type) ? memberNamed(translator, type, text) : undefined;
  if (enumerated !== undefined) return equals(subject(), core.literal(span, enumerated));
  const union = type.kind === 'data' ? type.definition : undefined;
  const names = union?.variants.map(({ name }) => name) ?? [];
  if (union?.tag && names.includes(text)) {
    return equals(core.getField(span, subject(), union.tag), core.literal(span, text));
  }
  const message = `${describe(type)} has no variant \`${text}\``;
  return translator.fail('unknown-variant', span, message, didYouMean(text, names)).expr;
}

/** A plain `int` may hold the member of any enum. */
function memberNamed(translator: Translator, type: Type, name: string): bigint | undefined {
  if (type.kind === 'int' && type.enumeration) return type.enumeration.members.get(name);
  const { module } = translator.place;
  for (const symbol of module.names('types').map((other) => module.find('types', other))) {
    const found = symbol?.kind === 'plain' && symbol.type.kind === 'int' && symbol.type.enumeration;
    if (found && found.members.has(name)) return found.members.get(name);
  }
  return undefined;
}

function bind(
  translator: Translator,
  arm: MatchArm,
  type: Type,
  subject: () => Expr,
): Expr | undefined {
  const {
    binding: name,
    patterns: [first],
  } = arm;
  if (name === undefined || name.text === '_') return undefined;
  let bound = type;
  if (type.kind === 'data' && first.kind === 'name') {
    const variant = type.definition.variants.find((one) => one.name === first.text);
    bound = variant ? { ...type, variant } : INVALID;
  }
  return core.declare(name, translator.define(name, bound, 'parameter'), subject());
}

/** `value?` gives what an `Ok` holds, and returns an `Err`. */
export function translatePropagation(translator: Translator, node: Of<'propagate'>): Typed {
  const { span } = node;
  const value = translator.expression(node.value);
  const result = resultOf(translator, value.type, node.value.span);
  const exit = translator.place.functionExit;
  if (result === undefined) return { ...value, type: INVALID };
  if (exit === undefined) return translator.fail('misplaced', span, '`?` is not in a function');
  const expr = core.withValue(value.expr, 'outcome', (get) => {
    const failure = passOn(translator, result.error(span, get()), exit.type, span);
    const otherwise = leave(span, exit, failure);
    return core.branch(span, result.isOk(span, get()), result.value(span, get()).expr, otherwise);
  });
  return { expr, type: result.valueType };
}

/** The function's own result may be another union, or hold another type in its `Ok`. */
function passOn(translator: Translator, error: Typed, type: Type, span: Span): Expr {
  if (type === INVALID) return error.expr;
  const made = construct(translator, type, 'Err', error, span);
  if (made) return made;
  const message = `\`?\` returns an \`Err\`, but this function returns ${describe(type)}`;
  return translator.fail('type-mismatch', span, message).expr;
}
