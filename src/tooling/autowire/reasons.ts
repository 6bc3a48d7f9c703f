// Autowiring records why it chose each reference, so that `graph` can show it.

import { memberOf, type Tree } from '../../maps/tree.js';
import { addTo } from '../../support/lists.js';
import { targetOf } from './definitions.js';

export type Rule = 'only candidate' | 'exact type' | 'by name' | 'same alias' | 'every candidate';

export interface Reason {
  readonly rule: Rule;
  /** The reference fills the parameter or member of this name. */
  readonly place?: string | undefined;
  readonly isDiscovered: boolean;
}

/** The key is the tree of the reference. */
export type Reasons = Map<Tree, Reason>;

/** Lists the reasons of a component's references to each name, in order. A written reference has no reason. */
export function reasonsIn(component: Tree, reasons: Reasons): Map<string, (Reason | undefined)[]> {
  const found = new Map<string, (Reason | undefined)[]>();
  function visit(tree: Tree | undefined): void {
    const target = targetOf(tree);
    if (target !== undefined) addTo(found, target, reasons.get(tree!));
    else if (tree?.kind === 'list') tree.items.forEach(visit);
    else if (tree?.kind === 'mapping') tree.members.forEach(({ value }) => visit(value));
  }
  // The keys are in the order of building, which is also the order of the arrows.
  for (const key of ['factory', 'constructor', 'args', 'properties', 'calls', 'collection', 'cases'])
    visit(memberOf(component, key)?.value);
  if (component.kind === 'list') visit(component);
  return found;
}
