import type { ClassTable } from '../classes/class-table.js';
import { fault, withPath, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import { AS_SPECIFIED, variantWith, type Plan } from '../plan/plan.js';
import type { PlanNode, Variant } from '../plan/plan-node.js';
import { scopeRequired } from '../plan/scope-rules.js';
import type { Registration, SpecSource } from '../plan/spec-source.js';
import { Chooser } from '../specs/choice.js';
import { checkedArguments, checkedProperties } from '../specs/component-spec.js';
import type { Environment } from '../specs/environment-value.js';
import type { Signal } from '../specs/spec-data.js';
import { Builder } from './builder.js';
import { DeferredReferences, type Host } from './deferred.js';
import { checkNothingClosed } from './dependencies.js';
import type { Resolver } from './resolver.js';
import { Resolvers, type Setting } from './resolvers.js';
import { disposedError, Store, type Context } from './store.js';
import { boxOf, Suspension, type Box } from './suspension.js';
import { scopeRunner, type ScopeHost } from './with-scope.js';

/** The specs of a factory. */
export interface Specs extends SpecSource {
  /** Whether the name has a ready instance in place of a scoped component. */
  replacesScoped(name: string): boolean;
}

export interface RuntimeOptions {
  readonly env: Environment | undefined;
  readonly mayCompile: boolean;
}

/** Takes a request from name to instance: finds its resolver in the current plan, and has that built. */
export class Runtime implements Setting, Host, ScopeHost {
  readonly store = new Store();
  readonly overridable = new WeakSet<Registration>();
  readonly chooser: Chooser;
  readonly #builder: Builder;
  #resolvers: Resolvers;

  constructor(
    readonly specs: Specs,
    readonly classes: ClassTable,
    readonly signal: Signal,
    { env, mayCompile }: RuntimeOptions,
  ) {
    const deferred = new DeferredReferences(this);
    this.#builder = new Builder(env, mayCompile, (edge, context) =>
      edge.kind === 'withScope' ? scopeRunner(this, edge, context) : deferred.inject(edge, context),
    );
    this.chooser = new Chooser(env);
    this.#resolvers = new Resolvers(this);
  }

  create(context: Context, name: string, args: unknown, properties: unknown): unknown {
    const resolver = this.#resolverFor(context, name, args, properties);
    return resolver.isConstant === true ? resolver.value : this.#builder.getNow(resolver, context);
  }

  async createAsync(context: Context, name: string, args: unknown, properties: unknown): Promise<unknown> {
    let resolver;
    try {
      resolver = this.#resolverFor(context, name, args, properties);
      return this.#builder.get(resolver, context);
    } catch (thrown) {
      if (thrown instanceof Suspension) return (await thrown.promise)[0];
      if (resolver) throw thrown;
      await this.#loadMissingClass(thrown as ComponentFactoryError);
      return this.createAsync(context, name, args, properties);
    }
  }

  async build(
    context: Context,
    name: string,
    variant: Variant,
    onApproved: (node: PlanNode) => void,
  ): Promise<Box> {
    let resolver: Resolver;
    try {
      resolver = this.#admit(context, name, variant);
    } catch (thrown) {
      await this.#loadMissingClass(thrown as ComponentFactoryError);
      return this.build(context, name, variant, onApproved);
    }
    onApproved(resolver.node);
    return boxOf(() => this.#builder.get(resolver, context));
  }

  openScope(values: unknown): Store {
    const store = new Store(this.store);
    if (values == null) return store;
    for (const [name, value] of checkedProperties(values))
      store.supply(this.#scopedRegistration(name), value);
    return store;
  }

  getDeferred(resolver: Resolver, context: Context): unknown {
    return this.#builder.getDeferred(resolver, context);
  }

  plan(): Plan {
    return this.#currentResolvers().plan;
  }

  approve(name: string, variant: Variant, { store }: Context): Resolver {
    const resolver = this.#currentResolvers().approve(name, variant);
    if (resolver.needsScope && !store.isScope) throw scopeRequired(resolver.node);
    return resolver;
  }

  /** Where a scope keeps its value for a name. For an alias, as a decorated name is, that is its target's place. */
  #scopedRegistration(name: string): Registration {
    const plan = this.plan();
    const node = plan.nodeFor(name);
    if (node.lifetime === 'scoped') return node.registration;
    const { registration, spec, name: target } = plan.behindAliases(name)!;
    if (spec.lifetime === 'scoped') return registration;
    if (!this.specs.replacesScoped(target)) {
      const reason = `${quote(name)} is not scoped, so a scope cannot supply it`;
      throw fault('INVALID_ARGUMENT', reason, node.spec.origin?.name);
    }
    // From now on, scopes may have values of their own in place of the one that the factory was supplied with.
    if (!this.overridable.has(registration)) this.signal.stale = true;
    this.overridable.add(registration);
    return registration;
  }

  /** A build under way keeps to the resolvers that it started with. */
  #currentResolvers(): Resolvers {
    if (this.signal.stale) {
      this.signal.stale = false;
      this.#resolvers = new Resolvers(this);
    }
    return this.#resolvers;
  }

  /** The path of every `create` after the first. Like `Builder.get`, it is small, and compares flags outright. */
  #resolverFor(context: Context, name: string, args: unknown, properties: unknown): Resolver {
    const { store } = context;
    const isPlain = args === undefined && properties === undefined && typeof name === 'string';
    if (isPlain && store.phase === 'open' && this.store.phase === 'open' && this.signal.stale === false) {
      const known = this.#resolvers.byName[name];
      if (known !== undefined && (known.needsScope === false || store !== this.store)) return known;
    }
    return this.#admit(context, name, variantOf(args, properties));
  }

  /** While a factory is being disposed, its open scopes work until something that they need is closed. */
  #admit(context: Context, name: string, variant: Variant): Resolver {
    const { store } = context;
    if (store.phase !== 'open' || this.store.phase === 'closed') throw disposedError(name);
    const resolver = this.approve(name, variant, context);
    if (this.store.phase === 'closing') checkNothingClosed(resolver.node, store);
    return resolver;
  }

  /** Throws `error` again unless all that it says is that a class has to be awaited. */
  async #loadMissingClass(error: ComponentFactoryError): Promise<void> {
    const load = error.code === 'ASYNC_REQUIRED' ? this.classes.takePendingLoad() : undefined;
    if (!load) throw error;
    try {
      await load();
    } catch (failure) {
      throw withPath(failure as ComponentFactoryError, error.path, error.location);
    }
  }
}

function variantOf(args: unknown, properties: unknown): Variant {
  const overridden = properties == null ? undefined : checkedProperties(properties);
  if (args != null) return variantWith(checkedArguments(args), overridden);
  return overridden && overridden.size > 0 ? variantWith(undefined, overridden) : AS_SPECIFIED;
}
