// Whether two paths from one variable lead to the same part, as far as their text tells.
import type { Node } from './ast.js';
import { pathTo } from './paths.js';
import type { Survey } from './survey.js';

/** A name, or the expression that gives a key. */
type Key = string | Node;

/** The key of `r.get()` and `r.set(v)`. No byte string has this character. */
const WHOLE_REF = '\u0100';

/** The keys of a path, up to the first that the text does not tell. */
export function keysOf(survey: Survey, place: Node | undefined): Key[] {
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

export function areApart(keys: readonly Key[], others: readonly Key[]): boolean {
  const isName = (key: Key | undefined): boolean => typeof key === 'string' && key !== WHOLE_REF;
  if (keys.includes(WHOLE_REF) || others.includes(WHOLE_REF)) return false;
  return keys.some((key, at) => isName(key) && isName(others[at]) && key !== others[at]);
}

/** Whether a write to `written` is sure to replace what was read from `read`. */
export function covers(survey: Survey, written: Node, read: Node): boolean {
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
