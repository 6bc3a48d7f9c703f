import { fault, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { advise } from '../errors/diagnostic.js';
import { quote } from '../errors/text.js';
import { findRoute } from '../support/graph.js';
import { MAX_OBJECTS } from '../support/limits.js';
import { eagerEdgesOf, namesAlong, type Edge, type PlanNode } from './plan-node.js';

function isScoped(node: PlanNode): boolean {
  return node.lifetime === 'scoped';
}

/** Finds the shared components that lead to a scoped one, which they would keep past its scope. */
export class CaptiveSearch {
  /** The nodes that are known to lead to no scoped component. */
  readonly #cleared = new WeakSet<PlanNode>();
  /** A shared target gets a search of its own, and a `withScope` function keeps nothing of its scope. */
  readonly #mayLeadToScope = ({ kind, target }: Edge): boolean =>
    kind !== 'withScope' && target.lifetime !== 'shared' && !this.#cleared.has(target);

  /** Lazy and provider references count too: through them a shared component could never reach a scope. */
  faultOf(holder: PlanNode): ComponentFactoryError | undefined {
    if (holder.lifetime !== 'shared' || !holder.links.edges.some(this.#mayLeadToScope)) return undefined;
    const searched: PlanNode[] = [];
    const edgesOf = (node: PlanNode): Edge[] => {
      // A finder can make a graph that never ends.
      if (searched.length > MAX_OBJECTS) return [];
      searched.push(node);
      return node.links.edges.filter(this.#mayLeadToScope);
    };
    const route = findRoute(holder, edgesOf, isScoped);
    if (!route) {
      for (const node of searched) this.#cleared.add(node);
      return undefined;
    }
    const path = namesAlong(route);
    const message = `shared ${quote(holder.name)} would keep scoped ${quote(path.at(-1)!)} past its scope.`;
    return fault('CAPTIVE_DEPENDENCY', advise(message, 'Make both scoped.'), route[0]!.source.location, path);
  }
}

/** The error for a node that needs a scope, and was asked for outside one. */
export function scopeRequired(root: PlanNode): ComponentFactoryError {
  const route = isScoped(root) ? [] : findRoute(root, eagerEdgesOf, isScoped)!;
  const path = [root.name, ...namesAlong(route)];
  const location = route.at(-1)?.source.location ?? root.spec.origin?.name;
  const reason = advise(`${quote(path.at(-1)!)} is scoped.`, 'Create it from createScope().');
  return fault('SCOPE_REQUIRED', reason, location, path);
}
