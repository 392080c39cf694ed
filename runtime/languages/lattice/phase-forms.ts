// The phase forms that call the user's code, and the checks of arguments' phases.
import { blocking, callSuspending, type Steps } from '../../values/tasks.js';
import { callable } from './callables.js';
import { fail, prefixingSteps } from './errors.js';
import { freeze, thaw } from './phases.js';
import { passedTag } from './released.js';
import { share } from './sharing.js';
import { bare, phaseOf, type Tagger } from './tags.js';
import type { Closure, Value } from './values.js';

function* applied(closure: Value, value: Value): Steps<Value> {
  return yield* callSuspending(callable(closure, 1), value);
}

export function* checkContractSteps(value: Value, contract: Value): Steps<Value> {
  yield* prefixingSteps('freeze contract failed: ', applied(contract, value));
  return value;
}

export function* annealSteps(
  value: Value,
  tag: Value,
  transform: Value,
  tagger: Tagger = bare,
): Steps<Value> {
  if (phaseOf(value, tag) !== 'crystal') fail('anneal requires a crystal value');
  const fluid = tagger(thaw(share(value), tagger), 'fluid');
  return freeze(bare(yield* prefixingSteps('anneal failed: ', applied(transform, fluid))), tagger);
}

export const checkContract = /* @__PURE__ */ blocking(checkContractSteps);
export const anneal = /* @__PURE__ */ blocking(annealSteps);

const clashes = (phase: Value, wanted: Value): boolean =>
  wanted !== null && phase === (wanted === 'fluid' ? 'crystal' : 'fluid');

export function expectPhase(phase: Value, wanted: Value, name: string): null {
  return clashes(phase, wanted) ? fail(`phase constraint violation in function '${name}'`) : null;
}

/** Chooses the function whose parameters have the arguments' very phases, or else the first that fits. */
export function overload(name: string, wanted: Value[][], functions: Value[]): Value {
  const choose = (args: Value[]): Closure => {
    const phases = args.map((arg, index) => phaseOf(arg, passedTag(index)));
    const scores = wanted.map((params) =>
      params.some((param, at) => clashes(phases[at], param))
        ? -1
        : params.filter((param, at) => param === phases[at]).length,
    );
    const best = Math.max(...scores);
    if (best < 0) fail(`phase constraint violation in function '${name}'`);
    return callable(functions[scores.indexOf(best)], args.length);
  };
  const chosen: Closure = (...args) => choose(args)(...args);
  chosen.steps = (...args) => callSuspending(choose(args), ...args);
  return chosen;
}
