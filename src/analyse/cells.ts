// The fixed-point machinery of inference: types that only grow, and the code to look at again.
import { COUNTER, includes, join, NEVER, only, type Kinds, type Type } from '../core/types.js';
import { ANY, makeType, UNKNOWN, type Site, withBounds } from '../core/types.js';

/** A function, or one statement of the top level. */
export class Unit {
  isQueued = false;
  isRunning = false;

  constructor(readonly analyse: () => void) {}
}

/** The type of a variable, a result, a field or a container's items. */
export class Cell {
  type: Type = NEVER;
  /** The last unit that has read it since it last grew. Most cells have no other. */
  reader: Unit | undefined = undefined;
  /** The others. One may be there more than once. */
  earlierReaders: Unit[] | undefined = undefined;
  rises = 0;
  falls = 0;
  /** Whether unknown code sees whatever is put here. */
  leaks = false;

  constructor(readonly kinds: Kinds = ANY) {}
}

/** A bound that has moved this often is widened, so that loops are not counted out. */
const EXACT_MOVES = 2;
const WIDER_BOUNDS = [0, 2 ** 16, 2 ** 31 - 1, 2 ** 32];
/** Past this many places of origin, following each costs more than it gives. */
const MAX_SITES = 24;
const MAX_EAGER_DEPTH = 16;

export class Solver {
  private queue: Unit[] = [];
  private current: Unit | undefined;
  private depth = 0;

  constructor(private readonly escapeSite: (site: Site) => void) {}

  /** The cell's type so far. The running unit is analysed again if it grows. */
  read(cell: Cell): Type {
    const { current } = this;
    if (current === undefined || current === cell.reader) return cell.type;
    if (cell.reader) (cell.earlierReaders ??= []).push(cell.reader);
    cell.reader = current;
    return cell.type;
  }

  add(cell: Cell, added: Type): void {
    const value = only(added, cell.kinds);
    if (cell.leaks) this.escape(value);
    const old = cell.type;
    if (includes(old, value) || (cell.leaks && includes(old, withoutSites(value)))) return;
    let type = join(old, value);
    const { min, max } = type;
    if (max > old.max && ++cell.rises > EXACT_MOVES)
      type = withBounds(type, min, widen(max, old.max));
    if (min < old.min && ++cell.falls > EXACT_MOVES) {
      type = withBounds(type, 0 - widen(-min, -old.min), type.max);
    }
    cell.type = type;
    if (cell.earlierReaders) for (const reader of cell.earlierReaders) this.schedule(reader);
    if (cell.reader) this.schedule(cell.reader);
    cell.reader = cell.earlierReaders = undefined;
    if (type.sites.length > MAX_SITES) {
      cell.type = withoutSites(type);
      cell.leaks = true;
      this.escape(type);
    }
  }

  escape(type: Type): void {
    if (type.sites.length > 0) for (const site of type.sites) this.escapeSite(site);
  }

  /** Unknown code may read the cell. */
  leak(cell: Cell): void {
    cell.leaks = true;
    this.escape(cell.type);
  }

  /** Unknown code may read and write the cell. */
  open(cell: Cell): void {
    this.leak(cell);
    this.add(cell, UNKNOWN);
  }

  schedule(unit: Unit): void {
    if (unit.isQueued) return;
    unit.isQueued = true;
    this.queue.push(unit);
  }

  /** Analyses a callee before its caller goes on, which saves the caller a pass. */
  hurry(unit: Unit): void {
    if (unit.isQueued && !unit.isRunning && this.depth < MAX_EAGER_DEPTH) this.run(unit);
  }

  solve(): void {
    while (this.queue.length > 0) {
      const round = this.queue;
      this.queue = [];
      for (const unit of round) if (unit.isQueued) this.run(unit);
    }
  }

  private run(unit: Unit): void {
    const outer = this.current;
    this.current = unit;
    this.depth++;
    unit.isQueued = false;
    unit.isRunning = true;
    unit.analyse();
    unit.isRunning = false;
    this.depth--;
    this.current = outer;
  }
}

function withoutSites(type: Type): Type {
  const opaque = type.sites.reduce((kinds, site) => kinds | site.kind, type.opaque);
  return makeType(type.kinds, type.min, type.max, [], opaque);
}

function widen(bound: number, old: number): number {
  const counter = bound <= COUNTER / 2 || bound === COUNTER ? COUNTER : Infinity;
  // What creeps past 31 bits will creep past 32 as well.
  if (old >= 2 ** 31 - 1 && bound < old * 1.01) return counter;
  return WIDER_BOUNDS.find((wider) => wider >= bound) ?? counter;
}
