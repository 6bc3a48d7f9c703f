// A `withScope` function builds its target long after its holder. The shared components that the target needs
// are made dependencies of the holder itself, and so they start before it and are closed after it.

import { COST, overBudget, type Budget } from '../errors/budget.js';
import type { SourceRange } from '../errors/diagnostic.js';
import { ownReference } from '../specs/component-reference.js';
import { withLocation } from '../specs/written.js';
import { reachableFrom } from '../support/graph.js';
import { MAX_OBJECTS } from '../support/limits.js';
import { addTo } from '../support/lists.js';
import type { Hole } from './assembly.js';
import { isEager, targetsOf, type Edge, type Links, type PlanNode, type Step } from './plan-node.js';

export function withPrerequisites(holder: PlanNode, budget: Budget): Links {
  const links = holder.writtenLinks;
  if (!links.edges.some(opensScope)) return links;
  const added: Edge[] = [];
  for (const { source, target } of links.edges.filter(opensScope)) {
    const needs = sharedNeedsOf(target, holder);
    if (!budget.spendFor(`needs of ${holder.name}`, (added.length + needs.length) * COST.edge))
      return { ...links, faults: [...links.faults, overBudget(source.location)] };
    for (const need of needs) added.push(edgeTo(need, source.location));
  }
  const [first, ...rest] = links.steps;
  return { ...links, steps: [withUnusedInputs(first!, added), ...rest], edges: [...links.edges, ...added] };
}

function edgeTo(target: PlanNode, location: SourceRange | undefined): Edge {
  const source = withLocation(ownReference(target.name), location);
  return { kind: 'eager', source, target, isForSetter: false, isPrerequisite: true, omissible: undefined };
}

function opensScope({ kind }: Edge): boolean {
  return kind === 'withScope';
}

/** The shared components that the target needs. One that needs the holder is left out, but not its own needs. */
function sharedNeedsOf(target: PlanNode, holder: PlanNode): PlanNode[] {
  const dependants = new Map<PlanNode, PlanNode[]>();
  reachableFrom([target], (node) => {
    // A finder can make a graph that never ends.
    if (node === holder || dependants.size > MAX_OBJECTS) return [];
    const needs = targetsOf(node.writtenLinks.edges.filter((edge) => isEager(edge) || opensScope(edge)));
    for (const need of needs) addTo(dependants, need, node);
    return needs;
  });
  const later = reachableFrom([holder], (node) => dependants.get(node) ?? []);

  const comesFirst = (node: PlanNode): boolean => node.lifetime === 'shared' && !later.has(node);
  const isWaitedFor = (edge: Edge): boolean =>
    opensScope(edge) || (isEager(edge) && !edge.source.options.promise);
  const reached = reachableFrom([target], (node) =>
    node === holder || comesFirst(node) ? [] : targetsOf(node.knownEdges.filter(isWaitedFor)),
  );
  return [...reached].filter(comesFirst);
}

/** An input that no hole of the template takes is built, and then dropped. */
function withUnusedInputs(step: Step, unused: readonly Edge[]): Step {
  const holes = step.inputs.map((_, index): Hole => ({ key: index, filling: 'placeholder', index }));
  const template = step.template ?? [{ base: step.inputs.map(() => undefined), holes }];
  return { ...step, inputs: [...step.inputs, ...unused], template };
}
