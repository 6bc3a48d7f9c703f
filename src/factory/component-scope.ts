import { fault, withCallerStack } from '../errors/component-factory-error.js';
import { Disposal } from '../runtime/disposal.js';
import { ASYNC_DISPOSE } from '../runtime/marks.js';
import type { Runtime } from '../runtime/runtime.js';
import { contextIn, type Context, type Store } from '../runtime/store.js';
import type { AnyComponents, Properties, UntypedName, UntypedRest } from '../specs/wiring-types.js';
import type { DisposeOptions } from './options.js';

export type Overrides<T> = [args?: readonly unknown[] | null, properties?: Properties<T> | null];

/** Creates components and closes those that it keeps: the scoped ones, or for a factory the shared ones. */
export class ComponentScope<Components extends object = AnyComponents> {
  readonly #runtime: Runtime;
  readonly #synchronous: Context;
  #asynchronous: Context | undefined = undefined;
  #disposal: Disposal | undefined = undefined;

  /** @internal */
  constructor(runtime: Runtime, store: Store) {
    this.#runtime = runtime;
    this.#synchronous = contextIn(store, false);
  }

  /**
   * Builds a component, or returns its shared or scoped instance. `args` replaces the constructor arguments
   * and `properties` overrides by key. With either, the instance is a new one.
   */
  create<T = any>(
    name: UntypedName<Components>,
    ...overrides: UntypedRest<Components, Overrides<unknown>>
  ): T;
  create<Name extends keyof Components & string>(
    name: Name,
    ...overrides: Overrides<Components[Name]>
  ): Components[Name];
  // The fourth parameter only makes this signature fit `UntypedRest`.
  create(name: string, args?: unknown, properties?: unknown, _?: never): unknown {
    try {
      return this.#runtime.create(this.#synchronous, name, args, properties);
    } catch (error) {
      throw withCallerStack(error);
    }
  }

  /** Like `create`, and awaits the promises that factory functions and `init` methods return. */
  createAsync<T = any>(
    name: UntypedName<Components>,
    ...overrides: UntypedRest<Components, Overrides<unknown>>
  ): Promise<T>;
  createAsync<Name extends keyof Components & string>(
    name: Name,
    ...overrides: Overrides<Components[Name]>
  ): Promise<Components[Name]>;
  createAsync(name: string, args?: unknown, properties?: unknown, _?: never): Promise<unknown> {
    this.#asynchronous ??= contextIn(this.#synchronous.store, true);
    return this.#runtime.createAsync(this.#asynchronous, name, args, properties);
  }

  /**
   * Waits for builds under way, then closes what is kept here, dependants first. A failing disposer does not
   * stop the others: their errors come back together in an `AggregateError`.
   */
  dispose(options?: DisposeOptions): Promise<void>;
  /** Closes what is kept here, however long that takes. */
  dispose(): Promise<void>;
  dispose(options?: DisposeOptions): Promise<void> {
    const timeout = options?.timeout;
    if (timeout !== undefined && !(typeof timeout === 'number' && timeout >= 0)) {
      return Promise.reject(fault('INVALID_ARGUMENT', 'expected a timeout of zero or more milliseconds'));
    }
    this.#disposal ??= new Disposal(this.#synchronous.store);
    return this.#disposal.wait(timeout);
  }

  /** `dispose`, for `await using`. */
  declare [Symbol.asyncDispose]: () => Promise<void>;

  static {
    this.prototype[ASYNC_DISPOSE] = function () {
      return this.dispose();
    };
  }
}
