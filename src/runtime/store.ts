import { fault, type ComponentFactoryError } from '../errors/component-factory-error.js';
import type { PlanNode } from '../plan/plan-node.js';
import type { Registration } from '../plan/spec-source.js';
import { isObject } from '../support/brand.js';
import { PendingWork } from './pending-work.js';
import type { Suspension } from './suspension.js';

/** What a build runs in. */
export interface Context {
  /** A scope's store, or the factory's outside any scope. */
  readonly store: Store;
  /** Whether the build goes on after a promise. If not, the promise is an error. */
  canWait: boolean;
  /** The slots of the shared or scoped instances that will hold what is built, if any will. */
  readonly holders: readonly Slot[];
  /** The values of a call with overrides. */
  readonly parameters?: readonly unknown[] | undefined;
}

const NO_HOLDERS: readonly Slot[] = [];

export function contextIn(store: Store, canWait: boolean, holders: readonly Slot[] = NO_HOLDERS): Context {
  return { store, canWait, holders, parameters: undefined };
}

/** The build of a shared or scoped component. It holds the slots of all that it builds until it ends. */
export interface Build extends Context {
  /** Set once it waits for a promise, which later callers then wait for too. */
  readonly suspension: Suspension | undefined;
  /** The other builds that it has waited for. */
  readonly awaited: ReadonlySet<Build> | undefined;
}

/** The place of one shared or scoped instance. */
export class Slot {
  /** While `build` is set, this is half-built, and only that build may see it. */
  value: unknown = undefined;
  isFilled = false;
  build: Build | undefined = undefined;
  /** What the instance was built from. Not set for a value that the program supplied. */
  node: PlanNode | undefined = undefined;
  /** The shared and scoped components that it has used through lazy and provider references. */
  used: Map<Registration, PlanNode> | undefined = undefined;
  /** Set when the instance's disposer is called. */
  isClosed = false;

  constructor(
    readonly registration: Registration,
    /** The slot that its scope made before this one. */
    readonly previous?: Slot,
  ) {}
}

/** An instance that its store has to close. */
export interface Closable {
  readonly slot: Slot;
  readonly node: PlanNode;
  readonly value: unknown;
}

/** What went wrong in closing a component. */
export interface CloseFailure {
  readonly name: string;
  readonly error: unknown;
  readonly isTimeout?: true;
}

/**
 * - `draining`: disposal waits for the builds under way.
 * - `closing`: disposers run. A scope builds nothing new to keep; a factory still does, for its open scopes.
 */
export type Phase = 'open' | 'draining' | 'closing' | 'closed';

export function disposedError(name?: string): ComponentFactoryError {
  const path = name === undefined ? [] : [name];
  return fault('DISPOSED', 'the factory or scope has been disposed', undefined, path);
}

/** Searching a list of so many slots is faster than making a map, and most requests need no more. */
const MAX_LISTED = 24;

/** The instances of a factory or a scope. A scope points at its factory, never the reverse. */
export class Store {
  readonly root: Store;
  phase: Phase = 'open';
  /** In the order of completion, unless `isOutOfOrder`. */
  closables: Closable[] | undefined = undefined;
  failures: CloseFailure[] | undefined = undefined;
  /** Whether anything here holds a lazy, provider, promise or `withScope` reference, and so may be older than a dependency. */
  hasDeferred = false;
  /** Whether the order of closing has to be worked out again. */
  isOutOfOrder = false;
  /** This map is weak, so that the instance of a replaced spec can go. A scope has its first slots in a list instead. */
  #slots: WeakMap<Registration, Slot> | undefined;
  #latest: Slot | undefined = undefined;
  #listed = 0;
  /**
   * The objects that this store owns or must never close. The first supplied values of a scope are in its list
   * instead.
   */
  #claimed: WeakSet<object> | undefined = undefined;
  #work: PendingWork | undefined = undefined;

  constructor(root?: Store) {
    this.root = root ?? this;
    this.#slots = root ? undefined : new WeakMap();
  }

  get isScope(): boolean {
    return this.root !== this;
  }

  get work(): PendingWork {
    return (this.#work ??= new PendingWork(this.isScope ? this.root.work : undefined));
  }

  get isIdle(): boolean {
    return this.#work === undefined || this.#work.isIdle;
  }

  findSlot(registration: Registration): Slot | undefined {
    for (let slot = this.#latest; slot !== undefined; slot = slot.previous)
      if (slot.registration === registration) return slot;
    const slot = this.#slots?.get(registration);
    if (slot !== undefined || (registration.scopeKey ?? registration.supplied) === undefined) return slot;
    return this.#suppliedSlotOf(registration);
  }

  /** A new registration of a name drops what was built for the old one, but not what the program supplied. */
  #suppliedSlotOf(registration: Registration): Slot | undefined {
    const { scopeKey, supplied } = registration;
    if (!this.isScope) return supplied && this.supply(registration, supplied.value);
    const slot = scopeKey && scopeKey !== registration ? this.findSlot(scopeKey) : undefined;
    // For a key that was a double, this may be the factory's slot, which is no value of this scope.
    const isOwn = slot?.isFilled && slot.node === undefined && slot !== this.root.findSlot(scopeKey!);
    return isOwn ? slot : supplied && this.root.findSlot(registration);
  }

  slotOf(registration: Registration): Slot {
    return this.findSlot(registration) ?? this.#addSlot(registration);
  }

  #addSlot(registration: Registration): Slot {
    const slot = new Slot(registration, this.#latest);
    if (this.#slots === undefined && this.#listed++ < MAX_LISTED) this.#latest = slot;
    else (this.#slots ??= new WeakMap()).set(registration, slot);
    return slot;
  }

  /** The slot of a shared or scoped node as seen from here, if it has one. */
  findSlotOf({ lifetime, registration }: PlanNode): Slot | undefined {
    if (lifetime === 'transient') return undefined;
    return (lifetime === 'shared' ? this.root : this).findSlot(registration);
  }

  has(registration: Registration): boolean {
    return this.findSlot(registration)?.isFilled ?? false;
  }

  hasOtherValue(key: Registration, value: unknown): boolean {
    const slot = this.#latest && this.findSlot(key);
    return slot !== undefined && !Object.is(slot.value, value) && slot !== this.root.findSlot(key);
  }

  /** Takes a value that the program made. The program closes it, and the store never does. */
  supply(registration: Registration, value: unknown): Slot {
    const slot = this.#addSlot(registration);
    slot.value = value;
    slot.isFilled = true;
    if (slot !== this.#latest) this.claim(value);
    return slot;
  }

  release(value: unknown): void {
    this.#claimed?.delete(value as object);
  }

  /** An instance has one owner. Returns whether this store is the first to claim it. */
  claim(value: unknown): boolean {
    if (!isObject(value) || this.#claimed?.has(value) || this.root.#claimed?.has(value)) return false;
    for (let slot = this.#latest; slot !== undefined; slot = slot.previous)
      if (slot.value === value && slot.node === undefined) return false;
    (this.#claimed ??= new WeakSet()).add(value);
    return true;
  }
}
