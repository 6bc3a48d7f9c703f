// A component that only the other cases of a choice need is no part of this program.

import { forEachStrongComponent, reachableFrom } from '../support/graph.js';
import { everyCase, fullPlanOf } from './collect-faults.js';
import type { Plan } from './plan.js';
import type { SpecSource } from './spec-source.js';

/**
 * The names that the program may come to need: those that nothing refers to in any case, and all that these
 * lead to in the cases that are chosen.
 */
export function namesInUse(source: SpecSource, chosen: Plan): string[] {
  const names = [...source.names()];
  const taken = new Map(names.map((name) => [name, new Set(needsOf(name, chosen))]));
  if (!chosen.hasChoices) return names;

  const whole = fullPlanOf(source, everyCase);
  const vertices = new Map(names.map((name) => [name, { name, needs: needsOf(name, whole) }]));
  const unchosen = new Set(
    [...vertices.values()].flatMap(({ name, needs }) => needs.filter((need) => !taken.get(name)!.has(need))),
  );

  // The members of a cycle refer to each other, and may still be what the program starts from.
  const referred = new Set<string>();
  const starts: string[][] = [];
  forEachStrongComponent(
    [...vertices.values()],
    ({ needs }) => needs.flatMap((need) => vertices.get(need) ?? []),
    (members) => {
      const own = new Set(members.map(({ name }) => name));
      for (const need of members.flatMap(({ needs }) => needs)) if (!own.has(need)) referred.add(need);
      starts.push([...own]);
    },
  );
  const roots = starts
    .filter((group) => !group.some((name) => referred.has(name)))
    .flatMap((group) => group.filter((name) => !unchosen.has(name)));
  const inUse = reachableFrom(roots, (name) => taken.get(name) ?? []);
  return names.filter((name) => inUse.has(name));
}

/** A reference to a faulty component has no edge, but the fault has its name. */
function needsOf(name: string, plan: Plan): string[] {
  try {
    const { edges, faults } = plan.nodeFor(name).writtenLinks;
    return [...edges.map(({ target }) => target.name), ...faults.flatMap(({ path }) => path.slice(0, 1))];
  } catch {
    return [];
  }
}
