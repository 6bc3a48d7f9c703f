/**
 * Visits the strongly connected groups of a graph, each after all that it leads to. `path` runs from a root
 * to the item, or to the group's first member. Keeps its own stack, so no graph is too deep for it.
 */
export function forEachStrongComponent<T extends object>(
  roots: readonly T[],
  successors: (item: T, path: readonly T[]) => readonly T[],
  visit: (group: T[], path: readonly T[]) => void,
): void {
  /** Each item's position in `open`, or Infinity once its group is closed. */
  const positions = new Map<T, number>();
  const open: T[] = [];
  const groupStarts: number[] = [];
  const path: T[] = [];
  const lists = [roots];
  const cursors = [0];
  const close = (member: T): unknown => positions.set(member, Infinity);
  for (;;) {
    const depth = path.length;
    const next = lists[depth]![cursors[depth]!++];
    const position = positions.get(next!);
    if (!next) {
      if (!depth) return;
      if (positions.get(path[depth - 1]!) === groupStarts.at(-1)) {
        const group = open.splice(groupStarts.pop()!);
        group.forEach(close);
        visit(group, path);
      }
      path.pop();
    } else if (position === undefined) {
      positions.set(next, open.length);
      groupStarts.push(open.length);
      open.push(next);
      path.push(next);
      lists[depth + 1] = successors(next, path);
      cursors[depth + 1] = 0;
    } else {
      while (groupStarts.at(-1)! > position) groupStarts.pop();
    }
  }
}
