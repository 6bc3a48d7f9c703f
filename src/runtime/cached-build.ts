import { fault, withPath, wrap, type ComponentFactoryError } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import { namesAlong, routeInCycle, type PlanNode, type Step } from '../plan/plan-node.js';
import type { Context } from './context.js';
import type { Slot } from './slot.js';
import { CLOSING, disposed, type Store } from './store.js';
import { Suspension, type Box } from './suspension.js';

/** The build of a shared or scoped component, with the rest of its cycle. It holds their slots until it ends. */
export class KeptBuild implements Context {
  readonly steps: readonly Step[];
  readonly slots: readonly Slot[];
  readonly #node: PlanNode;
  /** Set once it is waiting for a promise, which later callers then wait for too. */
  #suspension: Suspension | undefined;

  /** If another build has the node's slot, throws what the caller gets from that one. */
  constructor(
    node: PlanNode,
    readonly store: Store,
    public waits: boolean,
  ) {
    const slotOf = ({ entry }: PlanNode): Slot => store.slotOf(entry);
    const other = slotOf(node).build;
    if (other) throw other.#suspension ? asSeenFrom(node, other.#suspension, store) : usedTooEarly(node);
    if (store.state >= CLOSING) throw disposed(node.name);
    const members = node.cycle?.filter((member) => !slotOf(member).built && !slotOf(member).build);
    this.#node = node;
    this.steps = members ? interleave(members) : node.steps;
    this.slots = members?.map(slotOf) ?? [slotOf(node)];
    for (const slot of this.slots) slot.build = this;
  }

  /** Gives the build up after an error, or sees it through after a suspension. Returns what to throw on. */
  interrupted(thrown: unknown): unknown {
    const { store, slots } = this;
    if (!(thrown instanceof Suspension)) {
      void store.discard(slots);
      this.#release();
      return asSeenFrom(this.#node, thrown, store);
    }
    const done = thrown.promise.then(
      (box) => (store.publish(slots), box),
      async (error) => {
        await store.discard(slots);
        this.#release();
        throw error;
      },
    );
    this.#suspension = new Suspension(store, done, thrown.path, thrown.location);
    return asSeenFrom(this.#node, this.#suspension, store);
  }

  #release(): void {
    for (const slot of this.slots) slot.value = slot.build = slot.node = undefined;
  }
}

/** Every constructor of a cycle, then every setter, then every `init`. */
function interleave(members: readonly PlanNode[]): Step[] {
  const phase = (step: Step): number => (step.makes ? 0 : step.kind === 'init' ? 2 : 1);
  return members.flatMap((member) => member.steps).sort((a, b) => phase(a) - phase(b));
}

/** A cycle is built once for all its members, but each caller gets the member, and the path, that it asked for. */
function asSeenFrom(node: PlanNode, thrown: unknown, store: Store): unknown {
  const lead = ([first]: readonly string[]): string[] =>
    [node.name, ...namesAlong(routeInCycle(node, first))].slice(0, -1);
  if (!(thrown instanceof Suspension)) {
    // Not ours only if the caller left too little stack even to report that.
    const error = wrap(thrown, 'CONSTRUCTION_FAILED', 'a build');
    return node.cycle ? withPath(error, lead(error.path)) : error;
  }
  const own = thrown.promise.then(
    (): Box => [store.slotOf(node.entry).value],
    (error) => {
      throw asSeenFrom(node, error, store);
    },
  );
  return new Suspension(store, own, [...lead(thrown.path), ...thrown.path], thrown.location);
}

function usedTooEarly({ name, entry }: PlanNode): ComponentFactoryError {
  const reason = `circular dependency: ${quote(name)} was asked for during its own build`;
  return fault('CIRCULAR_DEPENDENCY', reason, entry.data.origin?.name, [name]);
}
