// Which functions become coroutines: those that a task can reach and that can reach a wait. Any
// other code that has to wait blocks, while the tasks go on.
import type { Func } from '../core/tree.js';
import type { CallGraph, CallNode, CallSite } from './call-graph.js';

export interface Suspension {
  readonly coroutines: ReadonlySet<Func>;
  /** The calls and operations at which a coroutine may suspend. */
  readonly points: ReadonlySet<CallNode>;
}

/** @param isOpen Whether functions compiled at another time may spawn, wait and be called. */
export function findSuspension(
  graph: CallGraph,
  functions: readonly Func[],
  isOpen: boolean,
): Suspension {
  const reachable = (site: CallSite): Func[] => [
    ...site.targets,
    ...(site.isOpaque ? graph.escaped : []),
  ];
  const roots = functions.filter((func) => func.isTask);
  const waiters = new Set<Func>();
  for (const [node, site] of graph.sites) {
    if (node.kind === 'Apply' && node.intrinsic.spawns) roots.push(...reachable(site));
    if (site.caller && (waits(node, site) || (isOpen && site.isOpaque && relays(node)))) {
      waiters.add(site.caller);
    }
  }
  if (roots.length === 0) return { coroutines: new Set(), points: new Set() };

  const canWait = graph.reach(waiters, relays, true);
  const inTasks = graph.reach(roots, relays);
  const coroutines = new Set([...inTasks].filter((func) => canWait.has(func)));
  const unknownWaits = isOpen || [...graph.escaped].some((func) => coroutines.has(func));
  const points = new Set<CallNode>();
  for (const [node, site] of graph.sites) {
    const { caller, targets, isOpaque } = site;
    if (caller === undefined || !coroutines.has(caller)) continue;
    const reachesOne = (isOpaque && unknownWaits) || [...targets].some((f) => coroutines.has(f));
    if (waits(node, site) || (relays(node) && reachesOne)) points.add(node);
  }
  return { coroutines, points };
}

function waits(node: CallNode, site: CallSite): boolean {
  if (node.kind !== 'Apply' && node.convention.waits && site.isOpaque) return true;
  if (node.kind === 'Call') return false;
  return (node.kind === 'Apply' ? node.intrinsic : node.builtin)?.waits !== undefined;
}

/** Whether the caller suspends when the callee does. */
function relays(node: CallNode): boolean {
  return node.kind === 'Apply' ? node.intrinsic.relays !== undefined : !node.convention.blocks;
}
