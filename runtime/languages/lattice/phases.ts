// Phases. Each function takes its value over, and changes it in place unless it is shared.
import { isNumeric } from '../../values/numbers.js';
import { callable } from './callables.js';
import { fail, prefixing } from './errors.js';
import {
  type Container,
  isContainer,
  LOCKED,
  own,
  type Phase,
  share,
  updateParts,
} from './sharing.js';
import { fieldOf, isCompound, isMap, isStruct, Native, typeOf, type Value } from './values.js';

const isSolid = (phase: Phase | undefined): boolean =>
  phase === 'crystal' || phase === 'sublimated';

/** @param tag The phase that the compiler kept beside the value, in case it is a scalar. */
export function phaseOf(value: Value, tag: Value = 'unphased'): string {
  if (!isContainer(value)) return tag as string;
  return value.phase ?? (typeOf(value) === 'Tuple' ? 'crystal' : 'unphased');
}

/** The phase of a scalar inside a container. */
export function memberPhase(holder: Value, key: Value): string {
  if (!isContainer(holder)) return 'unphased';
  const isFixed = isCompound(holder) && holder.shape.data.fixed?.includes(key as string);
  return isFixed || (holder.locks?.get(key) ?? holder.phase === 'crystal') ? 'crystal' : 'unphased';
}

/** Whether a `fluid` pattern takes this phase. */
export const isSoft = (phase: Value): boolean => phase === 'fluid' || phase === 'unphased';

function tagged(value: Container, phase: Phase, locks?: ReadonlyMap<unknown, boolean>): Container {
  const owned = own(value);
  owned.phase = phase;
  if (locks ?? owned.locks) owned.locks = locks;
  if (locks || isSolid(phase)) owned.marks = LOCKED;
  else if (owned.marks) owned.marks = 0;
  return owned;
}

function frozen(value: Value): Value {
  if (!isContainer(value) || (value.phase === 'crystal' && !value.locks)) return value;
  const crystal = tagged(value, 'crystal');
  updateParts(crystal, frozen);
  return crystal;
}

export function freeze(value: Value): Value {
  if (value instanceof Native && value.type === 'Channel') fail('cannot freeze a channel');
  return frozen(value);
}

export function thaw(value: Value): Value {
  if (!isContainer(value)) return value;
  const fluid = tagged(value, 'fluid');
  if (fluid instanceof Native) fluid.detach?.(thaw);
  updateParts(fluid, thaw);
  return fluid;
}

export function sublimate(value: Value): Value {
  return isContainer(value) ? tagged(value, 'sublimated') : value;
}

/** What `flux` does. */
export function makeFluid(value: Value): Value {
  return isContainer(value) && value.phase !== 'fluid' ? tagged(value, 'fluid') : value;
}

/** What `flux` does where nothing can tell fluid from unphased. */
export function unlock(value: Value): Value {
  return isContainer(value) && isSolid(value.phase) ? tagged(value, 'fluid') : value;
}

export function freezeExcept(value: Value, open: Value[]): Value {
  if (!isMap(value) && !isStruct(value)) return freeze(value);
  const { phase = 'unphased' } = value as Container;
  const locks = new Map<unknown, boolean>(open.map((key) => [key, false]));
  const result = tagged(value, isMap(value) ? 'crystal' : phase, locks);
  updateParts(result, (part, key) => {
    if (locks.has(key)) return part;
    if (!isMap(value)) locks.set(key, true);
    return frozen(part);
  });
  return result;
}

export function lockMember(value: Value, member: Value): Value {
  if (!isMap(value) && !isStruct(value)) return value;
  const { phase = 'unphased', locks } = value as Container;
  if (phase === 'crystal' && !locks) return value;
  const result = tagged(value, phase, new Map(locks).set(member, true));
  updateParts(result, (part, key) => (key === member ? frozen(part) : part));
  return result;
}

export function checkContract(value: Value, contract: Value): Value {
  prefixing('freeze contract failed: ', () => callable(contract, 1)(value));
  return value;
}

export function anneal(value: Value, tag: Value, transform: Value): Value {
  if (phaseOf(value, tag) !== 'crystal') fail('anneal requires a crystal value');
  return freeze(prefixing('anneal failed: ', () => callable(transform, 1)(thaw(share(value)))));
}

