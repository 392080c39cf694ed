// Finds where a variable is done with its value, or with a part of it. What takes the value there
// can change it with no copy.
import type { Node, Of } from './ast.js';
import { isMutator } from './methods.js';
import type { Survey } from './survey.js';
import {
  hasTimeWithin,
  isPath,
  type Mention,
  mentionOf,
  outcomesOf,
  pathTo,
  readsRef,
  type Variable,
  variableOf,
} from './variables.js';

/** A statement that puts a new value in a variable, or in a part of one. */
export interface Replacement {
  /** An assignment's target, or a call of `set`. */
  readonly place: Node;
  readonly value: Node;
  /** The statements of its block, and which of them it is. */
  readonly block: readonly Node[];
  readonly at: number;
}

/** Stands for the end of the function, where a next use would. */
const RETURN = 'return';

/** @param block Statements that have been resolved. */
export function noteReplacements({ replacements }: Survey, block: readonly Node[]): void {
  for (const [at, node] of block.entries()) {
    const isSetting =
      node.kind === 'method' && node.name === 'set' && isMutator('set', node.args.length);
    if (!isSetting && (node.kind !== 'assign' || node.operator)) continue;
    const [place, holder, value] =
      node.kind === 'assign'
        ? [node.target, node.target, node.value]
        : [node, (node as Of<'method'>).object, (node as Of<'method'>).args.at(-1) as Node];
    const mention = isPath(holder) ? mentionOf(holder) : undefined;
    if (mention) replacements.set(mention, { place, value, block, at });
  }
}

export function findMoves(survey: Survey, variables: readonly Variable[]): void {
  for (const variable of variables) {
    for (const mention of variable.mentions) {
      if (mention.use === 'assign' || mention.place === undefined) continue;
      const next = nextUse(survey, mention);
      if (typeof next === 'object') markIfReplaced(survey, mention, next);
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
function markIfReplaced(survey: Survey, mention: Mention, next: Mention): void {
  const { variable, time, routine } = mention;
  const { exits } = survey;
  const place = mention.place as Node;
  const replacement = survey.replacements.get(next);
  if (replacement === undefined || next.routine !== routine || next.loop !== mention.loop) return;
  if (time <= (next.region?.from ?? 0) || hasTimeWithin(survey.jumps, time, next.time)) return;
  if (!covers(survey, replacement.place, place)) return;
  const isOfRef = readsRef(place);
  const isUnseen =
    !variable.isCaptured ||
    !(
      survey.isOpen ||
      survey.uses('producers') ||
      hasTimeWithin(survey.returns, time, next.time) ||
      exits.reaches(variable, time, next.time)
    );
  const mayBeRescued =
    isGuarded(mention) || (variable.isCaptured && exits.outlastsErrorIn(routine, variable));
  const isAtomic = isChangedAtOnce(survey, mention, replacement);
  // Any code at all may hold another handle on a Ref.
  mention.isLastOfRef =
    isAtomic &&
    !exits.hasAny(time, next.time) &&
    !hasTimeWithin(survey.returns, time, next.time) &&
    pathTo(place).length === 2;
  mention.isLast =
    !isOfRef && isPlainPath(survey, place) && isUnseen && (isAtomic || !mayBeRescued);
  if (mention.isLast && routine !== variable.owner) variable.isChangedElsewhere = true;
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

/** A field's name, or what gives a key. The Ref of `r.get()` has one part, with no name. */
type Key = string | Node;

/** The keys of a path, up to the first that the text does not tell. */
function keysOf(survey: Survey, place: Node | undefined): Key[] {
  if (place === undefined) return [];
  const isSetter = place.kind === 'method' && place.name === 'set';
  const steps = isSetter ? [...pathTo(place.object), place] : pathTo(place);
  const keys = steps.slice(1).map((step) => keyOf(survey, step));
  return (keys.includes(undefined) ? keys.slice(0, keys.indexOf(undefined)) : keys) as Key[];
}

function keyOf(survey: Survey, step: Node): Key | undefined {
  if (step.kind === 'field') return step.name;
  if (step.kind === 'method') {
    if (survey.redefinesAccess() || !/^(get|deref|set)$/.test(step.name)) return undefined;
    if (step.args.length === Number(step.name === 'set')) return WHOLE_REF;
  }
  const key = step.kind === 'index' ? step.key : step.kind === 'method' ? step.args[0] : undefined;
  return key?.kind === 'literal' ? String(key.value) : key;
}

/** No byte string has this character. */
const WHOLE_REF = '\u0100';

function areApart(keys: readonly Key[], others: readonly Key[]): boolean {
  const isName = (key: Key | undefined): boolean => typeof key === 'string' && key !== WHOLE_REF;
  if (keys.includes(WHOLE_REF) || others.includes(WHOLE_REF)) return false;
  return keys.some((key, at) => isName(key) && isName(others[at]) && key !== others[at]);
}

/** Whether a write to `written` is sure to replace what was read from `read`. */
function covers(survey: Survey, written: Node, read: Node): boolean {
  const length =
    written.kind === 'method' ? pathTo(written.object).length : pathTo(written).length - 1;
  const [keys, others] = [keysOf(survey, written), keysOf(survey, read)];
  return keys.length === length && keys.every((key, at) => isSame(others[at], key));
}

/** Whether two keys, of which the second is evaluated later, are sure to be equal. */
function isSame(first: Key | undefined, second: Key): boolean {
  if (typeof first !== 'object' || typeof second !== 'object') return first === second;
  if (first.kind === 'literal' && second.kind === 'literal')
    return first.value === second.value && first.isFloat === second.isFloat;
  if (first.kind === 'field' && second.kind === 'field')
    return first.name === second.name && isSame(first.object, second.object);
  if (first.kind === 'binary' && second.kind === 'binary')
    return (
      first.operator === second.operator &&
      isSame(first.left, second.left) &&
      isSame(first.right, second.right)
    );
  if (first.kind === 'template' && second.kind === 'template')
    return (
      first.parts.length === second.parts.length &&
      first.parts.every((part, at) => isSame(part, second.parts[at]))
    );
  if (first.kind !== 'name' || second.kind !== 'name' || !first.mention || !second.mention)
    return false;
  const { variable } = first.mention;
  if (variable !== second.mention.variable || variable.isWrittenElsewhere) return false;
  for (
    let later = first.mention.next;
    later && later.time < second.mention.time;
    later = later.next
  ) {
    if (later.use === 'assign' || later.use === 'change') return false;
  }
  return true;
}
