// Lazy and provider references: what they inject, and what happens when that is used.

import type { ClassTable } from '../classes/class-table.js';
import { checkArgument, withCallerStack, withPath } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import { chainTooLong } from '../plan/judge.js';
import type { Edge, Variant } from '../plan/plan-node.js';
import { variantFor, type Plan } from '../plan/plan.js';
import { aliasOf } from '../specs/aliases.js';
import { isObject } from '../support/brand.js';
import { MAX_CHAIN } from '../support/limits.js';
import { checkNothingClosed, recordUse } from './dependencies.js';
import { lazyProxy } from './lazy-proxy.js';
import { selectFrom } from './members.js';
import { outlineOf, UNKNOWN_OUTLINE } from './outline.js';
import { argumentsOnly, passing, type Overrides } from './overrides.js';
import type { Resolver } from './resolver.js';
import { contextIn, disposedError, type Context } from './store.js';

/** What a deferred reference needs of its factory, at the time when it is used. */
export interface Host {
  readonly classes: ClassTable;
  plan(): Plan;
  approve(context: Context, name: string, variant: Variant, overrides: Overrides | undefined): Resolver;
  getDeferred(resolver: Resolver, context: Context): unknown;
}

export class DeferredReferences {
  readonly #host: Host;
  /** The length of the chain that runs through lazy and provider calls at this moment. */
  #depth = 0;

  constructor(host: Host) {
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
        // One that was planned for this call alone holds its arguments.
        lastRecorded = !overrides || resolver.node.variant.parameters ? resolver : undefined;
      }
      return selectFrom(this.#build(resolver, edge, passing(overrides, context)), edge.source);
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
      options.property
        ? UNKNOWN_OUTLINE
        : outlineOf(behind ?? edge.target, context.store, this.#host.classes),
      () => {
        const instance = provide();
        checkArgument(isObject(instance), `lazy ${quote(name)} to be an object. Use a provider.`);
        return instance;
      },
    );
  }

  /** A reference outlives its holder's scope, for whatever needs no scope. */
  #resolverFor({ source }: Edge, overrides: Overrides | undefined, context: Context): Resolver {
    const { name, options } = source;
    const { store } = context;
    if (store.root.phase === 'closed') throw disposedError(name);
    const resolver = this.#host.approve(context, name, variantFor(options.shared), overrides);
    if (resolver.needsScope && store.phase === 'closed') throw disposedError(name);
    if (store.root.phase !== 'closing') return resolver;

    // A disposer may still reach what is built. In a cycle, one of the two has to be closed first.
    const isAtHand = !store.isScope && store.findSlotOf(resolver.node)?.isFilled === true;
    if (!isAtHand) checkNothingClosed(resolver.node, store);
    return resolver;
  }

  #build(resolver: Resolver, { source }: Edge, context: Context): unknown {
    const outer = this.#depth;
    this.#depth += resolver.verdict!.height + 1;
    try {
      if (outer > 0 && this.#depth > MAX_CHAIN)
        throw withPath(chainTooLong(), [source.name], source.location);
      return this.#host.getDeferred(resolver, context);
    } finally {
      this.#depth = outer;
    }
  }
}
