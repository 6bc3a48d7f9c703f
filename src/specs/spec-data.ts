import type { SourceRange } from '../errors/diagnostic.js';
import type { ComponentReference } from './component-reference.js';
import type { Tags } from './tags.js';
import type { AnyFunction, Class } from './wiring-types.js';

export type Lifetime = 'shared' | 'scoped' | 'transient';

export const LIFETIMES: readonly Lifetime[] = ['shared', 'scoped', 'transient'];

/** What a spec says at one moment. A change makes a new record, so identity tells whether a spec has changed. */
export interface SpecData {
  readonly kind: 'class' | 'function' | 'method' | 'value' | 'provided';
  /** The class or function, or its name. For a `method`, the method's name; for `provided`, the type's. */
  readonly target?: string | Class | AnyFunction | undefined;
  /** The component whose `method` is called. */
  readonly receiver?: ComponentReference;
  /** A `value` component holds its value as its one argument. */
  readonly args: readonly unknown[];
  readonly properties: ReadonlyMap<string, unknown>;
  readonly calls?: readonly Call[] | undefined;
  readonly lifetime: Lifetime;
  /** Set once the program has called `setScope` on a decorated name, which is an alias of its decorator. */
  readonly isRescoped?: true;
  /** A decorator of an alias has the lifetime of this target, which the program may set or replace. */
  readonly lifetimeOf?: string | undefined;
  /** Whether any thenable is awaited, and not only a native promise. */
  readonly isAsync?: boolean | undefined;
  readonly tags?: Tags | undefined;
  /** The decorated name, if the component is one of its layers. */
  readonly partOf?: string | undefined;
  /** Set once an alias has been given arguments. Without a class too, they are a fault. */
  readonly wasAlias?: true;
  readonly init?: string | undefined;
  readonly dispose?: string | undefined;
  /** The name of the type that a map declares. Only the commands read it. */
  readonly as?: string | undefined;
  readonly origin?: Origin | undefined;
  readonly builder?: GeneratedBuilder | undefined;
}

/** The code that a generated module has for a transient, and the spec that it was written for. */
export interface GeneratedBuilder {
  readonly connect: Connect;
  readonly argumentCount: number;
  /** The keys of the spec's properties. */
  readonly keys: readonly string[];
}

/**
 * `parts` are a function for each argument and each property, and then an `Assign`. `step` is 0 for the constructor,
 * and then counts the setters.
 */
export type Connect = (
  theClass: any,
  fail: (error: unknown, step?: number) => unknown,
  ...parts: ((...args: any[]) => unknown)[]
) => () => unknown;

/** Sets the field of an instance that lacks the setter. */
export type Assign = (instance: unknown, value: unknown, step: number) => void;

/** A method that is called on the instance, after its setters. */
export interface Call {
  readonly method: string;
  readonly args: readonly unknown[];
  readonly location?: SourceRange | undefined;
}

/** Where a map file wrote each part of a spec. */
export interface Origin {
  /** The absolute path that class names are resolved from. */
  readonly from: string | undefined;
  readonly name: SourceRange | undefined;
  readonly target: SourceRange | undefined;
  readonly as?: SourceRange | undefined;
  /** The same as `from`, unless a decorator has its type from another file. */
  readonly asFrom?: string | undefined;
  readonly init?: SourceRange | undefined;
  readonly dispose?: SourceRange | undefined;
  readonly properties: ReadonlyMap<string, SourceRange | undefined>;
}

/** Raised when anything changes that a factory's plan was made from. */
export interface StaleFlag {
  stale: boolean;
}

export interface Watcher {
  deref(): StaleFlag | undefined;
}

/** workerd has `WeakRef` only from its compatibility date 2025-05-05 on. Before that, a spec keeps the flag alive. */
export function watcherOf(staleFlag: StaleFlag): Watcher {
  return typeof WeakRef === 'function' ? new WeakRef(staleFlag) : { deref: () => staleFlag };
}

export interface SpecState {
  data: SpecData;
  /** The watchers are weak, so that a long-lived spec holds nothing of the factories that used it. */
  watchers: Watcher[] | undefined;
}

export const STATE: unique symbol = Symbol.for('crafty-di.spec');

/** Changes a spec, and tells each watcher once. A watcher registers again when it next reads the spec. */
export function update<Spec extends { readonly [STATE]: SpecState }>(
  spec: Spec,
  changes: Partial<SpecData>,
): Spec {
  const state = spec[STATE];
  state.data = { ...state.data, ...changes };
  for (const watcher of state.watchers ?? []) {
    const staleFlag = watcher.deref();
    if (staleFlag) staleFlag.stale = true;
  }
  state.watchers = undefined;
  return spec;
}

export function watch(state: SpecState, watcher: Watcher): void {
  const watchers = (state.watchers ??= []);
  watchers.push(watcher);
  // Now and then, drop the repeats and those whose factories are gone.
  if (watchers.length % 1024 === 0) state.watchers = [...new Set(watchers)].filter((other) => other.deref());
}
