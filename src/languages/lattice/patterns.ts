// `let`, `match` and their patterns.
import * as core from '../../core/build.js';
import { identical } from '../../core/rows/logic.js';
import type { Expr } from '../../core/tree.js';
import { BOOL, SIZE } from '../../core/types.js';
import type { Declared, MatchArm, Node, Of, Pattern, Phase } from './ast.js';
import * as ops from './operators.js';
import { afterChange, applyPhase, phaseOf } from './phases.js';
import { getField, type Getter } from './places.js';
import type { RuntimeName } from './runtime-names.js';
import { variantShape } from './shapes.js';
import type { Translator, Use } from './translator.js';
import type { Extent, Variable } from './variables.js';

/** What a pattern asks of a value, and what it names. */
interface Parts {
  readonly tests: Expr[];
  readonly names: [Declared, Expr][];
}

export function translateLet(
  translator: Translator,
  { span, phase, pattern, value }: Of<'let'>,
): Expr {
  if (pattern.kind === 'any') return translator.discarded(value);
  if (pattern.kind !== 'bind') {
    const isGiven = translator.isGiven(value);
    return core.withValue(
      isGiven ? translator.kept(value) : translator.value(value),
      'whole',
      (get) => {
        const { tests, names } = destructure(translator, pattern, get);
        const isStable = !translator.survey.isDisturbed(value);
        const bindings = names.map(([name, part]) => {
          const holder = isGiven && isNamedAtTop(pattern, name) ? get : undefined;
          return bindPart(translator, name, part, { isStable, holder, phase });
        });
        return core.block(span, [...tests, ...bindings]);
      },
    );
  }
  const variable = pattern.name.variable as Variable;
  const isRetagged =
    phase === 'crystal' ||
    (phase && (translator.survey.uses('fluids') || translator.survey.uses('locks')));
  variable.isBorrowed =
    !isRetagged &&
    translator.isShown(value) &&
    canBorrow(variable) &&
    !translator.survey.isDisturbed(value, lifeOf(variable, value));
  if (variable.isBorrowed) variable.lender = value;
  const given = variable.isBorrowed
    ? translator.value(value)
    : applyPhase(translator, translator.kept(value), phase, variable);
  return define(translator, pattern.name, given);
}

/** Whether a variable can do with a value that is only valid to the end of its block. */
function canBorrow({ isGlobal, wantsOwnership, outlivesBlock }: Variable): boolean {
  return !isGlobal && !wantsOwnership && !outlivesBlock;
}

/** From a variable's declaration to its last use, or to the end of its block if that is not plain. */
function lifeOf({ mentions, loop, isCaptured }: Variable, { held }: Node): Extent | undefined {
  const isPlain = !isCaptured && mentions.every((mention) => mention.loop === loop);
  return held && isPlain
    ? { from: held.from, until: { time: mentions.at(-1)?.time ?? held.from } }
    : held;
}

/** Whether a name stands for the whole of a pattern's value, or for one of its own parts. */
function isNamedAtTop(pattern: Pattern, name: Declared): boolean {
  const parts =
    pattern.kind === 'fields'
      ? pattern.fields.map(({ content }) => content)
      : 'items' in pattern
        ? pattern.items
        : [pattern];
  return parts?.some((part) => part.kind === 'bind' && part.name === name) ?? false;
}

/** @param holder The whole, if nothing else has a use for it. */
export function keptPart(part: Expr, holder: Expr | undefined): Expr {
  return holder
    ? core.apply(part.span, ops.takeOut, [part, holder])
    : core.apply(part.span, ops.share, [part]);
}

interface Source {
  /** Whether the whole stays as it is for as long as the name is in scope. */
  readonly isStable: boolean;
  /** Gives the whole, if the part can be taken out of it. */
  readonly holder?: Getter;
  readonly phase?: Phase;
}

