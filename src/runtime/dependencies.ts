// Which instances need which, for closing them in order.

import { fault } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import { isEager, targetsOf, type PlanNode } from '../plan/plan-node.js';
import { forEachStrongComponent, reachableFrom } from '../support/graph.js';
import type { Closable, Slot, Store } from './store.js';

/** An instance may have been built from an earlier plan than the one that its dependant was. */
function asBuilt(node: PlanNode, store: Store): PlanNode {
  return store.findSlotOf(node)?.node ?? node;
}

/**
 * Records that the instances in `holders` have used `node` through a reference that is not eager. The plan
 * cannot know all that this leads to: a provider may be given arguments, and sees later changes.
 */
export function recordUse(holders: readonly Slot[], node: PlanNode): void {
  const below = (each: PlanNode): PlanNode[] =>
    each.lifetime !== 'shared' ? targetsOf(each.knownEdges) : [];
  for (const used of reachableFrom([node], below)) {
    if (used.lifetime === 'transient') continue;
    for (const slot of holders) (slot.used ??= new Map()).set(used.registration, used);
  }
}

/**
 * The order of completion has dependencies first, but for the targets of lazy and provider references, which
 * come later than their holders. So the graph decides, and the order of completion settles its cycles.
 */
export function sortDependenciesFirst(closables: Closable[], store: Store): void {
  const slots = new Map(closables.map(({ node, slot }) => [node, slot]));
  const dependenciesOf = (node: PlanNode): PlanNode[] => {
    const used = (slots.get(node) ?? store.findSlotOf(node))?.used?.values() ?? [];
    return [...targetsOf(node.knownEdges), ...used]
      .filter((target) => !store.isScope || target.lifetime !== 'shared')
      .map((target) => asBuilt(target, store));
  };
  const ranks = new Map<PlanNode, number>();
  forEachStrongComponent([...slots.keys()], dependenciesOf, (members) => {
    const rank = ranks.size;
    for (const node of members) ranks.set(node, rank);
  });
  closables.sort((a, b) => ranks.get(a.node)! - ranks.get(b.node)!);
}

/** Throws if `root` needs, or already holds, a shared component that its factory has begun to close. */
export function checkNothingClosed(root: PlanNode, store: Store): void {
  const needsOf = (node: PlanNode): PlanNode[] => targetsOf(asBuilt(node, store).knownEdges.filter(isEager));
  const isClosed = (node: PlanNode): boolean =>
    node.lifetime === 'shared' && store.findSlotOf(node)?.isClosed === true;
  const closed = [...reachableFrom([root], needsOf)].find(isClosed);
  if (!closed) return;
  const reason = `the factory is being disposed, and has closed ${quote(closed.name)}`;
  throw fault('DISPOSED', reason, undefined, [root.name]);
}
