import { checkArgument } from '../errors/component-factory-error.js';
import type { Registration } from '../plan/spec-source.js';
import type { ComponentSpec } from '../specs/component-spec.js';
import { plainOf, type PlainSpec } from '../specs/plain.js';
import { STATE, watch, type SpecData, type SpecState, type Watcher } from '../specs/spec-data.js';
import { kindOf } from '../support/brand.js';

export interface RegistryEntry extends Registration {
  /** The spec object that the program holds and may change. `spec` is what it said when this entry was made. */
  readonly handle: ComponentSpec;
  /** The spec that a supplied instance stands in for. It is `unknown` until a finder has given one. */
  replaces?: ComponentSpec | 'unknown' | undefined;
}

export function stateOf(handle: ComponentSpec): SpecState {
  checkArgument(kindOf(handle) === 'spec', 'a ComponentSpec');
  return handle[STATE];
}

export function entryFor(
  handle: ComponentSpec,
  watcher: Watcher,
  replaces?: RegistryEntry['replaces'],
): RegistryEntry {
  const state = stateOf(handle);
  watch(state, watcher);
  const { data: spec } = state;
  // The spec of a double may have been changed into another kind.
  const isDouble = spec.kind === 'provided' && spec.lifetime !== 'scoped';
  return { handle, spec, plain: plainOf(spec), replaces: isDouble ? replaces : undefined };
}

/** `next`, with the values that the program has supplied for the name's `previous` entry, if it can take them. */
export function successorOf(previous: RegistryEntry, next: RegistryEntry): RegistryEntry {
  const original = previous.original ?? previous;
  const { lifetime } = next.spec;
  const isDouble = next.replaces !== undefined;
  const keepsScopeValues = original.spec.lifetime === 'scoped' && (lifetime === 'scoped' || isDouble);
  const keepsInstance = isDouble && previous.handle === next.handle;
  return keepsScopeValues || keepsInstance ? { ...next, original } : next;
}

export function isOutdated(entry: RegistryEntry): boolean {
  return (
    !(entry instanceof PlainEntry && entry.made === undefined) && entry.spec !== entry.handle[STATE].data
  );
}

/** A plain component of a generated module. Its spec is made only if someone wants to read it. */
export class PlainEntry implements RegistryEntry {
  made: RegistryEntry | undefined = undefined;

  constructor(
    readonly name: string,
    readonly plain: PlainSpec,
    readonly finder: { find(name: string): ComponentSpec | null },
    readonly watcher: Watcher,
  ) {}

  get handle(): ComponentSpec {
    return this.#make().handle;
  }

  get spec(): SpecData {
    return this.#make().spec;
  }

  #make(): RegistryEntry {
    return (this.made ??= entryFor(this.finder.find(this.name)!, this.watcher));
  }
}
