// Questions about resolved syntax: which variable an expression reads, and by what path.
import { type Node, type Of, plainText } from './ast.js';
import { isMove, type Mention, type Variable } from './variables.js';

/** The methods that give a part of their receiver as it is. */
const ACCESSORS = new Set(['get', 'deref', 'first', 'last']);

/** The value that `node` reads a part of. */
export function parentOf(node: Node): Node | undefined {
  if (node.kind === 'method') return ACCESSORS.has(node.name) ? node.object : undefined;
  if (node.kind === 'index') return node.key.kind === 'range' ? undefined : node.object;
  return node.kind === 'field' ? node.object : undefined;
}

/** The use of the variable that holds the value of `node`, whole or as a part. */
export function mentionOf(node: Node): Mention | undefined {
  if (node.kind === 'name') return node.mention;
  const parent = parentOf(node);
  return parent && mentionOf(parent);
}

/** Whether `node` is `r.get()` or `r.deref()`. */
export function readsRef(node: Node): boolean {
  return node.kind === 'method' && /^(get|deref)$/.test(node.name) && node.args.length === 0;
}

/** `node` and each value that it is a part of, from the outermost holder in. */
export function pathTo(node: Node): Node[] {
  const path = [node];
  for (let parent; (parent = parentOf(path[path.length - 1]));) path.push(parent);
  return path.reverse();
}

/** The `a` of `a ?? b`, which is looked at where it stands. Otherwise the node itself. */
export function preferred(node: Node): Node {
  return node.kind === 'binary' && node.operator === '??' ? preferred(node.left) : node;
}

/** The variable that `node` names. */
export function variableOf(node: Node | undefined): Variable | undefined {
  return node?.kind === 'name' ? node.mention?.variable : undefined;
}

/** The builtin that a call names, as itself or as a module's member. An unknown name counts. */
export function builtinCalledBy(call: Of<'call' | 'method'>): string | undefined {
  if (call.kind === 'method') return call.member?.builtin;
  const { callee } = call;
  if (callee.kind !== 'name') return undefined;
  return callee.mention ? callee.mention.variable.builtin : callee.text;
}

/** The expressions that may give `node` its value. */
export function outcomesOf(node: Node | undefined): Node[] {
  if (node === undefined) return [];
  if (node.kind === 'block') return outcomesOf(node.body.at(-1));
  if (node.kind === 'binary' && node.operator === '??')
    return [node.left, node.right].flatMap(outcomesOf);
  if (node.kind === 'call' && builtinCalledBy(node) === 'clone') return outcomesOf(node.args[0]);
  if (node.kind !== 'if' && node.kind !== 'match') return [node];
  return [
    ...node.arms.map(({ body }) => body),
    node.kind === 'if' ? node.otherwise : undefined,
  ].flatMap(outcomesOf);
}

/** Whether `node` is a variable, or a path from one, and so can be written through. */
export function isPath(node: Node): boolean {
  if (node.kind === 'name') return true;
  return node.kind !== 'method' && parentOf(node) !== undefined && isPath(parentOf(node) as Node);
}

/** The key of the member that `node` reads, if the text tells. */
export function memberNamed(node: Node): string | undefined {
  if (node.kind === 'method') return node.name === 'get' ? plainText(node.args[0]) : undefined;
  return node.kind === 'field'
    ? node.name
    : node.kind === 'index'
      ? plainText(node.key)
      : undefined;
}

/** Whether `node` is a variable, or a path from one, that has no more use for its value. */
export function isMoved(node: Node): boolean {
  const mention = mentionOf(node);
  return mention?.place === node && isMove(mention);
}
