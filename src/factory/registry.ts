import { wrap } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import type { Specs } from '../runtime/runtime.js';
import { specOf, type ComponentSpec } from '../specs/component-spec.js';
import type { Plain } from '../specs/plain.js';
import { STATE, watcherOf, type Signal, type SpecData, type Watcher } from '../specs/spec-data.js';
import type { Tags } from '../specs/tags.js';
import { aliasOf } from '../specs/values.js';
import { kindOf } from '../support/brand.js';
import { reachableFrom } from '../support/graph.js';
import { entryFor, isOutdated, PlainEntry, type Entry } from './entry.js';

/** A finder, bound to the factory that asks it. */
export interface BoundFinder {
  find(name: string): ComponentSpec | null;
  names(): Iterable<string>;
  /** For a finder that can tell the tags of one of its names without making the spec. */
  readonly tagsOf: ((name: string) => Tags | undefined) | undefined;
  readonly has: ((name: string) => boolean) | undefined;
  readonly plainOf: ((name: string) => Plain | undefined) | undefined;
}

/** The specs of a factory, and the finders that it asks for more. */
export class Registry implements Specs {
  readonly #finders = new Map<string, BoundFinder>();
  #first: BoundFinder | undefined;
  readonly #watcher: Watcher;
  readonly #entries = new Map<string, Entry>();
  /** The names that the program has set, in that order. */
  readonly #setInCode = new Set<string>();
  /** A finder may ask the factory about the very name that it is being asked for. */
  readonly #asking = new Set<string>();
  readonly #foundReplaced = new WeakMap<Entry, ComponentSpec | undefined>();

  /** `signal` is raised when one of the specs is changed. */
  constructor(signal: Signal) {
    this.#watcher = watcherOf(signal);
  }

  setFinder(key: string, finder: BoundFinder): void {
    this.#finders.set(key, finder);
    [this.#first] = this.#finders.values();
  }

  set(name: string, handle: ComponentSpec): Entry {
    const entry = this.#add(name, handle);
    this.#setInCode.add(name);
    return entry;
  }

  /** Makes the name stand for a value that the program supplies. It asks no finder. */
  setProvided(name: string): Entry {
    const previous = this.#entries.get(name);
    const replaces = previous ? (previous.replaces ?? previous.handle) : 'unknown';
    return this.#add(name, specOf({ kind: 'provided', lifetime: 'shared' }), replaces);
  }

  replacesScoped(name: string): boolean {
    const entry = this.#entries.get(name);
    const replaced = entry && this.#replacedBy(name, entry);
    if (!replaced) return false;
    const behindAlias = (spec: SpecData): SpecData[] => {
      const alias = aliasOf(spec);
      const target = alias && this.find(alias.name);
      return target ? [target.spec] : [];
    };
    return [...reachableFrom([replaced[STATE].data], behindAlias)].at(-1)!.lifetime === 'scoped';
  }

  find(name: string): Entry | undefined {
    const entry = this.#entries.get(name);
    if (entry) return isOutdated(entry) ? this.#add(name, entry.handle) : entry;
    const plain = this.#first?.plainOf?.(name);
    if (plain) return this.#keep(name, new PlainEntry(name, plain, this.#first!, this.#watcher));
    const found = this.#ask(name);
    return found && this.#add(name, found);
  }

  isAtHand(name: string): boolean {
    return this.#first?.has?.(name) === true || this.#entries.has(name);
  }

  names(): Set<string> {
    const names = new Set(this.#entries.keys());
    for (const finder of this.#finders.values()) for (const name of finder.names()) names.add(name);
    return names;
  }

  /** The finders' names come first, and then those in code. What has been asked for so far makes no difference. */
  *tagged(): Generator<[string, Tags]> {
    const listers = new Map<string, BoundFinder | undefined>();
    for (const finder of this.#finders.values()) {
      for (const name of finder.names()) if (!listers.has(name)) listers.set(name, finder);
    }
    for (const name of this.#setInCode) if (!listers.has(name)) listers.set(name, undefined);
    for (const [name, finder] of listers) {
      const tags = this.#tagsOf(name, finder);
      if (tags) yield [name, tags];
    }
  }

  #tagsOf(name: string, finder: BoundFinder | undefined): Tags | undefined {
    const known = this.#entries.get(name);
    if (known instanceof PlainEntry && !isOutdated(known)) return undefined;
    if (finder?.tagsOf && !known) return finder.tagsOf(name);
    const entry = this.find(name);
    if (entry?.replaces === undefined) return entry?.spec.tags;
    if (finder?.tagsOf && entry.replaces === 'unknown') return finder.tagsOf(name);
    return this.#replacedBy(name, entry)?.[STATE].data.tags;
  }

  #replacedBy(name: string, entry: Entry): ComponentSpec | undefined {
    if (entry.replaces !== 'unknown') return entry.replaces;
    if (!this.#foundReplaced.has(entry)) {
      const found = this.#ask(name);
      this.#foundReplaced.set(entry, kindOf(found) === 'spec' ? found : undefined);
    }
    return this.#foundReplaced.get(entry);
  }

  #add(name: string, handle: ComponentSpec, replaces?: Entry['replaces']): Entry {
    return this.#keep(name, entryFor(handle, this.#watcher, replaces));
  }

  #keep(name: string, entry: Entry): Entry {
    this.#entries.set(name, entry);
    return entry;
  }

  #ask(name: string): ComponentSpec | undefined {
    if (this.#asking.has(name)) return undefined;
    for (const [key, finder] of this.#finders) {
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
