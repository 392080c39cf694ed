// Finds where a variable is done with its value, or with a part of it, before its last use. What
// takes the value there can change it with no copy.
import type { Node } from './ast.js';
import type { Names } from './names.js';
import {
  hasTimeWithin,
  type Key,
  keyNamed,
  type Mention,
  nextUseOfPart,
  parentOf,
  uncloned,
} from './variables.js';

const WHOLE = Symbol('whole');

/** What a function gives as it ends needs no copy, even from inside a loop or a branch. */
export function leaveWith(names: Names, node: Node | undefined): void {
  if (node?.kind === 'block') leaveWith(names, node.body.at(-1));
  else if (node?.kind === 'if' || node?.kind === 'match') {
    for (const { body } of node.arms) leaveWith(names, body);
    if (node.kind === 'if') leaveWith(names, node.otherwise);
  } else if (node) {
    if (names.routine) (names.routine.results ??= []).push(node);
    for (const operand of operandsOf(node)) {
      const mention = unguarded(names, operand);
      if (mention) mention.isLast ||= (mention.next?.time ?? Infinity) > (node.endsAt as number);
    }
  }
}

/**
 * Hands on what a statement of the same block is sure to replace before anything reads it:
 * `a = grown(a)`, or `flux row = m[k]  row.push(x)  m[k] = row`.
 */
export function handOnReplaced(names: Names, statements: readonly Node[]): void {
  const replaced = new Map(statements.flatMap(replacementBy));
  if (replaced.size === 0) return;
  for (const statement of statements) {
    for (const operand of keptBy(statement)) {
      const parent = parentOf(operand);
      const mention = unguarded(names, parent ?? operand);
      const next = mention && (parent ? nextUseOfPart(mention) : mention.next);
      if (!mention || !next || hasTimeWithin(names.jumps, mention.time, next.time)) continue;
      const what = replaced.get(next);
      if (!parent) mention.isLast ||= what === WHOLE;
      else if (what) mention.isPartReplaced = what === WHOLE || what === mention.key;
    }
  }
}

/** The mention that `node` is, unless a handler could still read the variable. */
function unguarded({ guard }: Names, node: Node): Mention | undefined {
  const mention = node.kind === 'name' ? node.mention : undefined;
  return guard === undefined || mention?.variable.guard === guard ? mention : undefined;
}

function replacementBy(node: Node): [Mention, Key | typeof WHOLE | undefined][] {
  const by = (holder: Node, what: Key | typeof WHOLE | undefined): [Mention, typeof what][] =>
    holder.kind === 'name' && holder.mention ? [[holder.mention, what]] : [];
  if (node.kind === 'method' && isSetting(node)) return by(node.object, keyNamed(node));
  if (node.kind !== 'assign' || node.operator) return [];
  const parent = parentOf(node.target);
  return parent ? by(parent, keyNamed(node.target)) : by(node.target, WHOLE);
}

const isSetting = (node: Node): boolean =>
  node.kind === 'method' && node.name === 'set' && node.args.length === 2;

function keptBy(node: Node): readonly Node[] {
  if (node.kind === 'let' || node.kind === 'assign') return operandsOf(node.value);
  return node.kind === 'method' && isSetting(node) ? operandsOf(node.args[1]) : [];
}

/** The expressions whose values `node` may keep, or the node itself. */
function operandsOf(given: Node): readonly Node[] {
  const node = uncloned(given);
  if (parentOf(node)) return [node];
  if (node.kind === 'method') return [node.object, ...node.args];
  if (node.kind === 'call' || node.kind === 'scoped') return node.args ?? [];
  if (node.kind === 'struct') return node.fields.map(({ content }) => content);
  if (node.kind === 'binary' && node.operator === '??') return [node.left];
  return node.kind === 'array' || node.kind === 'tuple' ? node.items : [node];
}
