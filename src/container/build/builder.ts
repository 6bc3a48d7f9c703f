import { fault, within, type ComponentFactoryError } from '../../errors/component-factory-error.js';
import { quote } from '../../errors/text.js';
import { readEnvironment, type Environment, type EnvironmentValue } from '../../specs/environment-value.js';
import {
  namesAlong,
  routeInCycle,
  type Edge,
  type Input,
  type PlanNode,
  type Step,
} from '../plan/plan-node.js';
import { perform } from './calls.js';
import { Context } from './context.js';
import { interrupt } from './interruption.js';
import type { Slot } from './slot.js';
import { CLOSING, type Store } from './store.js';
import { Suspension, type Box } from './suspension.js';

/**
 * Builds analysed nodes. Its methods return a value, or throw either a `Suspension` or a
 * `ComponentFactoryError`, with a path that starts at the node.
 */
export class Builder {
  constructor(
    readonly env: Environment | undefined,
    /** Makes the proxy or function that a lazy or provider reference injects. */
    readonly defer: (edge: Edge, store: Store) => unknown,
  ) {}

  resolve(input: Input, context: Context): unknown {
    if (input.kind === 'component') return this.get(input.target!, context);
    if (input.kind === 'env') return readEnvironment(input.source as EnvironmentValue, this.env);
    return input.target && this.defer(input as Edge, context.store);
  }

  get(node: PlanNode, context: Context): unknown {
    if (node.lifetime === 'transient') return this.#interpret(node.steps, context);
    const store = node.lifetime === 'shared' ? context.store.root : context.store;
    const slot = store.slotOf(node.entry);
    if (slot.built || slot.build === context) return slot.value;
    try {
      if (slot.build) throw slot.build.suspension ?? usedTooEarly(node);
      this.#keep(node, new Context(store, context.waits));
      return slot.value;
    } catch (thrown) {
      throw asSeenFrom(node, slot, thrown, store);
    }
  }

  #interpret(steps: readonly Step[], context: Context): unknown {
    let position = 0;
    let values: unknown[] = [];
    let instance: unknown;
    try {
      for (; position < steps.length; position++) {
        const { inputs } = steps[position]!;
        values = [];
        for (let i = 0; i < inputs.length; i++) {
          const input = inputs[i]!;
          values.push(
            input.kind === 'component' ? this.get(input.target!, context) : this.resolve(input, context),
          );
        }
        instance = perform(steps[position]!, values, instance, context);
      }
      return instance;
    } catch (thrown) {
      throw interrupt(this, thrown, { steps: steps.slice(position), values, instance }, context);
    }
  }

  /** Builds a shared or scoped node, with the rest of its cycle, and publishes all or none. */
  #keep(node: PlanNode, context: Context): void {
    const { store } = context;
    if (store.state >= CLOSING) throw disposed(node.name);
    const members = node.cycle?.filter(
      ({ entry }) => !store.slotOf(entry).built && !store.slotOf(entry).build,
    ) ?? [node];
    for (const { entry } of members) store.slotOf(entry).build = context;
    try {
      this.#interpret(node.cycle ? interleave(members) : node.steps, context);
    } catch (thrown) {
      throw abandonOrAwait(members, thrown, context);
    }
    store.publish(context.made);
  }
}

/** Every constructor of a cycle, then every setter, then every `init`. */
function interleave(members: readonly PlanNode[]): Step[] {
  const phase = (step: Step): number => (step.makes ? 0 : step.kind === 'init' ? 2 : 1);
  return members.flatMap((member) => member.steps).sort((a, b) => phase(a) - phase(b));
}

function abandonOrAwait(members: readonly PlanNode[], thrown: unknown, context: Context): unknown {
  const { store, made } = context;
  function release(): void {
    for (const { entry } of members) {
      const slot = store.slotOf(entry);
      slot.value = slot.build = slot.node = undefined;
    }
  }
  if (!(thrown instanceof Suspension)) {
    void store.discard(made);
    release();
    return thrown;
  }
  const done = thrown.promise.then(
    (box) => (store.publish(made), box),
    async (error) => {
      await store.discard(made);
      release();
      throw error;
    },
  );
  return (context.suspension = new Suspension(store, done, thrown.path, thrown.location));
}

/** A cycle is built once for all its members, but each caller gets the member, and the path, that it asked for. */
function asSeenFrom(node: PlanNode, slot: Slot, thrown: unknown, store: Store): unknown {
  const lead = ({ path }: { path: readonly string[] }): string[] =>
    [node.name, ...namesAlong(routeInCycle(node, path[0]))].slice(0, -1);
  if (!(thrown instanceof Suspension))
    return within(thrown as ComponentFactoryError, lead(thrown as ComponentFactoryError));
  const own = thrown.promise.then(
    (): Box => [slot.value],
    (error) => {
      throw asSeenFrom(node, slot, error, store);
    },
  );
  return new Suspension(store, own, [...lead(thrown), ...thrown.path], thrown.location);
}

function usedTooEarly({ name, entry }: PlanNode): ComponentFactoryError {
  const reason = `circular dependency: ${quote(name)} was asked for during its own build`;
  return fault('CIRCULAR_DEPENDENCY', reason, entry.data.origin?.name, [name]);
}

export function disposed(name?: string): ComponentFactoryError {
  return fault('DISPOSED', 'the factory or scope has been disposed', undefined, name ? [name] : []);
}
