// Resolving names and dotted paths.
import type { Diagnostics } from '../../source/diagnostics.js';
import { textOf } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { Name, Node } from './ast.js';
import { isStandardModule, STANDARD_PACKAGE } from './library.js';
import { FAULT, type Meaning, type Names, type Namespace } from './meanings.js';

/** What other languages write. */
const HABITS = new Map([
  ['true', 'Write `yes`.'],
  ['false', 'Write `no`.'],
  ['null', 'Write `none`.'],
  ['len', 'The length is an attribute: `items.len`.'],
  ['self', 'Only a method, declared as `func Type.name`, has a `self`.'],
  ['extended', 'Only an `extend func` can call `extended`.'],
]);

/** What a name or a path into a module means. Any other expression is a value, and has no meaning. */
export function resolve(node: Node, scope: Names, faults: Diagnostics): Meaning | undefined {
  if (node.kind === 'name') return scope.find(node.text) ?? unknownName(node, scope, faults);
  const holder = node.kind === 'member' ? resolve(node.object, scope, faults) : undefined;
  if (node.kind !== 'member' || holder?.kind === 'fault') return holder;
  return holder?.kind === 'namespace' ? memberOf(holder, node.name, faults) : undefined;
}

/** The same, for a place where only these kinds will do. */
export function resolveAs<Kind extends Meaning['kind']>(
  kinds: readonly Kind[],
  wanted: string,
  node: Node,
  scope: Names,
  faults: Diagnostics,
): Extract<Meaning, { kind: Kind }> | undefined {
  const meaning = resolve(node, scope, faults);
  if (kinds.includes(meaning?.kind as Kind)) return meaning as Extract<Meaning, { kind: Kind }>;
  if (meaning?.kind !== 'fault')
    faults.error('wrong-kind', node.span, `\`${textOf(node.span)}\` is not ${wanted}`);
  return undefined;
}

function unknownName({ text, span }: Name, scope: Names, faults: Diagnostics): Meaning {
  const hint = isStandardModule(text)
    ? `Add \`import ${text} from ${STANDARD_PACKAGE}\`.`
    : (HABITS.get(text) ?? didYouMean(text, scope.names()));
  faults.error('unknown-name', span, `Nothing called \`${text}\` is in scope`, hint);
  return FAULT;
}

function memberOf(namespace: Namespace, { text, span }: Name, faults: Diagnostics): Meaning {
  const { name, children, members, foreign } = namespace;
  const found = children.get(text) ?? members?.entries.get(text);
  if (found) return found;
  if (foreign) return { kind: 'foreign', module: foreign, name: text };
  const hint = didYouMean(text, [...children.keys(), ...(members?.entries.keys() ?? [])]);
  faults.error('unknown-member', span, `The module \`${name}\` has no \`${text}\``, hint);
  return FAULT;
}
