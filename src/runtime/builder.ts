import { readEnvironment, type Environment, type EnvironmentValue } from '../specs/environment-value.js';
import type { Class } from '../specs/wiring-types.js';
import { SETTER, type Edge, type Input, type PlanNode, type Step } from '../plan/plan-node.js';
import { perform, settle } from './calls.js';
import { compile } from './jit.js';
import type { Context } from './context.js';
import { interrupt } from './interruption.js';
import { KeptBuild } from './cached-build.js';
import type { Store } from './store.js';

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
    if (node.fixed === true) return node.value;
    if (node.run !== undefined) return node.run(context);
    if (node.lifetime !== 'transient') return this.#getKept(node, context);
    return this.jit === true && ++node.uses === HOT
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
          if (step.node.lifetime !== 'transient') settle(step, instance, instance, context);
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

  /** Builds a shared or scoped node if need be, with the rest of its cycle, and publishes all or none. */
  #getKept(node: PlanNode, caller: Context): unknown {
    const store = node.lifetime === 'shared' ? caller.store.root : caller.store;
    const slot = store.slotOf(node.entry);
    if (slot.build === caller) return slot.value;
    if (!slot.built) {
      const build = new KeptBuild(node, store, caller.waits);
      try {
        this.#interpret(build.steps, build);
      } catch (thrown) {
        throw build.interrupted(thrown);
      }
      store.publish(build.slots);
    }
    if (node.lifetime === 'shared') {
      node.fixed = true;
      node.value = slot.value;
    }
    return slot.value;
  }
}
