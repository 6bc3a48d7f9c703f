import { wrap } from '../errors/component-factory-error.js';
import { quote } from '../errors/text.js';
import type { Registration } from '../plan/spec-source.js';
import type { FactorySpecs } from '../runtime/runtime.js';
import { followAliases } from '../specs/aliases.js';
import { specOf, type ComponentSpec } from '../specs/component-spec.js';
import type { PlainSpec } from '../specs/plain.js';
import { watcherOf, type SpecData, type StaleFlag, type Watcher } from '../specs/spec-data.js';
import type { Tags } from '../specs/tags.js';
import { entryFor, isOutdated, PlainEntry, stateOf, type RegistryEntry } from './entry.js';

/** What our own finders can tell about a name without making its spec. */
export interface FinderIndex {
  /** A subclass may give other specs than its map says, so its index counts only for a spec that is faulty. */
  readonly isOverridden?: boolean;
  has(name: string): boolean;
  tagsOf(name: string): Tags | undefined;
  /** Only a finder that cannot fail to make a spec has this. */
  plainOf?(name: string): PlainSpec | undefined;
}

/** A finder, bound to the factory that asks it. */
export interface BoundFinder {
  find(name: string): ComponentSpec | null;
  names(): Iterable<string>;
  readonly index: FinderIndex | undefined;
}

/** The specs of a factory, and the finders that it asks for more. */
export class Registry implements FactorySpecs {
  readonly #finders = new Map<string, BoundFinder>();
  #first: BoundFinder | undefined;
  readonly #watcher: Watcher;
  readonly #entries = new Map<string, RegistryEntry>();
  /** The names that the program has set, in that order. */
  readonly #setInCode = new Set<string>();
  /** The names that the program has supplied an instance for. */
  readonly #supplied = new Set<string>();
  /** The names whose specs were found by a finder that has been replaced since. */
  readonly #orphans = new Set<string>();
  /** A finder may ask the factory about the very name that it is being asked for. */
  readonly #asking = new Set<string>();

  /** `staleFlag` is raised when one of the specs is changed. */
  constructor(staleFlag: StaleFlag) {
    this.#watcher = watcherOf(staleFlag);
  }

