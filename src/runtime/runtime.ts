import { ClassTable } from '../classes/class-table.js';
import { Budget } from '../errors/budget.js';
import {
  checkArgument,
  diagnosticOf,
  fault,
  withCallerStack,
  withPath,
  type ComponentFactoryError,
} from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import type { PlanNode, Variant } from '../plan/plan-node.js';
import { AS_SPECIFIED, type Plan } from '../plan/plan.js';
import { scopeRequired } from '../plan/scope-rules.js';
import type { Registration, SpecSource } from '../plan/spec-source.js';
import { aliasOf, followAliases } from '../specs/aliases.js';
import { Chooser } from '../specs/choice.js';
import { checkProperties } from '../specs/component-spec.js';
import type { Environment } from '../specs/environment-value.js';
import type { StaleFlag } from '../specs/spec-data.js';
import { Builder } from './builder.js';
import { DeferredReferences } from './deferred.js';
import { checkNothingClosed } from './dependencies.js';
import type { FactoryState } from './factory-state.js';
import type { RuntimeHost } from './host.js';
import { inheritedValueNamesOf } from './members.js';
import { contextWith, overridesOf, type CallOverrides } from './overrides.js';
import type { Resolver } from './resolver.js';
import { Resolvers } from './resolvers.js';
import { disposedError, Store, type Context } from './store.js';
import { Suspension } from './suspension.js';
import { scopeRunner } from './with-scope.js';

/** The specs of a factory. */
export interface FactorySpecs extends SpecSource {
  /** Whether the name has a supplied instance in place of a scoped component. */
  replacesScoped(name: string): boolean;
}

/** Takes a request from name to instance: finds its resolver in the current plan, and has that built. */
export class Runtime implements FactoryState, RuntimeHost {
  readonly store = new Store();
  readonly classes = new ClassTable();
  readonly budget = new Budget();
  readonly chooser: Chooser;
  readonly builder: Builder;
  #resolvers: Resolvers;

  constructor(
    readonly specs: FactorySpecs,
    readonly staleFlag: StaleFlag,
    readonly env: Environment | undefined,
    mayCompile: boolean,
  ) {
    const deferred = new DeferredReferences(this);
    this.builder = new Builder(env, mayCompile, (edge, context) =>
      edge.kind === 'withScope' ? scopeRunner(this, edge, context) : deferred.inject(edge, context),
    );
    this.chooser = new Chooser(env);
    this.#resolvers = new Resolvers(this);
  }

  /** Like `Builder.get`, this method must stay small enough to be inlined. */
  create(context: Context, name: string, args: unknown, properties: unknown): unknown {
    if (args !== undefined || properties !== undefined)
      return this.#createWith(context, name, args, properties);
    const resolver = this.#resolverFor(context, name);
    return resolver.isConstant === true ? resolver.value : this.builder.getNow(resolver, context);
  }