export function bindPart(
  translator: Translator,
  name: Declared,
  part: Expr,
  { isStable, holder, phase }: Source,
): Expr {
  const variable = name.variable as Variable;
  variable.isBorrowed = isStable && !phase && canBorrow(variable);
  const unboxes = translator.survey.tags.isUsed && (phase || !variable.tagging);
  const given = unboxes ? core.apply(name.span, ops.bare, [part]) : part;
  const value = variable.isBorrowed
    ? given
    : applyPhase(translator, keptPart(given, holder?.()), phase, variable);
  return define(translator, name, value);
}

export function define(translator: Translator, { span, variable }: Declared, value: Expr): Expr {
  if (variable === undefined) return value;
  if (!variable.isGlobal) return core.declare(span, variable.binding, value);
  return core.block(span, [
    core.assign(span, variable.binding, value),
    ...afterChange(translator, span, variable),
  ]);
}

/** As for `match`, but the tests raise, and a Map has fields too. */
function destructure(
  translator: Translator,
  pattern: Pattern,
  get: Getter,
  parts: Parts = { tests: [], names: [] },
): Parts {
  const { span } = pattern;
  if (pattern.kind === 'bind') parts.names.push([pattern.name, get()]);
  else if (pattern.kind === 'items') {
    parts.tests.push(core.apply(span, ops.reading('expectItems'), [get(), ...lengthOf(pattern)]));
    for (const [item, getItem] of itemsOf(pattern, get))
      destructure(translator, item, getItem, parts);
  } else if (pattern.kind === 'fields') {
    for (const { name, content } of pattern.fields) {
      parts.tests.push(
        core.apply(span, ops.reading('expectField'), [get(), core.literal(span, name)]),
      );
      destructure(translator, content, () => getField(span, get(), name), parts);
    }
  } else if (pattern.kind !== 'any') {
    translator.context.faults.error('syntax', span, 'Only `match` can compare with a pattern');
  }
  return parts;
}

/** How many items there must be, and whether there may be more. */
function lengthOf({ span, items, restAt }: Extract<Pattern, { kind: 'items' }>): Expr[] {
  const hasRest = restAt !== undefined;
  return [core.literal(span, items.length - Number(hasRest)), core.literal(span, hasRest)];
}

function itemsOf(
  { span, items, restAt = Infinity }: Extract<Pattern, { kind: 'items' }>,
  get: Getter,
): [Pattern, Getter][] {
  const position = (at: number, isFromEnd: boolean): Expr => {
    if (!isFromEnd) return core.literal(span, at);
    const length = core.apply(span, ops.reading('len', SIZE), [get()]);
    return core.apply(span, ops.BINARY['-'], [length, core.literal(span, items.length - at)]);
  };
  return items.map((item, at) => [
    item,
    () =>
      at === restAt
        ? core.apply(span, ops.slice, [get(), position(at, false), position(at + 1, true)])
        : core.apply(span, ops.index, [get(), position(at, at > restAt)]),
  ]);
}

export function translateMatch(
  translator: Translator,
  { span, subject, arms }: Of<'match'>,
  use: Use,
): Expr {
  warnOfMissingVariants(translator, subject, arms);
  const whole = translator.isGiven(subject) ? translator.kept(subject) : translator.value(subject);
  return core.withValue(whole, 'subject', (get) => {
    const parts = arms.map((arm) => armParts(translator, arm, subject, get));
    const nothing = translator.finish(core.nil(span), use);
    const body = (at: number): Expr => translator.translate(arms[at].body, use);
    if (!arms.some(({ guard }) => guard)) {
      const chain = parts.map(({ test, bindings }, at) => ({
        test,
        body: core.block(span, [...bindings, body(at)]),
      }));
      const last = chain.at(-1);
      return last?.test.kind === 'Literal'
        ? core.firstOf(span, chain.slice(0, -1), last.body)
        : core.firstOf(span, chain, nothing);
    }
    return core.escapable(span, 'match', (label) => {
      const tries = parts.map(({ test, bindings }, at) => {
        const { guard } = arms[at];
        const passes = guard && translator.test(guard);
        const taken = core.breakTo(span, label, body(at));
        return core.branch(
          test.span,
          test,
          core.block(span, [...bindings, passes ? core.branch(span, passes, taken) : taken]),
        );
      });
      return core.block(span, [...tries, nothing]);
    });
  });
}

