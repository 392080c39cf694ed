// Variables, and the facts about their use that decide where a value must be marked as shared.
import { Binding } from '../../core/binding.js';
import type { Span } from '../../source/source.js';
import { type Node, type Of, type Phase, plainText, type Routine } from './ast.js';
import type { Module } from './modules.js';
import type { Tagging } from './tags.js';

/** Names a part of a value: by its text, or by the variable that holds its key. */
export type Key = string | Variable;

/** One use of a variable. Times count through the program in the order of evaluation. */
export interface Mention {
  readonly variable: Variable;
  readonly time: number;
  /** The innermost loop around it. */
  readonly loop: Node | undefined;
  /** `part` is the root of a path that is read, and `change` of one that is written. */
  readonly use: 'whole' | 'part' | 'change';
  /** Whether the variable's present value is never read again. */
  isLast: boolean;
  /** The one part that it reads, if it names one. */
  key?: Key;
  /** Whether that part is sure to be replaced before it is read again. */
  isPartReplaced?: boolean;
  /** The variable's next one. */
  next?: Mention;
}

/** A stretch of time. Its end is not known until the resolver gets there. */
export interface Extent {
  readonly from: number;
  readonly until: { time: number };
}

export class Variable {
  readonly binding: Binding;
  readonly mentions: Mention[] = [];
  /** The function that declares it; none at the top level. */
  owner: Routine | undefined;
  loop: Node | undefined;
  /** The innermost `try` whose body declares it. */
  guard: Node | undefined;
  isGlobal = false;
  isParam = false;
  /** How it was declared, for strict mode. */
  phase: Phase | undefined;
  /** The `fn`s of this name, of which there are several if they overload by phase. */
  routines: Routine[] = [];
  /** The module that it is an alias of, or the builtin that it was imported from one as. */
  module: Module | undefined;
  builtin: string | undefined;
  /** How many statements give it a value. */
  writes = 0;
  isChanged = false;
  /** Whether another function assigns or changes it, so that any call may. */
  isWrittenElsewhere = false;
  isChangedElsewhere = false;
  isCaptured = false;
  /** Whether a closure may still read it after its block has ended. */
  outlivesBlock = false;
  isUsedAsValue = false;
  /** Whether its value is changed in place, here or after it has been handed on. */
  wantsOwnership = false;
  /** For a parameter: whether callers hand the value over, instead of only showing it. */
  arrivesOwned = false;
  /** Whether it holds a value that something else owns. */
  isBorrowed = false;
  /** Set if it holds a scalar in a box, since its phase is asked for. */
  tagging: Tagging | undefined;
  /** Holds what importers see of a module's variable, if that goes on changing. */
  snapshot: Binding | undefined;
  private changes: number[] | undefined;

  constructor(
    readonly name: string,
    readonly span: Span,
  ) {
    this.binding = new Binding(name, span);
  }

  /** The function that it always holds. */
  get routine(): Routine | undefined {
    return this.routines.length === 1 && this.writes === 0 ? this.routines[0] : undefined;
  }

  /** Whether it keeps the value that it was first given. */
  get isConstant(): boolean {
    return this.writes + Math.min(1, this.routines.length) <= 1 && !this.isChanged;
  }

  /** Whether its value may be changed or handed on within an extent, by this function's own code. */
  changesWithin({ from, until }: Extent): boolean {
    this.changes ??= this.mentions
      .filter((mention) => mention.use === 'change' || isMove(mention) || isPartMove(mention))
      .map(({ time }) => time);
    return hasTimeWithin(this.changes, from, until.time);
  }
}

/** Whether the value can be handed on as it is, since the variable has no more use for it. */
export function isMove({ variable, use, isLast }: Mention): boolean {
  return isLast && use !== 'part' && !variable.isCaptured && !variable.isBorrowed;
}

/** Whether the variable has no more use for the part that is read here. */
export function isPartMove(mention: Mention): boolean {
  const { variable, use, key, loop, isPartReplaced } = mention;
  if (use !== 'part' || key === undefined || variable.isCaptured || variable.isBorrowed)
    return false;
  if (isPartReplaced && (typeof key === 'string' || key.isConstant)) return true;
  return loop === variable.loop && nextUseOfPart(mention) === undefined;
}

/** The variable's next mention that may touch the part which this one reads. */
export function nextUseOfPart({ key, next }: Mention): Mention | undefined {
  if (typeof key !== 'string') return next;
  while (next?.use === 'part' && typeof next.key === 'string' && next.key !== key) next = next.next;
  return next;
}

/** The mention of the variable that `node` takes a part out of, if it does. */
export function partMovedBy(node: Node): Mention | undefined {
  const parent = parentOf(node);
  const mention = parent?.kind === 'name' ? parent.mention : undefined;
  return mention && isPartMove(mention) ? mention : undefined;
}

/** @param times In order. */
export function hasTimeWithin(times: readonly number[], after: number, until: number): boolean {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] <= after) low = middle + 1;
    else high = middle;
  }
  return times[low] <= until;
}

/** The methods that give a part of their receiver as it is. */
const ACCESSORS = new Set(['get', 'first', 'last']);

/** The value that `node` reads a part of. */
export function parentOf(node: Node): Node | undefined {
  if (node.kind === 'method') return ACCESSORS.has(node.name) ? node.object : undefined;
  if (node.kind === 'index') return node.key.kind === 'range' ? undefined : node.object;
  return node.kind === 'field' ? node.object : undefined;
}

/** The variable that holds the value of `node`, whole or as a part. */
export function rootOf(node: Node): Variable | undefined {
  if (node.kind === 'name') return node.mention?.variable;
  const parent = parentOf(node);
  return parent && rootOf(parent);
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

/** The expression inside any calls of `clone`, which change nothing of a value. */
export function uncloned(node: Node): Node {
  const isClone = node.kind === 'call' && builtinCalledBy(node) === 'clone';
  return isClone && node.args.length === 1 ? uncloned(node.args[0]) : node;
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

/** The part that a field, an index, `get` or `set` stands for, if the text tells. */
export function keyNamed(node: Node): Key | undefined {
  if (node.kind === 'field') return node.name;
  const key = node.kind === 'index' ? node.key : node.kind === 'method' ? node.args[0] : undefined;
  return key?.kind === 'literal' ? String(key.value) : (plainText(key) ?? variableOf(key));
}