/**
 * What to write to in place of a marked value. It raises if the value's phase forbids the write.
 * @param key The member that is written, or written through.
 * @param action `[]`, `.`, a method's name, or nothing on the way to a method's receiver.
 * @param name The variable that holds the value, if the message should name it.
 */
export function writable(value: Value, key: Value, action: string, name: string | null): Value {
  if (!isContainer(value)) return value;
  const { phase, locks } = value;
  const lock = locks?.get(key);
  if (lock ?? isSolid(phase)) refuseWrite(value, key as string, action, name, lock);
  // A crystal's parts are crystals, and refuse for themselves.
  return phase === 'crystal' && !locks && action === '' ? value : own(value);
}

function refuseWrite(
  value: Container,
  key: string,
  action: string,
  name: string | null,
  isMember?: boolean,
): void {
  const state = value.phase === 'sublimated' ? 'sublimated' : 'frozen';
  const isAssignment = action === '[]' || action === '.';
  if (value instanceof Native && value.type === 'Ref') {
    const verbs: Record<string, string> = {
      set: 'set on',
      merge: 'merge into',
      push: 'push to',
      pop: 'pop from',
    };
    if (isAssignment || verbs[action])
      fail(`cannot ${verbs[action] ?? 'assign index on'} a frozen Ref`);
  } else if (isCompound(value)) {
    if (!isAssignment) return;
    fail(
      isMember
        ? `cannot assign to frozen field '${key}'`
        : `cannot assign to field '${key}' on a ${state} struct`,
    );
  } else if (isAssignment || (isMember && action !== '')) {
    if (isMember)
      fail(action === '[]' ? 'cannot modify a frozen key' : `cannot modify frozen key '${key}'`);
    fail(`cannot modify a ${state} value`);
  } else if (action === '' && state === 'sublimated') {
    fail('cannot modify a sublimated value');
  } else if (action !== '' && !(isMap(value) && typeof value.get(action) === 'function')) {
    const isNamed = name !== null && state === 'frozen';
    const what = isNamed
      ? `crystal value '${name}' (use thaw(${name}) to make it mutable)`
      : `a ${state} value`;
    fail(`cannot call mutating method '${action}' on ${what}`);
  }
}

/** Before an assignment to a field that is `fix` in some struct, or is a tuple's. */
export function checkField(target: Value, name: string): null {
  if (!isCompound(target) || fieldOf(target, name) === undefined) return null;
  if (!isStruct(target as Value)) fail('cannot modify a frozen value');
  return target.shape.data.fixed?.includes(name)
    ? fail(`cannot assign to frozen field '${name}'`)
    : null;
}

export function isSendable(value: Value, tag: Value): boolean {
  return isNumeric(value) || typeof value === 'boolean' || phaseOf(value, tag) !== 'fluid';
}

// A caller leaves its arguments' tags here, for a function that asks for their phases.
let passed: Value[] = [];

export function passTags(tags: Value[]): null {
  passed = tags;
  return null;
}

export function takeTags(): Value[] {
  const tags = passed;
  passed = [];
  return tags;
}

// A function leaves its result's tag here, under its name, for a caller that asks.
const given = /* @__PURE__ */ new Map<string, Value>();

export function giveTag(name: string, tag: Value): null {
  given.set(name, tag);
  return null;
}

export const givenTag = (name: string): Value => given.get(name) ?? 'unphased';

export const tagAt = (tags: Value[], index: number): Value => tags[index] ?? 'unphased';

const clashes = (phase: Value, wanted: Value): boolean =>
  wanted !== null && phase === (wanted === 'fluid' ? 'crystal' : 'fluid');

export function expectPhase(phase: Value, wanted: Value, name: string): null {
  return clashes(phase, wanted) ? fail(`phase constraint violation in function '${name}'`) : null;
}

/** Chooses the function whose parameters have the arguments' very phases, or else the first that fits. */
export function overload(name: string, wanted: Value[][], functions: Value[]): Value {
  return (...args: Value[]): Value => {
    const phases = args.map((arg, index) => phaseOf(arg, tagAt(passed, index)));
    const scores = wanted.map((params) =>
      params.some((param, at) => clashes(phases[at], param))
        ? -1
        : params.filter((param, at) => param === phases[at]).length,
    );
    const best = Math.max(...scores);
    if (best < 0) fail(`phase constraint violation in function '${name}'`);
    return callable(functions[scores.indexOf(best)], args.length)(...args);
  };
}