  #createWith(context: Context, name: string, args: unknown, properties: unknown): unknown {
    const overrides = overridesOf(args, properties);
    const resolver = this.admit(context.store, name, overrides ?? AS_SPECIFIED);
    return this.builder.getNow(resolver, contextWith(overrides, context));
  }

  async createAsync(context: Context, name: string, args: unknown, properties: unknown): Promise<unknown> {
    let resolver;
    try {
      const overrides = overridesOf(args, properties);
      resolver = overrides ? this.admit(context.store, name, overrides) : this.#resolverFor(context, name);
      return this.builder.get(resolver, contextWith(overrides, context));
    } catch (thrown) {
      try {
        if (thrown instanceof Suspension) return (await thrown.promise)[0];
      } catch (error) {
        throw withCallerStack(error);
      }
      withCallerStack(thrown);
      if (resolver) throw thrown;
      await this.loadMissingClass(thrown);
      return this.createAsync(context, name, args, properties);
    }
  }

  openScope(values: unknown): Store {
    const store = new Store(this.store);
    if (values == null) return store;
    checkProperties(values);
    const isPlain = Object.getPrototypeOf(values) === Object.prototype;
    for (const name of isPlain ? Object.keys(values) : this.#namesSuppliedBy(values)) {
      const registration = this.#scopedRegistration(name);
      const key = (registration.scopeKey ??= registration);
      if (store.hasOtherValue(key, values[name]))
        throw fault(
          'INVALID_ARGUMENT',
          `the scope has another value for ${quote(name)}, under another of its names`,
        );
      store.supply(key, values[name]);
    }
    return store;
  }

  /** An instance may have a value as a getter of its class. Its methods, and what names no scoped component, are no values. */
  #namesSuppliedBy(values: object): string[] {
    checkArgument(!(values instanceof Promise), 'an object of values, and not a promise of one');
    const isScoped = (name: string): boolean =>
      this.plan().behindAliases(name)?.spec.lifetime === 'scoped' || this.specs.replacesScoped(name);
    return [...new Set([...Object.keys(values), ...inheritedValueNamesOf(values).filter(isScoped)])];
  }

  plan(): Plan {
    return this.#currentResolvers().plan;
  }

  /** The resolver for a component, once the plan has found no fault in it. */
  approve(store: Store, name: string, request: Variant | CallOverrides): Resolver {
    const resolvers = this.#currentResolvers();
    const resolver =
      'values' in request ? resolvers.approveWith(name, request) : resolvers.approve(name, request);
    if (resolver.needsScope && !store.isScope) throw scopeRequired(resolver.node);
    return resolver;
  }

  /** Where a scope keeps its value for a name. An alias, and so a decorated name, uses the place of its target. */
  #scopedRegistration(name: string): Registration {
    const plan = this.plan();
    const node = plan.nodeFor(name);
    if (node.lifetime === 'scoped') return node.registration;
    const { registration, spec, name: target } = plan.behindAliases(name)!;
    // An alias with `shared` has an instance of its own, which a value for its target would not replace.
    const hasOwnInstance = ({ spec }: PlanNode): boolean => aliasOf(spec)?.options.shared !== undefined;
    const isBuiltApart = (): boolean =>
      followAliases(node, (next) => plan.nodeFor(next)).some(hasOwnInstance);
    if (spec.lifetime === 'scoped' && (spec.kind === 'provided' || !isBuiltApart())) return registration;
    if (!this.specs.replacesScoped(target)) {
      const reason = `${quote(name)} is not scoped, so a scope cannot supply it`;
      throw fault('INVALID_ARGUMENT', reason, node.spec.origin?.name);
    }
    // From now on, scopes may have values of their own in place of the one that the factory was supplied with.
    if (registration.scopeKey === undefined) this.staleFlag.stale = true;
    return registration;
  }

  /** A build under way keeps to the resolvers that it started with. */
  #currentResolvers(): Resolvers {
    if (this.staleFlag.stale) {
      this.staleFlag.stale = false;
      this.#resolvers = new Resolvers(this);
    }
    return this.#resolvers;
  }

  /** Every `create` after the first takes this fast path. */
  #resolverFor({ store }: Context, name: string): Resolver {
    if (
      typeof name === 'string' &&
      store.phase === 'open' &&
      this.store.phase === 'open' &&
      this.staleFlag.stale === false
    ) {
      const known = this.#resolvers.byName[name];
      if (known !== undefined && (known.needsScope === false || store !== this.store)) return known;
    }
    return this.admit(store, name, AS_SPECIFIED);
  }

  /** While a factory is being disposed, its open scopes work until something that they need is closed. */
  admit(store: Store, name: string, request: Variant | CallOverrides): Resolver {
    if (store.phase !== 'open' || this.store.phase === 'closed') throw disposedError(name);
    const resolver = this.approve(store, name, request);
    if (this.store.phase === 'closing') checkNothingClosed(resolver.node, store);
    return resolver;
  }

  /** Loads the class if the error only says that it has to be awaited. Throws any other error again. */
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
