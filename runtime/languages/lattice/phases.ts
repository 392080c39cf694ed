// Phases. Each function takes its value over, and changes it in place unless it is shared.
// One that goes deep gives the scalars inside to its `tagger`.
import { descend } from '../../values/descent.js';
import { fail } from './errors.js';
import { type Container, isContainer, LOCKED, own, type Phase, updateParts } from './sharing.js';
import { bare, type Tagger } from './tags.js';
import { isMap, isStruct, Native, type Value } from './values.js';

export const isSolid = (phase: Phase | undefined): boolean =>
  phase === 'crystal' || phase === 'sublimated';

/** Whether a `fluid` pattern takes this phase. */
export const isSoft = (phase: Value): boolean => phase === 'fluid' || phase === 'unphased';

function inPhase(value: Container, phase: Phase, locks?: ReadonlyMap<unknown, boolean>): Container {
  const owned = own(value);
  owned.phase = phase;
  if (locks ?? owned.locks) owned.locks = locks;
  if (locks || isSolid(phase)) owned.marks = LOCKED;
  else if (owned.marks) owned.marks = 0;
  return owned;
}

function frozen(value: Value, tagger: Tagger): Value {
  if (!isContainer(value)) return tagger(value, 'crystal');
  if (value.phase === 'crystal' && !value.locks) return value;
  const crystal = inPhase(value, 'crystal');
  const change = (part: Value): Value => frozen(part, tagger);
  if (crystal instanceof Native) crystal.settle?.(change);
  updateParts(crystal, change);
  return crystal;
}

export function freeze(value: Value, tagger: Tagger = bare): Value {
  if (value instanceof Native && value.type === 'Channel') fail('cannot freeze a channel');
  return isContainer(value) ? descend(frozen, value, tagger) : value;
}

export function thaw(value: Value, tagger: Tagger = bare): Value {
  if (!isContainer(value)) return value;
  const change = (part: Value): Value =>
    isContainer(part) ? descend(thaw, part, tagger) : tagger(part, 'fluid');
  const fluid = inPhase(value, 'fluid');
  if (fluid instanceof Native) fluid.detach?.(change);
  updateParts(fluid, change);
  return fluid;
}

export function sublimate(value: Value): Value {
  return isContainer(value) ? inPhase(value, 'sublimated') : value;
}

/** What `flux` does. */
export function makeFluid(value: Value): Value {
  return isContainer(value) && value.phase !== 'fluid' ? inPhase(value, 'fluid') : value;
}

/** What `flux` does where nothing can tell fluid from unphased. */
export function unlock(value: Value): Value {
  return isContainer(value) && isSolid(value.phase) ? inPhase(value, 'fluid') : value;
}

export function freezeExcept(value: Value, open: Value[], tagger: Tagger = bare): Value {
  if (!isMap(value) && !isStruct(value)) return freeze(value, tagger);
  const { phase = 'unphased' } = value as Container;
  const locks = new Map<unknown, boolean>(open.map((key) => [key, false]));
  const result = inPhase(value, isMap(value) ? 'crystal' : phase, locks);
  updateParts(result, (part, key) => {
    if (locks.has(key)) return part;
    if (!isMap(value)) locks.set(key, true);
    return frozen(part, tagger);
  });
  return result;
}

export function lockMember(value: Value, member: Value, tagger: Tagger = bare): Value {
  if (!isMap(value) && !isStruct(value)) return value;
  const { phase = 'unphased', locks } = value as Container;
  if (phase === 'crystal' && !locks) return value;
  const result = inPhase(value, phase, new Map(locks).set(member, true));
  updateParts(result, (part, key) => (key === member ? frozen(part, tagger) : part));
  return result;
}
