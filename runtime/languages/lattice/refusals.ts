// The writes that a phase forbids.
import { fail } from './errors.js';
import { isSolid } from './phases.js';
import { type Container, isContainer, own } from './sharing.js';
import { bare } from './tags.js';
import { fieldOf, isCompound, isMap, isStruct, Native, type Value } from './values.js';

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
  } else if (
    action !== '' &&
    !(isMap(value) && typeof bare(value.get(action) ?? null) === 'function')
  ) {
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
