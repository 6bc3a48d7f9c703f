import { fault, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { describeThrown } from '../errors/text.js';
import { forEachStrongComponent } from '../support/graph.js';
import { targetsOf, type PlanNode } from '../plan/plan-node.js';
import type { Entry } from '../factory/registry.js';
import { Slot } from './slot.js';

// Where the runtime lacks these symbols, compilers of `using` fall back to the same registered ones.
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
const DISPOSE = Symbol.dispose ?? Symbol.for('Symbol.dispose');

export const OPEN = 0;
/** Waiting for builds under way. They may still use their lazy and provider references. */
const DRAINING = 1;
/** Disposers run. They may still reach what is built, but nothing new is kept. */
export const CLOSING = 2;
export const CLOSED = 3;

export function disposed(name?: string): ComponentFactoryError {
  return fault('DISPOSED', 'the factory or scope has been disposed', undefined, name ? [name] : []);
}

interface Disposable {
  readonly node: PlanNode;
  readonly value: unknown;
  readonly method: PropertyKey;
}

/** `key`, if the value has such a method. `Reflect.get` spares the engine a cache entry for every class. */
function methodOf(value: unknown, key: PropertyKey | undefined): PropertyKey | undefined {
  try {
    return key && typeof Reflect.get(value as object, key) === 'function' ? key : undefined;
  } catch {
    return undefined; // A primitive, or a proxy that refuses unknown keys.
  }
}

/** What a factory or a scope keeps, and the closing of it. A scope points at its factory, never the reverse. */
export class Store {
  state = OPEN;
  /** Whether anything here holds a lazy or provider reference, and so may be older than a dependency. */
  hasDeferred = false;
  readonly root: Store;
  readonly #slots = new Map<Entry, Slot>();
  /** By instance, in the order of completion. */
  #disposables: Map<unknown, Disposable> | undefined;
  /** Values that the program supplied, and closes itself. */
  #supplied: WeakSet<object> | undefined;
  #underWay: Set<Promise<unknown>> | undefined;
  #errors: unknown[] | undefined;
  #disposal: Promise<void> | undefined;

  constructor(root?: Store) {
    this.root = root ?? this;
  }

  slotOf(entry: Entry): Slot {
    if (this.root === this) return entry.slot;
    let slot = this.#slots.get(entry);
    if (!slot) this.#slots.set(entry, (slot = new Slot()));
    return slot;
  }

  supply(entry: Entry, value: unknown): void {
    const slot = this.slotOf(entry);
    slot.value = value;
    slot.built = true;
    if (Object(value) === value) (this.#supplied ??= new WeakSet()).add(value as object);
  }

  /** Makes `dispose` wait for a build, and keeps its failure from being an unhandled rejection. */
  track(promise: Promise<unknown>): void {
    const underWay = (this.#underWay ??= new Set()).add(promise);
    const forget = (): unknown => underWay.delete(promise);
    promise.then(forget, forget);
    if (this.root !== this) this.root.track(promise);
  }

  publish(slots: readonly Slot[]): void {
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i]!;
      slot.built = true;
      slot.build = undefined;
      const disposable = this.#disposableFor(slot);
      if (disposable) (this.#disposables ??= new Map()).set(slot.value, disposable);
    }
  }

  /** Closes what a failed build had made. Whatever goes wrong in that comes back from `dispose`. */
  discard(slots: readonly Slot[]): Promise<void> {
    const disposables = new Map<unknown, Disposable | undefined>();
    for (const slot of slots)
      disposables.set(slot.value, disposables.get(slot.value) ?? this.#disposableFor(slot));
    const closing = this.#close([...disposables.values()]);
    this.track(closing);
    return closing;
  }

  /** The first call reports what went wrong. Later ones only wait for it. */
  dispose(): Promise<void> {
    return this.#disposal?.catch(() => undefined) ?? (this.#disposal = this.#dispose());
  }

  async #dispose(): Promise<void> {
    this.state = DRAINING;
    // The caller may be inside a build, which is only known to be under way once it has returned or suspended.
    await undefined;
    while (this.#underWay?.size) await Promise.allSettled(this.#underWay);
    this.state = CLOSING;
    if (this.#disposables) await this.#close(this.#dependenciesFirst([...this.#disposables.values()]));
    this.state = CLOSED;
    const errors = this.#errors;
    if (errors) throw new AggregateError(errors, `disposal failed: ${errors.map(describeThrown).join('; ')}`);
  }

  /** Closes the last first. Stays synchronous for as long as the disposers do. */
  async #close(disposables: (Disposable | undefined)[]): Promise<void> {
    for (const disposable of disposables.reverse()) {
      try {
        const result =
          disposable && (disposable.value as Record<PropertyKey, () => unknown>)[disposable.method]!();
        if (result) await result;
      } catch (error) {
        (this.#errors ??= []).push(error);
      }
    }
  }

  #disposableFor({ node, value }: Slot): Disposable | undefined {
    if (!node || node.entry.data.kind === 'value') return undefined;
    const method =
      methodOf(value, node.entry.data.dispose) ?? methodOf(value, ASYNC_DISPOSE) ?? methodOf(value, DISPOSE);
    // A function component may return what another component, or the program, already owns.
    return method && !this.#owns(value) && !this.root.#owns(value) ? { node, value, method } : undefined;
  }

  #owns(value: unknown): boolean | undefined {
    return this.#disposables?.has(value) || this.#supplied?.has(value as object);
  }

  /**
   * The order of completion is right but for lazy and provider references, whose targets come later than
   * their holders. With those, the graph decides, and the order of completion settles its cycles.
   */
  #dependenciesFirst(disposables: Disposable[]): Disposable[] {
    if (!this.hasDeferred) return disposables;
    const ranks = new Map<PlanNode, number>();
    const lifetime = this.root === this ? 'shared' : 'scoped';
    // An instance may have been built from an earlier plan than the one that its dependant was.
    const builtFrom = (node: PlanNode): PlanNode =>
      (node.lifetime === lifetime && this.slotOf(node.entry).node) || node;
    forEachStrongComponent(
      disposables.map(({ node }) => node),
      (node) =>
        targetsOf(node, ({ target }) => target.lifetime === lifetime || target.lifetime === 'transient').map(
          builtFrom,
        ),
      (group) => {
        const rank = ranks.size;
        for (const node of group) ranks.set(node, rank);
      },
    );
    return disposables.sort((a, b) => ranks.get(a.node)! - ranks.get(b.node)!);
  }
}
