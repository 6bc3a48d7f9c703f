import { checkArgument, checkName } from '../errors/component-factory-error.js';
import { brand } from '../support/brand.js';
import { standsForComponent } from './aliases.js';
import { handedOut } from './handed-out.js';
import { LIFETIMES, STATE, update, type Lifetime, type SpecData, type SpecState } from './spec-data.js';
import { checkedTagOptions, type TagOptions } from './tags.js';
import type {
  AnyFunction,
  CallArguments,
  Class,
  HookName,
  MethodName,
  Properties,
  WiredEach,
} from './wiring-types.js';

const NO_PROPERTIES: ReadonlyMap<string, unknown> = new Map();

/**
 * How to build one component: `T` is what it builds, and `Args` are the parameters of its constructor or
 * function. A change takes effect at the next `create`.
 */
export class ComponentSpec<T = any, Args = any[]> {
  /** For the type checker only. */
  declare readonly '~builds': () => T;
  readonly #state: SpecState;

  constructor(
    classOrName?: Class<T> | string | null,
    args?: WiredEach<Args> | null,
    properties?: Properties<T> | null,
    shared?: boolean,
  ) {
    this.#state = {
      watchers: undefined,
      data: {
        kind: 'class',
        target: classOrName == null ? undefined : checkedTarget(classOrName),
        args: checkedArguments(args ?? []),
        properties: properties == null ? NO_PROPERTIES : checkedProperties(properties),
        lifetime: lifetimeFor(shared ?? false),
      },
    };
  }

  /** @internal */
  get [STATE](): SpecState {
    return this.#state;
  }

  /** The class or function as it was given: itself, or its name. */
  getClassName(): string | Class | AnyFunction | undefined {
    return this.#state.data.target;
  }

  setClassName(classOrName: Class<T> | string): this {
    return update(this, { ...this.#endOfAlias(), kind: 'class', target: checkedTarget(classOrName) });
  }

  /** A copy of the arguments: to change them, use `setConstructorArgs`. */
  getConstructorArgs(): unknown[] {
    return handedOut([...this.#state.data.args]);
  }

  setConstructorArgs(args: WiredEach<Args>): this {
    return update(this, { ...this.#endOfAlias(), args: checkedArguments(args) });
  }

  /** An alias holds its reference as its one argument, which must not be mixed up with those of a constructor. */
  #endOfAlias(): Partial<SpecData> {
    return standsForComponent(this.#state.data) ? { kind: 'class', args: [], wasAlias: true } : {};
  }

  getProperty(key: string): unknown {
    return handedOut(this.#state.data.properties.get(key));
  }

  /** Has `setKey(value)` called after the constructor, or the field `key` assigned if there is no such method. */
  setProperty<Key extends keyof Properties<T> & string>(key: Key, value: Required<Properties<T>>[Key]): this {
    checkName(key);
    return update(this, { properties: new Map(this.#state.data.properties).set(key, value) });
  }

  /** A copy of the properties: to change one, use `setProperty`. */
  getProperties(): Record<string, unknown> {
    return handedOut(Object.fromEntries(this.#state.data.properties));
  }

  isShared(): boolean {
    return this.#state.data.lifetime === 'shared';
  }

  /** `true` for one instance per factory, `false` for a new one each time. */
  setShared(shared: boolean = true): this {
    return this.setScope(lifetimeFor(shared));
  }

  /** The older spelling of `isShared`. */
  isSingleton(): boolean {
    return this.isShared();
  }

  /** The older spelling of `setShared`. */
  setSingleton(shared?: boolean): this {
    return this.setShared(shared);
  }

  /** One instance per factory (`shared`), per `createScope` (`scoped`) or per use (`transient`). */
  setScope(scope: Lifetime): this {
    checkArgument(LIFETIMES.includes(scope), `a scope out of ${LIFETIMES.join(', ')}`);
    const { kind, lifetime, lifetimeOf, partOf, isRescoped } = this.#state.data;
    if (kind === 'value' && partOf !== undefined && !isRescoped) update(this, { isRescoped: true });
    const isSame = scope === lifetime && lifetimeOf === undefined;
    return isSame ? this : update(this, { lifetime: scope, lifetimeOf: undefined });
  }

  /** Adds a method to call after the setters and before `init`. If it returns a promise, `createAsync` awaits it. */
  addCall<Method extends MethodName<T>>(method: Method, ...args: CallArguments<T, Method>): this;
  addCall(method: string, args?: unknown): this {
    checkName(method);
    const call = { method, args: checkedArguments(args ?? []) };
    return update(this, { calls: [...(this.#state.data.calls ?? []), call] });
  }

  /** Makes this component one of those that `taggedFor(name)` stands for. */
  addTag(name: string, options?: TagOptions): this {
    checkName(name);
    return update(this, { tags: new Map(this.#state.data.tags).set(name, checkedTagOptions(options)) });
  }

  /**
   * Makes `createAsync` await any thenable that the function, a call or `init` returns, and not only a native
   * promise.
   */
  setAsync(isAsync?: true): ComponentSpec<Awaited<T>, Args>;
  setAsync(isAsync: boolean): this;
  setAsync(isAsync: boolean = true): unknown {
    checkArgument(typeof isAsync === 'boolean', 'true or false for async');
    return update(this, { isAsync });
  }

  /** Names the method to call after the setters. If it returns a promise, `createAsync` awaits it. */
  setInit(method: HookName<T>): this {
    checkName(method);
    return update(this, { init: method });
  }

  /** Names the method that closes a shared or scoped instance when its factory or scope is disposed. */
  setDispose(method: HookName<T>): this {
    checkName(method);
    return update(this, { dispose: method });
  }

  static {
    brand(this, 'spec');
  }
}

export function specOf(data: Partial<SpecData>): ComponentSpec {
  return update(new ComponentSpec(), data);
}

function lifetimeFor(shared: boolean): Lifetime {
  checkArgument(typeof shared === 'boolean', 'true or false for shared');
  return shared ? 'shared' : 'transient';
}

export function checkedTarget<Target>(target: Target): Target {
  const isName = typeof target === 'string' && target !== '';
  checkArgument(typeof target === 'function' || isName, 'a class, a function or a name');
  return target;
}

/** Checks that the arguments are an array, and does not copy it. */
export function asArguments(args: unknown): readonly unknown[] {
  checkArgument(Array.isArray(args), 'an array of arguments');
  return args as unknown[];
}

export function checkedArguments(args: unknown): unknown[] {
  return [...asArguments(args)];
}

export function checkProperties(properties: unknown): asserts properties is Record<string, unknown> {
  const isRecord = typeof properties === 'object' && !(Symbol.iterator in properties!);
  checkArgument(isRecord, 'an object of properties');
}

function checkedProperties(properties: unknown): Map<string, unknown> {
  checkProperties(properties);
  return new Map(Object.entries(properties));
}
