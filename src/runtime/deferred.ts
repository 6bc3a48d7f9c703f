// Lazy and provider references: what they inject, and what happens when that is used.

import { checkArgument, fault, withCallerStack, withPath } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import { chainTooLong } from '../plan/plan-checker.js';
import type { Edge } from '../plan/plan-node.js';
import { variantFor } from '../plan/plan.js';
import { aliasOf } from '../specs/aliases.js';
import { isObject, kindOf } from '../support/brand.js';
import { MAX_CHAIN } from '../support/limits.js';
import { checkNothingClosed, recordUse } from './dependencies.js';
import type { RuntimeHost } from './host.js';
import { lazyProxy } from './lazy-proxy.js';
import { selectFrom } from './members.js';
import { argumentsOnly, contextWith, type CallOverrides } from './overrides.js';
import { traitsOf, UNKNOWN_TRAITS } from './proxy-traits.js';
import type { Resolver } from './resolver.js';
import { contextIn, disposedError, type Context } from './store.js';

/** Each link of a lazy chain counts at least twice towards `MAX_CHAIN`, so a chain of objects meets that limit first. */
const MAX_OPEN_PROXIES = MAX_CHAIN / 2 + 1;

export class DeferredReferences {
  readonly #host: RuntimeHost;
  /** The length of the chain that runs through lazy and provider calls at this moment. */
  #depth = 0;
  /** So many lazy proxies are looking for their instances at this moment. */
  #openProxies = 0;

  constructor(host: RuntimeHost) {
    this.#host = host;
  }

  /** The proxy or function for an edge of a component that is being built in `building`. */
  inject(edge: Edge, building: Context): unknown {
    const { name, options } = edge.source;
    const context: Context = contextIn(building.store, false, building.holders);
    context.store.hasDeferred = true;
    let lastRecorded: Resolver | undefined;

    const create = (args: unknown[]): unknown => {
      const overrides = args.length > 0 ? argumentsOnly(args) : undefined;
      const resolver = this.#resolverFor(edge, overrides, context);
      if (context.holders.length > 0 && resolver !== lastRecorded) {
        recordUse(context.holders, resolver.node);
        context.store.isOutOfOrder = true;
        // A resolver that was planned for this call alone holds the call's arguments, and so must not be kept.
        lastRecorded = !overrides || resolver.node.variant.parameters ? resolver : undefined;
      }
      return selectFrom(this.#build(resolver, edge, contextWith(overrides, context)), edge.source);
    };
    const provide = (...args: unknown[]): unknown => {
      try {
        return create(args);
      } catch (error) {
        throw withCallerStack(error);
      }
    };
    if (edge.kind === 'provider') return provide;

    const behind = aliasOf(edge.target.spec) ? this.#host.plan().behindAliases(name) : undefined;
    return lazyProxy(
      `[lazy ${quote(name)}]`,
      options.property ? UNKNOWN_TRAITS : traitsOf(behind ?? edge.target, context.store, this.#host.classes),
      () => {
        const instance = this.#resolveProxy(edge, provide);
        checkArgument(isObject(instance), `lazy ${quote(name)} to be an object. Use a provider.`);
        return instance;
      },
    );
  }

  /** A reference still works after its holder's scope has closed, if its target needs no scope. */
  #resolverFor({ source }: Edge, overrides: CallOverrides | undefined, context: Context): Resolver {
    const { name, options } = source;
    const { store } = context;
    if (store.root.phase === 'closed') throw disposedError(name);
    const resolver = this.#host.approve(store, name, overrides ?? variantFor(options.shared));
    if (resolver.needsScope && store.phase === 'closed') throw disposedError(name);
    if (store.root.phase !== 'closing') return resolver;

    // A disposer may still reach what is built. In a cycle, one of the two has to be closed first.
    const isBuilt = !store.isScope && store.findSlotOf(resolver.node)?.isFilled === true;
    if (!isBuilt) checkNothingClosed(resolver.node, store);
    return resolver;
  }

  /** A proxy may stand for another, or for a member of one. That chain is limited too, as it could be a circle. */
  #resolveProxy({ source }: Edge, provide: () => unknown): unknown {
    try {
      if (++this.#openProxies > MAX_OPEN_PROXIES) {
        const reason = `circular dependency: lazy ${quote(source.name)} leads only to further lazy references`;
        throw withCallerStack(fault('CIRCULAR_DEPENDENCY', reason, source.location, [source.name]));
      }
      const instance = provide();
      if (kindOf(instance) === 'lazy') Object.getPrototypeOf(instance); // This builds it.
      return instance;
    } finally {
      this.#openProxies--;
    }
  }

  #build(resolver: Resolver, { source }: Edge, context: Context): unknown {
    const outer = this.#depth;
    this.#depth += resolver.analysis!.height + 1;
    try {
      if (outer > 0 && this.#depth > MAX_CHAIN)
        throw withPath(chainTooLong(), [source.name], source.location);
      return this.#host.builder.getDeferred(resolver, context);
    } finally {
      this.#depth = outer;
    }
  }
}
