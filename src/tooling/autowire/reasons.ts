// Why autowiring chose each reference, for `graph` to show.

import { textOf } from '../../maps/definitions/fields.js';
import type { Tree } from '../../maps/tree.js';
import { memberOf } from './definitions.js';

export type Rule = 'only candidate' | 'exact type' | 'by name' | 'every candidate';

export interface Reason {
  readonly rule: Rule;
  /** The parameter or member that it fills. */
  readonly place?: string | undefined;
  readonly isDiscovered: boolean;
}

/** By the tree of the reference. */
export type Reasons = Map<Tree, Reason>;

/** For each name that a component refers to, the reason for each reference in turn. A written one has none. */
export function reasonsIn(component: Tree, reasons: Reasons): Map<string, (Reason | undefined)[]> {
  const found = new Map<string, (Reason | undefined)[]>();
  function visit(tree: Tree | undefined): void {
    const name = memberOf(tree, 'componentRef');
    const target = name && textOf(name.value)?.trim();
    if (target !== undefined) found.set(target, [...(found.get(target) ?? []), reasons.get(tree!)]);
    else if (tree?.kind === 'list') tree.items.forEach(visit);
    else if (tree?.kind === 'mapping') tree.members.forEach(({ value }) => visit(value));
  }
  // In the order of building.
  for (const key of ['factory', 'constructor', 'args', 'properties', 'calls', 'collection', 'cases'])
    visit(memberOf(component, key)?.value);
  if (component.kind === 'list') visit(component);
  return found;
}
