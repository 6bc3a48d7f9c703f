import { checkArgument, withCallerStack } from '../errors/component-factory-error.js';
import type { Edge, PlanNode } from '../plan/plan-node.js';
import { variantFor } from '../plan/plan.js';
import { recordUse } from './dependencies.js';
import { Disposal } from './disposal.js';
import type { RuntimeHost } from './host.js';
import { selectFrom } from './members.js';
import type { Resolver } from './resolver.js';
import { contextIn, disposedError, type Context } from './store.js';
import { boxOf, type Box } from './suspension.js';

/** A server that runs for months must not keep every failure until it is disposed. */
const MAX_FAILURES_KEPT = 100;

/** The function for a `withScope` edge of a component that is being built in `building`. */
export function scopeRunner(host: RuntimeHost, { source }: Edge, building: Context): unknown {
  const { root } = building.store;
  const holders = building.store === root ? building.holders : [];
  root.hasDeferred = true;

  // The wiring may have changed since the holder was built, and the target with it.
  let lastRecorded: PlanNode | undefined;
  function record(node: PlanNode): void {
    if (node === lastRecorded) return;
    lastRecorded = node;
    recordUse(holders, node);
    root.isOutOfOrder = true;
  }

  /** Works like `createAsync`, but makes no promise unless there is something to wait for. */
  function build(context: Context): Box | Promise<Box> {
    let resolver: Resolver;
    try {
      resolver = host.admit(context.store, source.name, variantFor(source.options.shared));
    } catch (thrown) {
      return host.loadMissingClass(withCallerStack(thrown)).then(() => build(context));
    }
    record(resolver.node);
    return boxOf(() => host.builder.get(resolver, context));
  }

  return async (values: unknown, use: (instance: unknown) => unknown): Promise<unknown> => {
    checkArgument(typeof use === 'function', 'the values of a scope, and then a function');
    if (root.phase === 'closed') throw disposedError(source.name);
    const store = host.openScope(values);
    let result: unknown;
    try {
      const built = build(contextIn(store, true));
      const box = built instanceof Promise ? await built : built;
      result = await use(selectFrom(box[0], source));
    } catch (error) {
      // The caller gets the first error, and the factory's `dispose` any that closing adds.
      await new Disposal(store).wait(undefined).catch(() => {
        root.failures ??= [];
        if (root.failures.length < MAX_FAILURES_KEPT) root.failures.push(...store.failures!);
      });
      throw error;
    }
    if (store.closables || !store.isIdle) await new Disposal(store).wait(undefined);
    else store.phase = 'closed';
    return result;
  };
}
