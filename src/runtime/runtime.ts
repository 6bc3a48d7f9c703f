import type { ClassTable } from '../classes/class-table.js';
import { Budget } from '../errors/budget.js';
import {
  diagnosticOf,
  fault,
  withCallerStack,
  withPath,
  type ComponentFactoryError,
} from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import type { Variant } from '../plan/plan-node.js';
import { AS_SPECIFIED, type Plan } from '../plan/plan.js';
import { scopeRequired } from '../plan/scope-rules.js';
import type { Registration, SpecSource } from '../plan/spec-source.js';
import { Chooser } from '../specs/choice.js';
import { checkProperties } from '../specs/component-spec.js';
import type { Environment } from '../specs/environment-value.js';
import type { Signal } from '../specs/spec-data.js';
import { Builder } from './builder.js';
import { DeferredReferences, type Host } from './deferred.js';
import { checkNothingClosed } from './dependencies.js';
import { overridesOf, passing, type Overrides } from './overrides.js';
import type { Resolver } from './resolver.js';
import { Resolvers, type Setting } from './resolvers.js';
import { disposedError, Store, type Context } from './store.js';
import { Suspension } from './suspension.js';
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
  readonly budget = new Budget();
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

  /** Like `Builder.get`, it is small, and compares flags outright. */
  create(context: Context, name: string, args: unknown, properties: unknown): unknown {
    if (args !== undefined || properties !== undefined)
      return this.#createWith(context, name, args, properties);
    const resolver = this.#resolverFor(context, name);
    return resolver.isConstant === true ? resolver.value : this.#builder.getNow(resolver, context);
  }

  #createWith(context: Context, name: string, args: unknown, properties: unknown): unknown {
    const overrides = overridesOf(args, properties);
    const resolver = this.admit(context, name, AS_SPECIFIED, overrides);
    return this.#builder.getNow(resolver, passing(overrides, context));
  }

  async createAsync(context: Context, name: string, args: unknown, properties: unknown): Promise<unknown> {
    let resolver;
    try {
      const overrides = overridesOf(args, properties);
      resolver = overrides
        ? this.admit(context, name, AS_SPECIFIED, overrides)
        : this.#resolverFor(context, name);
      return this.#builder.get(resolver, passing(overrides, context));
    } catch (thrown) {
      if (thrown instanceof Suspension) return (await thrown.promise)[0];
      withCallerStack(thrown);
      if (resolver) throw thrown;
      await this.loadMissingClass(thrown);
      return this.createAsync(context, name, args, properties);
    }
  }

  get(resolver: Resolver, context: Context): unknown {
    return this.#builder.get(resolver, context);
  }

  openScope(values: unknown): Store {
    const store = new Store(this.store);
    if (values == null) return store;
    checkProperties(values);
    for (const name of Object.keys(values)) store.supply(this.#scopedRegistration(name), values[name]);
    return store;
  }

  getDeferred(resolver: Resolver, context: Context): unknown {
    return this.#builder.getDeferred(resolver, context);
  }

  plan(): Plan {
    return this.#currentResolvers().plan;
  }

  approve({ store }: Context, name: string, variant: Variant, overrides: Overrides | undefined): Resolver {
    const resolvers = this.#currentResolvers();
    const resolver = overrides ? resolvers.approveWith(name, overrides) : resolvers.approve(name, variant);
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
    const original = registration.original ?? registration;
    if (!this.overridable.has(original)) this.signal.stale = true;
    this.overridable.add(original);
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

  /** The path of every `create` after the first. */
  #resolverFor(context: Context, name: string): Resolver {
    const { store } = context;
    if (
      typeof name === 'string' &&
      store.phase === 'open' &&
      this.store.phase === 'open' &&
      this.signal.stale === false
    ) {
      const known = this.#resolvers.byName[name];
      if (known !== undefined && (known.needsScope === false || store !== this.store)) return known;
    }
    return this.admit(context, name, AS_SPECIFIED, undefined);
  }

  /** While a factory is being disposed, its open scopes work until something that they need is closed. */
  admit(context: Context, name: string, variant: Variant, overrides: Overrides | undefined): Resolver {
    const { store } = context;
    if (store.phase !== 'open' || this.store.phase === 'closed') throw disposedError(name);
    const resolver = this.approve(context, name, variant, overrides);
    if (this.store.phase === 'closing') checkNothingClosed(resolver.node, store);
    return resolver;
  }

  /** Throws the error again unless all that it says is that a class has to be awaited. */
  async loadMissingClass(thrown: unknown): Promise<void> {
    const error = thrown as ComponentFactoryError;
    const load = error.code === 'ASYNC_REQUIRED' ? this.classes.takePendingLoad() : undefined;
    if (!load) throw error;
    try {
      await load();
    } catch (failure) {
      throw withPath(failure as ComponentFactoryError, error.path, diagnosticOf(error).range);
    }
  }
}
