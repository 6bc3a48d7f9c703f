import { kindOf } from '../support/brand.js';
import { checkArgument, wrap } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import type { ComponentSpec } from '../specs/component-spec.js';
import { STATE, watch, watcherOf, type Signal, type SpecData, type Watcher } from '../specs/spec-data.js';
import type { SpecFinder } from './spec-finder.js';
import { Slot } from '../runtime/slot.js';
import type { ComponentFactory } from './component-factory.js';

/** One version of one component. Replacing or changing the spec makes a new entry, with an empty slot. */
export interface Entry {
  readonly spec: ComponentSpec;
  /** What the spec said when this entry was made. */
  readonly data: SpecData;
  /** Holds the shared instance. */
  readonly slot: Slot;
}

/** The specs of a factory, and the finders that it asks for more. */
export class Registry {
  readonly finders = new Map<string, SpecFinder>();
  readonly #factory: () => ComponentFactory;
  readonly #watcher: Watcher;
  readonly #entries = new Map<string, Entry>();
  /** A finder may ask the factory about the very name that it is being asked for. */
  readonly #asking = new Set<string>();

  /** `signal` is raised when one of the specs is changed. */
  constructor(signal: Signal, factory: () => ComponentFactory) {
    this.#watcher = watcherOf(signal);
    this.#factory = factory;
  }

  set(name: string, spec: ComponentSpec): Entry {
    checkArgument(kindOf(spec) === 'spec', 'a ComponentSpec');
    const state = spec[STATE];
    const entry: Entry = { spec, data: state.data, slot: new Slot() };
    watch(state, this.#watcher);
    this.#entries.set(name, entry);
    return entry;
  }

  find(name: string): Entry | undefined {
    const entry = this.#entries.get(name) ?? this.#ask(name);
    return entry && entry.data !== entry.spec[STATE].data ? this.set(name, entry.spec) : entry;
  }

  names(): Set<string> {
    const names = new Set(this.#entries.keys());
    for (const finder of this.finders.values()) {
      for (const name of finder.componentNames?.() ?? []) names.add(name);
    }
    return names;
  }

  #ask(name: string): Entry | undefined {
    if (this.#asking.has(name)) return undefined;
    for (const [key, finder] of this.finders) {
      this.#asking.add(name);
      try {
        const spec = finder.findSpecFor(name, this.#factory());
        if (spec) return this.set(name, spec);
      } catch (thrown) {
        throw wrap(thrown, 'INVALID_MAP', `the spec finder ${quote(key)}`);
      } finally {
        this.#asking.delete(name);
      }
    }
    return undefined;
  }
}
