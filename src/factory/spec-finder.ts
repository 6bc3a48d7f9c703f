import type { ComponentFactory } from './component-factory.js';
import type { ComponentSpec } from '../specs/component-spec.js';

/** A source of specs, asked for each name that is needed and has no spec yet. */
export interface SpecFinder {
  /** The spec for `name`, or `null` to let the next finder try. */
  findSpecFor(name: string, factory: ComponentFactory): ComponentSpec | null;
  /** Every name that this finder knows. `validate` and suggestions use it. */
  componentNames?(): Iterable<string>;
}
