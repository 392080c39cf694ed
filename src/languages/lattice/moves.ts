// Finds where a variable is done with its value, or with a part of it. What takes the value there
// can change it with no copy.
import type { Node } from './ast.js';
import { areApart, covers, keysOf } from './keys.js';
import { isMutator } from './methods.js';
import { isPath, mentionOf, outcomesOf, parentOf, pathTo, readsRef, variableOf } from './paths.js';
import type { Survey } from './survey.js';
import { hasTimeWithin, type Mention, type Moment, type Variable } from './variables.js';

/** A statement that puts a new value in a variable, or in a part of one. */
export interface Replacement {
  /** An assignment's target, or a call of `set`. */
  readonly place: Node;
  readonly value: Node;
  /** The statements of its block, and which of them it is. */
  readonly block: readonly Node[];
  readonly at: number;
}

/** An index, a method or a builtin, which looks inside its subject if that is a Ref. */
export interface Access extends Moment {
  readonly subject: Node;
  readonly isWrite: boolean;
}

/** Every Ref at once, since any handle may be on any cell. */
interface Refs {
  readonly mentions: readonly Access[];
}

/** Stands for the end of the function, where a next use would. */
const RETURN = 'return';

/** @param block Statements that have been resolved. */
export function noteReplacements({ replacements }: Survey, block: readonly Node[]): void {
  for (const [at, node] of block.entries()) {
    const note = (holder: Node, place: Node, value: Node): void => {
      const mention = isPath(holder) ? mentionOf(holder) : undefined;
      if (mention) replacements.set(mention, { place, value, block, at });
    };
    if (node.kind === 'assign' && !node.operator) note(node.target, node.target, node.value);
    else if (node.kind === 'method' && node.name === 'set' && node.args.length > 0)
      note(node.object, node, node.args[node.args.length - 1]);
  }
}

export function findMoves(survey: Survey, variables: readonly Variable[]): void {
  const refs = {
    mentions: survey.uses('refs') ? survey.accesses.splice(0).filter(mayBeOfRef) : [],
  };
  for (const variable of variables) {
    for (const mention of variable.mentions) {
      if (mention.use === 'assign' || mention.place === undefined) continue;
      const next = nextUse(survey, mention);
      if (typeof next === 'object') markIfReplaced(survey, mention, next, refs);
      else if (!variable.isCaptured && isPlainPath(survey, mention.place))
        mention.isLast = next === RETURN || mention.loop === variable.loop;
    }
  }
}

/** The next mention that can follow this one and touch its place, not counting further turns of a loop. */
function nextUse(survey: Survey, mention: Mention): Mention | typeof RETURN | undefined {
  const keys = keysOf(survey, mention.place as Node);
  let { next, region } = mention;
  for (;;) {
    while (next && areApart(keys, keysOf(survey, next.setter ?? next.place))) next = next.next;
    if (region === undefined || (next && next.time <= region.until)) return next;
    const isSure =
      region.loop === mention.loop && !hasTimeWithin(survey.jumps, mention.time, region.until);
    if (region.returns && isSure && !isGuarded(mention)) return RETURN;
    while (next && next.time <= (region.branchEnd?.time ?? 0)) next = next.next;
    region = region.outer;
  }
}

/** Whether a handler in the mention's own function could still read the variable. */
const isGuarded = ({ guard, variable }: Mention): boolean =>
  guard !== undefined && guard !== variable.guard;

