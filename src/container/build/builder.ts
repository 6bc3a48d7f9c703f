import { fault, within, type ComponentFactoryError } from '../../errors/component-factory-error.js';
import { quote } from '../../errors/text.js';
import { readEnvironment, type Environment, type EnvironmentValue } from '../../specs/environment-value.js';
import {
  namesAlong,
  routeInCycle,
  SETTER,
  type Edge,
  type Input,
  type PlanNode,
  type Step,
} from '../plan/plan-node.js';
import type { Class } from '../../specs/wiring-types.js';
import { perform, settle } from './calls.js';
import { compile } from './compiler.js';
import { Context } from './context.js';
import { interrupt } from './interruption.js';
import type { Slot } from './slot.js';
import { CLOSING, type Store } from './store.js';
import { Suspension, type Box } from './suspension.js';

/** How many builds make a component worth compiling. */
const HOT = 64;

/**
 * Builds analysed nodes. Its methods return a value, or throw either a `Suspension` or a
 * `ComponentFactoryError`, with a path that starts at the node.
 */
export class Builder {
  constructor(
    readonly env: Environment | undefined,
    private jit: boolean,
    /** Makes the proxy or function that a lazy or provider reference injects. */
    readonly defer: (edge: Edge, store: Store) => unknown,
  ) {}

  resolve(input: Input, context: Context): unknown {
    if (input.kind === 'component') return this.get(input.target!, context);
    if (input.kind === 'env') return readEnvironment(input.source as EnvironmentValue, this.env);
    return input.target ? this.defer(input as Edge, context.store) : input.source;
  }

  /** Kept small, so that engines inline it. */
  get(node: PlanNode, context: Context): unknown {
    if (node.fixed) return node.value;
    if (node.run) return node.run(context);
    if (node.lifetime !== 'transient') return this.#getKept(node, context);
    return this.jit && ++node.uses === HOT
      ? this.#compile(node, context)
      : this.#interpret(node.steps, context);
  }

  #compile(node: PlanNode, context: Context): unknown {
    try {
      node.run = compile(node, this);
    } catch {
      this.jit = false; // The runtime forbids it.
    }
    return this.get(node, context);
  }

  #interpret(steps: readonly Step[], context: Context): unknown {
    let position = 0;
    let resolved = 0;
    let instance: any;
    // An array for every call would cost a third of the time, so the first inputs have variables.
    let a: unknown, b: unknown, c: unknown, d: unknown, e: unknown;
    let more: unknown[] | undefined;
    try {
      for (; position < steps.length; position++) {
        const step = steps[position]!;
        const { inputs, shortcut } = step;
        for (resolved = 0; resolved < inputs.length; resolved++) {
          const input = inputs[resolved]!;
          const value =
            input.kind === 'component' ? this.get(input.target!, context) : this.resolve(input, context);
          if (resolved === 0) a = value;
          else if (resolved === 1) b = value;
          else if (resolved === 2) c = value;
          else if (resolved === 3) d = value;
          else if (resolved === 4) e = value;
          else (more ??= [])[resolved - 5] = value;
        }
        if (shortcut >= 0 && shortcut <= 5) {
          const Maker = step.node.maker as unknown as Class;
          // prettier-ignore
          switch (shortcut) {
            case 0: instance = new Maker(); break;
            case 1: instance = new Maker(a); break;
            case 2: instance = new Maker(a, b); break;
            case 3: instance = new Maker(a, b, c); break;
            case 4: instance = new Maker(a, b, c, d); break;
            case 5: instance = new Maker(a, b, c, d, e);
          }
          settle(step, instance, instance, context);
          continue;
        }
        const setter: unknown = shortcut === SETTER && instance?.[step.method];
        if (typeof setter === 'function') setter.call(instance, a);
        else instance = perform(step, [a, b, c, d, e, ...(more ?? [])].slice(0, resolved), instance, context);
      }
      return instance;
    } catch (thrown) {
      const values = [a, b, c, d, e, ...(more ?? [])].slice(0, resolved);
      throw interrupt(this, thrown, steps.slice(position), values, instance, context);
    }
  }

  #getKept(node: PlanNode, context: Context): unknown {
    const store = node.lifetime === 'shared' ? context.store.root : context.store;
    const slot = store.slotOf(node.entry);
    if (!slot.built && slot.build !== context) {
      try {
        if (slot.build) throw slot.build.suspension ?? usedTooEarly(node);
        this.#keep(node, slot, new Context(store, context.waits));
      } catch (thrown) {
        throw asSeenFrom(node, slot, thrown, store);
      }
    }
    if (slot.built && node.lifetime === 'shared') {
      node.fixed = true;
      node.value = slot.value;
    }
    return slot.value;
  }

  /** Builds a shared or scoped node, with the rest of its cycle, and publishes all or none. */
  #keep(node: PlanNode, slot: Slot, context: Context): void {
    const { store } = context;
    if (store.state >= CLOSING) throw disposed(node.name);
    const members = node.cycle?.filter(
      ({ entry }) => !store.slotOf(entry).built && !store.slotOf(entry).build,
    );
    const slots = members?.map(({ entry }) => store.slotOf(entry)) ?? [slot];
    for (let i = 0; i < slots.length; i++) slots[i]!.build = context;
    try {
      this.#interpret(members ? interleave(members) : node.steps, context);
    } catch (thrown) {
      throw abandonOrAwait(slots, thrown, context);
    }
    store.publish(slots);
  }
}

/** Every constructor of a cycle, then every setter, then every `init`. */
function interleave(members: readonly PlanNode[]): Step[] {
  const phase = (step: Step): number => (step.makes ? 0 : step.kind === 'init' ? 2 : 1);
  return members.flatMap((member) => member.steps).sort((a, b) => phase(a) - phase(b));
}

function abandonOrAwait(slots: readonly Slot[], thrown: unknown, context: Context): unknown {
  const { store } = context;
  function release(): void {
    for (const slot of slots) slot.value = slot.build = slot.node = undefined;
  }
  if (!(thrown instanceof Suspension)) {
    void store.discard(slots);
    release();
    return thrown;
  }
  const done = thrown.promise.then(
    (box) => (store.publish(slots), box),
    async (error) => {
      await store.discard(slots);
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
