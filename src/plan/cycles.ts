import { fault, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import { forEachStrongComponent } from '../support/graph.js';
import {
  findRoute,
  isEager,
  namesAlong,
  routeInCycle,
  targetsOf,
  type Edge,
  type PlanNode,
} from './plan-node.js';

/**
 * Orders a strongly connected group so that each constructor's arguments exist before it runs, and reports
 * the cycles that make this impossible. The paths of the faults start after the group's first member.
 */
export function orderCycle(group: PlanNode[], report: (error: ComponentFactoryError) => void): PlanNode[] {
  const first = group[0]!;
  const members = new Set(group);
  for (const { inputs } of group) {
    for (const input of inputs) input.inCycle = isEager(input) && members.has(input.target!);
  }

  let sound = true;
  function reject(culprit: PlanNode, back: Edge[], reason: string): void {
    const path = namesAlong([...routeInCycle(first, culprit.name), ...back]);
    sound = false;
    report(
      fault('CIRCULAR_DEPENDENCY', `circular dependency: ${reason}`, back.at(-1)!.source.location, path),
    );
  }

  const order: PlanNode[] = [];
  const isArgument = (edge: Edge): boolean => edge.inCycle && !edge.forSetter;
  forEachStrongComponent(
    group,
    (node) => targetsOf(node, isArgument),
    (knot) => {
      const culprit = knot[0]!;
      const back = findRoute(
        culprit,
        (node) => node === culprit,
        (edge) => isArgument(edge) && (knot[1] ?? edge.target === culprit),
      );
      const advice = 'Make a reference lazy, or use a setter between shared components.';
      if (back) reject(culprit, back, `${quote(culprit.name)} needs itself before it exists. ${advice}`);
      for (const node of knot) order.push(node);
    },
  );

  // Aliases and named collections make nothing of their own, so a cycle may pass through them.
  const transient = group.find((node) => node.lifetime === 'transient' && node.entry.data.kind !== 'value');
  if (transient && sound) {
    const back = findRoute(
      transient,
      (node) => node === first,
      (edge) => edge.inCycle,
    )!;
    const advice = 'Make it shared, or make a reference lazy.';
    reject(transient, back, `${quote(transient.name)} is transient, so each would need another. ${advice}`);
  }

  const kept = order.filter((node) => node.lifetime !== 'transient');
  for (const node of kept) node.cycle = kept;
  return order;
}
