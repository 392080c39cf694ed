// Modules built by 0.1.0 keep a scalar's phase beside it, and hand it over through these.
import { isContainer } from './sharing.js';
import { isCompound, type Value } from './values.js';

let passed: Value[] = [];
let received: Value = 'unphased';
const given = /* @__PURE__ */ new Map<string, Value>();

export function passTags(tags: Value[]): null {
  passed = tags;
  return null;
}

export function takeTags(): Value[] {
  const tags = passed;
  passed = [];
  return tags;
}

export const tagAt = (tags: Value[], index: number): Value => tags[index] ?? 'unphased';
export const passedTag = (index: number): Value => tagAt(passed, index);

export function giveTag(name: string, tag: Value): null {
  given.set(name, tag);
  return null;
}

export const givenTag = (name: string): Value => given.get(name) ?? 'unphased';

export function noteReceived(tag: Value): void {
  received = tag;
}

export const receivedTag = (): Value => received;

/** The phase of a scalar inside a container. */
export function memberPhase(holder: Value, key: Value): string {
  if (!isContainer(holder)) return 'unphased';
  const isFixed = isCompound(holder) && holder.shape.data.fixed?.includes(key as string);
  return isFixed || (holder.locks?.get(key) ?? holder.phase === 'crystal') ? 'crystal' : 'unphased';
}
