// A lazy or provider reference builds when it is used, long after start-up. The types show which of them must fail then.

import { advise, type Diagnostic } from '../../errors/diagnostic.js';
import { quote } from '../../errors/text.js';
import { eagerEdgesOf, targetsOf, type Edge, type PlanNode } from '../../plan/plan-node.js';
import { reachableFrom } from '../../support/graph.js';
import type { ComponentTypes } from '../code/component-types.js';
import type { TypeFacts } from '../code/type-facts.js';
import { stringOf } from '../code/syntax.js';
import { errorIn } from '../diagnostics.js';
import type { Prober } from '../link/prober.js';
import type { Wiring } from '../wiring.js';

export function checkDeferred(prober: Prober, facts: TypeFacts): Diagnostic[] {
  const { wiring } = prober;
  const references = [...wiring.nodes.values()].flatMap((holder) =>
    holder.links.edges
      .filter(({ kind }) => kind === 'lazy' || kind === 'provider')
      .map((edge) => ({ holder, edge, built: transientsOf(edge, wiring) })),
  );
  // A lazy reference fails if its type is a primitive. A component that is built fails if it returns a promise.
  const tested = new Set(
    references.flatMap(({ edge, built }) => (edge.kind === 'lazy' ? [edge, ...built] : built)),
  );
  const fails = failingAmong(prober, facts, [...tested]);

  return references.flatMap(({ holder, edge, built }) => {
    const { name, location } = edge.source;
    const subject = `${edge.kind === 'lazy' ? 'lazy' : 'the provider of'} ${quote(name)}`;
    const slow = built.find((node) => fails.get(node));
    if (slow) {
      const message = `${subject} builds synchronously, but ${quote(slow.name)} is asynchronous and transient.`;
      const advice = 'Make that shared, and create it first.';
      return errorIn(holder, 'ASYNC_REQUIRED', advise(message, advice), location);
    }
    const reason = advise(`${subject} is no object, so no proxy can stand for it.`, 'Use a provider.');
    return fails.get(edge) ? errorIn(holder, 'INVALID_ARGUMENT', reason, location) : [];
  });
}

/** Tells of each component whether it is asynchronous, and of each lazy reference whether it is to a primitive. */
export function failingAmong<Item extends Edge | PlanNode>(
  prober: Prober,
  facts: TypeFacts,
  items: readonly Item[],
): Map<Item, boolean> {
  return prober.askEach(
    'deferred',
    items,
    facts,
    (item, probe, types) =>
      testsOf(item, types, facts).map((test) => probe.ask('true satisfies ', test, ';')),
    // An error inside the type is a missing member, which is reported elsewhere.
    (tests, { errorsIn }) =>
      tests.map((lines) =>
        lines.some((line) => errorsIn(line).length > 0 && errorsIn(line.subject).length === 0),
      ),
  );
}

function testsOf(item: Edge | PlanNode, types: ComponentTypes, facts: TypeFacts): string[] {
  if ('target' in item) return [`NoPrimitive<${types.values.typeOfTarget(item.source)}>`];
  const test = item.spec.isAsync ? 'NoThenable' : 'NoPromise';
  return awaitedTypesOf(item, types, facts).map((type) => `${test}<${type}>`);
}

/** Lists the components that each use builds anew. A shared or scoped component may have been built by then. */
function transientsOf({ target }: Edge, wiring: Wiring): PlanNode[] {
  const isTransient = ({ lifetime }: PlanNode): boolean => lifetime === 'transient';
  const reached = reachableFrom([target].filter(isTransient), (node) =>
    targetsOf(eagerEdgesOf(node).filter(({ source }) => !source.options.promise)).filter(isTransient),
  );
  return [...reached].flatMap(({ name }) => wiring.nodes.get(name) ?? []);
}

/** Lists the types that a component's function, its calls and its `init` return. */
function awaitedTypesOf(node: PlanNode, types: ComponentTypes, facts: TypeFacts): string[] {
  const own = types.ownTypeOf(node);
  const returned =
    node.spec.kind === 'class' || facts.unawaited?.has(node) ? undefined : types.returnTypeOf(node);
  const started = node.links.steps
    .filter(({ kind }) => kind === 'call' || kind === 'init')
    .map(({ method }) => `ReturnType<NonNullable<NonNullable<${own}>[${stringOf(method)}]>>`);
  return returned === undefined ? started : [returned, ...started];
}
