// dsa's graphs. Edges are followed in the order in which they were added.
import { addWrapping, type Int, INT64_MAX } from '../../../values/integer.js';
import { filledList } from '../../../values/lists.js';
import { type Dict, NativeObject, record } from '../values.js';
import { checkIndex, Heap } from './containers.js';

interface Edge {
  readonly to: number;
  readonly weight: Int;
}

class Graph extends NativeObject {
  readonly typeName = 'graph';

  constructor(
    readonly edges: Edge[][],
    readonly isDirected: boolean,
  ) {
    super();
  }
}

export function dsaGraphNew(count: number, isDirected: boolean = false): Graph {
  return new Graph(
    filledList(count, null).map(() => []),
    isDirected,
  );
}

export function dsaGraphAddEdge(
  { edges, isDirected }: Graph,
  from: number,
  to: number,
  weight: Int = 1,
): null {
  edges[checkIndex(from, edges.length)].push({ to: checkIndex(to, edges.length), weight });
  if (!isDirected) edges[to].push({ to: from, weight });
  return null;
}

export function dsaGraphBfs({ edges }: Graph, start: number): number[] {
  const hops = filledList(edges.length, -1);
  const queue = [checkIndex(start, edges.length)];
  hops[start] = 0;
  for (const from of queue) {
    for (const { to } of edges[from]) {
      if (hops[to] >= 0) continue;
      hops[to] = hops[from] + 1;
      queue.push(to);
    }
  }
  return hops;
}

export function dsaGraphDfs({ edges }: Graph, start: number): Dict {
  const [disc, finish, parent, followed] = [-1, -1, -1, 0].map((mark) =>
    filledList(edges.length, mark),
  );
  let clock = 0;
  disc[checkIndex(start, edges.length)] = ++clock;
  for (let from = start; from >= 0;) {
    const edge: Edge | undefined = edges[from][followed[from]++];
    if (edge === undefined) {
      finish[from] = ++clock;
      from = parent[from];
    } else if (disc[edge.to] < 0) {
      disc[edge.to] = ++clock;
      parent[edge.to] = from;
      from = edge.to;
    }
  }
  return record({ disc, finish, parent });
}

export function dsaGraphDijkstra({ edges }: Graph, start: number): Int[] {
  const distances = filledList<Int>(edges.length, INT64_MAX);
  const isSettled = filledList(edges.length, false);
  const nearest = new Heap();
  distances[checkIndex(start, edges.length)] = 0;
  nearest.insert(start, 0);
  while (nearest.count > 0) {
    const from = nearest.take() as number;
    if (isSettled[from]) continue;
    isSettled[from] = true;
    for (const { to, weight } of edges[from]) {
      const distance = addWrapping(distances[from], weight);
      if (!isSettled[to] && distance < distances[to])
        nearest.insert(to, (distances[to] = distance));
    }
  }
  return distances;
}

export function dsaGraphFloydWarshall({ edges }: Graph): Int[][] {
  const distances = edges.map((leaving, from) => {
    const row = filledList<Int>(edges.length, INT64_MAX);
    row[from] = 0;
    for (const { to, weight } of leaving) if (weight < row[to]) row[to] = weight;
    return row;
  });
  for (const [via, onwards] of distances.entries()) {
    for (const row of distances) {
      for (let to = 0; to < row.length && row[via] !== INT64_MAX; to++) {
        if (onwards[to] === INT64_MAX) continue;
        const distance = addWrapping(row[via], onwards[to]);
        if (distance < row[to]) row[to] = distance;
      }
    }
  }
  return distances;
}
