import type { Apply, Call, Func, Invoke } from '../core/tree.js';
import { appended } from '../source/lists.js';

/** One place that calls, directly or through the runtime. */
export interface CallSite {
  /** None at the top level. */
  readonly caller: Func | undefined;
  readonly targets: Set<Func>;
  /** Whether it may also reach any function that has escaped. */
  isOpaque: boolean;
  /** Whether the callee needs the convention's check. */
  isChecked: boolean;
}

export type CallNode = Call | Invoke | Apply;

/** Stands between the calls of unknown functions and the functions that have escaped. */
const UNKNOWN = 'unknown';
type Vertex = Func | typeof UNKNOWN;

export class CallGraph {
  readonly sites = new Map<CallNode, CallSite>();
  readonly escaped = new Set<Func>();

  at(node: CallNode, caller: Func | undefined): CallSite {
    let site = this.sites.get(node);
    if (site === undefined) {
      site = { caller, targets: new Set(), isOpaque: false, isChecked: false };
      this.sites.set(node, site);
    }
    return site;
  }

  /** The functions that can be reached from `roots`, or with `backwards` that can reach them. */
  reach(roots: Iterable<Func>, follows: (node: CallNode) => boolean, backwards = false): Set<Func> {
    const edges = this.edges(follows, backwards);
    const reached = new Set<Vertex>(roots);
    for (const vertex of reached) for (const next of edges.get(vertex) ?? []) reached.add(next);
    reached.delete(UNKNOWN);
    return reached as Set<Func>;
  }

  /** Whether some function can call itself: if not, the default stack is enough. */
  hasCycle(): boolean {
    // Peel off the functions that nothing left calls; only a cycle keeps some from going.
    const edges = this.edges(() => true, false);
    const callers = new Map<Vertex, number>([...edges.keys()].map((vertex) => [vertex, 0]));
    for (const next of [...edges.values()].flat()) callers.set(next, (callers.get(next) ?? 0) + 1);
    const peeled = [...callers.keys()].filter((vertex) => callers.get(vertex) === 0);
    for (const vertex of peeled) {
      for (const next of edges.get(vertex) ?? []) {
        const left = (callers.get(next) ?? 0) - 1;
        callers.set(next, left);
        if (left === 0) peeled.push(next);
      }
    }
    return peeled.length < callers.size;
  }

  private edges(follows: (node: CallNode) => boolean, backwards: boolean): Map<Vertex, Vertex[]> {
    const edges = new Map<Vertex, Vertex[]>();
    const link = (caller: Vertex, callee: Vertex): void => {
      const from = backwards ? callee : caller;
      edges.set(from, appended(edges.get(from), backwards ? caller : callee));
    };
    for (const func of this.escaped) link(UNKNOWN, func);
    for (const [node, { caller, targets, isOpaque }] of this.sites) {
      if (caller === undefined || !follows(node)) continue;
      for (const target of targets) link(caller, target);
      if (isOpaque) link(caller, UNKNOWN);
    }
    return edges;
  }
}
