import type { AnyComponents, Properties, UntypedName, UntypedRest } from '../specs/wiring-types.js';
import type { Context } from '../runtime/context.js';
import { ASYNC_DISPOSE, type Store } from '../runtime/store.js';
import type { Engine } from '../runtime/runtime.js';

export type Overrides<T> = [args?: readonly unknown[] | null, properties?: Properties<T> | null];

/** Creates components and closes those that it keeps: the scoped ones, or for a factory the shared ones. */
export class ComponentScope<Components extends object = AnyComponents> {
  readonly #engine: Engine;
  readonly #now: Context;
  readonly #later: Context;

  /** @internal */
  constructor(engine: Engine, store: Store) {
    this.#engine = engine;
    this.#now = { store, waits: false };
    this.#later = { store, waits: true };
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
  create(name: string, args?: unknown, properties?: unknown, _?: never): unknown {
    return this.#engine.create(this.#now, name, args, properties);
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
    return this.#engine.createAsync(this.#later, name, args, properties);
  }

  /**
   * Waits for builds under way, then closes what is kept here, dependants first. A failing disposer does not
   * stop the others: their errors come back together in an `AggregateError`.
   */
  dispose(): Promise<void> {
    return this.#now.store.dispose();
  }

  /** `dispose`, for `await using`. */
  declare [Symbol.asyncDispose]: () => Promise<void>;

  static {
    this.prototype[ASYNC_DISPOSE] = function () {
      return this.dispose();
    };
  }
}
