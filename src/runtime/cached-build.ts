import { withPath, wrap } from '../errors/component-factory-error.js';
import { namesAlong } from '../plan/plan-node.js';
import { discard, publish } from './closing.js';
import type { Action, Resolver } from './resolver.js';
import type { Build, Slot, Store } from './store.js';
import { Suspension, type Box } from './suspension.js';

/** The build of a shared or scoped component, with the rest of its cycle. It publishes all of them, or none. */
export class CachedBuild implements Build {
  readonly actions: readonly Action[];
  readonly holders: readonly Slot[];
  suspension: Suspension | undefined = undefined;
  awaited: Set<Build> | undefined = undefined;
  readonly #resolver: Resolver;

  constructor(
    resolver: Resolver,
    slot: Slot,
    readonly store: Store,
    public canWait: boolean,
  ) {
    this.#resolver = resolver;
    if (resolver.cycle) {
      const members = unbuiltAmong(resolver.cycle, store);
      this.actions = interleave(members);
      this.holders = slotsOf(members, store);
      for (const each of this.holders) each.build = this;
    } else {
      this.actions = resolver.actions;
      this.holders = [slot];
      slot.build = this;
    }
  }

  complete(): void {
    this.awaited = undefined;
    publish(this.store, this.holders, this.#resolver.readMark);
  }

  /** Abandons the build after an error, or finishes it later after a suspension. Returns what the caller must throw. */
  interrupted(thrown: unknown): unknown {
    const { store, holders } = this;
    if (!(thrown instanceof Suspension)) {
      void discard(store, holders);
      this.#release();
      return forMember(this.#resolver, thrown, store);
    }
    const done = thrown.promise.then(
      (box) => {
        this.complete();
        return box;
      },
      async (error: unknown) => {
        await discard(store, holders);
        this.#release();
        throw error;
      },
    );
    store.work.track(done);
    this.suspension = new Suspension(done, thrown.path, thrown.location);
    return forMember(this.#resolver, this.suspension, store);
  }

  #release(): void {
    this.awaited = undefined;
    for (const slot of this.holders) {
      slot.value = undefined;
      slot.build = undefined;
      slot.node = undefined;
      slot.used = undefined;
    }
  }
}

function slotsOf(members: readonly Resolver[], store: Store): Slot[] {
  return members.map(({ node }) => store.slotOf(node.registration));
}

function unbuiltAmong(members: readonly Resolver[], store: Store): Resolver[] {
  const slots = slotsOf(members, store);
  return members.filter((_, i) => !slots[i]!.isFilled && !slots[i]!.build);
}

/** Every constructor of a cycle, then every setter, then every `init`. */
function interleave(members: readonly Resolver[]): Action[] {
  const actions = members.flatMap((member) => member.actions);
  return [
    ...actions.filter(({ makesInstance }) => makesInstance),
    ...actions.filter(({ makesInstance, step }) => !makesInstance && step.kind !== 'init'),
    ...actions.filter(({ step }) => step.kind === 'init'),
  ];
}

/** A cycle is built once for all its members, but each caller gets the member, and the path, that it asked for. */
export function forMember(resolver: Resolver, thrown: unknown, store: Store): unknown {
  const { node, analysis } = resolver;
  /** The names from this member up to, but without, the one at which `path` starts. */
  const leadTo = (path: readonly string[]): string[] =>
    [node.name, ...namesAlong(analysis?.cycle?.route(node, path[0]) ?? [])].slice(0, -1);

  if (!(thrown instanceof Suspension)) {
    // The error is not ours only if the stack overflowed while it was being reported.
    const error = wrap(thrown, 'CONSTRUCTION_FAILED', 'a build');
    return resolver.cycle ? withPath(error, leadTo(error.path)) : error;
  }
  const own = thrown.promise.then(
    (): Box => [store.slotOf(node.registration).value],
    (error: unknown) => {
      throw forMember(resolver, error, store);
    },
  );
  store.work.track(own);
  return new Suspension(own, [...leadTo(thrown.path), ...thrown.path], thrown.location);
}
