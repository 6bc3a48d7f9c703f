import type { ClassLocator } from '../classes/class-locator.js';
import {
  checkArgument,
  checkName,
  withCallerStack,
  type ComponentFactoryError,
} from '../errors/component-factory-error.js';
import { validate } from '../runtime/inspection.js';
import { Runtime } from '../runtime/runtime.js';
import { disposedError } from '../runtime/store.js';
import { Choice } from '../specs/choice.js';
import {
  checkFlags,
  ComponentReference,
  ownReference,
  type ReferenceOptions,
} from '../specs/component-reference.js';
import { checkedTarget, ComponentSpec, specOf } from '../specs/component-spec.js';
import { EnvironmentValue } from '../specs/environment-value.js';
import { handedOut } from '../specs/handed-out.js';
import { update } from '../specs/spec-data.js';
import { TaggedComponents, type TaggedOptions } from '../specs/tags.js';
import { toValue } from '../specs/values.js';
import type {
  AnyComponents,
  AnyFunction,
  ArgumentsOf,
  Class,
  ConstructorArgumentsOf,
  Double,
  EnvironmentTypes,
  Injected,
  Injection,
  InstanceOf,
  Properties,
  Resolved,
  ResolvedCase,
  ResultOf,
  ScopeValues,
  UntypedName,
  UntypedRest,
  WiredEach,
} from '../specs/wiring-types.js';
import { ComponentReflector } from './component-reflector.js';
import { ComponentScope } from './component-scope.js';
import type { RegistryEntry } from './entry.js';
import type { FactoryOptions } from './options.js';
import { Registry } from './registry.js';
import { namesOf, type IndexedFinder, type SpecFinder } from './spec-finder.js';

/** A spec that builds a `T`, whatever its arguments. */
type SpecFor<T> = { readonly '~builds': () => T };

type Providers = TaggedOptions & { provider: true };
type Provider<T> = (...args: any[]) => T;

/**
 * Holds the wiring of a program and builds its components. `Components` maps each name to its type; without
 * it, every string is a name.
 */
export class ComponentFactory<Components extends object = AnyComponents> extends ComponentScope<Components> {
  readonly #registry: Registry;
  readonly #runtime: Runtime;

  constructor(options?: FactoryOptions) {
    const staleFlag = { stale: false };
    const registry = new Registry(staleFlag);
    const env = options?.env;
    const isRecord = typeof env === 'object' && !(env instanceof Map);
    checkArgument(!env || isRecord, 'an object of variables for env');
    const runtime = new Runtime(registry, staleFlag, env, options?.jit !== false);
    super(runtime, runtime.store);
    this.#registry = registry;
    this.#runtime = runtime;
    // A component that returns the factory must not come to own it, and so to dispose it.
    runtime.store.claim(this);
  }

  /** Whether a spec is set or can be found for the name. Builds nothing. */
  has(name: string): boolean {
    try {
      return Boolean(name) && this.#registry.find(name) !== undefined;
    } catch (error) {
      if ((error as ComponentFactoryError).siblings) return true; // In the map, though faulty.
      throw withCallerStack(error);
    }
  }

