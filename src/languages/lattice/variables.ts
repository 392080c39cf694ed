// Variables, and the facts about their use that decide where a value must be marked as shared.
import { Binding } from '../../core/binding.js';
import type { Span } from '../../source/source.js';
import type { Node, Phase, Routine } from './ast.js';
import type { Module } from './modules.js';
import type { Tagging } from './tags.js';

/** A block, or an arm of a branch, within one function. */
export interface Region {
  readonly outer: Region | undefined;
  readonly loop: Node | undefined;
  readonly from: number;
  until: number;
  /** For an arm: where the branch ends. Nothing between the two runs after the arm. */
  readonly branchEnd?: { time: number };
  /** Whether one of its own statements is a `return`. */
  returns?: boolean;
}

/** Where in the program something happens. Times count in the order of evaluation. */
export interface Moment {
  readonly time: number;
  /** None at the top level. */
  readonly routine: Routine | undefined;
  /** The innermost of each around it, in its own function. */
  readonly region: Region | undefined;
  readonly loop: Node | undefined;
  readonly guard: Node | undefined;
  readonly isDeferred: boolean;
}

/** One use of a variable. */
export interface Mention extends Moment {
  readonly variable: Variable;
  /** `part` only looks into the value, `change` writes into it, and `assign` replaces it. */
  readonly use: 'whole' | 'part' | 'change' | 'assign';
  /** The name, or the whole path from it. */
  place?: Node;
  /** The call of `set` that it is the receiver of. */
  setter?: Node;
  /** Whether what is at its place is never read from there again. */
  isLast?: boolean;
  /** Whether that holds even if the variable is a Ref. */
  isLastOfRef?: boolean;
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
  /** The type that a parameter is checked to have. */
  type: string | undefined;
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
  /** For a parameter whose callers are not known: whether it takes a value that is offered. */
  acceptsOffer = false;
  /** Whether it holds a value that something else owns. */
  isBorrowed = false;
  /** What it borrows from, if that is only known to stay as it is until the variable's last use. */
  lender: Node | undefined;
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
      .filter((mention) => mention.use === 'change' || isMove(mention))
      .map(({ time }) => time);
    return hasTimeWithin(this.changes, from, until.time);
  }
}

/** Whether what is at a mention's place can be handed on as it is. */
export function isMove({ variable, use, place, isLast }: Mention): boolean {
  const isOnlyLookedAt = use === 'assign' || (use === 'part' && place?.kind === 'name');
  return !!isLast && !isOnlyLookedAt && !variable.isBorrowed;
}

/** How many of these times, which are in order, come no later than `after`. */
export function countUpTo(times: readonly number[], after: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] <= after) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function hasTimeWithin(times: readonly number[], after: number, until: number): boolean {
  return times[countUpTo(times, after)] <= until;
}
