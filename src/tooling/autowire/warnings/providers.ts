// A provider builds at once. If its component, or one that this needs, has to be awaited, it throws until that is built.

import { advise, type Advice, type Diagnostic } from '../../../errors/diagnostic.js';
import { quote } from '../../../errors/text.js';
import { eagerEdgesOf, type PlanNode } from '../../../plan/plan-node.js';
import { reachableFrom } from '../../../support/graph.js';
import { failingAmong } from '../../check/deferred-references.js';
import { warningAt } from '../../diagnostics.js';
import { typeFactsOf } from '../../link/facts.js';
import type { Linked } from '../../link/link.js';
import type { NeededComponent } from '../wire-result.js';

/** Which components are asynchronous is known only once the map is wired, so the words for a provider are kept until then. */
export interface MadeProvider {
  readonly component: NeededComponent;
  readonly targets: readonly string[];
  /** The message starts with this text, which names the slot. */
  readonly subject: string;
  readonly keep: Advice;
}

export function warningsOfProviders(
  { wiring, typeContext }: Linked,
  providers: readonly MadeProvider[],
): Diagnostic[] {
  const nodeOf = (name: string): PlanNode[] => [wiring.nodes.get(name) ?? []].flat();
  const awaitedBy = (names: readonly string[]): Set<PlanNode> =>
    reachableFrom(names.flatMap(nodeOf), (node) =>
      eagerEdgesOf(node).flatMap(({ source, target }) => (source.options.promise ? [] : nodeOf(target.name))),
    );
  // An asynchronous transient is a fault, and a value or a plain constructor is never awaited.
  const mayWait = ({ lifetime, spec }: PlanNode): boolean =>
    lifetime !== 'transient' &&
    (spec.kind === 'function' || spec.kind === 'method' || (spec.init ?? spec.calls) !== undefined);
  const suspects = [...awaitedBy(providers.flatMap(({ targets }) => targets))].filter(mayWait);
  if (suspects.length === 0 || !typeContext) return [];
  const isAsync = failingAmong(typeContext.prober, typeFactsOf(typeContext), suspects);

  return providers.flatMap(({ component, targets, subject, keep }) => {
    // What the holder itself needs has been built before the holder.
    const built = awaitedBy([wiring.map.layerOf(component.name)?.undecorated ?? component.name]);
    const slow = [...awaitedBy(targets)].find((node) => isAsync.get(node) && !built.has(node));
    if (!slow) return [];
    const message = `${subject}, which throws unless the asynchronous ${quote(slow.name)} has been built.`;
    const reason = advise(
      message,
      keep,
      'To have it awaited, let the parameter take the component, or a promise of it.',
    );
    return warningAt(reason, component.root.source.locate(component.root.at), [component.name]);
  });
}