  setFinder(key: string, finder: BoundFinder): void {
    try {
      const replaced = this.#finders.get(key)?.names() ?? [];
      for (const name of replaced) if (this.#entries.has(name)) this.#orphans.add(name);
    } catch {
      // A finder may be replaced just because it fails.
    }
    this.#finders.set(key, finder);
    [this.#first] = this.#finders.values();
  }

  set(name: string, handle: ComponentSpec): void {
    this.#add(name, handle);
    this.#setInCode.add(name);
  }

  /** Makes the name stand for a value that the program supplies. It asks no finder. */
  setProvided(name: string, value: unknown): RegistryEntry {
    const previous = this.#entries.has(name) ? this.find(name) : undefined;
    this.#supplied.add(name);
    const replaces = previous ? (previous.replaces ?? previous.handle) : 'unknown';
    const tags = previous?.supplied && previous.spec.tags;
    const entry = this.#add(name, specOf({ kind: 'provided', lifetime: 'shared', tags }));
    return this.#keep(name, { ...entry, replaces, supplied: { value } });
  }

  replacesScoped(name: string): boolean {
    const entry = this.find(name);
    if (entry?.replaces === 'unknown') entry.replaces = this.#ask(name) ?? 'unknown';
    if (typeof entry?.replaces !== 'object') return false;
    const chain = followAliases<Registration>({ spec: stateOf(entry.replaces).data }, (to) => this.find(to));
    return chain.at(-1)!.spec.lifetime === 'scoped';
  }

  find(name: string): RegistryEntry | undefined {
    const entry = this.#entries.get(name);
    if (entry) return isOutdated(entry) ? this.#add(name, entry.handle) : entry;
    const plain = this.#first?.index?.plainOf?.(name);
    if (plain) return this.#keep(name, new PlainEntry(name, plain, this.#first!, this.#watcher));
    const found = this.#ask(name);
    return found && this.#add(name, found);
  }

  isKnown(name: string): boolean {
    return (
      (this.#first?.index?.plainOf !== undefined && this.#first.index.has(name)) || this.#entries.has(name)
    );
  }

  /** A name that a finder has given without listing it is left out, so that earlier calls make no difference. */
  names(): Set<string> {
    const names = new Set([...this.#setInCode, ...this.#supplied, ...this.#orphans]);
    for (const finder of this.#finders.values()) for (const name of finder.names()) names.add(name);
    return names;
  }

  /** The finders' names come first, and then those in code. What has been asked for so far makes no difference. */
  *tagged(): Generator<[string, Tags]> {
    const listed = new Set<string>();
    for (const finder of this.#finders.values()) for (const name of finder.names()) listed.add(name);
    for (const name of this.#setInCode) listed.add(name);
    for (const name of new Set([...listed, ...this.#supplied])) {
      const tags = listed.has(name) ? this.#tagsOf(name) : this.find(name)!.spec.tags;
      if (tags) yield [name, tags];
    }
  }

  /** A supplied instance has the tags of the spec that it replaces, and any that its own spec is given. */
  #tagsOf(name: string): Tags | undefined {
    const known = this.#entries.get(name);
    if (!known) return this.#tagsInFinders(name, (found) => this.#add(name, found));
    if (known instanceof PlainEntry && !isOutdated(known)) return undefined;
    const entry = this.find(name)!;
    const inherited =
      entry.replaces === 'unknown'
        ? this.#tagsInFinders(name, (found) => (entry.replaces = found))
        : entry.replaces && this.#watched(entry.replaces).tags;
    return inherited ? new Map([...inherited, ...(entry.spec.tags ?? [])]) : entry.spec.tags;
  }

  /**
   * The tags that the first finder to have the name gives it. Our own finders tell those without making the spec,
   * which may be faulty. Any other finder has to make the spec, and `keep` is given that.
   */
  #tagsInFinders(name: string, keep: (found: ComponentSpec) => unknown): Tags | undefined {
    const failures: unknown[] = [];
    for (const [key, finder] of this.#finders) {
      const { index } = finder;
      try {
        const found = !index || index.isOverridden ? this.#askFinder(key, finder, name) : undefined;
        if (found && failures.length === 0) keep(found);
        if (found) return this.#watched(found).tags;
        if (index?.isOverridden) continue;
      } catch (error) {
        failures.push(error);
      }
      if (index?.has(name)) return index.tagsOf(name);
    }
    // A failure for a name that a later finder has is reported only if that name is needed.
    if (failures.length > 0) throw failures[0];
    return undefined;
  }

  /** What a spec says now. A later change to it ends the plan. */
  #watched(handle: ComponentSpec): SpecData {
    return entryFor(handle, this.#watcher).spec;
  }

  #add(name: string, handle: ComponentSpec): RegistryEntry {
    return this.#keep(name, entryFor(handle, this.#watcher, this.#entries.get(name)));
  }

  #keep(name: string, entry: RegistryEntry): RegistryEntry {
    this.#entries.set(name, entry);
    return entry;
  }

  #ask(name: string): ComponentSpec | undefined {
    for (const [key, finder] of this.#finders) {
      const found = this.#askFinder(key, finder, name);
      if (found) return found;
    }
    return undefined;
  }

  #askFinder(key: string, finder: BoundFinder, name: string): ComponentSpec | undefined {
    if (this.#asking.has(name)) return undefined;
    this.#asking.add(name);
    try {
      return finder.find(name) ?? undefined;
    } catch (thrown) {
      throw wrap(thrown, 'INVALID_MAP', `the spec finder ${quote(key)}`);
    } finally {
      this.#asking.delete(name);
    }
  }
}
