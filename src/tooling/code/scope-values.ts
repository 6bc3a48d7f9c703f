import { isEager, targetsOf } from '../../plan/plan-node.js';
import { reachableFrom } from '../../support/graph.js';
import type { Wiring } from '../wiring.js';

export interface ScopeInputs {
  /** The target cannot be built without these provided components. */
  readonly needed: readonly string[];
  /** These are the other provided components of a scope. */
  readonly optional: readonly string[];
  /** A scope can be given a value for each of these names. */
  readonly scoped: readonly string[];
}

/** Finds the values that a `withScope` function for the component `name` has to be called with. */
export function scopeValuesOf(name: string, wiring: Wiring): ScopeInputs {
  const target = wiring.nodes.get(name);
  const reached = reachableFrom(target ? [target] : [], ({ lifetime, links }) =>
    lifetime === 'shared' ? [] : targetsOf(links.edges.filter((edge) => isEager(edge) && !edge.omissible)),
  );
  const scoped = [...wiring.nodes.values()].filter(({ lifetime }) => lifetime === 'scoped');
  const provided = scoped.filter(({ spec }) => spec.kind === 'provided');
  return {
    needed: provided.filter((node) => reached.has(node)).map((node) => node.name),
    optional: provided.filter((node) => !reached.has(node)).map((node) => node.name),
    scoped: scoped.flatMap((node) => [node.name, node.spec.partOf ?? []].flat()),
  };
}
