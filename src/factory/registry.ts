import { checkArgument, wrap } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import type { Registration, SpecSource } from '../plan/spec-source.js';
import { specOf, type ComponentSpec } from '../specs/component-spec.js';
import { STATE, watch, watcherOf, type Signal, type Watcher } from '../specs/spec-data.js';
import { kindOf } from '../support/brand.js';

/** A finder, bound to the factory that asks it. */
export interface BoundFinder {
  find(name: string): ComponentSpec | null;
  names(): Iterable<string>;
}

export interface Entry extends Registration {
  /** What the program holds, and may change. `spec` is what it said when this entry was made. */
  readonly handle: ComponentSpec;
  /** For a ready instance: whether it stands in for a scoped component. `unknown` until the finders are asked. */
  readonly replacesScoped?: boolean | 'unknown';
}

/** The specs of a factory, and the finders that it asks for more. */
export class Registry implements SpecSource {
  readonly finders = new Map<string, BoundFinder>();
  readonly #watcher: Watcher;
  readonly #entries = new Map<string, Entry>();
  /** A finder may ask the factory about the very name that it is being asked for. */
  readonly #asking = new Set<string>();
  readonly #foundScoped = new WeakMap<Entry, boolean>();

  /** `signal` is raised when one of the specs is changed. */
  constructor(signal: Signal) {
    this.#watcher = watcherOf(signal);
  }

  set(name: string, handle: ComponentSpec): Entry {
    checkArgument(kindOf(handle) === 'spec', 'a ComponentSpec');
    return this.#add(name, { handle, spec: handle[STATE].data });
  }

  /** Makes the name stand for a value that the program supplies. It asks no finder. */
  setProvided(name: string): Entry {
    const previous = this.#entries.get(name);
    const handle = specOf({ kind: 'provided', lifetime: 'shared' });
    const replacesScoped = previous ? (previous.replacesScoped ?? isScoped(previous.handle)) : 'unknown';
    return this.#add(name, { handle, spec: handle[STATE].data, replacesScoped });
  }

  /** Whether the name has a ready instance in place of a scoped component. */
  replacesScoped(name: string): boolean {
    const entry = this.#entries.get(name);
    if (entry?.replacesScoped !== 'unknown') return entry?.replacesScoped ?? false;
    if (!this.#foundScoped.has(entry)) this.#foundScoped.set(entry, isScoped(this.#ask(name)));
    return this.#foundScoped.get(entry)!;
  }

  find(name: string): Entry | undefined {
    const entry = this.#entries.get(name);
    if (entry) return entry.spec === entry.handle[STATE].data ? entry : this.set(name, entry.handle);
    const found = this.#ask(name);
    return found && this.set(name, found);
  }

  names(): Set<string> {
    const names = new Set(this.#entries.keys());
    for (const finder of this.finders.values()) for (const name of finder.names()) names.add(name);
    return names;
  }

  #add(name: string, entry: Entry): Entry {
    watch(entry.handle[STATE], this.#watcher);
    this.#entries.set(name, entry);
    return entry;
  }

  #ask(name: string): ComponentSpec | undefined {
    if (this.#asking.has(name)) return undefined;
    for (const [key, finder] of this.finders) {
      this.#asking.add(name);
      try {
        const found = finder.find(name);
        if (found) return found;
      } catch (thrown) {
        throw wrap(thrown, 'INVALID_MAP', `the spec finder ${quote(key)}`);
      } finally {
        this.#asking.delete(name);
      }
    }
    return undefined;
  }
}

function isScoped(handle: ComponentSpec | undefined): boolean {
  return kindOf(handle) === 'spec' && handle![STATE].data.lifetime === 'scoped';
}