  /** Every fault that can be known without constructing anything. Loads the classes, and runs none. */
  validate(): ComponentFactoryError[] {
    const faults = validate(this.#runtime);
    for (const error of faults) withCallerStack(error);
    return faults;
  }

  /** Opens a scope, such as one request. `values` supplies its provided components. */
  createScope(values?: ScopeValues<Components>): ComponentScope<Components> {
    if (this.#runtime.store.phase !== 'open') throw disposedError();
    return new ComponentScope(this.#runtime, this.#runtime.openScope(values));
  }

  /** A maker of new instances of a component, from arguments of the caller's own. */
  classOf<T = any>(
    name: UntypedName<Components>,
    ...none: UntypedRest<Components, []>
  ): ComponentReflector<T>;
  classOf<Name extends keyof Components & string>(name: Name): ComponentReflector<Components[Name]>;
  classOf(name: string, ..._: never[]): ComponentReflector {
    this.getComponentSpec(name as never);
    return new ComponentReflector((args) => this.create(name as never, args));
  }

  /** A spec for an instance of a class, given as itself or by name. */
  newComponentSpec<K extends Class>(
    theClass: K,
    args?: WiredEach<ConstructorArgumentsOf<K>> | null,
    properties?: Properties<InstanceOf<K>> | null,
    shared?: boolean,
  ): ComponentSpec<InstanceOf<K>, ConstructorArgumentsOf<K>>;
  newComponentSpec(
    className?: string | null,
    args?: readonly unknown[] | null,
    properties?: Properties<unknown> | null,
    shared?: boolean,
  ): ComponentSpec;
  newComponentSpec(
    target?: Class | string | null,
    args?: unknown,
    properties?: unknown,
    shared?: boolean,
  ): ComponentSpec<unknown> {
    return new ComponentSpec<unknown>(target, args as unknown[], properties as Properties<unknown>, shared);
  }

  /** A spec for what a function returns: one given as itself or by name, or a method of another component. */
  newFactorySpec<F extends AnyFunction>(
    fn: F,
    args?: WiredEach<ArgumentsOf<F>> | null,
    properties?: Properties<ResultOf<F>> | null,
    shared?: boolean,
  ): ComponentSpec<ResultOf<F>, ArgumentsOf<F>>;
  newFactorySpec<Name extends keyof Components & string, Method extends keyof Components[Name] & string>(
    method: { readonly componentRef: Name; readonly method: Method },
    args?: WiredEach<ArgumentsOf<Components[Name][Method]>> | null,
    properties?: Properties<ResultOf<Components[Name][Method]>> | null,
    shared?: boolean,
  ): ComponentSpec<ResultOf<Components[Name][Method]>, ArgumentsOf<Components[Name][Method]>>;
  newFactorySpec(
    functionName: string,
    args?: readonly unknown[] | null,
    properties?: Properties<unknown> | null,
    shared?: boolean,
  ): ComponentSpec;
  newFactorySpec(
    fn: AnyFunction | string | { componentRef: string; method: string },
    args?: unknown,
    properties?: unknown,
    shared?: boolean,
  ): ComponentSpec {
    const spec = new ComponentSpec(null, args as unknown[], properties as Properties<unknown>, shared);
    if (typeof fn !== 'object' || fn === null)
      return update(spec, { kind: 'function', target: checkedTarget(fn) });
    checkName(fn.method);
    checkName(fn.componentRef);
    return update(spec, { kind: 'method', target: fn.method, receiver: ownReference(fn.componentRef) });
  }

  /** A spec for a named setting or collection. Given a reference, it is an alias. */
  newValueSpec<T>(value: T): ComponentSpec<Resolved<T>> {
    return specOf({ kind: 'value', args: [value] }) as ComponentSpec<Resolved<T>>;
  }

  /** A spec for what the program supplies: through `setInstance` or, if the spec is scoped, `createScope`. */
  newProvidedSpec<T = any>(): ComponentSpec<T> {
    return specOf({ kind: 'provided', lifetime: 'shared' }) as ComponentSpec<T>;
  }

  /** Stands for another component among arguments and properties. */
  referenceFor<
    Name extends keyof Components & string,
    const Options extends ReferenceOptions = Record<never, never>,
  >(
    name: Name,
    options?: Options,
  ): ComponentReference<Injected<Components[Name], NoInfer<Options>, Components>>;
  referenceFor(name: string, options?: ReferenceOptions): ComponentReference<unknown> {
    return new ComponentReference<unknown>(name, options);
  }

  /** Stands for the components that have a tag, but for the holder itself: a list, a `Map` or an object of `T`. */
  taggedFor<T = any>(tag: string, options: Providers & { type: 'map' }): Injection<Map<string, Provider<T>>>;
  taggedFor<T = any>(
    tag: string,
    options: Providers & { type: 'object' },
  ): Injection<Record<string, Provider<T>>>;
  taggedFor<T = any>(tag: string, options: Providers): Injection<Provider<T>[]>;
  taggedFor<T = any>(tag: string, options: TaggedOptions & { type: 'map' }): Injection<Map<string, T>>;
  taggedFor<T = any>(tag: string, options: TaggedOptions & { type: 'object' }): Injection<Record<string, T>>;
  taggedFor<T = any>(tag: string, options?: TaggedOptions): Injection<T[]>;
  taggedFor(tag: string, options?: TaggedOptions): unknown {
    return handedOut(new TaggedComponents(tag, options));
  }

  /** Stands for the one of `cases` whose key is the text of an environment variable. */
  envFor<const Cases extends Readonly<Record<string, unknown>>, Optional extends boolean = false>(
    name: string,
    options: {
      readonly cases: Cases;
      readonly default?: `${keyof Cases & (string | number)}`;
      readonly optional?: Optional;
    },
  ): EnvironmentValue<
    NoInfer<ResolvedCase<Cases[keyof Cases]> | (true extends Optional ? undefined : never)>
  >;
  /** Stands for an environment variable among arguments and properties. */
  envFor<
    Type extends keyof EnvironmentTypes = 'string',
    Default extends EnvironmentTypes[Type] | null = never,
    Optional extends boolean = false,
  >(
    name: string,
    options?: { readonly type?: Type; readonly default?: Default; readonly optional?: Optional },
  ): EnvironmentValue<
    NoInfer<EnvironmentTypes[Type] | Default | (true extends Optional ? undefined : never)>
  >;
  envFor(
    name: string,
    options?: { type?: string; default?: unknown; optional?: boolean; cases?: object },
  ): unknown {
    const { type, default: fallback, optional = false, cases } = options ?? {};
    checkFlags({ optional }, ['optional']);
    checkArgument(!optional || fallback === undefined, 'default or optional, not both');
    if (cases === undefined) return handedOut(new EnvironmentValue<never>(name, type, fallback, optional));
    checkArgument(type === undefined, 'type or cases, not both');
    checkArgument(toValue(cases).kind === 'object', 'an object of cases');
    return handedOut(new Choice(name, new Map(Object.entries(cases)), fallback?.toString(), optional));
  }

  /** The very spec that was set or found for the name. Throws if there is none. */
  getComponentSpec<Name extends keyof Components & string>(name: Name): ComponentSpec<Components[Name]> {
    checkName(name);
    const { handle } = this.#runtime.plan().registrationOf(name) as RegistryEntry;
    return handle as ComponentSpec<Components[Name]>;
  }

  /** Sets or replaces a spec. It wins over every finder, from the next `create` on. */
  setComponentSpec<Name extends keyof Components & string>(
    name: Name,
    spec: SpecFor<Components[Name]>,
  ): this {
    checkName(name);
    this.#registry.set(name, spec as ComponentSpec);
    return this.#changed();
  }

  /** Another spelling of `setComponentSpec`. */
  registerComponentSpec<Name extends keyof Components & string>(
    name: Name,
    spec: SpecFor<Components[Name]>,
  ): this {
    return this.setComponentSpec(name, spec);
  }

  /** Supplies a ready value or a test double. The factory never disposes it. */
  setInstance<Name extends keyof Components & string>(name: Name, value: Double<Components[Name]>): this {
    checkName(name);
    this.#runtime.store.supply(this.#registry.setProvided(name, value), value);
    return this.#changed();
  }

  /** Names classes and factory functions for specs and maps. Also takes `import * as classes`. */
  registerClasses(classes: object): this {
    const isRecord = typeof classes === 'object' && classes !== null && !Array.isArray(classes);
    checkArgument(isRecord, 'an object of classes by name');
    this.#runtime.classes.register(classes);
    return this.#changed();
  }

  /** Adds a finder after the others, or replaces the one with the same key in its place. */
  registerSpecFinder(key: string, finder: SpecFinder): this {
    checkArgument(typeof finder?.findSpecFor === 'function', 'a key and a finder with findSpecFor()');
    this.#registry.setFinder(key, {
      find: (name) => finder.findSpecFor(name, this as unknown as ComponentFactory),
      names: () => namesOf(finder, key),
      index: (finder as IndexedFinder)['~index'],
    });
    return this.#changed();
  }

  /** Adds a locator after the others, or replaces the one with the same key in its place. */
  registerClassLocator(key: string, locator: ClassLocator): this {
    const isLocator =
      typeof locator?.classExists === 'function' && typeof locator.includeClass === 'function';
    checkArgument(isLocator, 'a key and a locator with classExists() and includeClass()');
    this.#runtime.classes.setLocator(key, locator);
    return this.#changed();
  }

  #changed(): this {
    this.#runtime.staleFlag.stale = true;
    return this;
  }
}