/** `a = grown(a)`, or `flux row = m[k]  row.push(x)  m[k] = row`. */
function markIfReplaced(survey: Survey, mention: Mention, next: Mention, refs: Refs): void {
  const { variable, time, routine } = mention;
  const { exits } = survey;
  const place = mention.place as Node;
  const replacement = survey.replacements.get(next);
  if (replacement === undefined || next.routine !== routine || next.loop !== mention.loop) return;
  if (time <= (next.region?.from ?? 0) || hasTimeWithin(survey.jumps, time, next.time)) return;
  if (!covers(survey, replacement.place, place)) return;
  const mayReturn = hasTimeWithin(survey.returns, time, next.time);
  const mayRunAnything = survey.isOpen || survey.uses('producers');
  const mayBeSeen =
    variable.isCaptured &&
    (mayReturn || mayRunAnything || exits.reaches(variable, time, next.time));
  const mayBeRescued =
    isGuarded(mention) || (variable.isCaptured && exits.outlastsErrorIn(routine, variable));
  const isAtomic = isChangedAtOnce(survey, mention, replacement);
  const mayBeRef = readsRef(place)
    ? isPlainPath(survey, parentOf(place) as Node)
    : pathTo(place).length === 2;
  mention.isLastOfRef =
    survey.uses('refs') &&
    mayBeRef &&
    !mayReturn &&
    !mayBeSeen &&
    isCellUnseen(survey, refs, mention, next, replacement) &&
    (isAtomic || !(mention.guard || exits.outlastsErrorIn(routine, refs)));
  mention.isLast = isPlainPath(survey, place) && !mayBeSeen && (isAtomic || !mayBeRescued);
  if (mention.isLast && routine !== variable.owner) variable.isChangedElsewhere = true;
}

function mayBeOfRef({ subject }: Access): boolean {
  const { type, writes } = variableOf(subject) ?? {};
  return type === undefined || type === 'Ref' || writes !== 1;
}

/** Whether nothing can look into a Ref between taking its value and putting it back. */
function isCellUnseen(
  survey: Survey,
  refs: Refs,
  taking: Mention,
  next: Mention,
  { value }: Replacement,
): boolean {
  if (survey.uses('producers') || survey.exits.reaches(refs, taking.time, next.time)) return false;
  const taker = variableOf(value);
  const isTaken = taker?.writes === 1 && survey.sourcesOf(taker).includes(taking.place as Node);
  return refs.mentions.every(({ time, subject, isWrite }) => {
    const mention = mentionOf(subject);
    if (time < taking.time || time > next.time || mention === taking || mention === next)
      return true;
    return isTaken && mention?.variable === taker && (isWrite || subject.kind === 'name');
  });
}

/**
 * Whether what is taken goes to a variable that is changed once, just before it is put back. An
 * error can then only come while the value is still as it was.
 */
function isChangedAtOnce(
  survey: Survey,
  taking: Mention,
  { value, block, at }: Replacement,
): boolean {
  const [taker, change] = [variableOf(value), block[at - 1]];
  const isMutation =
    change?.kind === 'method' &&
    isMutator(change.name, change.args.length) &&
    !survey.methods.has(change.name);
  const target = isMutation ? change.object : change?.kind === 'assign' ? change.target : undefined;
  const changing = target && mentionOf(target);
  if (
    taker === undefined ||
    changing?.variable !== taker ||
    changing.use !== 'change' ||
    taker.isCaptured ||
    taker.phase === 'crystal'
  )
    return false;
  const isTaker = survey
    .sourcesOf(taker)
    .flatMap(outcomesOf)
    .includes(taking.place as Node);
  // Only a call before an assignment, as in `row = grown(row)`, can change it with no write in sight.
  const mayBeHandedOn = ({ time, use }: Mention): boolean =>
    time > taking.time &&
    time < changing.time &&
    use === 'assign' &&
    survey.exits.hasAny(taking.time, time);
  return (
    isTaker &&
    !taker.mentions.some(mayBeHandedOn) &&
    !hasTimeWithin(survey.changes, taking.time, changing.time - 1)
  );
}

/** Whether each step of a path is the builtin one, and reads from the variable's own value. */
function isPlainPath(survey: Survey, place: Node): boolean {
  const [, ...steps] = pathTo(place);
  return steps.every(
    (step, at) =>
      (step.kind !== 'method' || !(readsRef(step) || survey.redefinesAccess())) &&
      (at === steps.length - 1 || survey.isQuiet(step)),
  );
}
