// The resolver's place in a file: the names in sight, and the clock that orders their uses.
import { Scope } from '../../core/scope.js';
import type { Declared, Node, Of, Routine } from './ast.js';
import { isBuiltin } from './library.js';
import type { Module } from './modules.js';
import type { Survey } from './survey.js';
import { type Extent, type Mention, type Moment, type Region, Variable } from './variables.js';
import { isWatchForm } from './watches.js';

export class Clock {
  time = 0;
}

export class Names {
  scope: Scope<Variable>;
  routine: Routine | undefined;
  loop: Node | undefined;
  /** The innermost `try` of this function whose body this is. */
  guard: Node | undefined;
  region: Region | undefined;
  isDeferred = false;
  /** Collects the variables that the closures around this place capture. */
  captured: Variable[] | undefined;
  private blockEnd = { time: Infinity };
  /** The globals whose `let` the top level has yet to reach. */
  readonly awaited = new Set<Variable>();

  constructor(
    readonly module: Module,
    readonly survey: Survey,
    readonly clock: Clock,
  ) {
    this.scope = module.globals;
  }

  global(name: Declared): Variable {
    const { globals } = this.module;
    const known = globals.entries.get(name.text);
    if (known) return (name.variable = known);
    const variable = this.create(name, globals);
    variable.isGlobal = true;
    variable.owner = variable.loop = variable.guard = undefined;
    this.awaited.add(variable);
    if (!this.survey.isOpen) return variable;
    variable.isCaptured = variable.isChanged = variable.isUsedAsValue = true;
    variable.isWrittenElsewhere = variable.isChangedElsewhere = true;
    return variable;
  }

  declare(name: Declared): Variable {
    const isGlobal = this.scope === this.module.globals;
    const variable = isGlobal ? this.global(name) : this.create(name, this.scope);
    this.awaited.delete(variable);
    variable.writes++;
    return variable;
  }

  find({ text, span }: Of<'name'>): Variable | undefined {
    const variable = this.scope.find(text);
    // In `let max = max(a, b)` at the top level, the builtin is not hidden yet.
    const isEarly = variable && this.routine === undefined && this.awaited.has(variable);
    const isKnown = (): boolean => isBuiltin(text) || isWatchForm(text);
    if (isEarly && isKnown()) return undefined;
    const mayCome = this.survey.isOpen && !isKnown();
    return variable ?? (mayCome ? this.global({ text, span }) : undefined);
  }

  /** Moves the clock on, for something that happens here. */
  moment(): Moment {
    const { routine, region, loop, guard, isDeferred } = this;
    return { time: ++this.clock.time, routine, region, loop, guard, isDeferred };
  }

  mention(variable: Variable, use: Mention['use'], place?: Node): Mention {
    const mention = { ...this.moment(), variable, use, place };
    const previous = variable.mentions.at(-1);
    if (previous) previous.next = mention;
    variable.mentions.push(mention);
    this.reach(variable, use === 'change' || use === 'assign');
    if (use !== 'change') return mention;
    variable.isChanged = true;
    variable.isChangedElsewhere ||= variable.owner !== this.routine;
    return mention;
  }

  /** Notes a read or a write from here, which may be inside another function. */
  private reach(variable: Variable, isWrite: boolean): void {
    variable.isCaptured ||= this.isDeferred;
    if (variable.owner === this.routine) return;
    variable.isCaptured = true;
    variable.isWrittenElsewhere ||= isWrite;
    if (this.captured) this.captured.push(variable);
    else variable.outlivesBlock = true;
  }

  /** From now until `until` is given a time: by default, to the end of the block. */
  extent(until = this.blockEnd): Extent {
    return { from: this.clock.time, until };
  }

  inBlock(resolve: () => void): void {
    const { scope, blockEnd } = this;
    [this.scope, this.blockEnd] = [new Scope(scope), { time: Infinity }];
    resolve();
    this.blockEnd.time = this.clock.time;
    [this.scope, this.blockEnd] = [scope, blockEnd];
  }

  /** @param branchEnd Given for an arm of a branch. */
  inRegion(resolve: (region: Region) => void, branchEnd?: Region['branchEnd']): void {
    const { region: outer, loop, clock } = this;
    const region = (this.region = { outer, loop, branchEnd, from: clock.time, until: Infinity });
    resolve(region);
    region.until = clock.time;
    this.region = outer;
  }

  /** Runs `resolve` with some of the place changed. */
  with(changes: Partial<Names>, resolve: () => void): void {
    const { routine, region, loop, guard, isDeferred, captured } = this;
    Object.assign(this, changes);
    resolve();
    Object.assign(this, { routine, region, loop, guard, isDeferred, captured });
  }

  /** The local variables in sight. */
  locals(): Variable[] {
    const found: Variable[] = [];
    for (let { scope } = this; scope.parent; scope = scope.parent)
      found.push(...scope.entries.values());
    return found;
  }

  private create(name: Declared, scope: Scope<Variable>): Variable {
    const variable = scope.define(name.text, new Variable(name.text, name.span));
    variable.owner = this.routine;
    variable.loop = this.loop;
    variable.guard = this.guard;
    this.survey.variables.push(variable);
    this.survey.declared.add(name.text);
    return (name.variable = variable);
  }
}
