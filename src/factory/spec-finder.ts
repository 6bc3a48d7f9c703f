import type { ComponentSpec } from '../specs/component-spec.js';
import type { ComponentFactory } from './component-factory.js';
import type { FinderIndex } from './registry.js';

/** A source of specs, asked for each name that is needed and has no spec yet. */
export interface SpecFinder {
  /** The spec for `name`, or `null` to let the next finder try. */
  findSpecFor(name: string, factory: ComponentFactory): ComponentSpec | null;
  /** Every name that this finder knows. Tags, `validate` and suggestions need it. */
  componentNames?(): Iterable<string>;
}

export interface IndexedFinder extends SpecFinder {
  readonly '~index'?: FinderIndex | undefined;
}
