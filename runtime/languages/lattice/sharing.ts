// Copy on write. A container with no marks has one holder, which may change it in place. Any other
// is copied first, one level deep, and that makes its items shared in their turn.
import { WholeFloat } from '../../values/numbers.js';
import { slotsOf } from '../../values/shape.js';
import { type Compound, isCompound, isMap, Native, partsOf, type Value } from './values.js';

export type Phase = 'unphased' | 'fluid' | 'crystal' | 'sublimated';

/** Properties that a container has only once they are set, so that most never have any. */
export interface Marked {
  marks?: number;
  phase?: Phase;
  /** The members that are locked, or left open, whatever the phase. */
  locks?: ReadonlyMap<unknown, boolean>;
}

/** Something else may hold it too. This is for good. */
const SHARED = 1;
/** Some write to it may have to be refused. */
export const LOCKED = 2;
/** The rest of the bits count the calls and loops that are looking at it. */
const LOAN = 4;

export type Container = Value & object & Marked;

function isMarkable(value: Value): value is Container {
  return typeof value === 'object' && value !== null && !(value instanceof WholeFloat);
}

/** Whether a value has parts, and a phase of its own. */
export function isContainer(value: Value): value is Container {
  return isMarkable(value) && (!(value instanceof Native) || value.copy !== undefined);
}

export function share<Shared extends Value>(value: Shared): Shared {
  if (isMarkable(value)) value.marks = (value.marks ?? 0) | SHARED;
  return value;
}

/** For a part that `holder` has no more use for. */
export function takeOut(part: Value, holder: Value): Value {
  return isMarkable(holder) && holder.marks ? share(part) : part;
}

export function shareItems(items: Value[]): Value[] {
  for (let index = 0; index < items.length; index++) share(items[index]);
  return items;
}

/** For a receiver that a struct's method would take over, but a builtin's changes in place. */
export function shareInstance(value: Value): Value {
  return isCompound(value) ? share(value) : value;
}

export function lend(value: Value): Value {
  if (isMarkable(value)) value.marks = (value.marks ?? 0) + LOAN;
  return value;
}

export function release(value: Value): null {
  if (isMarkable(value)) value.marks = (value.marks as number) - LOAN;
  return null;
}

/** The container itself if nothing else holds it, or else a copy in the same phase. */
export function own(value: Container): Container {
  const { marks = 0, phase, locks } = value;
  if ((marks & ~LOCKED) === 0) return value;
  const copy = copyOf(value) as Container;
  if (marks & LOCKED) copy.marks = LOCKED;
  if (phase) copy.phase = phase;
  if (locks) copy.locks = locks;
  return copy;
}

export function copyOf(value: Container): Value {
  if (Array.isArray(value)) return shareItems(value.slice());
  if (isCompound(value)) {
    if (value.copyWith) return value.copyWith(share);
    const Type = value.constructor as new (...parts: Value[]) => Compound;
    return new Type(...shareItems(partsOf(value)));
  }
  if (isMap(value)) shareItems(value.values());
  else (value as Native).update?.(share);
  return (value as Native).copy?.() ?? value;
}

/** Replaces each part of a container that is its holder's own. */
export function updateParts(value: Container, change: (part: Value, key: unknown) => Value): void {
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) value[index] = change(value[index], index);
  } else if (isMap(value)) {
    for (const [key, part] of value.entries()) value.set(key, change(part, key));
  } else if (isCompound(value)) {
    const slots = slotsOf<Value>(value);
    for (const [name, slot] of value.shape.slots) slots[slot] = change(slots[slot] as Value, name);
  } else {
    (value as Native).update?.((part) => change(part, undefined));
  }
}
