// Graph algorithms that know nothing of components. None recurses, so no graph is too deep for them.

interface SearchFrame<T> {
  readonly successors: readonly T[];
  next: number;
}

/**
 * Visits the strongly connected components of a graph, each after all that it leads to. `path` runs from a
 * root to the vertex, or to the component's first member. This is the path-based algorithm.
 */
export function forEachStrongComponent<T>(
  roots: readonly T[],
  successorsOf: (vertex: T, path: readonly T[]) => readonly T[],
  visit: (members: T[], path: readonly T[]) => void,
): void {
  /** The vertices whose component is not known yet. */
  const open: T[] = [];
  /** Each vertex's position in `open`, or Infinity once it has left. */
  const positions = new Map<T, number>();
  /** The positions in `open` at which a component may start. */
  const starts: number[] = [];
  const path: T[] = [];
  const frames: SearchFrame<T>[] = [{ successors: roots, next: 0 }];

  function enter(vertex: T): void {
    positions.set(vertex, open.length);
    starts.push(open.length);
    open.push(vertex);
    path.push(vertex);
    frames.push({ successors: successorsOf(vertex, path), next: 0 });
  }

  function leave(vertex: T): void {
    if (positions.get(vertex) === starts[starts.length - 1]) {
      const members = open.splice(starts.pop()!);
      for (let i = 0; i < members.length; i++) positions.set(members[i]!, Infinity);
      visit(members, path);
    }
    path.pop();
    frames.pop();
  }

  for (;;) {
    const frame = frames[path.length]!;
    if (frame.next === frame.successors.length) {
      if (path.length === 0) return;
      leave(path[path.length - 1]!);
      continue;
    }
    const successor = frame.successors[frame.next++]!;
    const position = positions.get(successor);
    if (position === undefined) enter(successor);
    else while (starts[starts.length - 1]! > position) starts.pop();
  }
}

/** The shortest walk of at least one edge from `start` to a goal. */
export function findRoute<T, Edge extends { readonly target: T }>(
  start: T,
  edgesOf: (vertex: T) => readonly Edge[],
  isGoal: (vertex: T) => boolean,
): Edge[] | undefined {
  const arrivals = new Map<T, { from: T; edge: Edge } | undefined>([[start, undefined]]);
  for (const vertex of arrivals.keys()) {
    for (const edge of edgesOf(vertex)) {
      if (isGoal(edge.target)) {
        const route = [edge];
        for (let step = arrivals.get(vertex); step; step = arrivals.get(step.from)) route.push(step.edge);
        return route.reverse();
      }
      if (!arrivals.has(edge.target)) arrivals.set(edge.target, { from: vertex, edge });
    }
  }
  return undefined;
}

/** The roots and all that they lead to, nearest first. */
export function reachableFrom<T>(roots: Iterable<T>, successorsOf: (vertex: T) => Iterable<T>): Set<T> {
  const reached = new Set(roots);
  for (const vertex of reached) for (const successor of successorsOf(vertex)) reached.add(successor);
  return reached;
}
