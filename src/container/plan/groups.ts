/**
 * Visits the strongly connected groups of a graph, each after all that it leads to. `path` runs from a root
 * to the item, or to the group's first member. Keeps its own stack, so no graph is too deep for it.
 */
export function forEachGroup<T>(
  roots: readonly T[],
  successors: (item: T, path: readonly T[]) => readonly T[],
  visit: (group: T[], path: readonly T[]) => void,
): void {
  /** Each item's position in `open`, or Infinity once its group is closed. */
  const positions = new Map<T, number>();
  const open: T[] = [];
  const groupStarts: number[] = [];
  const path: T[] = [];
  const pending = [roots.values()];
  for (;;) {
    const next = pending.at(-1)!.next();
    if (next.done) {
      if (!path.length) return;
      if (positions.get(path.at(-1)!) === groupStarts.at(-1)) {
        const group = open.splice(groupStarts.pop()!);
        for (const member of group) positions.set(member, Infinity);
        visit(group, path);
      }
      pending.pop();
      path.pop();
    } else if (positions.has(next.value)) {
      while (groupStarts.at(-1)! > positions.get(next.value)!) groupStarts.pop();
    } else {
      positions.set(next.value, open.length);
      groupStarts.push(open.length);
      open.push(next.value);
      path.push(next.value);
      pending.push(successors(next.value, path).values());
    }
  }
}
