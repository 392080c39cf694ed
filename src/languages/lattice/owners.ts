// Decides which variables own their values, and which only borrow them.
import type { Param, Routine } from './ast.js';
import { isMethod, type Survey } from './survey.js';
import { mentionOf, outcomesOf } from './paths.js';
import type { Variable } from './variables.js';

export function findOwners(
  survey: Survey,
  variables: readonly Variable[],
  routines: readonly Routine[],
): void {
  // What is changed takes its value over, and so must whatever hands the value on to it.
  const owners = new Set(
    variables.filter(({ isChanged, wantsOwnership }) => isChanged || wantsOwnership),
  );
  for (const owner of owners) {
    owner.wantsOwnership = true;
    for (const node of survey.sourcesOf(owner).flatMap(outcomesOf)) {
      const giver = mentionOf(node);
      if (giver?.isLast) owners.add(giver.variable);
    }
  }
  if (!survey.isOpen) handOverArguments(survey, routines);
  findKeptClosures(survey);
  for (const variable of variables) {
    if (!variable.isParam || variable.arrivesOwned || variable.acceptsOffer) continue;
    variable.isBorrowed = !variable.isChanged && !variable.outlivesBlock;
  }
}

function handOverArguments(survey: Survey, routines: readonly Routine[]): void {
  const wanting = (params: readonly Param[]): Variable[] =>
    params.flatMap(({ name: { variable } }) => (variable?.wantsOwnership ? variable : []));
  const takeOver = (params: readonly Param[]): void => {
    for (const variable of wanting(params)) variable.arrivesOwned = true;
  };
  for (const { isDirect, params } of routines) if (isDirect) takeOver(params);
  for (const { owner, routine } of [...survey.methods.values()].flat()) {
    // A builtin of the same name may change its receiver in place.
    const keepsSelf = isMethod(routine) && !survey.isUsersType(owner);
    if (!survey.scopedValues.has(routine.name)) takeOver(routine.params.slice(Number(keepsSelf)));
  }
  for (const { method, routine } of survey.callbacks) {
    if (method === 'reduce' && !survey.mayDefine(method)) takeOver(routine.params.slice(0, 1));
  }
  for (const { params } of routines) {
    // A default runs before the offer is accepted.
    if (params.some((param) => param.default)) continue;
    for (const variable of wanting(params)) {
      variable.acceptsOffer = !variable.arrivesOwned;
      survey.hasTakers ||= variable.acceptsOffer;
    }
  }
}

/** What a closure captures outlives its block, unless the closure is gone by then. */
function findKeptClosures(survey: Survey): void {
  const isKept = ({ method, holder }: Survey['callbacks'][number]): boolean => {
    if (holder) return holder.isGlobal || holder.isUsedAsValue || holder.outlivesBlock;
    const isLazy = survey.uses('iterators') && (method === 'map' || method === 'filter');
    return isLazy || survey.mayDefine(method as string);
  };
  let left = survey.callbacks.splice(0);
  for (let kept; (kept = new Set(left.filter(isKept))).size > 0;) {
    for (const { captured } of kept) for (const variable of captured) variable.outlivesBlock = true;
    left = left.filter((callback) => !kept.has(callback));
  }
}
