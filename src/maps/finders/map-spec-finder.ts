import type { FinderIndex } from '../../factory/registry.js';
import type { SpecFinder } from '../../factory/spec-finder.js';
import type { ComponentSpec } from '../../specs/component-spec.js';
import { ComponentMap } from '../component-map.js';
import type { Definition } from '../definitions/definition.js';

/** Finds specs among the definitions of a map that has been read. */
export class MapSpecFinder implements SpecFinder {
  readonly #map: ComponentMap;

  /** @internal */
  constructor(definitions: ReadonlyMap<string, Definition>) {
    this.#map = new ComponentMap(definitions);
  }

  findSpecFor(name: string): ComponentSpec | null {
    return this.#map.specOf(name) ?? null;
  }

  componentNames(): Iterable<string> {
    return this.#map.names();
  }

  /** @internal */
  get '~index'(): FinderIndex {
    const map = this.#map;
    const { findSpecFor } = Object.getPrototypeOf(this) as { findSpecFor: unknown };
    const isOverridden = findSpecFor !== MapSpecFinder.prototype.findSpecFor;
    return { has: (name) => map.has(name), tagsOf: (name) => map.tagsOf(name), isOverridden };
  }
}