function warnOfMissingVariants(
  { survey, context }: Translator,
  { span }: Node,
  arms: readonly MatchArm[],
): void {
  const patterns = arms.flatMap(({ pattern }) => (pattern.kind === 'variant' ? pattern : []));
  if (patterns.length === 0 || patterns.length < arms.length) return;
  const variants = survey.enums.get(patterns[0].owner)?.at(-1)?.variants.keys() ?? [];
  const missing = [...variants].filter((variant) => !patterns.some(({ name }) => name === variant));
  if (missing.length === 0) return;
  const message = `This \`match\` gives nil for ${missing.map((name) => `\`${name}\``).join(', ')}`;
  context.faults.warning('non-exhaustive', span, message, 'Add an arm for each, or a `_` arm.');
}

function armParts(
  translator: Translator,
  { phase, pattern, guard }: MatchArm,
  subject: Node,
  get: Getter,
): { test: Expr; bindings: Expr[] } {
  const { span } = pattern;
  const parts: Parts = { tests: [], names: [] };
  if (phase === 'crystal') {
    parts.tests.push(core.apply(span, identical, [phaseOf(get()), core.literal(span, phase)]));
  } else if (phase) {
    parts.tests.push(core.apply(span, ops.reading('isSoft', BOOL), [phaseOf(get())]));
  }
  compare(translator, pattern, get, parts);
  const isStable = !translator.survey.isDisturbed(subject);
  return {
    test:
      parts.tests.length === 0
        ? core.literal(span, true)
        : parts.tests.reduce((all, test) => core.and(span, all, test)),
    bindings: parts.names.map(([name, part]) => {
      // If a guard fails, the next arm needs the value as it was.
      const isTaken = !guard && translator.isGiven(subject) && isNamedAtTop(pattern, name);
      return bindPart(translator, name, part, { isStable, holder: isTaken ? get : undefined });
    }),
  };
}

function compare(translator: Translator, pattern: Pattern, get: Getter, parts: Parts): void {
  const { span } = pattern;
  const scalar = (): Expr =>
    translator.survey.tags.isUsed ? core.apply(span, ops.bare, [get()]) : get();
  const ask = (name: RuntimeName, ...operands: Expr[]): unknown =>
    parts.tests.push(core.apply(span, ops.reading(name, BOOL), [scalar(), ...operands]));
  if (pattern.kind === 'bind') parts.names.push([pattern.name, get()]);
  else if (pattern.kind === 'equal')
    parts.tests.push(core.apply(span, ops.equal, [scalar(), translator.value(pattern.value)]));
  else if (pattern.kind === 'between')
    ask('isBetween', translator.value(pattern.from), translator.value(pattern.to));
  else if (pattern.kind === 'items') {
    ask('hasItems', ...lengthOf(pattern));
    for (const [item, getItem] of itemsOf(pattern, get)) compare(translator, item, getItem, parts);
  } else if (pattern.kind === 'fields') {
    if (pattern.fields.length === 0) ask('isStruct');
    for (const { name, content } of pattern.fields) {
      ask('hasField', core.literal(span, name));
      compare(translator, content, () => core.getField(span, get(), name), parts);
    }
  } else if (pattern.kind === 'variant') {
    const shape = variantShape(
      translator,
      span,
      pattern.owner,
      pattern.name,
      pattern.items?.length,
    );
    parts.tests.push(
      core.apply(span, ops.isInstanceOf, [get(), core.shapeValue(span, shape, true)]),
    );
    for (const [at, item] of (pattern.items ?? []).entries()) {
      compare(translator, item, () => core.getField(span, get(), shape.fields[at]), parts);
    }
  }
}
