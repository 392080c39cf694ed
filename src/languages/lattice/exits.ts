// The places where other code may run, and what that code can reach.
import { takesCallback } from '../../../runtime/languages/lattice/walks.js';
import type { Routine } from './ast.js';
import { isBuiltinMethod } from './methods.js';
import { append, type Feature, type Survey } from './survey.js';
import { countUpTo, hasTimeWithin, type Moment, type Variable } from './variables.js';

/** What runs at an exit. With none of these, it is any function that is used as a value. */
export interface Target {
  readonly callee?: Variable;
  /** A method, which may be a builtin, one of an `impl`, or a closure. */
  readonly method?: string;
  /** A function of an `impl`, if there is one of this name. */
  readonly scoped?: string;
  /** The top level of a file. */
  readonly isFile?: boolean;
  /** Nothing runs here in a program that does not use this. */
  readonly needs?: Feature;
  /** Whether it catches errors, as `assert_throws` does. */
  readonly catches?: boolean;
}

/** A variable, or anything else that is used from several functions. */
export interface Used {
  readonly owner?: Routine;
  readonly mentions: readonly Moment[];
}

type Exit = Moment & Target;

/** Stands between the calls of unknown functions and the functions that are used as values. */
const UNKNOWN = 'unknown';
type Vertex = Routine | typeof UNKNOWN;

export class Exits {
  /** Functions whose errors something outside the program catches: tests and exports. */
  readonly entries: Routine[] = [];
  private noted: Exit[] = [];
  private exits: Exit[] = [];
  private times: number[] = [];
  private readonly callees = new Map<Vertex, Vertex[]>();
  private readonly callers = new Map<Vertex, Vertex[]>();
  private guarded = new Set<Vertex>();
  private isTopLevelGuarded = false;
  private deferred = new Set<Vertex>();
  private readonly users = new Map<Used, Set<Vertex>>();

  constructor(private readonly survey: Survey) {}

  note(exit: Exit): void {
    this.noted.push(exit);
  }

  conclude(routines: readonly Routine[]): void {
    const exits = this.noted.filter((exit) => exit.isFile || this.targetsOf(exit).length > 0);
    [this.noted, this.exits, this.times] = [[], exits, exits.map(({ time }) => time)];
    const link = (caller: Vertex, callee: Vertex): void => {
      append(this.callees, caller, callee);
      append(this.callers, callee, caller);
    };
    for (const routine of routines) if (!routine.isDirect) link(UNKNOWN, routine);
    for (const exit of exits)
      for (const target of exit.routine ? this.targetsOf(exit) : [])
        link(exit.routine as Routine, target);
    const under = (test: (exit: Exit) => unknown): Vertex[] =>
      exits.filter(test).flatMap((exit) => this.targetsOf(exit));
    // The top level of an imported file is guarded if its `import` is.
    const isFileGuarded = exits.some(({ isFile, guard, routine }) => isFile && (guard ?? routine));
    const caught = under(
      ({ guard, catches, routine }) => guard ?? catches ?? (isFileGuarded && !routine),
    );
    this.isTopLevelGuarded = isFileGuarded;
    this.guarded = closure(
      [...this.entries, ...(this.entries.length > 0 ? ([UNKNOWN] as const) : []), ...caught],
      this.callees,
    );
    this.deferred = closure(
      under(({ isDeferred }) => isDeferred),
      this.callees,
    );
  }

  /** Whether any other code may run in a stretch of time. */
  hasAny(after: number, until: number): boolean {
    return hasTimeWithin(this.times, after, until);
  }

  /** Whether code that runs in a stretch of time may use a variable. */
  reaches(variable: Used, after: number, until: number): boolean {
    return this.exits
      .slice(countUpTo(this.times, after), countUpTo(this.times, until))
      .some(
        (exit) =>
          exit.isFile || this.targetsOf(exit).some((target) => this.usersOf(variable).has(target)),
      );
  }

  /** Whether a captured variable may still be used after an error in this function. */
  outlastsErrorIn(routine: Routine | undefined, variable: Used): boolean {
    if (routine ? this.guarded.has(routine) : this.isTopLevelGuarded) return true;
    return variable.mentions.some(
      (mention) => mention.isDeferred || (mention.routine && this.deferred.has(mention.routine)),
    );
  }

  /** The functions that use a variable from outside, and those that can call them. */
  private usersOf(variable: Used): Set<Vertex> {
    const others = (): Routine[] =>
      variable.mentions.flatMap(({ routine }) =>
        routine && routine !== variable.owner ? routine : [],
      );
    const users = this.users.get(variable) ?? closure(others(), this.callers);
    this.users.set(variable, users);
    return users;
  }

  private targetsOf({ callee, method, scoped, needs, isFile }: Target): Vertex[] {
    const { survey } = this;
    if (needs && !survey.uses(needs)) return [];
    if (callee) return [callee.routine ?? UNKNOWN];
    const name = method ?? scoped;
    if (name === undefined || isFile) return [UNKNOWN];
    const own = survey.methods.get(name)?.map(({ routine }) => routine) ?? [];
    if (method === undefined) return survey.isOpen ? [UNKNOWN] : own;
    const isPlain = isBuiltinMethod(name) && !takesCallback(name) && !survey.mayDefine(name);
    return isPlain ? [] : [...own, UNKNOWN];
  }
}

function closure(starts: readonly Vertex[], edges: ReadonlyMap<Vertex, Vertex[]>): Set<Vertex> {
  const reached = new Set(starts);
  for (const vertex of reached) for (const next of edges.get(vertex) ?? []) reached.add(next);
  return reached;
}
