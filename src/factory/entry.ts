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

/** `previous` is the entry that the name had until now. */
export function entryFor(handle: ComponentSpec, watcher: Watcher, previous?: RegistryEntry): RegistryEntry {
  const state = stateOf(handle);
  watch(state, watcher);
  const { data: spec } = state;
  // A double stays one through any change to its spec, unless the spec then builds something.
  const { replaces, supplied } =
    previous?.supplied && previous.handle === handle && spec.kind === 'provided' ? previous : NO_DOUBLE;
  return { handle, spec, plain: plainOf(spec), replaces, supplied, scopeKey: previous?.scopeKey };
}

const NO_DOUBLE = { replaces: undefined, supplied: undefined };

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
